package io.kappa.simulation;

import io.kappa.pipeline.feed.Tick;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;

/** Several feeds, each in time order, as one. Ticks of one instant come in the order of their feeds. */
public final class MergedTicks implements Iterator<Tick> {
    private final PriorityQueue<Head> heads = new PriorityQueue<>(
            Comparator.comparingLong((Head head) -> head.tick().timeMicros()).thenComparingInt(Head::rank));

    private record Head(Tick tick, int rank, Iterator<Tick> rest) {}

    public MergedTicks(List<? extends Iterator<Tick>> feeds) {
        for (int rank = 0; rank < feeds.size(); rank++) {
            refill(rank, feeds.get(rank));
        }
    }

    @Override
    public boolean hasNext() {
        return !heads.isEmpty();
    }

    @Override
    public Tick next() {
        Head first = heads.remove();
        refill(first.rank(), first.rest());
        return first.tick();
    }

    private void refill(int rank, Iterator<Tick> feed) {
        if (feed.hasNext()) {
            heads.add(new Head(feed.next(), rank, feed));
        }
    }
}
