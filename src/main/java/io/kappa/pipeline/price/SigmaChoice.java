package io.kappa.pipeline.price;

import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.surface.Carry;
import java.util.Optional;

/** The sigma that one option is priced with, by where it comes from. */
public sealed interface SigmaChoice {
    /** What the book calls it. Empty for {@link Unknown}. */
    Optional<Forecast.Source> source();

    /**
     * The fit's, the forecast's or the starting one: whatever the variance curve gives for the expiry.
     *
     * @param scale what fat tails multiply the deviation by at this strike; 1 without them
     */
    record Modelled(Forecast.Source model, double scale) implements SigmaChoice {
        @Override
        public Optional<Forecast.Source> source() {
            return Optional.of(model);
        }
    }

    /** One sigma, spread evenly over the trading time. */
    sealed interface Even extends SigmaChoice {
        double perSqrtSecond();

        /** The variance that no sigma carries: that of events, or all that is left on the eve of an expiry at the open. */
        double nightVariance();

        /** The next day's variance, over that of a session at this sigma. */
        default double pace() {
            return 1;
        }
    }

    /** The contract's own, as its {@code sigma} or its {@code volatility} gives it. */
    record Given(double perSqrtSecond, double nightVariance, double pace) implements Even {
        @Override
        public Optional<Forecast.Source> source() {
            return Optional.of(Forecast.Source.GIVEN);
        }
    }

    /** The market's. */
    sealed interface Quoted extends Even {
        /** Whether it is the last that quotes implied, as none can be used now. */
        boolean isOld();

        @Override
        default Optional<Forecast.Source> source() {
            return Optional.of(Forecast.Source.MARKET);
        }
    }

    /** That of the contract's own quote, at its own rate and yield. */
    record OwnQuote(double perSqrtSecond, double nightVariance, boolean isOld) implements Quoted {}

    /**
     * The surface's, which holds only with the surface's forward.
     *
     * @param isFarBeyondQuotes whether the expiry lies over twice as far ahead as the last that is quoted
     */
    record OnSurface(double perSqrtSecond, double nightVariance, Carry carry, boolean isOld, boolean isFarBeyondQuotes)
            implements Quoted {}

    /** There is none yet, so only a payoff can be valued. */
    record Unknown() implements SigmaChoice {
        @Override
        public Optional<Forecast.Source> source() {
            return Optional.empty();
        }
    }
}
