package io.kappa.pipeline;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The variance that prices assume from {@code time} on. One is published with each calibration.
 * {@code schemas/forecasts.avsc} gives every field's unit.
 *
 * @param sigmaNow the annual volatility at this moment; null, like {@code nightShare}, while there are no prices
 * @param terms the variance up to some expiries, nearest first
 * @param timeOfDay each five-minute slot's variance rate, where the mean is 1, whether or not prices use it
 * @param evidence how far the instrument's prices have come towards rejecting a constant sigma, from 0 to 1
 * @param modelError the share of each variance by which the fit allows the model to miss; null without an efficient fit
 * @param fairSpot where the price is heading, given its velocity. With no tau, it is the spot.
 */
public record Forecast(
        String symbol,
        Instant time,
        Source source,
        @Nullable Double sigmaNow,
        @Nullable Double nightShare,
        List<Term> terms,
        List<Float> timeOfDay,
        double evidence,
        @Nullable Double modelError,
        @Nullable Double spot,
        @Nullable Double fairSpot,
        double velocityPerSecond,
        List<String> warnings)
        implements Publication {
    /** Where a sigma comes from. */
    public enum Source {
        CONSTANT,
        FORECAST,
        /** The contract's own {@link Contract#sigma}. Only a {@link BookEntry} has this source. */
        GIVEN,

        /** Implied by option quotes. Only a {@link BookEntry} has this source. */
        MARKET
    }

    /**
     * The forecast from now up to one expiry.
     *
     * @param variance of the log return, with tau's correction and the nights
     * @param sigma annual, over the trading time, with the nights folded in
     * @param tradingSigma the same without the nights
     */
    public record Term(
            Instant expiry, double tradingSeconds, int nights, double variance, double sigma, double tradingSigma) {}
}
