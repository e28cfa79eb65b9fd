package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Fill;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.table.NamedTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a file of trades. Bad rows go to the listener, and the others are kept. */
public record FillReader(
        TickFileSettings settings, Function<String, TradingCalendar> calendars, ReadListener listener) {
    /**
     * Returns the fills in the order in which they are due. A row is never due before an earlier one with its id, so a
     * correction replaces its original whatever its time.
     *
     * @param symbols those that have ticks
     * @param contractIds by underlying; asked only once the header has passed, as it may need a cluster
     * @throws KappaException if columns are missing or misspelt, or if there are rows and none is valid
     */
    public List<RecordedFill> read(
            Path path, Collection<String> symbols, Supplier<Map<String, Set<String>>> contractIds) {
        NamedTable table = FillColumns.read(path, settings.charset());
        Map<String, Set<String>> ids = contractIds.get();
        Set<String> allSymbols = new HashSet<>(symbols);
        allSymbols.addAll(ids.keySet());
        Underlyings underlyings = new Underlyings(allSymbols);
        ContractIds contracts = new ContractIds(ids);
        ContractTimes times =
                new ContractTimes(table, entry -> Stream.of(FillRow.timeText(entry)), settings, calendars);

        List<RecordedFill> fills = new ArrayList<>();
        List<BadRow> badRows = new ArrayList<>();
        List<String> unknown = new ArrayList<>();
        Map<List<String>, Long> dueById = new HashMap<>();
        for (NamedTable.Entry entry : table) {
            try {
                entry.requireAligned();
                FillRow row = new FillRow(table, entry, times, underlyings, contracts);
                FillRow.Traded traded = row.traded();
                Fill fill = row.fill(traded);
                String underlying = traded.underlying();
                fills.add(new RecordedFill(
                        underlying, fill, dueById.merge(List.of(underlying, fill.id()), fill.timeMicros(), Math::max)));
                if (fill.contractId() != null
                        && !ids.getOrDefault(underlying, Set.of()).contains(fill.contractId())) {
                    unknown.add(fill.contractId() + " (line " + entry.line() + ")");
                }
            } catch (IllegalArgumentException e) {
                badRows.add(new BadRow(table.name(), entry.line(), String.valueOf(e.getMessage()), entry.raw()));
            }
        }
        report(badRows, fills.isEmpty());
        listener.note(summary(table, fills.size(), fills.size() - dueById.size(), badRows.size())
                + underlyings.takeRemark() + ".");
        if (!unknown.isEmpty()) {
            listener.note("Warning: " + table.name() + " has fills of contracts that are not known: "
                    + Words.some(unknown) + ". Correct the ids, or give the contracts with --contracts.");
        }
        if (fills.stream().anyMatch(one -> one.fill().fee() < 0)
                && fills.stream().noneMatch(one -> one.fill().fee() > 0)) {
            listener.note("Warning: the fees in " + table.name()
                    + " are negative, and so count as rebates. Write a cost as a positive number.");
        }
        fills.sort(Comparator.comparingLong(RecordedFill::dueMicros));
        return fills;
    }

    private void report(List<BadRow> badRows, boolean isNoRowValid) {
        if (!badRows.isEmpty() && isNoRowValid) {
            throw new KappaException(badRows.get(0).message() + " No row of the file is a valid fill. One is like"
                    + " 2026-03-02T09:31:07,SPX,E17,C5000,-5,41.2,3.25 under the header " + FillColumns.HEADER + ".");
        }
        if (!badRows.isEmpty() && settings.strict()) {
            throw badRows.get(0).asError();
        }
        badRows.forEach(listener::skipped);
    }

    private static String summary(NamedTable table, int fills, int replacements, int badRows) {
        return table.name() + ": " + Numbers.count(fills, "fill") + table.encodingRemark()
                + (replacements == 0
                        ? ""
                        : "; " + Numbers.count(replacements, "row") + " replacing an earlier one of the same id")
                + (table.has("contractId") || table.has("symbol")
                        ? ""
                        : "; all in the underlying, as no column is named contractId")
                + (table.comments() == 0 ? "" : "; " + Numbers.count(table.comments(), "comment") + " ignored")
                + (badRows == 0
                        ? ""
                        : "; " + Numbers.count(badRows, "bad row")
                                + " skipped, which the portfolio lacks until corrected");
    }
}
