package io.kappa.pipeline;

import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.engine.SnapshotSurface;
import java.time.Instant;
import java.util.List;

/**
 * The forwards and volatilities that an underlying's quotes imply at one moment, for any strike and expiry, with no arbitrage
 * across either. Later input does not change it. It is to call, not to implement, and is not thread-safe.
 *
 * <p>An expiry must lie after the surface's time, and a strike must be positive.
 */
public interface VolatilitySurface {
    /**
     * Fits one snapshot of a chain, as the pipeline would under {@link Volatility#SURFACE}. A quote counts if it lies within
     * five trading minutes of the time.
     *
     * @throws KappaException if no expiry can be fitted
     */
    static VolatilitySurface fit(
            TradingCalendar calendar, Instant time, double spot, List<Contract> contracts, List<OptionQuote> quotes) {
        return SnapshotSurface.fit(calendar, time, spot, contracts, quotes);
    }

    /** The quoted expiries, as the {@code surfaces} topic has them. */
    Surface summary();

    /** The strike at which a European call and put are worth the same. */
    double forward(Instant expiry);

    double discountFactor(Instant expiry);

    /** As on a broker's screen: an annual fraction, over calendar time. */
    double volatility(double strike, Instant expiry);

    /** The price and the Greeks of any option on the underlying, quoted or not. */
    OptionPrice price(Contract contract);
}
