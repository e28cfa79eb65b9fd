package io.kappa.tickfile;

import io.kappa.KappaException;
import io.kappa.text.Numbers;
import io.kappa.tickfile.Instruments.Instrument;
import io.kappa.tickfile.layout.Layout;
import io.kappa.tickfile.layout.PriceLayout;
import io.kappa.tickfile.layout.PriceLayout.BidAndAsk;
import io.kappa.tickfile.layout.PriceLayout.OneSide;
import io.kappa.tickfile.layout.PriceLayout.Single;
import io.kappa.tickfile.layout.RowShape;
import io.kappa.tickfile.source.UnreadableCell;
import io.kappa.tickfile.table.CellStrings;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of one layout, from a file or a stream. Every row goes through here, so a good one allocates next to
 * nothing. {@link #read} takes a row in one step. To share the work, any thread may {@link #parse} rows, while one
 * thread {@link #place}s them in order.
 */
final class TickRows {
    /** Takes a row's prices. A side that a quote leaves as it was is 0, and a trade has its price on both sides. */
    interface Prices {
        void accept(Instrument instrument, long timeMicros, double bid, double ask);
    }

    private final Layout layout;
    private final Instruments instruments;
    private final boolean isSheet;
    private final ParsedRow current = new ParsedRow();
    private final CellStrings contracts = new CellStrings();
    private final long[] filtered;
    private final int lastNeededColumn;
    private long timeMicros;

    TickRows(Layout layout, Instruments instruments, boolean isSheet) {
        this.layout = layout;
        this.instruments = instruments;
        this.isSheet = isSheet;
        filtered = new long[layout.filters().size()];
        lastNeededColumn = Math.max(
                layout.prices().columns().last(), Collections.max(layout.time().columns()));
    }

    /** Passes the row's prices on, and returns whose they are. Null if a filter leaves the row out. */
    @Nullable
    Instrument read(Row row, Prices prices) throws BadCell {
        parseAllButPrices(row, current);
        Instrument instrument = locate(current, () -> row);
        if (instrument != null) {
            parsePrices(row, current);
            prices.accept(instrument, timeMicros, current.bid, current.ask);
        }
        return instrument;
    }

    /** Thread-safe. A row that is not sound is left to {@link #read}, which says what is wrong with it. */
    void parse(Row row, ParsedRow parsed) {
        parsed.isSound = false;
        try {
            if (!layout.shape().isTitleOrComment(row)) {
                parseAllButPrices(row, parsed);
                if (parsed.filter == ParsedRow.NO_FILTER) {
                    parsePrices(row, parsed);
                }
                parsed.isSound = true;
            }
        } catch (BadCell | KappaException leftToRead) {
            // Only the rows above it show whether this is a trailer, a bad row or the end of the reading.
        }
    }

    /** As {@link #read}, for a sound row that has been parsed. {@code row} is asked only for a message. */
    @Nullable
    Instrument place(ParsedRow parsed, Supplier<Row> row, Prices prices) throws BadCell {
        Instrument instrument = locate(parsed, row);
        if (instrument != null) {
            prices.accept(instrument, timeMicros, parsed.bid, parsed.ask);
        }
        return instrument;
    }

    private void parseAllButPrices(Row row, ParsedRow parsed) throws BadCell {
        parsed.hasTime = layout.time().read(row, parsed.stamp);
        requireWhole(row);
        if (!parsed.hasTime) {
            String time = layout.time().text(row);
            layout.time().columns().forEach(column -> UnreadableCell.refuse(row.text(column)));
            throw new BadCell(
                    time.isEmpty() ? "the time is missing" : "the time " + Cells.quote(time) + " is not valid");
        }
        parsed.filter = filterOf(row);
        if (parsed.filter == ParsedRow.NO_FILTER) {
            parsed.symbolSpelling = layout.symbols().read(row);
            if (layout.contractColumn() >= 0) {
                parsed.contract = contracts.of(row, layout.contractColumn());
            }
        }
    }

    /** Finds the row's instrument and its time, which may depend on that instrument's earlier rows. */
    private @Nullable Instrument locate(ParsedRow parsed, Supplier<Row> row) throws BadCell {
        if (parsed.filter != ParsedRow.NO_FILTER) {
            filtered[parsed.filter]++;
            return null;
        }
        Instrument instrument = instruments.of(parsed.symbolSpelling, row);
        timeMicros = instrument.timeMicros(parsed.stamp, row);
        return instrument;
    }

    /** Whether the last row that was {@link #read} had a valid time, good or bad as it was. */
    boolean hadTime() {
        return current.hasTime;
    }

    /** The futures contract of the last row that was {@link #read} and gave prices. */
    String contract() {
        return current.contract;
    }

    /** The time of the last row that gave prices. */
    long timeMicros() {
        return timeMicros;
    }

    /** Where the time, the symbol and the price come from. The zone shows only once a row has been read. */
    String description() {
        return String.join(
                "; ",
                layout.time().description() + String.join("", instruments.notes()),
                layout.symbols().description(),
                layout.prices().description());
    }

    /** What each filter has left out, in words. */
    List<String> leftOut() {
        return IntStream.range(0, filtered.length)
                .filter(i -> filtered[i] > 0)
                .mapToObj(i -> "left out " + Numbers.count(filtered[i], "row") + " "
                        + layout.filters().get(i).reason())
                .toList();
    }

    /** A row with cells too many or too few may parse, and yet hold a wrong price. */
    private void requireWhole(Row row) throws BadCell {
        RowShape shape = layout.shape();
        if (row.defect() != null) {
            throw new BadCell(row.defect());
        }
        boolean shifted = row.size() > shape.maxWidth() && row.width() > shape.maxWidth();
        boolean cutShort = row.size() < shape.usualSize()
                && (row.size() <= lastNeededColumn + 1 || layout.dialect() == Dialect.SPACE);
        // A sheet cannot lose the end of a row, and what stands past a blank column is a note in its margin.
        if (isSheet ? shifted && !row.isEmpty(shape.maxWidth()) : shifted || cutShort) {
            throw new BadCell(
                    "it has " + Numbers.count(row.size(), "cell") + " where the other rows have " + shape.usualSize());
        }
    }

    private int filterOf(Row row) {
        for (int i = 0; i < filtered.length; i++) {
            if (layout.filters().get(i).matches().test(row)) {
                return i;
            }
        }
        return ParsedRow.NO_FILTER;
    }

    private void parsePrices(Row row, ParsedRow parsed) throws BadCell {
        PriceLayout.Columns columns = layout.prices().columns();
        if (columns instanceof Single single) {
            parsed.bid = price(row, single.price(), "price");
            parsed.ask = parsed.bid;
        } else if (columns instanceof OneSide side) {
            double price = price(row, side.price(), "price");
            boolean isBid = side.isBid(row);
            parsed.bid = isBid ? price : 0;
            parsed.ask = isBid ? 0 : price;
        } else if (columns instanceof BidAndAsk quote) {
            parsed.bid = side(row, quote.bid(), "bid");
            parsed.ask = side(row, quote.ask(), "ask");
            if (parsed.bid == 0 && parsed.ask == 0) {
                throw new BadCell("it has neither a bid nor an ask");
            }
        }
    }

    /** 0 if the quote leaves this side out. */
    private double side(Row row, int column, String name) throws BadCell {
        double price = layout.prices().read(row, column);
        if (price > 0 && Double.isFinite(price)) {
            return price;
        }
        return price == 0 || Cells.isMissing(row.text(column)) ? 0 : price(row, column, name);
    }

    private double price(Row row, int column, String name) throws BadCell {
        double price = layout.prices().read(row, column);
        if (price > 0 && Double.isFinite(price)) {
            return price;
        }
        if (row.isEmpty(column)) {
            throw new BadCell("the " + name + " is missing");
        }
        UnreadableCell.refuse(row.text(column));
        String fault = Double.isNaN(price) ? "a number" : price > 0 ? "finite" : "positive";
        throw new BadCell("the " + name + " " + Cells.quote(row.text(column)) + " is not " + fault);
    }
}
