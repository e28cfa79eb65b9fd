package io.kappa.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Solves for an option's value by explicit finite differences, backward from its expiry.
 *
 * <p>With y the log of the forward over the strike, v the variance left and U the undiscounted value in strikes,
 * dU/dv = (U'' - U') / 2, whatever the clocks do. Calendar time enters only through what exercise pays. A step of a
 * third of the squared spacing makes the scheme accurate to the fourth order, and keeps it monotone, so it finds any
 * region of exercise. Each stretch between dividends has a grid of its own.
 */
final class Lattice {
    /** The error from exercising only at steps is about a sixth of the interest over one step. */
    private static final double STEPS_PER_INTEREST = 14_000;

    private static final int LEAST_STEPS = 150;
    private static final int MOST_STEPS = 5_000;
    private static final int LEAST_STEPS_IN_STRETCH = 48;
    private static final int MOST_NODES = 1_500;
    private static final double WIDEST_SPACING = 0.1;
    private static final double DEVIATIONS_COVERED = 5;
    private static final double LARGEST_Y = 200;

    private final double sign;
    private final double strike;

    /** The latest first. */
    private final List<Stretch> stretches = new ArrayList<>();

    private record Stretch(int early, int late, Grid grid, int steps) {}

    /**
     * Lays the grids out. A timeline that differs a little can then be solved on the same ones, for a smooth derivative.
     *
     * @param shareOfSteps 1 for the accuracy that prices need
     */
    Lattice(Timeline time, OptionType type, double strike, double forwardDividends, double shareOfSteps) {
        this.sign = type.sign();
        this.strike = strike;
        Expiry expiry = time.expiry;
        double variance = time.varianceLeft[0];
        double deviation = Math.sqrt(variance);
        double interest = Math.max(Math.abs(expiry.rate()), Math.abs(expiry.yield())) * expiry.years();
        double steps = Math.min(
                MOST_STEPS,
                Math.max(
                        LEAST_STEPS + STEPS_PER_INTEREST * interest, 3 * variance / (WIDEST_SPACING * WIDEST_SPACING)));

        // Exercise may start only where the interest on the strike passes the yield on the share.
        double breakEven = expiry.rate() * expiry.yield() > 0 ? Math.log(expiry.rate() / expiry.yield()) : 0;
        double reach = sign * Math.min(Math.max(0, sign * breakEven), DEVIATIONS_COVERED * deviation);
        double drift = time.carry() * expiry.years();
        double margin = DEVIATIONS_COVERED * deviation + variance / 2;
        double low = Math.max(-LARGEST_Y, Math.min(0, drift) + Math.min(0, reach) - margin);
        double high = Math.min(
                LARGEST_Y, Math.max(0, drift) + Math.max(0, reach) + Math.log1p(forwardDividends / strike) + margin);

        int late = time.last();
        for (int early = late - 1; early >= 0; early--) {
            if (early == 0 || time.dividends[early] > 0) {
                double itsVariance = time.varianceLeft[early] - time.varianceLeft[late];
                double itsSteps =
                        Math.ceil(shareOfSteps * Math.max(LEAST_STEPS_IN_STRETCH, steps * itsVariance / variance));
                double spacing = Math.max(Math.sqrt(3 * itsVariance / itsSteps), (high - low) / MOST_NODES);
                stretches.add(new Stretch(early, late, new Grid(low, high, spacing), (int) itsSteps));
                late = early;
            }
        }
    }

    /** The nodes of every solution. */
    Grid grid() {
        return stretches.get(stretches.size() - 1).grid();
    }

    double[] solve(Timeline time, ExerciseStyle style) {
        return solve(time, style == ExerciseStyle.AMERICAN, 1, 1 / strike);
    }

    /** The European option on a share without dividends, whose strike is higher by this much. */
    double[] solveWithoutDividends(Timeline time, double addedToStrike) {
        return solve(time, false, 1 + addedToStrike / strike, 0);
    }

    private double[] solve(Timeline time, boolean isAmerican, double finalStrike, double strikesPerCash) {
        DoubleUnaryOperator later = forward -> Math.max(0, sign * (forward - finalStrike));
        double[] values = {};
        for (Stretch stretch : stretches) {
            double years = time.yearsLeft[stretch.late()];
            double drop = strikesPerCash * time.dividends[stretch.late()] * Math.exp(time.carry() * years);
            DoubleUnaryOperator afterDrop = later;
            DoubleUnaryOperator held = forward -> afterDrop.applyAsDouble(Math.max(0, forward - drop));
            Exercise exercise = exercise(time, years);
            values = march(
                    time,
                    stretch,
                    isAmerican,
                    isAmerican ? forward -> Math.max(held.applyAsDouble(forward), exercise.pays(forward)) : held);
            later = stretch.grid().through(values);
        }
        return values;
    }

    private double[] march(Timeline time, Stretch stretch, boolean isAmerican, DoubleUnaryOperator atEnd) {
        Grid grid = stretch.grid();
        double h = grid.spacing;
        double variance = time.varianceLeft[stretch.early()] - time.varianceLeft[stretch.late()];
        double[] values = variance > h * h ? grid.sampleForDiffusion(atEnd) : grid.sample(atEnd);
        double[] next = values.clone();
        // These weights keep cash and the forward exactly.
        double weight = Math.min(variance / stretch.steps() / (2 * h * h) / (1 + h * h / 24), 0.5 / Math.cosh(h / 2));
        double down = weight * Math.exp(h / 2);
        double up = weight * Math.exp(-h / 2);
        double[] yearsLeft = isAmerican ? time.yearsLeftByStep(stretch.early(), stretch.late(), stretch.steps()) : null;
        for (int step = 0; step < stretch.steps(); step++) {
            diffuse(values, next, down, up);
            if (yearsLeft != null) {
                exercise(time, yearsLeft[step]).raise(next, grid.forwards);
            }
            double[] spare = values;
            values = next;
            next = spare;
        }
        return values;
    }

    /** At the two ends the value is linear in the forward, and stays. */
    private static void diffuse(double[] values, double[] next, double down, double up) {
        int last = values.length - 1;
        double stay = 1 - down - up;
        double below = values[0];
        double here = values[1];
        for (int node = 1; node < last; node++) {
            double above = values[node + 1];
            next[node] = down * below + stay * here + up * above;
            below = here;
            here = above;
        }
        next[0] = values[0];
        next[last] = values[last];
    }

    Exercise exercise(Timeline time, double yearsLeft) {
        return new Exercise(
                sign * Math.exp(time.expiry.yield() * yearsLeft), sign * Math.exp(time.expiry.rate() * yearsLeft));
    }

    /** What exercise pays at one time, in the units of U. */
    record Exercise(double perForward, double cost) {
        double pays(double forward) {
            return perForward * forward - cost;
        }

        void raise(double[] values, double[] forwards) {
            for (int node = 0; node < values.length; node++) {
                values[node] = Math.max(values[node], pays(forwards[node]));
            }
        }
    }
}
