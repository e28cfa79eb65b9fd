package io.kappa.tickfile;

import io.kappa.calendar.Micros;
import io.kappa.text.Numbers;
import io.kappa.tickfile.Instruments.Instrument;
import io.kappa.tickfile.layout.Layout;
import io.kappa.tickfile.layout.PriceLayout.Single;
import io.kappa.tickfile.layout.RowOrder;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.RowReader;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One pass over a file whose layout is known. */
final class FileReading {
    /** Other threads are called in after so many rows, as a small file is over before they could help. */
    private static final int ROWS_READ_ALONE = 2000;

    private final DecodedFile file;
    private final Layout layout;
    private final Instruments instruments;
    private final Skips skips;
    private final SortedTicks ticks;
    private final TickRows tickRows;
    private final int threads;
    private final LongSummaryStatistics times = new LongSummaryStatistics();

    FileReading(DecodedFile file, Layout layout, Instruments instruments, Skips skips, SortedTicks ticks, int threads) {
        this.threads = threads;
        this.file = file;
        this.layout = layout;
        this.instruments = instruments;
        this.skips = skips;
        this.ticks = ticks;
        tickRows = new TickRows(layout, instruments, file.isSheet());
    }

    /** Adds the file's ticks, and returns one line on how it was understood. */
    String run() {
        long ticksBefore = ticks.count();
        boolean newestFirst = layout.order() == RowOrder.NEWEST_FIRST;
        long unpaired = 0;
        if (layout.prices().columns() instanceof Single && isRecording()) {
            ticks.startFile(false);
            readRows((instrument, timeMicros, price, unused) ->
                    ticks.add(instrument.keyIn(ticks), timeMicros, price, instrument.latestWith(timeMicros)));
        } else if (layout.prices().columns() instanceof Single) {
            ticks.startFile(newestFirst);
            readRows((instrument, timeMicros, price, unused) -> ticks.add(instrument.keyIn(ticks), timeMicros, price));
        } else {
            try (QuoteMids mids = new QuoteMids(newestFirst)) {
                readRows(mids::add);
                unpaired = mids.drainTo(ticks);
            }
        }
        instruments.requireTwentyFourHours();
        return summary(ticks.count() - ticksBefore, unpaired, skips.finish());
    }

    private boolean isRecording() {
        return TickCsv.isRecording(file.encoding().start());
    }

    private void readRows(TickRows.Prices prices) {
        try (RowReader rows = file.consume(layout.dialect());
                ParallelRows shared = threads == 1
                        ? null
                        : new ParallelRows(
                                file,
                                layout.dialect(),
                                threads,
                                tickRows::parse,
                                (parsed, row) -> place(parsed, row, prices))) {
            for (long count = 1; rows.next(); count++) {
                readRow(rows.row(), prices);
                if (shared != null
                        && count % ROWS_READ_ALONE == 0
                        && rows.row().line() > layout.shape().headerLine()) {
                    shared.readOn(rows);
                }
            }
        }
    }

    private void readRow(Row row, TickRows.Prices prices) {
        if (layout.shape().isTitleOrComment(row)) {
            if (row.line() > layout.shape().headerLine()) {
                skips.comment();
            }
            return;
        }
        try {
            noteGoodRow(tickRows.read(row, prices), tickRows.contract());
        } catch (BadCell bad) {
            skips.failedRow(row, bad.reason(), !tickRows.hadTime() && !instruments.startsWithSymbol(row));
        }
    }

    private void place(ParsedRow parsed, Supplier<Row> row, TickRows.Prices prices) {
        if (!parsed.isSound) {
            readRow(row.get(), prices);
            return;
        }
        try {
            noteGoodRow(tickRows.place(parsed, row, prices), parsed.contract);
        } catch (BadCell bad) {
            skips.failedRow(row.get(), bad.reason(), false);
        }
    }

    /** {@code instrument} is null for a row that a filter left out. */
    private void noteGoodRow(@Nullable Instrument instrument, String contract) {
        if (instrument != null) {
            times.accept(tickRows.timeMicros());
            if (layout.contractColumn() >= 0) {
                ticks.rolls.add(instrument.symbol, contract, tickRows.timeMicros());
            }
        }
        skips.goodRow();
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
                + (isRecording()
                        ? ", a feed's recording, kept in its order"
                        : layout.order() == RowOrder.NEWEST_FIRST ? ", newest first" : ""));
        parts.add(tickRows.description());
        parts.addAll(tickRows.leftOut());
        if (unpaired > 0) {
            parts.add("left out " + Numbers.count(unpaired, "quote") + " with no other side yet");
        }
        parts.addAll(skipped);
        return file.name() + ": " + String.join("; ", parts) + ".";
    }
}
