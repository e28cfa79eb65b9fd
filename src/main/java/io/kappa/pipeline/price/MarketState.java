package io.kappa.pipeline.price;

import io.kappa.calendar.TradingCalendar;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.forecast.Events;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.quotes.QuoteChain;
import io.kappa.pipeline.quotes.QuoteRule;
import io.kappa.pipeline.surface.ExpirySlice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a {@link MarketSnapshot} follows from. Equal states give equal values.
 *
 * @param spotMicros when the spot ticked
 * @param hasModel whether there is a fit or a starting sigma; without one, the curve has no variance
 * @param velocity null while there is no tau
 * @param actions those that lie ahead, in order; the curve has the events
 * @param slices the fits of the expiries that lie ahead, in order
 */
record MarketState(
        long timeMicros,
        double spot,
        long spotMicros,
        VarianceCurve curve,
        boolean hasModel,
        @Nullable VelocityEstimate velocity,
        List<InstrumentAction> actions,
        QuoteChain quotes,
        List<ExpirySlice> slices) {
    MarketState withSpot(double otherSpot, long itsMicros, long otherMicros) {
        return new MarketState(otherMicros, otherSpot, itsMicros, curve, hasModel, velocity, actions, quotes, slices);
    }

    QuoteRule quoteRule() {
        return new QuoteRule(
                calendar(),
                timeMicros,
                spotMicros,
                curve.events().lastMicrosBy(spotMicros),
                Math.min(
                        actions.isEmpty() ? Long.MAX_VALUE : actions.get(0).atMicros(),
                        curve.events()
                                .firstAfter(spotMicros)
                                .map(Events.Event::atMicros)
                                .orElse(Long.MAX_VALUE)));
    }

    TradingCalendar calendar() {
        return curve.settings().calendar();
    }

    /** Null unless the settings ask for prices that are given the velocity. */
    @Nullable
    VelocityEstimate velocityForPrices() {
        return curve.settings().pricing().hedgeBasis() == HedgeBasis.VELOCITY ? velocity : null;
    }
}
