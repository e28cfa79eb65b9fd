package io.kappa.model;

/**
 * The value of a European option on a price whose logarithm is normal at expiry:
 *
 * <pre>  w (S' N(w d1) - K' N(w d2)),    d1 = ln(S' / K') / s + s / 2,    d2 = d1 - s</pre>
 *
 * <p>S' and K' are the present values of the share and the strike, and s is the standard deviation. Every price in this
 * package is this formula with its own s. One option costs one logarithm and one exponential, because
 * S' n(d1) = K' n(d2) serves both tails.
 */
final class BlackFormula {
    /** A smaller variance counts as none, so that dividing by the deviation cannot overflow. */
    private static final double NO_VARIANCE = 1e-100;

    /** Below this deviation the two legs agree in so many digits that their difference needs a series. */
    private static final double NARROW = 1e-3;

    /** A delta below this may have lost digits to underflow. */
    private static final double TINY_DELTA = 1e-150;

    /** The error after a step is about its cube. */
    private static final double IMPLIED_LAST_STEP = 1e-5;

    private static final int MAX_IMPLIED_ROUNDS = 100;

    private final double deviation;
    private final double inverseDeviation;
    private final double logGrowth;
    private final double shareDiscount;
    private final double strikeDiscount;

    /**
     * The formula's parts, from which the Greeks follow.
     *
     * @param shareLeg w S' N(w d1)
     * @param strikeLeg w K' N(w d2)
     * @param density S' n(d1), which is the price's slope in s
     */
    record Terms(double price, double shareLeg, double strikeLeg, double density) {}

    BlackFormula(double variance, double logShareDiscount, double logStrikeDiscount) {
        this(variance, logShareDiscount - logStrikeDiscount, Math.exp(logShareDiscount), Math.exp(logStrikeDiscount));
    }

    private BlackFormula(double variance, double logGrowth, double shareDiscount, double strikeDiscount) {
        Require.nonNegative("variance", variance);
        this.deviation = variance < NO_VARIANCE ? 0 : Math.sqrt(variance);
        this.inverseDeviation = deviation == 0 ? 0 : 1 / deviation;
        this.logGrowth = logGrowth;
        this.shareDiscount = shareDiscount;
        this.strikeDiscount = strikeDiscount;
    }

    static BlackFormula of(double variance, Expiry expiry) {
        return new BlackFormula(variance, -expiry.yield() * expiry.years(), -expiry.rate() * expiry.years());
    }

    BlackFormula withVariance(double variance) {
        return new BlackFormula(variance, logGrowth, shareDiscount, strikeDiscount);
    }

    /** The formula for a share whose forward price is exp(logFactor) times as high. */
    BlackFormula withForwardMovedBy(double logFactor) {
        return new BlackFormula(
                deviation * deviation, logGrowth + logFactor, shareDiscount * Math.exp(logFactor), strikeDiscount);
    }

    /** 1 / s, or 0 where there is no variance. */
    double inverseDeviation() {
        return inverseDeviation;
    }

    Terms terms(OptionType type, double spot, double strike) {
        return terms(type, spot, strike, logMoneyness(spot, strike));
    }

    private Terms terms(OptionType type, double spot, double strike, double logMoneyness) {
        double centre = inDeviations(logMoneyness);
        double d1 = centre + 0.5 * deviation;
        double d2 = centre - 0.5 * deviation;
        double share = spot * shareDiscount;
        double cash = strike * strikeDiscount;
        double density = share * Gaussian.density(d1);
        double shareTail = Gaussian.tail(Math.abs(d1), share, density);
        double cashTail = Gaussian.tail(Math.abs(d2), cash, density);

        double sign = type.sign();
        double shareLeg = sign * (sign * d1 < 0 ? shareTail : share - shareTail);
        double strikeLeg = sign * (sign * d2 < 0 ? cashTail : cash - cashTail);
        // The time value is the price of the call or the put, whichever is out of the money. Adding it to the
        // intrinsic value keeps parity and the bounds true to the last digit.
        double timeValue;
        if (deviation < NARROW) {
            timeValue = narrowTimeValue(centre, density);
        } else if (centre < 0) {
            timeValue = (d1 < 0 ? shareTail : share - shareTail) - cashTail;
        } else {
            timeValue = (d2 > 0 ? cashTail : cash - cashTail) - shareTail;
        }
        double price = Math.max(sign * forwardValue(spot, strike), 0) + Math.max(timeValue, 0);
        return new Terms(price, shareLeg, strikeLeg, density);
    }

