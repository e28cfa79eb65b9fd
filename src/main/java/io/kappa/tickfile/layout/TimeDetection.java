package io.kappa.tickfile.layout;

import static java.util.stream.Collectors.joining;

import io.kappa.tickfile.layout.TimeLayout.Extent;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.time.DayOrder;
import io.kappa.tickfile.time.NumericTime;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimeFormat;
import io.kappa.tickfile.time.TimePart;
import io.kappa.tickfile.time.TimeText;
import io.kappa.tickfile.time.TimeWords;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Works out how the time columns are written, and chains the parts that read them. */
final class TimeDetection {

    private static final Map<Role, Long> SUBSECONDS_PER_SECOND =
            Map.of(Role.MILLISECOND, 1_000L, Role.MICROSECOND, 1_000_000L, Role.NANOSECOND, 1_000_000_000L);

    private final Sample sample;
    private final Hints hints;
    private final TimeColumns columns;
    private final Dates dates;
    private final List<Column> used = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    TimeDetection(Sample sample, Hints hints, TimeColumns columns) {
        this.sample = sample;
        this.hints = hints;
        this.columns = columns;
        dates = new Dates(sample, hints);
        columns.all().forEach(used::add);
    }

    TimeLayout detect() {
        TimeFormat stated = hints.timeFormat();
        TimePart part =
                stated != null ? inStatedFormat(stated) : columns.clock().isEmpty() ? date() : clock();
        if (!anyRow(part, stamp -> true)) {
            Column first = used.get(used.size() - 1);
            throw sample.doubt(
                    "the time " + first.example() + " in " + first.label() + " is "
                            + (stated != null ? "not " + stated : "in no form that kappa knows"),
                    "Give its form with --time-format, such as 'dd/MM/yyyy HH:mm:ss', or its column with --columns.");
        }
        if (!anyRow(part, Stamp::hasClock)) {
            notes.add("each at its session's close");
            return layout(part, Extent.DATE);
        }
        if (!columns.clock().isEmpty()
                && !columns.date().isEmpty()
                && (stated == null || !anyRow(part, Stamp::hasDate))) {
            return layout(part.then(TimePart.dateOf(date())), Extent.DATE_AND_CLOCK);
        }
        if (anyRow(part, Stamp::hasDate)) {
            return layout(part, Extent.DATE_AND_CLOCK);
        }
        LocalDate date = dates.ofFile(columns.clock().get(0), notes::add);

        return layout(part.then(TimePart.date(date)), Extent.CLOCK);
    }

    /** The format may cover the date's column and the clock's together, or only one. */
    private TimePart inStatedFormat(TimeFormat format) {
        notes.add(format.toString());
        TimePart together = TimePart.cells(indexes(used), " ", format);
        if (columns.clock().isEmpty() || anyRow(together, stamp -> true)) {
            return together;
        }
        TimePart clock = TimePart.cells(indexes(columns.clock()), " ", format);
        if (columns.date().isEmpty() || anyRow(clock, Stamp::hasClock)) {
            return clock;
        }
        return clock().then(TimePart.dateOf(TimePart.cells(indexes(columns.date()), " ", format)));
    }

    private TimePart clock() {
        TimePart clock = columns.clock().size() > 1
                ? TimePart.cells(indexes(columns.clock()), ":", new TimeText(DayOrder.MONTH_FIRST))
                : clockCell(columns.clock().get(0));
        for (Column column : sample.columns()) {
            for (Map.Entry<Role, Long> unit : SUBSECONDS_PER_SECOND.entrySet()) {
                if (column.isNamed(unit.getKey())
                        && column.isWhole()
                        && column.mostly(value ->
                                value.length() < unit.getValue().toString().length())) {
                    used.add(column);
                    return clock.then(TimePart.subseconds(column.index(), unit.getValue()));
                }
            }
        }
        return clock;
    }

    private TimePart clockCell(Column column) {
        if (column.content().isNumber()) {
            NumericTime format =
                    NumericTimes.detect(sample, column, !columns.date().isEmpty() || dates.isKnown());
            notes.add(format.toString());
            return TimePart.cell(column.index(), format);
        }
        if (column.isDottedClock()) {
            return TimePart.cell(column.index(), TimeFormat.named("H.mm.ss"));
        }
        List<Column> pieces = new ArrayList<>(List.of(column));
        // Beside a time with its own offset, a zone only says where the market is.
        boolean complete = column.mostly(
                value -> Content.stamp(value).filter(Stamp::statesZone).isPresent());
        for (Column next :
                sample.columns().subList(column.index() + 1, sample.columns().size())) {
            boolean brokenOff = sample.dialect() == Dialect.SPACE
                    && next.name().isEmpty()
                    && next.index() == column.index() + pieces.size();
            if (!complete && (brokenOff || next.isNamed(Role.TIME_SUFFIX)) && TimeColumns.isSuffix(next)) {
                pieces.add(next);
                used.add(next);
            }
        }
        return TimePart.cells(indexes(pieces), " ", written(column, true));
    }

    private TimePart date() {
        Column first = columns.date().get(0);
        if (columns.date().size() > 1) {
            return TimePart.cells(indexes(columns.date()), "-", new TimeText(DayOrder.MONTH_FIRST));
        }
        if (first.holds(Content.EPOCH) || first.mostly(value -> value.matches("[2-6]\\d{4}"))) {
            return TimePart.cell(first.index(), first.holds(Content.EPOCH) ? NumericTime.EPOCH : NumericTime.EXCEL);
        }
        if (!first.holds(Content.DATE) && !first.holds(Content.DATE_TIME)) {
            throw sample.doubt(
                    "the date " + first.example() + " in " + first.label() + " is in no form that kappa can be sure of",
                    "Give its form with --time-format, such as yyMMdd.");
        }
        return TimePart.cell(first.index(), written(first, !columns.clock().isEmpty()));
    }

    /** A feed that changes from written times to epoch times, or back, is read too. */
    private TimeFormat written(Column column, boolean intraday) {
        TimeText text = new TimeText(dates.orderOf(column, intraday, notes::add));
        if (!column.holds(Content.DATE_TIME) || column.mostly(value -> value.matches("[\\d.]+"))) {
            return text;
        }
        return (chars, start, end, stamp) ->
                text.parse(chars, start, end, stamp) || NumericTime.EPOCH.parse(chars, start, end, stamp);
    }

    private boolean anyRow(TimePart part, Predicate<Stamp> test) {
        return sample.rows().stream().anyMatch(row -> {
            Stamp stamp = new Stamp();
            return part.read(row, stamp) && test.test(stamp);
        });
    }

    private TimeLayout layout(TimePart part, Extent extent) {
        String labels = used.stream().map(Column::label).collect(joining(" + "));
        String description = "time from " + labels + (notes.isEmpty() ? "" : " (" + String.join(", ", notes) + ")");
        TimeLayout time = new TimeLayout(
                part,
                extent,
                indexes(used),
                zoneInHeader().orElse(null),
                zoneNearby().orElse(null),
                description);
        return TypedTimes.refine(sample, time);
    }

    private Optional<ZoneId> zoneInHeader() {
        return used.stream()
                .flatMap(column -> Stream.of(column.name(), RankedRole.spaced(column.name())))
                .flatMap(name -> Stream.concat(TimeWords.zonesInLabel(name), TimeWords.zoneOfPlace(name).stream()))
                .findFirst();
    }

    private Optional<ZoneId> zoneNearby() {
        return new Titles(sample).zone(used).or(sample.name()::zone);
    }

    private static List<Integer> indexes(List<Column> columns) {
        return columns.stream().map(Column::index).toList();
    }
}
