package io.kappa.tickfile.time;

import static java.util.stream.Collectors.joining;

import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.TypedCells;
import java.time.LocalDate;
import java.util.List;

/**
 * Reads some or all of a row's time. Times that are spread over several columns are read by a chain of parts. A part
 * keeps nothing from row to row, because several threads read one file with it.
 */
@FunctionalInterface
public interface TimePart {
    /** Adds to the stamp. Returns false if the row's cells do not fit. */
    boolean read(Row row, Stamp stamp);

    default TimePart then(TimePart next) {
        return (row, stamp) -> read(row, stamp) && next.read(row, stamp);
    }

    static TimePart cell(int column, TimeFormat format) {
        return (row, stamp) -> {
            TypedCells typed = row.typed();
            long micros = typed == null ? TypedCells.NO_TIME : typed.micros(column);
            if (typed == null || micros == TypedCells.NO_TIME) {
                return format.parse(row.chars(), row.start(column), row.end(column), stamp);
            }
            stamp.setInstant(micros);
            stamp.offsetSeconds = typed.isUtc(column) ? 0 : Stamp.NO_OFFSET;
            return true;
        };
    }

    /** Several cells, read as one text. */
    static TimePart cells(List<Integer> columns, String separator, TimeFormat format) {
        if (columns.size() == 1) {
            return cell(columns.get(0), format);
        }
        return (row, stamp) -> {
            char[] text =
                    columns.stream().map(row::text).collect(joining(separator)).toCharArray();
            return format.parse(text, 0, text.length, stamp);
        };
    }

    static TimePart date(LocalDate date) {
        long epochDay = date.toEpochDay();
        return (row, stamp) -> {
            stamp.setEpochDay(epochDay);
            return true;
        };
    }

    /** Takes only the date of another part, as spreadsheets add a midnight to the dates that they export. */
    static TimePart dateOf(TimePart part) {
        return (row, stamp) -> {
            Stamp whole = new Stamp();
            boolean valid = part.read(row, whole) && whole.hasDate();
            stamp.setEpochDay(whole.epochDay);
            return valid;
        };
    }

    /** A count of parts of a second. It is left out if the clock has a fraction already, which it then repeats. */
    static TimePart subseconds(int column, long perSecond) {
        return (row, stamp) -> {
            int start = row.start(column);
            int end = row.end(column);
            if (end - start > 9 || DigitRuns.end(row.chars(), start, end) != end) {
                return false;
            }
            long count = DigitRuns.value(row.chars(), start, end);
            if (stamp.clockMicros % 1_000_000 == 0) {
                stamp.clockMicros += count * 1_000_000 / perSecond;
            }
            return count < perSecond;
        };
    }
}
