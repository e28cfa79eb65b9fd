package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimePart;
import io.kappa.tickfile.time.TimeText;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * When a table's quotes stood. A chain is often one snapshot whose rows have no time, or only that of each option's last
 * trade. Every row then gets the same time, from the first of these that gives one: the user, a title, the latest trade in
 * the file, and the file's name.
 *
 * @param isSnapshot whether the time comes from outside the rows
 */
public record QuoteTimes(TimeLayout layout, boolean isSnapshot) {
    /** So many options last traded on one day, and none on the next, only if the chain is of the earlier day. */
    private static final int TRADES_THAT_SHOW_A_SESSION = 200;

    /** The latest of the options' last trades, and how many lie on its day. */
    private record LatestTrade(TimeLayout layout, Row row, LocalDate date, int onThatDay) {}

    /**
     * Empty if nothing gives a time.
     *
     * @param hints whose columns claim all that cannot be the time
     * @param mayUseName false where the date in the file's name is the expiry
     */
    static Optional<QuoteTimes> detect(
            Sample sample, Hints hints, @Nullable String stated, Optional<Column> lastTrades, boolean mayUseName) {
        Optional<TimeLayout> inRows =
                new TimeSearch(sample, hints).run().map(found -> new TimeDetection(sample, hints, found).detect());
        if (inRows.isPresent() && (inRows.get().extent() != TimeLayout.Extent.DATE || lastTrades.isEmpty())) {
            return Optional.of(new QuoteTimes(inRows.get(), false));
        }
        if (inRows.isPresent()) {
            return Optional.of(lastTrades
                    .flatMap(column -> latestTrade(sample, hints, column))
                    .flatMap(latest -> misdated(sample, inRows.get(), latest))
                    .orElse(new QuoteTimes(inRows.get(), false)));
        }
        if (stated != null) {
            return written(stated, "--time", hints);
        }
        Optional<LatestTrade> latest = lastTrades.flatMap(column -> latestTrade(sample, hints, column));
        LocalDate date = hints.date();
        if (date != null && latest.filter(trade -> trade.date().equals(date)).isEmpty()) {
            return written(date.toString(), "--date", hints);
        }
        Titles titles = new Titles(sample);
        return titles.labelled("date", "time", "asof", "quotetime")
                .flatMap(
                        text -> written(text.replaceAll(",|\\bat\\b", " ").replaceAll("\\s+", " "), "the title", hints))
                .or(() -> titles.date().flatMap(day -> written(day.toString(), "the title", hints)))
                .or(() -> latest.map(QuoteTimes::atLatestTrade))
                .or(() -> new Dates(sample, hints)
                        .inName()
                        .filter(day -> mayUseName)
                        .flatMap(day -> written(day.toString(), "the file's name", hints)));
    }

    private static Optional<QuoteTimes> written(String text, String source, Hints hints) {
        TimeText format = new TimeText(hints.dayOrder());
        char[] chars = text.toCharArray();
        return format.parse(text)
                .filter(Stamp::hasDate)
                .map(time -> snapshot(
                        (row, stamp) -> format.parse(chars, 0, chars.length, stamp),
                        null,
                        "one snapshot of " + text + (time.hasClock() ? "" : " at the close") + ", by " + source));
    }

    private static QuoteTimes atLatestTrade(LatestTrade latest) {
        return snapshot(
                (row, stamp) -> latest.layout().part().read(latest.row(), stamp),
                latest.layout().headerZone(),
                "one snapshot, dated by its latest trade of " + latest.layout().text(latest.row())
                        + ", which --time changes");
    }

    private static QuoteTimes snapshot(TimePart part, @Nullable ZoneId zone, String description) {
        return new QuoteTimes(
                new TimeLayout(part, TimeLayout.Extent.DATE_AND_CLOCK, List.of(), zone, null, description), true);
    }

    /** A chain that was fetched after midnight may bear the date of its fetching. */
    private static Optional<QuoteTimes> misdated(Sample sample, TimeLayout dates, LatestTrade latest) {
        Stamp stamp = new Stamp();
        Set<LocalDate> seen = new HashSet<>();
        sample.search(row ->
                Optional.of(row).filter(any -> dates.read(row, stamp) && seen.add(stamp.date()) && seen.size() > 1));
        return seen.size() == 1
                        && latest.onThatDay() >= TRADES_THAT_SHOW_A_SESSION
                        && seen.iterator().next().isAfter(latest.date())
                ? Optional.of(snapshot(
                        TimePart.date(latest.date()),
                        null,
                        "the rows of " + seen.iterator().next() + " read as the close of " + latest.date()
                                + ", as no option has traded since"))
                : Optional.empty();
    }

    private static Optional<LatestTrade> latestTrade(Sample sample, Hints hints, Column column) {
        if (!column.content().isTime() && !column.holds(Content.EPOCH)) {
            return Optional.empty();
        }
        TimeLayout layout = new TimeDetection(sample, hints, new TimeColumns(List.of(column), List.of())).detect();
        Stamp stamp = new Stamp();
        Map<LocalDate, Integer> tradesByDay = new HashMap<>();
        NavigableMap<Long, Row> latest = new TreeMap<>();
        sample.search(row -> {
            if (layout.read(row, stamp)) {
                tradesByDay.merge(stamp.date(), 1, Integer::sum);
                if (latest.isEmpty() || stamp.localMicros() > latest.lastKey()) {
                    latest.clear();
                    latest.put(stamp.localMicros(), row.copy());
                }
            }
            return Optional.empty();
        });
        return tradesByDay.entrySet().stream()
                .max(Map.Entry.comparingByKey())
                .map(day -> new LatestTrade(layout, latest.lastEntry().getValue(), day.getKey(), day.getValue()));
    }
}
