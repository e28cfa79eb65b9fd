package io.kappa.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What is left of an {@link OptionLife} at each of its knots: now, the milestones and the expiry. */
final class Timeline {
    final Expiry expiry;
    final double[] yearsLeft;
    final double[] varianceLeft;
    final double[] dividends;

    Timeline(OptionLife life) {
        expiry = life.expiry();
        List<OptionLife.Milestone> knots = new ArrayList<>(life.milestones());
        knots.add(0, new OptionLife.Milestone(0, 0, 0, 0, 0));
        knots.add(new OptionLife.Milestone(expiry.years(), 1, 1, 1, 0));
        yearsLeft = knots.stream()
                .mapToDouble(knot -> expiry.years() - knot.years())
                .toArray();
        dividends = knots.stream().mapToDouble(OptionLife.Milestone::dividend).toArray();

        // The projected process's variance rate is kappa's slope at the time left, so tau thins the last pieces.
        ModelParameters parameters = life.parameters();
        double seconds = expiry.tradingSeconds();
        double[] trading = new double[knots.size()];
        for (int knot = last() - 1; knot >= 0; knot--) {
            double from = seconds * Math.max(0, 1 - knots.get(knot).tradingShare());
            double to = seconds * Math.max(0, 1 - knots.get(knot + 1).tradingShare());
            double kept =
                    from > to ? (parameters.effectiveSeconds(from) - parameters.effectiveSeconds(to)) / (from - to) : 0;
            trading[knot] = trading[knot + 1]
                    + Math.max(
                            0,
                            kept
                                    * (knots.get(knot + 1).varianceShare()
                                            - knots.get(knot).varianceShare()));
        }
        double scale = trading[0] == 0 ? 0 : parameters.returnVariance(seconds) / trading[0];
        varianceLeft = IntStream.rangeClosed(0, last())
                .mapToDouble(knot -> scale * trading[knot]
                        + expiry.extraVariance() * (1 - knots.get(knot).extraVarianceShare()))
                .toArray();
    }

    int last() {
        return yearsLeft.length - 1;
    }

    double carry() {
        return expiry.rate() - expiry.yield();
    }

    /** The years left after each of some steps of equal variance, from a later knot back to an earlier one. */
    double[] yearsLeftByStep(int early, int late, int steps) {
        double[] clock = varianceLeft[early] > varianceLeft[late] ? varianceLeft : yearsLeft;
        double[] years = new double[steps];
        int knot = late;
        for (int step = 1; step < steps; step++) {
            double left = clock[late] + (clock[early] - clock[late]) * step / steps;
            while (knot - 1 > early && clock[knot - 1] < left) {
                knot--;
            }
            double share = clock[knot - 1] > clock[knot] ? (left - clock[knot]) / (clock[knot - 1] - clock[knot]) : 0;
            years[step - 1] = yearsLeft[knot] + share * (yearsLeft[knot - 1] - yearsLeft[knot]);
        }
        years[steps - 1] = yearsLeft[early];
        return years;
    }
}
