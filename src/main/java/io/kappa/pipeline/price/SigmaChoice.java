package io.kappa.pipeline.price;

import io.kappa.pipeline.Forecast;
import java.util.Optional;

/** The sigma that one option is priced with, by where it comes from. */
public sealed interface SigmaChoice {
    /** What the book calls it. Empty for {@link Unknown}. */
    Optional<Forecast.Source> source();

    /** The fit's, the forecast's or the starting one: whatever the variance curve gives for the expiry. */
    record Modelled(Forecast.Source model) implements SigmaChoice {
        @Override
        public Optional<Forecast.Source> source() {
            return Optional.of(model);
        }
    }

    /** One sigma, spread evenly over the trading time. */
    sealed interface Even extends SigmaChoice {
        double perSqrtSecond();
    }

    /** The contract's own. */
    record Given(double perSqrtSecond) implements Even {
        @Override
        public Optional<Forecast.Source> source() {
            return Optional.of(Forecast.Source.GIVEN);
        }
    }

    /**
     * The market's.
     *
     * @param isFromSmile whether it comes from other options' quotes
     * @param isOld whether it is the last that quotes implied, as none can be used now
     */
    record FromQuotes(double perSqrtSecond, boolean isFromSmile, boolean isOld) implements Even {
        @Override
        public Optional<Forecast.Source> source() {
            return Optional.of(Forecast.Source.MARKET);
        }
    }

    /** There is none yet, so only a payoff can be valued. */
    record Unknown() implements SigmaChoice {
        @Override
        public Optional<Forecast.Source> source() {
            return Optional.empty();
        }
    }
}
