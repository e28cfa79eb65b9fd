package io.kappa.surface;

import java.util.Comparator;
import java.util.List;

/**
 * Put-call parity for one expiry, in money: C - P = D (F - K). It is fitted to the strikes at which both are quoted, each
 * over its spreads, with no weight for a strike that lies far off the line.
 */
public final class ParityLine {
    /** In the choice of the strikes that are near the money, a margin counts as this much distance from it. */
    public static final double WEIGHT_OF_WIDTH = 4;

    /** The first guess at the forward is the median of those that so many strikes near the money give. */
    private static final int NEAR_THE_MONEY = 9;

    private static final int ROUNDS = 4;

    /** Tukey's weight ends at this many margins from the line. */
    private static final double OUTLIER_MARGINS = 4;

    /** The line through two strikes cannot show that one of them is wrong. */
    private static final int LEAST_STRIKES_FOR_SLOPE = 3;

    /** A mid is usually nearer to the true price than this share of its margin, but mids err together. */
    private static final double LEAST_ERROR_IN_MARGINS = 0.5;

    private static final double USUAL_DISCOUNT_ERROR = 0.003;

    private final List<Pair> pairs;

    /**
     * A call and a put of one strike.
     *
     * @param margin how far from the truth the difference of their mids may lie; positive
     */
    public record Pair(double strike, double callLessPut, double margin) {}

    /** An estimate, with the inverse of its variance. That is 0 if the quotes say nothing. */
    public record Discount(double logFactor, double precision) {
        public static final Discount UNKNOWN = new Discount(0, 0);
    }

    /** There must be a pair. They are in the order of their strikes, and no two share one. */
    public ParityLine(List<Pair> pairs) {
        this.pairs = pairs;
    }

    /** The discount factor that the line's slope gives. */
    public Discount discount() {
        if (pairs.size() < LEAST_STRIKES_FOR_SLOPE) {
            return Discount.UNKNOWN;
        }
        double factor = medianSlope();
        double precision = 0;
        for (int round = 0; round < 2 && factor > 0; round++) {
            double forward = forward(factor);
            double[] weights = weights(factor, forward);
            double total = 0;
            double meanStrike = 0;
            for (int i = 0; i < weights.length; i++) {
                total += weights[i];
                meanStrike += weights[i] * pairs.get(i).strike();
            }
            meanStrike /= total;
            double strikeSquares = 0;
            double products = 0;
            for (int i = 0; i < weights.length; i++) {
                double offset = pairs.get(i).strike() - meanStrike;
                strikeSquares += weights[i] * offset * offset;
                products += weights[i] * offset * residual(pairs.get(i), factor, forward);
            }
            factor -= products / strikeSquares;
            precision = strikeSquares
                    * factor
                    * factor
                    / Math.pow(Math.max(LEAST_ERROR_IN_MARGINS, usualMiss(factor, forward)), 2);
        }
        return factor > 0 && precision > 0 ? new Discount(Math.log(factor), precision) : Discount.UNKNOWN;
    }

    /** The median of the slopes between strikes that lie half the chain apart, which outliers cannot move far. */
    private double medianSlope() {
        int apart = pairs.size() / 2;
        double[] slopes = new double[pairs.size() - apart];
        for (int i = 0; i < slopes.length; i++) {
            Pair low = pairs.get(i);
            Pair high = pairs.get(i + apart);
            slopes[i] = (low.callLessPut() - high.callLessPut()) / (high.strike() - low.strike());
        }
        return OutlierScreen.median(slopes);
    }

    /** The forward, given the discount factor. */
    public double forward(double discountFactor) {
        double forward = OutlierScreen.median(pairs.stream()
                .sorted(Comparator.comparingDouble(
                        pair -> Math.abs(pair.callLessPut()) + WEIGHT_OF_WIDTH * pair.margin()))
                .limit(NEAR_THE_MONEY)
                .mapToDouble(pair -> pair.strike() + pair.callLessPut() / discountFactor)
                .toArray());
        for (int round = 0; round < ROUNDS; round++) {
            double[] weights = weights(discountFactor, forward);
            double total = 0;
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                // A wrong discount factor shows far from the money, and must not move the forward.
                Pair pair = pairs.get(i);
                double weight =
                        weights[i] / (1 + Math.pow(USUAL_DISCOUNT_ERROR * pair.callLessPut() / pair.margin(), 2));
                total += weight;
                sum += weight * residual(pair, discountFactor, forward);
            }
            forward += total > 0 ? sum / total / discountFactor : 0;
        }
        return forward;
    }

    private double[] weights(double discountFactor, double forward) {
        double limit = OUTLIER_MARGINS * Math.max(LEAST_ERROR_IN_MARGINS, usualMiss(discountFactor, forward));
        double[] weights = new double[pairs.size()];
        for (int i = 0; i < weights.length; i++) {
            Pair pair = pairs.get(i);
            double share = residual(pair, discountFactor, forward) / pair.margin() / limit;
            double kept = Math.max(0, 1 - share * share) / pair.margin();
            weights[i] = kept * kept;
        }
        return weights;
    }

    /** In margins. */
    private double usualMiss(double discountFactor, double forward) {
        double[] misses = new double[pairs.size()];
        for (int i = 0; i < misses.length; i++) {
            misses[i] = Math.abs(residual(pairs.get(i), discountFactor, forward))
                    / pairs.get(i).margin();
        }
        return OutlierScreen.median(misses);
    }

    private static double residual(Pair pair, double discountFactor, double forward) {
        return pair.callLessPut() - discountFactor * (forward - pair.strike());
    }
}
