package io.kappa.pipeline.surface;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads events from the quoted variances at the money, which grow evenly with the trading time but for a step at each. */
public final class TermStructure {
    /** A fit whose quotes are this much trading time behind the newest is of another market. */
    private static final double MOST_LAG_SECONDS = 600;

    /** The ordinary rate is measured over at least so many sessions, where there are. Fewer would magnify the spreads. */
    private static final double SESSIONS_FOR_A_RATE = 5;

    /** A step counts as an event if it has the variance of so many sessions, and this share of its own stretch. */
    private static final double LEAST_STEP_SESSIONS = 4;

    private static final double LEAST_STEP_SHARE = 1 / 3.0;

    private final List<Point> points = new ArrayList<>();

    /** The first point is the present. */
    private record Point(long timeMicros, double sessions, double variance) {}

    /** Variance that lies between two expiries, beyond the ordinary. */
    public record Step(Instant after, Instant through, double variance) {}

    public TermStructure(List<ExpirySlice> slices, TradingCalendar calendar) {
        long newestMicros = slices.stream()
                .mapToLong(slice -> slice.sample().newestMicros())
                .max()
                .orElse(0);
        points.add(new Point(newestMicros, 0, 0));
        for (ExpirySlice slice : slices) {
            long expiryMicros = Micros.of(slice.expiry());
            double sessions = calendar.tradingSecondsBetween(slice.fitMicros(), expiryMicros)
                    / calendar.tradingSecondsPerSession();
            if (calendar.tradingSecondsBetween(slice.sample().newestMicros(), newestMicros) <= MOST_LAG_SECONDS
                    && sessions > points.get(points.size() - 1).sessions()) {
                points.add(
                        new Point(expiryMicros, sessions, Math.pow(slice.smile().atTheMoneyDeviation(), 2)));
            }
        }
    }

    /** The step between the expiries on either side of this time. Empty without a second expiry to give the ordinary rate. */
    public Optional<Step> stepAt(long timeMicros, List<Long> eventMicros) {
        for (int after = 1; after < points.size() && timeMicros > points.get(0).timeMicros(); after++) {
            if (points.get(after).timeMicros() >= timeMicros) {
                double later = rateFrom(after, 1, eventMicros);
                double rate = Double.isNaN(later) ? rateFrom(after - 1, -1, eventMicros) : later;
                return Double.isNaN(rate) ? Optional.empty() : Optional.of(step(after, rate));
            }
        }
        return Optional.empty();
    }

    /** The first step that stands out against the rates on both sides of it, and holds none of these events. */
    public Optional<Step> undeclaredStep(List<Long> eventMicros) {
        for (int after = 1; after < points.size() - 1; after++) {
            double earlier = rateFrom(after - 1, -1, eventMicros);
            double rate = Math.max(rateFrom(after, 1, eventMicros), Double.isNaN(earlier) ? 0 : earlier);
            Step step = step(after, rate);
            if (rate > 0
                    && !holdsEvent(after - 1, after, eventMicros)
                    && step.variance() >= LEAST_STEP_SESSIONS * rate
                    && step.variance()
                            >= LEAST_STEP_SHARE
                                    * (points.get(after).variance()
                                            - points.get(after - 1).variance())) {
                return Optional.of(step);
            }
        }
        return Optional.empty();
    }

    /** The variance of an ordinary session, if the first expiry's is shared with events that are each worth so many. */
    public OptionalDouble sessionVariance(double sessionsOfAnEvent, List<Long> eventMicros) {
        if (points.size() == 1) {
            return OptionalDouble.empty();
        }
        Point first = points.get(1);
        long events = eventMicros.stream()
                .filter(time -> time > points.get(0).timeMicros() && time <= first.timeMicros())
                .count();
        return OptionalDouble.of(first.variance() / (first.sessions() + events * sessionsOfAnEvent));
    }

    private Step step(int after, double rate) {
        Point from = points.get(after - 1);
        Point to = points.get(after);
        return new Step(
                Micros.toInstant(from.timeMicros()),
                Micros.toInstant(to.timeMicros()),
                Math.max(0, to.variance() - from.variance() - rate * (to.sessions() - from.sessions())));
    }

    /** A session's variance from this point on, or back, as far as no event lies in the way. NaN with no such stretch. */
    private double rateFrom(int start, int direction, List<Long> eventMicros) {
        double rate = Double.NaN;
        for (int end = start + direction;
                end >= 0 && end < points.size() && !holdsEvent(Math.min(start, end), Math.max(start, end), eventMicros);
                end += direction) {
            double sessions = points.get(end).sessions() - points.get(start).sessions();
            rate = (points.get(end).variance() - points.get(start).variance()) / sessions;
            if (Math.abs(sessions) >= SESSIONS_FOR_A_RATE && rate > 0) {
                break;
            }
        }
        return rate > 0 ? rate : Double.NaN;
    }

    private boolean holdsEvent(int from, int to, List<Long> eventMicros) {
        return eventMicros.stream()
                .anyMatch(time -> time > points.get(from).timeMicros()
                        && time <= points.get(to).timeMicros());
    }
}
