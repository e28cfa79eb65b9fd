package io.kappa.surface;

import java.util.List;

/**
 * Carries a smile on beyond its outermost quote on one side, along Gatheral's SVI curve: the variance is a hyperbola in the
 * log strike, and so ends in a straight line, as Lee's moment formula says it must.
 *
 * <p>No hyperbola fits a whole real smile within its spreads. So a quote counts for less the further it lies from that end,
 * and the fit is local where spreads are tight and takes in the whole smile where they are wide.
 */
final class Wing {
    private static final int MOST_POINTS = 32;

    /** The share of its variance by which the curve may miss a quote at the other end. */
    private static final double MISFIT_ACROSS = 0.25;

    /** A smile that is quoted over fewer deviations than this is all near its ends. */
    private static final double LEAST_SPAN = 4;

    /** Where few quotes fit many curves, the one that is centred on the money wins. */
    private static final double TIE_BREAK = 0.01;

    /** How freely a slope strays from 0, as variance over that at the money, for each deviation. */
    private static final double USUAL_SLOPE = 5;

    /** Lee's bound is 2. Well below it, a wing has a positive density. */
    private static final double MOST_SLOPE = 1;

    // The hyperbola's centres and widths that are tried, in deviations at the money.
    private static final double[] CENTRES = {-2, -1.25, -0.75, -0.25, 0.25, 0.75, 1.25, 2};
    private static final double[] WIDTHS = {0.5, 1, 2, 4};

    private final double atTheMoney;

    /** Every strike here is its logarithm in deviations at the money, and every variance is over that at the money. */
    private final double edge;

    private final Hyperbola curve;

    private record Hyperbola(
            double centre, double width, double level, double leftSlope, double rightSlope, double misfit) {
        double at(double strike) {
            double fromCentre = strike - centre;
            double radius = Math.sqrt(fromCentre * fromCentre + width * width);
            return level + (leftSlope * (radius - fromCentre) + rightSlope * (radius + fromCentre)) / 2;
        }
    }

    /** The points are in the order of their strikes. */
    Wing(List<SmilePoint> points, double atTheMoney, boolean isRight) {
        this.atTheMoney = atTheMoney;
        int count = Math.min(MOST_POINTS, points.size());
        double[] strikes = new double[count];
        double[] variances = new double[count];
        double[] precisions = new double[count];
        double span = points.get(points.size() - 1).logStrike() - points.get(0).logStrike();
        for (int i = 0; i < count; i++) {
            // The steps grow away from the end, where every quote is taken.
            int fromEnd = i + (points.size() - count) * i * i / Math.max(1, (count - 1) * (count - 1));
            SmilePoint point = points.get(isRight ? points.size() - 1 - fromEnd : fromEnd);
            strikes[i] = point.logStrike() / atTheMoney;
            variances[i] = Math.pow(point.deviation() / atTheMoney, 2);
            double distance = Math.abs(strikes[i] - strikes[0]) / Math.max(span / atTheMoney, LEAST_SPAN);
            double error = variances[i] * Math.hypot(2 * point.margin() / point.deviation(), MISFIT_ACROSS * distance);
            precisions[i] = 1 / (error * error);
        }
        edge = strikes[0];
        Hyperbola best = fit(0, 1, strikes, variances, precisions);
        for (double centre : CENTRES) {
            for (double width : WIDTHS) {
                Hyperbola tried = fit(centre, width, strikes, variances, precisions);
                best = tried.misfit() < best.misfit() ? tried : best;
            }
        }
        curve = best;
    }

    /** With its centre and width given, the curve is linear in its level and its slopes. Neither slope may be negative. */
    private static Hyperbola fit(
            double centre, double width, double[] strikes, double[] variances, double[] precisions) {
        int count = strikes.length;
        double[] left = new double[count];
        double[] right = new double[count];
        for (int i = 0; i < count; i++) {
            double fromCentre = strikes[i] - centre;
            left[i] = (Math.sqrt(fromCentre * fromCentre + width * width) - fromCentre) / 2;
            right[i] = left[i] + fromCentre;
        }
        double ridge = 1 / (USUAL_SLOPE * USUAL_SLOPE);
        double leftLeft = comoment(left, left, precisions) + ridge;
        double rightRight = comoment(right, right, precisions) + ridge;
        double leftRight = comoment(left, right, precisions);
        double leftVariance = comoment(left, variances, precisions);
        double rightVariance = comoment(right, variances, precisions);
        double determinant = leftLeft * rightRight - leftRight * leftRight;
        double leftSlope = (leftVariance * rightRight - rightVariance * leftRight) / determinant;
        double rightSlope = (rightVariance * leftLeft - leftVariance * leftRight) / determinant;
        if (leftSlope < 0 || rightSlope < 0) {
            leftSlope = Math.max(0, leftVariance / leftLeft);
            rightSlope = Math.max(0, rightVariance / rightRight);
            if (leftSlope * leftVariance > rightSlope * rightVariance) {
                rightSlope = 0;
            } else {
                leftSlope = 0;
            }
        }
        double level =
                mean(variances, precisions) - leftSlope * mean(left, precisions) - rightSlope * mean(right, precisions);
        double misfit = comoment(variances, variances, precisions)
                - leftSlope * leftVariance
                - rightSlope * rightVariance
                + TIE_BREAK * (centre * centre + Math.pow(Math.log(width), 2));
        return new Hyperbola(centre, width, level, leftSlope, rightSlope, misfit);
    }

    private static double mean(double[] values, double[] weights) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < values.length; i++) {
            sum += weights[i] * values[i];
            total += weights[i];
        }
        return sum / total;
    }

    /** The weighted sum of products about the means. */
    private static double comoment(double[] one, double[] other, double[] weights) {
        double oneMean = mean(one, weights);
        double otherMean = mean(other, weights);
        double sum = 0;
        for (int i = 0; i < one.length; i++) {
            sum += weights[i] * (one[i] - oneMean) * (other[i] - otherMean);
        }
        return sum;
    }

    /** For a strike beyond the outermost quote. */
    double deviation(double logStrike) {
        double strike = logStrike / atTheMoney;
        double atEdge = curve.at(edge);
        double most = atEdge + MOST_SLOPE * Math.abs(strike - edge) / atTheMoney;
        return atTheMoney * Math.sqrt(Math.max(Math.abs(atEdge) / 2, Math.min(curve.at(strike), most)));
    }
}