    /** The hedge whose psi is {@code scale} times the ratio of the two options' deltas. */
    PsiHedge hedge(
            OptionType type, double spot, double strike, BlackFormula secondary, double secondaryStrike, double scale) {
        Terms own = terms(type, spot, strike);
        Terms other = secondary.terms(type, spot, secondaryStrike);
        double ratio = own.shareLeg() / other.shareLeg();
        if (Math.min(Math.abs(own.shareLeg()), Math.abs(other.shareLeg())) <= TINY_DELTA * spot) {
            double logDelta = logDelta(type, spot, strike);
            boolean nothingToHedge = logDelta == Double.NEGATIVE_INFINITY;
            ratio = nothingToHedge ? 0 : Math.exp(logDelta - secondary.logDelta(type, spot, secondaryStrike));
        }
        double deltaCost = 0 + own.shareLeg();
        return new PsiHedge(own.price(), deltaCost / spot, deltaCost, other.price(), PsiHedge.usable(scale * ratio));
    }

    /**
     * The s that gives this price, or NaN if it lies on or outside the bounds. The logarithm of the time value is concave
     * in s, so Halley's steps from a lower bound get there in three or four.
     */
    double impliedDeviation(OptionType type, double spot, double strike, double price) {
        double logMoneyness = logMoneyness(spot, strike);
        double timeValue = price - Math.max(type.sign() * forwardValue(spot, strike), 0);
        double share = spot * shareDiscount;
        double cash = strike * strikeDiscount;
        if (!(timeValue > 0 && timeValue < Math.min(share, cash))) {
            return Double.NaN;
        }
        double relative = timeValue / (Math.sqrt(share) * Math.sqrt(cash));
        double s = Math.max(
                relative * Math.sqrt(2 * Math.PI), Math.abs(logMoneyness) / Math.sqrt(-2 * Math.log(relative)));
        OptionType outOfTheMoney = logMoneyness < 0 ? OptionType.CALL : OptionType.PUT;
        for (int round = 0; round < MAX_IMPLIED_ROUNDS; round++) {
            Terms terms = withVariance(s * s).terms(outOfTheMoney, spot, strike, logMoneyness);
            double logSlope = terms.density() / terms.price();
            double newton = Math.log(timeValue / terms.price()) / logSlope;
            double bend = logMoneyness * logMoneyness / (s * s * s) - s / 4 - logSlope;
            double step = Double.isFinite(newton)
                    ? Math.max(-s / 2, newton / Math.max(0.5, 1 + newton * bend / 2))
                    : terms.price() < timeValue ? s / 4 : -s / 4;
            s += step;
            if (Math.abs(step) < IMPLIED_LAST_STEP * s) {
                break;
            }
        }
        return s;
    }

    /** ln(price / S') for an option so far out of the money that Mills' ratio is 1 / z. */
    double logFarPrice(double spot, double strike) {
        double centre = inDeviations(logMoneyness(spot, strike));
        double d1 = centre + 0.5 * deviation;
        return Math.log(deviation / (centre * centre)) - 0.5 * d1 * d1;
    }

    /** ln |delta|, which stays finite far out of the money, where delta itself underflows. */
    private double logDelta(OptionType type, double spot, double strike) {
        double d1 = inDeviations(logMoneyness(spot, strike)) + 0.5 * deviation;
        return Math.log(shareDiscount) + Gaussian.logProbability(type.sign() * d1);
    }

    private double logMoneyness(double spot, double strike) {
        Require.positive("spot", spot);
        Require.positive("strike", strike);
        return Math.log(spot / strike) + logGrowth;
    }

    /** With no variance, every strike but the forward itself is infinitely far away. */
    private double inDeviations(double logMoneyness) {
        if (deviation > 0 || logMoneyness == 0) {
            return logMoneyness * inverseDeviation;
        }
        return Math.copySign(Double.POSITIVE_INFINITY, logMoneyness);
    }

    /** S' - K', without the cancellation at the money that would swamp a tiny time value. */
    private double forwardValue(double spot, double strike) {
        return Math.abs(logGrowth) < NARROW
                ? strikeDiscount * (spot - strike + spot * smallGrowth(logGrowth))
                : spot * shareDiscount - strike * strikeDiscount;
    }

    /** exp(x) - 1 for |x| below {@link #NARROW}, at a fraction of the cost of {@link Math#expm1}. */
    private static double smallGrowth(double x) {
        return x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120)))));
    }

    /** The time value is density * (M(z - s/2) - M(z + s/2)) for Mills' ratio M. This is its Taylor series about z. */
    private double narrowTimeValue(double centre, double density) {
        if (density == 0) {
            return 0;
        }
        double z = Math.abs(centre);
        double mills = Gaussian.millsRatio(z);
        double firstDerivative = z * mills - 1;
        double thirdDerivative = 2 * firstDerivative + z * (mills + z * firstDerivative);
        return -density * deviation * (firstDerivative + deviation * deviation / 24 * thirdDerivative);
    }
}
