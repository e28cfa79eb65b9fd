package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimeText;
import io.kappa.tickfile.time.TimeWords;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the lines above a file's rows say of them, such as {@code Ticker,AAPL} or {@code # times are in UTC}. */
final class Titles {
    private static final Pattern OF_TIMES = Pattern.compile("(?i)time|zone|\\btz\\b|zeit");

    /** The zone in "exported at 17:05 UTC" is not that of the rows. */
    private static final Pattern CLOCK = Pattern.compile("(?<![-+\\d])\\d\\d?:\\d\\d");

    private final List<Row> rows;

    Titles(Sample sample) {
        rows = sample.titles()
                .filter(row -> row.line() != sample.shape().headerLine())
                .toList();
    }

    Optional<String> symbol() {
        return valueOf("symbol", "ticker", "security");
    }

    /** Only a date that reads the same in every land. */
    Optional<LocalDate> date() {
        return valueOf("date", "tradedate", "tradingday")
                .flatMap(new TimeText(null)::parse)
                .filter(stamp -> stamp.hasDate() && !stamp.hasClock())
                .map(Stamp::date);
    }

    /** What follows such a label and its colon within one cell, as in {@code Last: 4500.53}. */
    Optional<String> labelled(String... labels) {
        return rows.stream()
                .flatMap(row -> row.cells().stream())
                .map(cell -> cell.split(":\\s+", 2))
                .filter(parts -> parts.length == 2 && List.of(labels).contains(Cells.key(parts[0])))
                .map(parts -> parts[1].strip())
                .findFirst();
    }

    /** From a sentence about the times, or from a row of units under the header. */
    Optional<ZoneId> zone(List<Column> times) {
        Stream<String> sentences = rows.stream().map(Row::raw).filter(OF_TIMES.asPredicate());
        Stream<String> units = rows.stream()
                .flatMap(row -> times.stream().map(column -> row.text(column.index())))
                .filter(cell -> !cell.contains(" "));
        List<ZoneId> zones = Stream.concat(sentences, units)
                .filter(CLOCK.asPredicate().negate())
                .flatMap(TimeWords::zonesInLabel)
                .distinct()
                .toList();
        return zones.size() == 1 ? Optional.of(zones.get(0)) : Optional.empty();
    }

    /** The one value that follows such a label, in the next cells or after a colon. */
    private Optional<String> valueOf(String... labels) {
        return rows.stream()
                .map(row -> row.cells().stream()
                        .flatMap(cell -> Stream.of(cell.split(":(\\s+|$)|=", 2)))
                        .map(String::strip)
                        .filter(part -> !part.matches("#?"))
                        .distinct()
                        .toList())
                .filter(parts -> parts.size() == 2 && List.of(labels).contains(Cells.key(parts.get(0))))
                .map(parts -> parts.get(1))
                .findFirst();
    }
}
