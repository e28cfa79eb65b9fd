package io.kappa.tickfile;

import io.kappa.calendar.Micros;
import io.kappa.text.Numbers;
import io.kappa.tickfile.Instruments.Instrument;
import io.kappa.tickfile.layout.Layout;
import io.kappa.tickfile.layout.PriceLayout;
import io.kappa.tickfile.layout.PriceLayout.BidAndAsk;
import io.kappa.tickfile.layout.PriceLayout.OneSide;
import io.kappa.tickfile.layout.PriceLayout.Single;
import io.kappa.tickfile.layout.RowFilter;
import io.kappa.tickfile.layout.RowOrder;
import io.kappa.tickfile.layout.RowShape;
import io.kappa.tickfile.source.UnreadableCell;
import io.kappa.tickfile.table.CellStrings;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.RowReader;
import io.kappa.tickfile.time.Stamp;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;

/** One pass over a file whose layout is known. Every row goes through here, so a good one allocates next to nothing. */
final class FileReading {
    /** Reads a row's prices and passes the tick on. */
    private interface PriceReader {
        void read(Row row, Instrument instrument, long timeMicros) throws BadCell;
    }

    private final DecodedFile file;
    private final Layout layout;
    private final Instruments instruments;
    private final Skips skips;
    private final SortedTicks ticks;
    private final Stamp stamp = new Stamp();
    private final CellStrings contracts = new CellStrings();
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private final long[] filtered;
    private final int lastNeededColumn;

    FileReading(DecodedFile file, Layout layout, Instruments instruments, Skips skips, SortedTicks ticks) {
        this.file = file;
        this.layout = layout;
        this.instruments = instruments;
        this.skips = skips;
        this.ticks = ticks;
        filtered = new long[layout.filters().size()];
        lastNeededColumn = Math.max(
                layout.prices().columns().last(), Collections.max(layout.time().columns()));
    }

    /** Adds the file's ticks, and returns one line on how it was understood. */
    String run() {
        long ticksBefore = ticks.count();
        boolean newestFirst = layout.order() == RowOrder.NEWEST_FIRST;
        long unpaired = 0;
        if (layout.prices().columns() instanceof Single single) {
            ticks.startFile(newestFirst);
            readRows((row, instrument, timeMicros) -> {
                double price = price(row, single.price(), "price");
                ticks.add(instrument.key(), timeMicros, price);
            });
        } else {
            try (QuoteMids mids = new QuoteMids(newestFirst)) {
                readRows((row, instrument, timeMicros) -> readQuote(row, instrument, timeMicros, mids));
                unpaired = mids.drainTo(ticks);
            }
        }
        instruments.requireTwentyFourHours();
        return summary(ticks.count() - ticksBefore, unpaired, skips.finish());
    }

    private void readRows(PriceReader prices) {
        try (RowReader rows = file.consume(layout.dialect())) {
            while (rows.next()) {
                Row row = rows.row();
                if (!layout.shape().isTitleOrComment(row)) {
                    readRow(row, prices);
                } else if (row.line() > layout.shape().headerLine()) {
                    skips.comment();
                }
            }
        }
    }

    private void readRow(Row row, PriceReader prices) {
        boolean hasTime = layout.time().read(row, stamp);
        try {
            requireWhole(row);
            if (!hasTime) {
                String time = layout.time().text(row);
                layout.time().columns().forEach(column -> UnreadableCell.refuse(row.text(column)));
                throw new BadCell(
                        time.isEmpty() ? "the time is missing" : "the time " + Cells.quote(time) + " is not valid");
            }
            if (!isFiltered(row)) {
                Instrument instrument = instruments.of(row);
                long timeMicros = instrument.timeMicros(stamp, row);
                prices.read(row, instrument, timeMicros);
                times.accept(timeMicros);
                if (layout.contractColumn() >= 0) {
                    ticks.rolls.add(instrument.symbol, contracts.of(row, layout.contractColumn()), timeMicros);
                }
            }
            skips.goodRow();
        } catch (BadCell bad) {
            skips.failedRow(row, bad.reason(), !hasTime && !instruments.startsWithSymbol(row));
        }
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
        if (file.isSheet() ? shifted && !row.isEmpty(shape.maxWidth()) : shifted || cutShort) {
            throw new BadCell(
                    "it has " + Numbers.count(row.size(), "cell") + " where the other rows have " + shape.usualSize());
        }
    }

    private boolean isFiltered(Row row) {
        for (int i = 0; i < filtered.length; i++) {
            if (layout.filters().get(i).matches().test(row)) {
                filtered[i]++;
                return true;
            }
        }
        return false;
    }

    private void readQuote(Row row, Instrument instrument, long timeMicros, QuoteMids mids) throws BadCell {
        PriceLayout.Columns columns = layout.prices().columns();
        if (columns instanceof OneSide side) {
            double price = price(row, side.price(), "price");
            boolean isBid = side.isBid(row);
            mids.add(instrument, timeMicros, isBid ? price : 0, isBid ? 0 : price);
        } else if (columns instanceof BidAndAsk quote) {
            double bid = side(row, quote.bid(), "bid");
            double ask = side(row, quote.ask(), "ask");
            if (bid == 0 && ask == 0) {
                throw new BadCell("it has neither a bid nor an ask");
            }
            mids.add(instrument, timeMicros, bid, ask);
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

    /** A date that was misread shows here at a glance. */
    private String span() {
        return times.getCount() == 0 ? "" : " from " + toSecond(times.getMin()) + " to " + toSecond(times.getMax());
    }

    private static String toSecond(long timeMicros) {
        return Micros.toInstant(timeMicros).truncatedTo(ChronoUnit.SECONDS).toString();
    }

    private String summary(long tickCount, long unpaired, List<String> skipped) {
        List<String> parts = new ArrayList<>();
        parts.add(Numbers.count(tickCount, "tick") + span() + "; "
                + file.describe(layout.dialect())
                + file.encoding().remark()
                + (layout.order() == RowOrder.NEWEST_FIRST ? ", newest first" : ""));
        parts.add(layout.time().description() + String.join("", instruments.notes()));
        parts.add(layout.symbols().description());
        parts.add(layout.prices().description());
        for (int i = 0; i < filtered.length; i++) {
            RowFilter filter = layout.filters().get(i);
            if (filtered[i] > 0) {
                parts.add("left out " + Numbers.count(filtered[i], "row") + " " + filter.reason());
            }
        }
        if (unpaired > 0) {
            parts.add("left out " + Numbers.count(unpaired, "quote") + " with no other side yet");
        }
        parts.addAll(skipped);
        return file.name() + ": " + String.join("; ", parts) + ".";
    }
}
