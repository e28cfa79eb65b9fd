package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.forecast.Events;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.schedule.PastEvents;
import io.kappa.pipeline.surface.ExpirySlice;
import io.kappa.pipeline.surface.TermStructure;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that the events' variances follow from. One that has no size takes it from the surface's term structure, or else from
 * the instrument's earlier events, or else from a session's deviation.
 *
 * @param past those that have been taken, which keep the size that they had then
 */
record EventSizer(
        List<InstrumentAction> ahead,
        List<PastEvents.Past> past,
        List<ExpirySlice> slices,
        PricingBasis basis,
        TradingCalendar calendar) {
    /** On average, six shares' earnings were priced at so many of an ordinary session's deviations. */
    private static final double USUAL_DEVIATIONS = 3.6;

    Events events() {
        TermStructure structure = new TermStructure(slices, calendar);
        List<Long> times = ahead.stream().map(InstrumentAction::atMicros).toList();
        return new Events(Stream.concat(
                        past.stream().map(event -> new Events.Event(event.atMicros(), event.variance(), null)),
                        ahead.stream()
                                .map(event -> Double.isNaN(event.value())
                                        ? estimate(event.atMicros(), structure, times)
                                        : new Events.Event(event.atMicros(), event.value() * event.value(), null)))
                .toList());
    }

    private Events.Event estimate(long atMicros, TermStructure structure, List<Long> times) {
        Optional<TermStructure.Step> step = structure.stepAt(atMicros, times);
        if (step.isPresent()) {
            return new Events.Event(atMicros, shareOf(step.get()), "the surface's term structure");
        }
        double usualSessions = USUAL_DEVIATIONS * USUAL_DEVIATIONS;
        double session = structure
                .sessionVariance(usualSessions, times)
                .orElse(basis.parameters().uncorrelated().returnVariance(calendar.tradingSecondsPerSession())
                        + basis.nightVariance());
        double[] squares = past.stream()
                .mapToDouble(event -> event.logMove() * event.logMove())
                .filter(Double::isFinite)
                .toArray();
        if (squares.length == 0) {
            return new Events.Event(
                    atMicros, usualSessions * session, USUAL_DEVIATIONS + " times a session's deviation");
        }
        // A quiet event or two do not show that the next will be quieter than an ordinary session.
        return new Events.Event(
                atMicros,
                Math.max(session, Arrays.stream(squares).average().orElseThrow()),
                squares.length == 1
                        ? "the move of the last event"
                        : "the moves of the last " + squares.length + " events");
    }

    /** Those with no size share what the others between the same two expiries leave. */
    private double shareOf(TermStructure.Step step) {
        List<Double> sizes = ahead.stream()
                .filter(event ->
                        event.atMicros() > Micros.of(step.after()) && event.atMicros() <= Micros.of(step.through()))
                .map(InstrumentAction::value)
                .toList();
        double given = sizes.stream()
                .filter(Double::isFinite)
                .mapToDouble(size -> size * size)
                .sum();
        return Math.max(0, step.variance() - given)
                / sizes.stream().filter(size -> size.isNaN()).count();
    }
}
