package io.kappa.model;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets the strikes of one life, type and sigma share their {@link PremiumTable}s, though there are cash dividends.
 *
 * <p>In the lattice's units, a premium depends on the strike only through the dividends over the strike, and is nearly
 * linear in that. It has kinks, as where a dividend starts to outweigh the interest on the strike. So the ladder starts
 * with wide steps, and halves a step until the table in its middle agrees with those at its ends, at every spot. The
 * steps follow from the life alone, and not from the strikes that are asked for. Not thread-safe.
 */
final class StrikeLadder {
    /**
     * As a share of the strike, or of the forward where that is higher. The blends that are used span half a step, so
     * they err by a quarter of this, and by more only at a kink.
     */
    private static final double TOLERANCE = 4e-5;

    /** The widest steps double the strike. A step that is still too wide after so many halvings is not shared. */
    private static final int MOST_HALVINGS = 6;

    private final double forwardDividends;
    private final DoubleFunction<@Nullable PremiumTable> tables;
    private final Map<Double, Boolean> isStraightByMiddle = new HashMap<>();
    private final Map<Double, Optional<Blend>> blendsByStrike = new HashMap<>();

    /** A strike's premium is so much of the table of one strike of the ladder, and the rest of the other's. */
    record Blend(double strike, double otherStrike, double otherShare) {}

    /** {@code tables} gives a strike's table, or null if there is no variance. */
    StrikeLadder(double forwardDividends, DoubleFunction<@Nullable PremiumTable> tables) {
        this.forwardDividends = forwardDividends;
        this.tables = tables;
    }

    /** Empty if the strike needs a table of its own. */
    Optional<Blend> blendFor(double strike) {
        return blendsByStrike.computeIfAbsent(strike, this::findBlend);
    }

    /** The ladder is laid out in dividends over the strike, so a split leaves it as it is. */
    private Optional<Blend> findBlend(double strike) {
        double place = forwardDividends / strike;
        double low = Math.scalb(1.0, Math.getExponent(place));
        double high = 2 * low;
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            double middle = (low + high) / 2;
            boolean isStraight = isStraight(low, middle, high);
            low = place < middle ? low : middle;
            high = place < middle ? middle : high;
            if (isStraight) {
                return Optional.of(
                        new Blend(forwardDividends / low, forwardDividends / high, (place - low) / (high - low)));
            }
        }
        return Optional.empty();
    }

    private boolean isStraight(double low, double middle, double high) {
        return isStraightByMiddle.computeIfAbsent(middle, unused -> {
            PremiumTable one = tables.apply(forwardDividends / low);
            PremiumTable between = tables.apply(forwardDividends / middle);
            PremiumTable other = tables.apply(forwardDividends / high);
            return one != null && between != null && other != null && between.liesMidway(one, other, TOLERANCE);
        });
    }
}
