package io.kappa.surface;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * The smiles of all expiries, joined so that no calendar spread is negative and no butterfly becomes so.
 *
 * <p>An expiry's price is the greatest of its own and the earlier ones', and the greatest of convex curves is convex.
 * Between two expiries, each quantile of the law is a weighted mean of theirs, which keeps the shape. Before the first, that smile's variance shrinks, and beyond
 * the last, its law is widened. At the money, variance runs evenly on the caller's clock.
 */
public final class Smiles {
    /** An earlier expiry with more than this many times a later one's deviation at the money contradicts it. */
    private static final double CONTRADICTION = 1.1;

    /** A minimum is flat, so the price there has twice these digits. */
    private static final double SEARCH_ACCURACY = 1e-7;

    private static final double MOST_LOG_RATIO = 40;

    private final List<Layer> layers;

    /**
     * One expiry's smile as it stands now.
     *
     * @param clock any measure of the variance that is to come until the expiry; it rises from one layer to the next
     * @param remaining the share of its deviation that time has left since the fit
     * @param logShift what is added to a log strike to find it in the mixture
     * @param trust how much it counts against a layer that contradicts it
     */
    public record Layer(Mixture mixture, double clock, double remaining, double logShift, double trust) {
        double deviation(double logStrike) {
            return remaining * mixture.deviation(Math.exp(logStrike + logShift));
        }

        double atTheMoney() {
            return remaining * mixture.atTheMoneyDeviation();
        }
    }

    /** There must be a layer, and each must have some variance left. */
    public Smiles(List<Layer> byExpiry) {
        layers = mostTrustedThatAgree(byExpiry);
    }

    /** One wrong expiry would lift all later ones, so the fewest are left out that lets the rest agree. */
    private static List<Layer> mostTrustedThatAgree(List<Layer> all) {
        double[] trust = new double[all.size()];
        int[] previous = new int[all.size()];
        int last = 0;
        for (int later = 0; later < all.size(); later++) {
            previous[later] = -1;
            for (int earlier = 0; earlier < later; earlier++) {
                if (all.get(earlier).atTheMoney()
                                <= CONTRADICTION * all.get(later).atTheMoney()
                        && trust[earlier] > trust[later]) {
                    trust[later] = trust[earlier];
                    previous[later] = earlier;
                }
            }
            trust[later] += all.get(later).trust();
            last = trust[later] >= trust[last] ? later : last;
        }
        List<Layer> kept = new ArrayList<>();
        for (int index = last; index >= 0; index = previous[index]) {
            kept.add(all.get(index));
        }
        Collections.reverse(kept);
        return kept;
    }

    /** False for a layer that was left out, as it contradicts the others. */
    public boolean uses(Layer layer) {
        return layers.contains(layer);
    }

    /** The deviation by the log strike, for an expiry at this reading of the clock. */
    public DoubleUnaryOperator at(double clock) {
        int next = 0;
        while (next < layers.size() && layers.get(next).clock() < clock) {
            next++;
        }
        if (next == layers.size()) {
            return beyondLast(clock);
        }
        int later = next;
        if (later > 0 && clock < layers.get(later).clock()) {
            return between(later - 1, clock);
        }
        double share = Math.sqrt(clock / layers.get(later).clock());
        return logStrike -> share * greatestUpTo(later, logStrike, 0);
    }

    private DoubleUnaryOperator between(int earlier, double clock) {
        double fromClock = layers.get(earlier).clock();
        double passed = (clock - fromClock) / (layers.get(earlier + 1).clock() - fromClock);
        // At the money a price goes with the deviation, so this weight makes the variance run evenly there.
        double from = greatestUpTo(earlier, 0, 0);
        double to = greatestUpTo(earlier + 1, 0, 0);
        double weight = passed * (from + to) / (from + Math.sqrt(from * from + passed * (to * to - from * from)));
        return logStrike -> {
            double strike = Math.exp(logStrike);
            // The two laws' quantiles are averaged, which makes the price the least such mean over all pairs of
            // strikes.
            UnivariateFunction logMean = logRatio -> {
                double first = strike / (1 - weight + weight * Math.exp(logRatio));
                return Math.log((1 - weight) * price(earlier, first, strike < 1)
                        + weight * price(earlier + 1, first * Math.exp(logRatio), strike < 1)
                        + Double.MIN_NORMAL);
            };
            double guess = logStrike * (to - from) / (from + weight * (to - from));
            double reach = Math.min(MOST_LOG_RATIO, 2 * Math.abs(guess) + Math.abs(logStrike) + 2 * to);
            double least = new BrentOptimizer(SEARCH_ACCURACY, SEARCH_ACCURACY * from)
                    .optimize(
                            MaxEval.unlimited(),
                            new UnivariateObjectiveFunction(logMean),
                            GoalType.MINIMIZE,
                            new SearchInterval(-reach, reach, Math.max(-reach, Math.min(guess, reach))))
                    .getValue();
            double low = greatestUpTo(earlier, logStrike, 0);
            return Math.max(
                    low,
                    Math.min(greatestUpTo(earlier + 1, logStrike, low), UnitBlack.deviation(strike, Math.exp(least))));
        };
    }

    private double price(int layer, double strike, boolean isPut) {
        return UnitBlack.price(strike, greatestUpTo(layer, Math.log(strike), 0), isPut);
    }

    private DoubleUnaryOperator beyondLast(double clock) {
        Layer last = layers.get(layers.size() - 1);
        double further = Math.pow(last.mixture().atTheMoneyDeviation(), 2) * (clock / last.clock() - 1);
        Layer widened = new Layer(last.mixture().widenedBy(further), clock, last.remaining(), last.logShift(), 0);
        return logStrike -> greatestUpTo(layers.size() - 1, logStrike, widened.deviation(logStrike));
    }

    private double greatestUpTo(int last, double logStrike, double least) {
        double greatest = least;
        for (int index = last; index >= 0; index--) {
            Layer layer = layers.get(index);
            if (greatest == 0
                    || layer.remaining() * layer.mixture().deviationCeiling(logStrike + layer.logShift()) > greatest) {
                greatest = Math.max(greatest, layer.deviation(logStrike));
            }
        }
        return greatest;
    }
}
