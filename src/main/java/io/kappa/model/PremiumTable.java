package io.kappa.model;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * What early exercise and cash dividends add to the closed formula, for every spot. The formula is that of a European
 * option whose strike has the forward value of the dividends added. It is solved on the same lattice, so most of the
 * lattice's error cancels. Each column is solved when it is first needed. Not thread-safe.
 */
final class PremiumTable {
    private static final double BUMP = 1e-5;

    /** A third of the steps takes a fifth of the time. */
    private static final double ROUGH_SHARE_OF_STEPS = 1.0 / 3;

    private static final int COLUMNS = 7;
    private static final int BYTES_BESIDES_COLUMNS = 512;

    final Grid grid;

    /** In the lattice's units, like the other columns. */
    final double[] premium;

    /** The values of y between which exercise is best. With none, the first is the larger. */
    final double exerciseFrom;

    final double exerciseTo;

    private final OptionLife life;
    private final ExerciseStyle style;
    private final OptionType type;
    private final double strike;
    private final double forwardDividends;
    private final double shareOfSteps;
    private final double[] formula;
    private double @Nullable [] european;
    private @Nullable Slopes slopes;

    /** The premium's derivatives at a fixed y. */
    @SuppressWarnings("ArrayRecordComponent") // Slopes are never compared.
    record Slopes(Grid grid, double[] bySigma, double[] byRate, double[] byTau) {}

    PremiumTable(OptionLife life, ExerciseStyle style, OptionType type, double strike) {
        this(life, style, type, strike, 1);
    }

    private PremiumTable(OptionLife life, ExerciseStyle style, OptionType type, double strike, double shareOfSteps) {
        this.shareOfSteps = shareOfSteps;
        this.life = life;
        this.style = style;
        this.type = type;
        this.strike = strike;
        forwardDividends = life.forwardDividends();
        Timeline time = new Timeline(life);
        Lattice lattice = lattice(time);
        grid = lattice.grid();
        formula = lattice.solveWithoutDividends(time, forwardDividends);
        double[] values = lattice.solve(time, style);
        premium = MathArrays.ebeSubtract(values, formula);

        Lattice.Exercise now = lattice.exercise(time, life.expiry().years());
        double from = Double.POSITIVE_INFINITY;
        double to = Double.NEGATIVE_INFINITY;
        for (int node = 0; style == ExerciseStyle.AMERICAN && node < values.length; node++) {
            if (values[node] > 0 && values[node] == now.pays(grid.forwards[node])) {
                to = grid.yAt(node);
                from = Math.min(from, to);
            }
        }
        exerciseFrom = from;
        exerciseTo = to;
    }

    /** A lattice has a grid for each dividend, which is far more than the table, so it is laid out again when needed. */
    private Lattice lattice(Timeline time) {
        return new Lattice(time, type, strike, forwardDividends, shareOfSteps);
    }

    /** Whether this is the mean of two tables of neighbouring strikes, within the tolerance, at every spot that all cover. */
    boolean liesMidway(PremiumTable one, PremiumTable other, double tolerance) {
        if (one.hasExercise() != hasExercise() || other.hasExercise() != hasExercise()) {
            return false;
        }
        for (int node = 0; node < premium.length; node++) {
            double inOne = one.grid.placeOf(grid.yAt(node));
            double inOther = other.grid.placeOf(grid.yAt(node));
            if (one.grid.surrounds(inOne) && other.grid.surrounds(inOther)) {
                double mean = (Grid.cubic(one.premium, inOne) + Grid.cubic(other.premium, inOther)) / 2;
                if (!(Math.abs(mean - premium[node]) <= tolerance * Math.max(1, grid.forwards[node]))) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean hasExercise() {
        return exerciseFrom <= exerciseTo;
    }

    /** What the table takes of the heap once all its columns are solved. */
    long bytes() {
        return BYTES_BESIDES_COLUMNS + (long) COLUMNS * Double.BYTES * premium.length;
    }

    /** What the dividends alone add. */
    double[] european() {
        if (european == null) {
            european = style == ExerciseStyle.EUROPEAN ? premium : solveEuropean(new Timeline(life));
        }
        return european;
    }

    private double[] solveEuropean(Timeline time) {
        return MathArrays.ebeSubtract(lattice(time).solve(time, ExerciseStyle.EUROPEAN), formula);
    }

    Slopes slopes() {
        if (slopes == null) {
            double sigma = life.parameters().sigmaPerSqrtSecond();
            double tau = life.parameters().tauSeconds();
            double tauStep = BUMP * (tau + life.expiry().tradingSeconds() / 100);
            Lattice lattice = lattice(new Timeline(life));
            slopes = new Slopes(
                    grid,
                    slope(lattice, life.with(new ModelParameters(sigma * (1 + BUMP), tau)), sigma * BUMP),
                    slope(lattice, life.withRate(life.expiry().rate() + BUMP / 100), BUMP / 100),
                    slope(lattice, life.with(new ModelParameters(sigma, tau + tauStep)), tauStep));
        }
        return slopes;
    }

    /** From a coarser lattice, as the three slopes take longer than all the rest. A table gives these or the others. */
    Slopes roughSlopes() {
        if (slopes == null) {
            slopes = new PremiumTable(life, style, type, strike, ROUGH_SHARE_OF_STEPS).slopes();
        }
        return slopes;
    }

    private double[] slope(Lattice lattice, OptionLife bumped, double step) {
        Timeline itsTime = new Timeline(bumped);
        double[] values = lattice.solve(itsTime, style);
        double[] itsFormula = bumped.parameters().equals(life.parameters())
                ? formula
                : lattice.solveWithoutDividends(itsTime, forwardDividends);
        Arrays.setAll(values, node -> step == 0 ? 0 : (values[node] - itsFormula[node] - premium[node]) / step);
        return values;
    }
}
