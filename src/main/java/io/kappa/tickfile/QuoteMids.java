package io.kappa.tickfile;

import io.kappa.tickfile.Instruments.Instrument;
import io.kappa.tickfile.sort.TickSorter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns one file's quotes into mids. A one-sided update is paired with the other side as it stood at that time, which
 * is known only once the quotes are in time order, so they pass through a sorter of their own.
 */
final class QuoteMids implements AutoCloseable {
    private static final int BID = 0;
    private static final int ASK = 1;
    private static final int BID_BEFORE_ITS_ASK = 2;
    private static final int KINDS = 3;

    private final TickSorter sorter = new TickSorter();
    private final List<TopOfBook> books = new ArrayList<>();
    private final Map<Instrument, Integer> bookIndexes = new HashMap<>();
    private final boolean newestFirst;
    private long unpaired;

    QuoteMids(boolean newestFirst) {
        this.newestFirst = newestFirst;
        sorter.startFile(newestFirst);
    }

    /** A side that the update leaves as it was is 0. */
    void add(Instrument instrument, long timeMicros, double bid, double ask) {
        int key = KINDS
                * bookIndexes.computeIfAbsent(instrument, added -> {
                    books.add(new TopOfBook(added));
                    return books.size() - 1;
                });
        if (bid == 0 || ask == 0) {
            sorter.add(key + (ask == 0 ? BID : ASK), timeMicros, bid + ask);
        } else if (newestFirst) {
            sorter.add(key + ASK, timeMicros, ask);
            sorter.add(key + BID_BEFORE_ITS_ASK, timeMicros, bid);
        } else {
            sorter.add(key + BID_BEFORE_ITS_ASK, timeMicros, bid);
            sorter.add(key + ASK, timeMicros, ask);
        }
    }

    /** Adds the mids, and returns the number of updates that came while the other side was unknown. */
    long drainTo(SortedTicks ticks) {
        ticks.startFile(false);
        sorter.forEach((key, timeMicros, price) -> {
            TopOfBook book = books.get(key / KINDS);
            boolean isAsk = key % KINDS == ASK;
            book.update(timeMicros, isAsk ? 0 : price, isAsk ? price : 0);
            if (key % KINDS == BID_BEFORE_ITS_ASK) {
                return;
            }
            if (book.hasBothSides()) {
                ticks.add(book.instrument.keyIn(ticks), timeMicros, book.mid());
            } else {
                unpaired++;
            }
        });
        return unpaired;
    }

    @Override
    public void close() {
        sorter.close();
    }
}
