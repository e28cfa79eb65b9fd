package io.kappa.surface;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealVector;

/**
 * Least squares for a mixture's weights: none is negative, they add up to 1, and so do the weighted forwards. Add the
 * rows, and {@link #solve}; more rows may follow, and the next solution starts from the last.
 *
 * <p>It is an active-set method on the normal equations. Every step keeps the constraints, so the weights make a true
 * distribution even where it has to stop early.
 */
final class WeightSolver {
    /** Added to the scaled diagonal, so that rounding cannot make the equations singular. */
    private static final double RIDGE = 1e-13;

    private static final double LEAST_GAIN = 1e-7;
    private static final int MOST_STEPS = 200;

    private final double[] forwards;
    private final double[] weights;
    private final boolean[] isHeldAtZero;

    /** Only the lower triangle is filled. */
    private final double[][] normal;

    private final double[] rightSide;

    // The multipliers of the two sums, at the latest step.
    private double priceOfMass;
    private double priceOfMean;

    /** The starting weights must meet the constraints. */
    WeightSolver(double[] forwards, double[] starting) {
        this.forwards = forwards;
        weights = starting.clone();
        isHeldAtZero = new boolean[starting.length];
        normal = new double[starting.length][starting.length];
        rightSide = new double[starting.length];
    }

    /** Adds {@code precision} (row . weights - target)^2 to the aim. A negative precision takes back some of a row. */
    void addRow(double[] row, double target, double precision) {
        int first = 0;
        while (first < row.length && row[first] == 0) {
            first++;
        }
        for (int i = first; i < row.length; i++) {
            double factor = precision * row[i];
            if (factor != 0) {
                double[] line = normal[i];
                for (int j = first; j <= i; j++) {
                    line[j] += factor * row[j];
                }
                rightSide[i] += factor * target;
            }
        }
    }

    /** The result is overwritten by the next call. */
    double[] solve() {
        try {
            boolean isBest = false;
            for (int step = 0; step < MOST_STEPS && !isBest; step++) {
                int[] free = IntStream.range(0, weights.length)
                        .filter(index -> !isHeldAtZero[index])
                        .toArray();
                isBest = moveTowards(free, bestWith(free)) && !releaseOne();
            }
            return weights;
        } catch (NonPositiveDefiniteMatrixException tooIllConditioned) {
            return weights;
        }
    }

    /** The best values of the free weights, whatever their signs. */
    private double[] bestWith(int[] free) {
        int count = free.length;
        double[] scale = new double[count];
        double[][] scaled = new double[count][count];
        RealVector targets = new ArrayRealVector(count);
        RealVector mass = new ArrayRealVector(count);
        RealVector mean = new ArrayRealVector(count);
        for (int i = 0; i < count; i++) {
            scale[i] = 1 / Math.sqrt(normal[free[i]][free[i]]);
            for (int j = 0; j < i; j++) {
                scaled[i][j] = normal[free[i]][free[j]] * scale[i] * scale[j];
                scaled[j][i] = scaled[i][j];
            }
            scaled[i][i] = 1 + RIDGE;
            targets.setEntry(i, rightSide[free[i]] * scale[i]);
            mass.setEntry(i, scale[i]);
            mean.setEntry(i, (forwards[free[i]] - 1) * scale[i]);
        }
        DecompositionSolver solver =
                new CholeskyDecomposition(new Array2DRowRealMatrix(scaled, false), 0, 0).getSolver();
        RealVector unbound = solver.solve(targets);
        RealVector byMass = solver.solve(mass);
        RealVector byMean = solver.solve(mean);

        double massByMass = mass.dotProduct(byMass);
        double massByMean = mass.dotProduct(byMean);
        double meanByMean = mean.dotProduct(byMean);
        double lackOfMass = 1 - mass.dotProduct(unbound);
        double lackOfMean = -mean.dotProduct(unbound);
        double determinant = massByMass * meanByMean - massByMean * massByMean;
        priceOfMass = (lackOfMass * meanByMean - lackOfMean * massByMean) / determinant;
        priceOfMean = (lackOfMean * massByMass - lackOfMass * massByMean) / determinant;

        double[] best = new double[count];
        for (int i = 0; i < count; i++) {
            best[i] = scale[i]
                    * (unbound.getEntry(i) + priceOfMass * byMass.getEntry(i) + priceOfMean * byMean.getEntry(i));
            if (!Double.isFinite(best[i])) {
                throw new NonPositiveDefiniteMatrixException(determinant, i, 0);
            }
        }
        return best;
    }

    /** Goes as far as no weight turns negative, and holds the one that would. Says whether it got all the way. */
    private boolean moveTowards(int[] free, double[] best) {
        double share = 1;
        int blocking = -1;
        for (int i = 0; i < free.length; i++) {
            double now = weights[free[i]];
            if (best[i] < 0 && now / (now - best[i]) < share) {
                share = now / (now - best[i]);
                blocking = free[i];
            }
        }
        for (int i = 0; i < free.length; i++) {
            weights[free[i]] = Math.max(0, weights[free[i]] + share * (best[i] - weights[free[i]]));
        }
        if (blocking >= 0) {
            weights[blocking] = 0;
            isHeldAtZero[blocking] = true;
        }
        return blocking < 0;
    }

    /** Frees the held weight whose rise would lower the aim most. Says whether there was one. */
    private boolean releaseOne() {
        int chosen = -1;
        double mostGain = LEAST_GAIN;
        for (int i = 0; i < weights.length; i++) {
            if (isHeldAtZero[i]) {
                double pull = rightSide[i] + priceOfMass + priceOfMean * (forwards[i] - 1);
                for (int j = 0; j < weights.length; j++) {
                    pull -= normal[Math.max(i, j)][Math.min(i, j)] * weights[j];
                }
                double gain = pull / Math.sqrt(normal[i][i]);
                if (gain > mostGain) {
                    mostGain = gain;
                    chosen = i;
                }
            }
        }
        if (chosen >= 0) {
            isHeldAtZero[chosen] = false;
        }
        return chosen >= 0;
    }
}
