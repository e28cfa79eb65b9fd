package io.kappa.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Evenly spaced nodes in y, the logarithm of the forward price over the strike. */
final class Grid {
    /** A fourth difference over this many spacings marks a kink. */
    private static final double KINK = 2e-3;

    private static final int POINTS_IN_KINKED_CELL = 8;

    final double spacing;
    final double[] forwards;
    private final double first;

    /** One node lies at the strike. */
    Grid(double low, double high, double spacing) {
        this.spacing = spacing;
        first = (Math.floor(low / spacing) - 2) * spacing;
        forwards = new double[(int) Math.ceil((high - first) / spacing) + 3];
        Arrays.setAll(forwards, node -> Math.exp(first + node * spacing));
    }

    /** Counted in nodes, with a fraction. */
    double placeOf(double y) {
        return (y - first) / spacing;
    }

    double yAt(double place) {
        return first + place * spacing;
    }

    /** Whether two nodes lie on each side. */
    boolean surrounds(double place) {
        return place >= 1 && place < forwards.length - 2;
    }

    double nearestSurrounded(double place) {
        return Math.max(1, Math.min(place, Math.nextDown(forwards.length - 2.0)));
    }

    /** A cubic through the four nearest nodes. */
    static double cubic(double[] values, double place) {
        int node = (int) place;
        double t = place - node;
        return values[node]
                + t
                        * (values[node + 1]
                                - values[node]
                                + (t - 1) * ((2 - t) * bend(values, node) + (1 + t) * bend(values, node + 1)) / 6);
    }

    /** That cubic's derivative in y. */
    double slope(double[] values, double place) {
        int node = (int) place;
        double t = place - node;
        return (values[node + 1]
                        - values[node]
                        + ((3 * t * t - 1) * bend(values, node + 1) - (3 * (1 - t) * (1 - t) - 1) * bend(values, node))
                                / 6)
                / spacing;
    }

    double curvature(double[] values, double place) {
        int node = (int) place;
        double t = place - node;
        return ((1 - t) * bend(values, node) + t * bend(values, node + 1)) / (spacing * spacing);
    }

    private static double bend(double[] values, int node) {
        return values[node - 1] - 2 * values[node] + values[node + 1];
    }

    /** The values as a function of the forward, which beyond the nodes is a straight line. */
    DoubleUnaryOperator through(double[] values) {
        return forward -> {
            double place = placeOf(Math.log(forward));
            if (surrounds(place)) {
                return cubic(values, place);
            }
            int node = place < 1 ? 0 : values.length - 2;
            return values[node]
                    + (values[node + 1] - values[node])
                            * (forward - forwards[node])
                            / (forwards[node + 1] - forwards[node]);
        };
    }

    double[] sample(DoubleUnaryOperator function) {
        double[] values = new double[forwards.length];
        Arrays.setAll(values, node -> function.applyAsDouble(forwards[node]));
        return values;
    }

    /** Samples that also have the function's area around its kinks, without which diffusion loses two orders of accuracy. */
    double[] sampleForDiffusion(DoubleUnaryOperator function) {
        double[] plain = sample(function);
        double[] values = plain.clone();
        for (int node = 2; node < plain.length - 3; node++) {
            if (isKinked(plain, node) || isKinked(plain, node + 1)) {
                for (int point = 0; point < POINTS_IN_KINKED_CELL; point++) {
                    double t = (point + 0.5) / POINTS_IN_KINKED_CELL;
                    double missed = (function.applyAsDouble(Math.exp(yAt(node + t))) - cubic(plain, node + t))
                            / POINTS_IN_KINKED_CELL;
                    values[node] += (1 - t) * missed;
                    values[node + 1] += t * missed;
                }
            }
        }
        return values;
    }

    private boolean isKinked(double[] values, int node) {
        return Math.abs(bend(values, node - 1) - 2 * bend(values, node) + bend(values, node + 1))
                > KINK * spacing * Math.max(1, forwards[node]);
    }
}
