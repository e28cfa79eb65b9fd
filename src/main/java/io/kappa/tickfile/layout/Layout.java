package io.kappa.tickfile.layout;

import io.kappa.KappaException;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All that it takes to turn one file's rows into ticks.
 *
 * @param contractColumn names the futures contract behind a symbol; -1 if none does
 */
public record Layout(
        Dialect dialect,
        RowShape shape,
        TimeLayout time,
        SymbolLayout symbols,
        PriceLayout prices,
        List<RowFilter> filters,
        RowOrder order,
        int contractColumn) {
    private static final Pattern CONTRACT = Pattern.compile(
            "contract(code|month|symbol|id)?|(local|raw)symbol|instrumentid|expiry|expiration|maturity|delivery(month)?");
    private static final Pattern JSON_LIST = Pattern.compile("([\\w.]+?)\\.\\d+\\.");

    /**
     * Takes the first dialect in which the file has a time.
     *
     * @param symbol the symbol to use if the file has no column for it
     * @return empty if the file has no rows of data: nothing at all, or only a header
     * @throws KappaException if the layout is in doubt
     */
    public static Optional<Layout> detect(DecodedFile file, Hints hints, @Nullable String symbol) {
        List<Sample> samples = new ArrayList<>();
        for (Dialect dialect : file.likelyDialects()) {
            Sample sample = new Sample(file, dialect);
            if (!sample.rows().isEmpty()) {
                Optional<TimeColumns> time = new TimeSearch(sample, hints).run();
                if (time.isPresent()) {
                    return Optional.of(detect(sample, time.get(), hints, symbol));
                }
            }
            samples.add(sample);
        }
        refuseUnlessEmpty(file, samples);
        return Optional.empty();
    }

    private static Layout detect(Sample sample, TimeColumns timeColumns, Hints hints, @Nullable String symbol) {
        timeColumns.all().forEach(column -> refuseNestedList(sample, column));

        TimeLayout time = new TimeDetection(sample, hints, timeColumns).detect();
        List<Column> afterTime = sample.columns().stream()
                .filter(column -> !time.columns().contains(column.index()))
                .toList();

        SymbolDetection symbolDetection = new SymbolDetection(sample, hints, afterTime);
        Optional<Column> symbolColumn = symbolDetection.find();
        SymbolLayout symbols = symbolDetection.layout(symbolColumn, symbol);
        List<Column> free = new ArrayList<>(afterTime);
        symbolColumn.ifPresent(free::remove);

        List<String> rowSymbols = sample.rows().stream().map(symbols::read).toList();
        PriceLayout prices =
                new PriceDetection(sample, hints, free, rowSymbols).detect(Collections.min(time.columns()));

        List<RowFilter> filters = new ArrayList<>(prices.filters());
        new Books(sample, free, prices, rowSymbols, time).topLevel().ifPresent(filters::add);
        new EarlyDoubts(sample, hints, free, prices).raise(symbolColumn.isPresent() || symbol != null);
        if (!hints.keepFlagged()) {
            filters.addAll(RowFilter.ofFlags(sample, prices));
        }
        return new Layout(
                sample.dialect(),
                sample.shape(),
                time,
                symbols,
                prices,
                filters,
                RowOrder.of(sample, time, symbols),
                free.stream()
                        .filter(column ->
                                CONTRACT.matcher(Cells.key(column.name())).matches())
                        .mapToInt(Column::index)
                        .findFirst()
                        .orElse(-1));
    }

    /** A row gives one tick, so the others in such a list would be lost. */
    private static void refuseNestedList(Sample sample, Column time) {
        Matcher list = JSON_LIST.matcher(time.name());
        if (sample.dialect() == Dialect.JSON && list.lookingAt()) {
            throw sample.doubt(
                    "the ticks lie in a list under " + Cells.quote(list.group(1)),
                    "Put each on a line of its own, as jq -c '." + list.group(1) + "[]' does.");
        }
    }

    private static void refuseUnlessEmpty(DecodedFile file, List<Sample> samples) {
        for (Sample sample : samples) {
            if (!sample.rows().isEmpty()) {
                throw sample.doubt(
                        "no column looks like a time among " + sample.listColumns(),
                        "Name it with --columns, such as --columns time=1, and its form with --time-format.");
            }
            if (sample.shape().headerLine() > 0 && sample.titles().allMatch(sample.shape()::isTitleOrComment)) {
                return;
            }
        }
        long headerLine = samples.isEmpty() ? 0 : samples.get(0).shape().headerLine();
        for (Row row : file.head(Dialect.COMMA)) {
            if (row.line() > headerLine && !row.looksLikeComment()) {
                throw new KappaException(file.name() + ":" + row.line() + ": " + Cells.quote(row.raw())
                        + " is not a row with a time and a price, nor are the lines after it. A tick file is CSV or"
                        + " JSON Lines, such as time,symbol,price.");
            }
        }
    }

    /** For rows that are taken as they come, whichever way the first few happen to run. */
    public Layout oldestFirst() {
        return new Layout(dialect, shape, time, symbols, prices, filters, RowOrder.OLDEST_FIRST, contractColumn);
    }
}
