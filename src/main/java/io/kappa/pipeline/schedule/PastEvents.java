package io.kappa.pipeline.schedule;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The latest events that have been taken, with the variance that each was priced at and the move that it brought. They are
 * stored as one part.
 */
public final class PastEvents implements PartOwner {
    private static final String PART = "past-events";

    /** Two years of earnings. */
    private static final int MOST_KEPT = 8;

    /** For so much trading time after an event, prices are still finding their level. */
    private static final long SETTLING_MICROS = 5 * Micros.PER_MINUTE;

    private final TradingCalendar calendar;
    private final ChangedParts changed;
    private List<Past> events = List.of();

    /**
     * One event.
     *
     * @param spotBefore in today's units
     * @param logMove NaN until the price has settled
     */
    public record Past(long atMicros, double variance, double spotBefore, double logMove) {}

    public PastEvents(TradingCalendar calendar, ChangedParts changed) {
        this.calendar = calendar;
        this.changed = changed;
    }

    /** In order, and the same object until there is a change. */
    public List<Past> all() {
        return events;
    }

    public void add(long atMicros, double variance, double spotBefore) {
        set(Stream.concat(
                events.stream().skip(Math.max(0, events.size() + 1 - MOST_KEPT)),
                Stream.of(new Past(atMicros, variance, spotBefore, Double.NaN))));
    }

    /** How many of these ticks, from the first, come before the price has settled after the last event. */
    public int countUnsettled(Ticks ticks) {
        int count = 0;
        if (isUnsettled()) {
            long endMicros =
                    calendar.tradingMicrosAt(events.get(events.size() - 1).atMicros()) + SETTLING_MICROS;
            while (count < ticks.size() && calendar.tradingMicrosAt(ticks.timeMicros(count)) < endMicros) {
                count++;
            }
        }
        return count;
    }

    public boolean isUnsettled() {
        return !events.isEmpty() && Double.isNaN(events.get(events.size() - 1).logMove());
    }

    /** An event that another followed at once shares its move with that one, and is left without. */
    public void settleAt(double spot) {
        Past last = events.get(events.size() - 1);
        Past settled =
                new Past(last.atMicros(), last.variance(), last.spotBefore(), Math.log(spot / last.spotBefore()));
        set(Stream.concat(events.stream().limit(events.size() - 1), Stream.of(settled)));
    }

    /** A dividend or a split between an event and its settled price is no part of its move. */
    public void restate(Restatement units) {
        if (isUnsettled()) {
            set(events.stream()
                    .map(past ->
                            new Past(past.atMicros(), past.variance(), units.spot(past.spotBefore()), past.logMove())));
        }
    }

    public void takeBack(long atMicros) {
        set(events.stream().filter(past -> past.atMicros() != atMicros));
    }

    private void set(Stream<Past> others) {
        events = others.toList();
        changed.put(
                PART,
                out -> events.forEach(past -> out.putLong(past.atMicros())
                        .putDouble(past.variance())
                        .putDouble(past.spotBefore())
                        .putDouble(past.logMove())));
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.equals(PART)) {
            List<Past> stored = new ArrayList<>();
            while (in.hasRemaining()) {
                stored.add(new Past(in.getLong(), in.getDouble(), in.getDouble(), in.getDouble()));
            }
            events = List.copyOf(stored);
        }
    }
}
