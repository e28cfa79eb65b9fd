package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Surface;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * What an account's cash and shares earn, as annual rates.
 *
 * <p>Options are priced on the market's forwards, whatever rate the user states. A hedge with shares that was financed at
 * another rate would drift, and the drift would pass for risk.
 */
record Financing(double rate, double shareYield) {
    private static final double SECONDS_PER_YEAR = 365 * 86_400;

    /** Over a shorter time, the spread of the quotes hides the rate. */
    private static final double LEAST_YEARS = 14 / 365.0;

    private static final double MOST_YEARS = 1;

    /**
     * The rates that the surface implies, or without one those that the contract states.
     *
     * @param paysDividends whether dividends are declared, and so reach the account in cash
     */
    static Financing of(Contract contract, @Nullable Surface surface, boolean paysDividends) {
        Financing found = new Financing(contract.rate(), contract.yield());
        if (surface != null) {
            found = impliedBy(surface, paysDividends).orElse(found);
        }
        // A future ties up no cash, which comes to the same as a yield that pays its interest.
        return contract.underlyingKind() == UnderlyingKind.SPOT ? found : new Financing(found.rate, found.rate);
    }

    /** The growth is taken from one forward to the next, as the spot may be older than the quotes. */
    private static Optional<Financing> impliedBy(Surface surface, boolean paysDividends) {
        SimpleRegression logForward = new SimpleRegression();
        SimpleRegression logDiscount = new SimpleRegression(false);
        double longestYears = 0;
        for (Surface.Slice slice : surface.expiries()) {
            double years = years(Micros.of(slice.expiry()) - Micros.of(surface.time()));
            if (!slice.stale() && years <= MOST_YEARS) {
                logForward.addData(years, Math.log(slice.forward()));
                logDiscount.addData(years, Math.log(slice.discountFactor()));
                longestYears = years;
            }
        }
        if (longestYears < LEAST_YEARS || logForward.getN() < 2) {
            return Optional.empty();
        }
        double rate = -logDiscount.getSlope();
        return Optional.of(new Financing(rate, paysDividends ? 0 : rate - logForward.getSlope()));
    }

    /** What the cash and the shares earn in so long a time. */
    double earned(double cash, double sharesValue, long micros) {
        return cash * Math.expm1(rate * years(micros)) + sharesValue * Math.expm1(shareYield * years(micros));
    }

    private static double years(long micros) {
        return Micros.toSeconds(micros) / SECONDS_PER_YEAR;
    }
}
