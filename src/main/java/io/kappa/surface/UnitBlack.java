package io.kappa.surface;

import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.model.QuotedOption;

/** The model's formula in this package's units: a forward of 1, no interest, and one second to run. */
public final class UnitBlack {
    private static final Expiry UNIT = new Expiry(1, 0, 0, 0);

    /** Nearer than this to its bounds, a price has too few digits left to imply anything. */
    private static final double LEAST_PRICE = 1e-250;

    private static final double MOST_SHARE_OF_BOUND = 1 - 1e-12;

    private UnitBlack() {}

    static ExpiryPricer pricer(double deviation) {
        return new ExpiryPricer(new ModelParameters(deviation, 0), UNIT);
    }

    static OptionType outOfTheMoney(double strike) {
        return strike < 1 ? OptionType.PUT : OptionType.CALL;
    }

    static double price(double strike, double deviation) {
        return price(strike, deviation, strike < 1);
    }

    /** Of either type, in or out of the money. */
    public static double price(double strike, double deviation, boolean isPut) {
        return pricer(deviation).price(isPut ? OptionType.PUT : OptionType.CALL, 1, strike);
    }

    /** Whether some deviation gives this price. */
    static boolean isPossible(double strike, double price) {
        return price > LEAST_PRICE && price < MOST_SHARE_OF_BOUND * Math.min(1, strike);
    }

    /** A price beyond its bounds counts as lying just inside them. */
    static double deviation(double strike, double price) {
        double possible = Math.min(Math.max(LEAST_PRICE, price), MOST_SHARE_OF_BOUND * Math.min(1, strike));
        return new QuotedOption(outOfTheMoney(strike), 1, strike, UNIT, possible)
                .impliedSigma(0)
                .sigmaPerSqrtSecond();
    }

    /** The price's slope in the deviation. */
    static double vega(double strike, double deviation) {
        double d1 = deviation / 2 - Math.log(strike) / deviation;
        return Math.exp(-d1 * d1 / 2) / Math.sqrt(2 * Math.PI);
    }
}
