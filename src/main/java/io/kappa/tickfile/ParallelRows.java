package io.kappa.tickfile;

import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.RowBlock;
import io.kappa.tickfile.table.RowReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Splits and parses blocks of a text's rows in several threads, and hands the rows over in the file's order, in the
 * caller's thread. That thread also decodes the text, and parses a block whenever it would otherwise wait.
 */
final class ParallelRows implements AutoCloseable {
    /** What must be done in order is a quarter of the work, so more threads than this would only wait. */
    private static final int MOST_THREADS = 6;

    private static final int BLOCKS_FOR_EACH_THREAD = 3;

    private final DecodedFile file;
    private final Dialect dialect;
    private final BiConsumer<Row, ParsedRow> parser;
    private final BiConsumer<ParsedRow, Supplier<Row>> inOrder;
    private final ForkJoinPool helpers;
    private final int mostBlocks;
    private final Deque<Block> spare = new ArrayDeque<>();

    /**
     * @param threads at least two, with the caller's
     * @param parser must be thread-safe
     * @param inOrder takes each parsed row, with a slow way to its text and line number
     */
    ParallelRows(
            DecodedFile file,
            Dialect dialect,
            int threads,
            BiConsumer<Row, ParsedRow> parser,
            BiConsumer<ParsedRow, Supplier<Row>> inOrder) {
        this.file = file;
        this.dialect = dialect;
        this.parser = parser;
        this.inOrder = inOrder;
        helpers = new ForkJoinPool(Math.min(threads, MOST_THREADS) - 1);
        mostBlocks = BLOCKS_FOR_EACH_THREAD * Math.min(threads, MOST_THREADS);
    }

    /** Reads on from the current row for as long as blocks can be cut. The caller reads the rows that are left. */
    void readOn(RowReader rows) {
        Deque<Parsing> ahead = new ArrayDeque<>();
        boolean hasMore = true;
        while (hasMore || !ahead.isEmpty()) {
            if (hasMore && ahead.size() < mostBlocks) {
                hasMore = cutOff(rows, ahead);
                continue;
            }
            Parsing first = ahead.remove();
            first.run();
            for (Parsing later : ahead) {
                if (!first.rowCount.isDone()) {
                    later.run();
                }
            }
            int rowCount = first.awaitRowCount();
            rows.count(first.block.text);
            first.block.handOver(rowCount);
            spare.add(first.block);
        }
    }

    private boolean cutOff(RowReader rows, Deque<Parsing> ahead) {
        Block block = spare.isEmpty() ? new Block() : spare.remove();
        if (!rows.cutOff(block.text, dialect)) {
            spare.add(block);
            return false;
        }
        ahead.add(new Parsing(block));
        helpers.execute(ahead.getLast());
        return true;
    }

    @Override
    public void close() {
        helpers.shutdownNow();
    }

    /** The first thread to come does the work. */
    private static final class Parsing implements Runnable {
        final Block block;
        final CompletableFuture<Integer> rowCount = new CompletableFuture<>();
        private final AtomicBoolean isTaken = new AtomicBoolean();

        Parsing(Block block) {
            this.block = block;
        }

        /** Running out of memory must reach the user as that, whichever thread it struck. */
        int awaitRowCount() {
            try {
                return rowCount.join();
            } catch (CompletionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                throw e;
            }
        }

        @Override
        public void run() {
            if (!isTaken.getAndSet(true)) {
                try {
                    rowCount.complete(block.parse());
                } catch (RuntimeException | Error e) {
                    rowCount.completeExceptionally(e);
                }
            }
        }
    }

    private final class Block {
        final RowBlock text = file.newBlock(dialect);
        private final List<ParsedRow> parsed = new ArrayList<>();
        private int current;

        int parse() {
            return text.split((row, index) -> {
                if (index == parsed.size()) {
                    parsed.add(new ParsedRow());
                }
                parser.accept(row, parsed.get(index));
            });
        }

        void handOver(int rowCount) {
            Supplier<Row> currentRow = () -> text.row(current);
            for (current = 0; current < rowCount; current++) {
                inOrder.accept(parsed.get(current), currentRow);
            }
        }
    }
}
