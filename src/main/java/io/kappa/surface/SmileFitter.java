package io.kappa.surface;

import io.kappa.model.ExpiryPricer;
import io.kappa.model.OptionType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * Fits a {@link Mixture} to one expiry's quotes. The idea of such a mixture is that of Buehler, Horvath, Kratsios and others
 * (arXiv 2601.11209).
 *
 * <p>With s the deviation at the money and u evenly spaced by h, the components have the forwards exp(s sinh u) and the
 * deviations 0.9 s h cosh u: narrow and close near the money, and wide in the tails. Only their weights are fitted, by least
 * squares on the mids, each over its half spread. Beyond the quotes, made-up ones from each {@link Wing} lead the way.
 */
public final class SmileFitter {
    private static final double SPACING = 0.18;
    private static final int MOST_COMPONENTS = 50;
    private static final double OVERLAP = 0.9;

    /** The components reach at least this many deviations from the money, and this many times as far as the quotes. */
    private static final double LEAST_REACH = 8;

    private static final double REACH_BEYOND_QUOTES = 2.5;
    private static final double MOST_LOG_FORWARD = 5;
    private static final double SMOOTHNESS = 0.2;

    /** A component further from a strike than this many of its deviations is worth its payoff there. */
    private static final double FAR = 6;

    /** No price needs to be met more closely than this share of the deviation at the money. */
    private static final double LEAST_TOLERANCE = 2e-5;

    // How closely a made-up quote is followed, as a share of its deviation.
    private static final double LEAST_MADE_UP_TOLERANCE = 0.003;
    private static final double MOST_MADE_UP_TOLERANCE = 0.15;

    /** The mid of a quote with a greater {@link SmilePoint#width} means nothing, as for a stub quote of 0.05 to 3,000. */
    private static final double WIDE = 0.25;

    private static final int ROUNDS = 5;

    // A quote that is missed by more half spreads than the first counts for more, unless by more than the second.
    private static final double NEAR_MISS = 0.8;
    private static final double FAR_MISS = 3;
    private static final double REWEIGHING = 3;

    private final List<SmilePoint> points;
    private final double atTheMoney;
    private final double spacing;
    private final double[] forwards;
    private final double[] logForwards;
    private final double[] deviations;
    private final ExpiryPricer[] pricers;

    /** The weights of a bell with fat tails. The fit is smooth where its own are a straight line times these. */
    private final double[] bell;

    private final WeightSolver solver;
    private final List<Row> quotedRows = new ArrayList<>();

    /** One quote in the least squares. */
    private static final class Row {
        final SmileQuote quote;

        /** Under each component. */
        final double[] prices;

        final double tolerance;
        double emphasis;

        Row(SmileQuote quote, double[] prices, double tolerance) {
            this.quote = quote;
            this.prices = prices;
            this.tolerance = tolerance;
        }
    }

    /** Empty unless some quote has two sides and a price that is possible. No two quotes may share a strike. */
    public static Optional<Mixture> fit(List<SmileQuote> quotes) {
        List<SmileQuote> byStrike = quotes.stream()
                .filter(quote -> UnitBlack.isPossible(quote.strike(), quote.mid()))
                .sorted(Comparator.comparingDouble(SmileQuote::strike))
                .toList();
        List<SmilePoint> twoSided = byStrike.stream()
                .filter(quote -> quote.bid() > 0)
                .map(SmilePoint::of)
                .toList();
        if (twoSided.isEmpty()) {
            return Optional.empty();
        }
        double tightest = twoSided.stream().mapToDouble(SmilePoint::width).min().orElseThrow();
        Map<Boolean, List<SmilePoint>> byWidth = twoSided.stream()
                .collect(Collectors.partitioningBy(point -> point.width() > Math.max(WIDE, 2 * tightest)));
        List<SmileQuote> bounds = Stream.concat(
                        byStrike.stream().filter(quote -> quote.bid() == 0),
                        byWidth.getOrDefault(true, List.of()).stream().map(SmilePoint::quote))
                .toList();
        return Optional.of(
                new SmileFitter(OutlierScreen.withoutOutliers(byWidth.getOrDefault(false, List.of()))).fitWith(bounds));
    }

    private SmileFitter(List<SmilePoint> points) {
        this.points = points;
        atTheMoney = OutlierScreen.median(points.stream()
                .sorted(Comparator.comparingDouble(point -> Math.abs(point.logStrike())))
                .limit(3)
                .mapToDouble(SmilePoint::deviation)
                .toArray());
        double from = -reach(-points.get(0).logStrike());
        double to = reach(points.get(points.size() - 1).logStrike());
        int count = Math.min(MOST_COMPONENTS, (int) Math.ceil((to - from) / SPACING) + 1);
        spacing = (to - from) / (count - 1);
        double[] places =
                IntStream.range(0, count).mapToDouble(j -> from + j * spacing).toArray();
        double[] shape =
                Arrays.stream(places).map(u -> Math.pow(Math.cosh(u), -3)).toArray();
        double mass = Arrays.stream(shape).sum();
        bell = Arrays.stream(shape).map(height -> height / mass).toArray();
        forwards = Arrays.stream(places)
                .map(u -> Math.exp(atTheMoney * Math.sinh(u)))
                .toArray();
        logForwards = Arrays.stream(forwards).map(Math::log).toArray();
        deviations = Arrays.stream(places)
                .map(u -> OVERLAP * atTheMoney * spacing * Math.cosh(u))
                .toArray();
        pricers = Arrays.stream(deviations).mapToObj(UnitBlack::pricer).toArray(ExpiryPricer[]::new);
        solver = new WeightSolver(forwards, withMeanOfOne(bell));
    }

    /** The place u of the outermost component on a side whose quotes go this far. */
    private double reach(double logStrike) {
        double logForward = Math.max(LEAST_REACH * atTheMoney, REACH_BEYOND_QUOTES * logStrike);
        return FastMath.asinh(Math.max(3, Math.min(logForward, MOST_LOG_FORWARD) / atTheMoney));
    }

    /** Scales the weights on each side of the money so that the two sides balance. */
    private double[] withMeanOfOne(double[] weights) {
        double[] pulls = new double[2];
        for (int j = 0; j < weights.length; j++) {
            pulls[forwards[j] < 1 ? 0 : 1] += weights[j] * Math.abs(forwards[j] - 1);
        }
        double[] balanced = new double[weights.length];
        Arrays.setAll(balanced, j -> weights[j] / pulls[forwards[j] < 1 ? 0 : 1]);
        double mass = Arrays.stream(balanced).sum();
        return Arrays.stream(balanced).map(weight -> weight / mass).toArray();
    }

    private Mixture fitWith(List<SmileQuote> bounds) {
        addSmoothness();
        addWing(false);
        addWing(true);
        addGaps();
        for (int index = 0; index < points.size(); index++) {
            SmilePoint point = points.get(index);
            SmileQuote quote = point.quote();
            Row row = rowOf(quote, margin(index) * UnitBlack.vega(quote.strike(), point.deviation()));
            quotedRows.add(row);
            emphasise(row, 1);
        }
        // A lone ask, or a very wide market, says only what the price is not, so it has no weight until the fit nears
        // it.
        bounds.forEach(quote -> quotedRows.add(rowOf(quote, quote.halfSpread())));

        double[] best = bell;
        long fewestOutside = Long.MAX_VALUE;
        for (int round = 0; round < ROUNDS && fewestOutside > 0; round++) {
            double[] weights = solver.solve();
            long outside = reweigh(weights);
            if (outside < fewestOutside) {
                fewestOutside = outside;
                // Rounding must not leave the sums off 1, or calls and puts would disagree.
                best = withMeanOfOne(weights);
            }
        }
        List<Mixture.Component> components = new ArrayList<>();
        for (int j = 0; j < best.length; j++) {
            if (best[j] > 0) {
                components.add(new Mixture.Component(best[j], forwards[j], deviations[j]));
            }
        }
        return new Mixture(components);
    }

    /** A quote that is far tighter than both its neighbours is no surer for that, and must not pull the curve to itself. */
    private double margin(int index) {
        double ofNeighbours = Math.min(
                points.get(index == 0 ? Math.min(1, points.size() - 1) : index - 1)
                        .margin(),
                points.get(index == points.size() - 1 ? Math.max(0, index - 1) : index + 1)
                        .margin());
        return Math.max(points.get(index).margin(), ofNeighbours / 3);
    }

    private void addSmoothness() {
        for (int j = 1; j < bell.length - 1; j++) {
            double[] row = new double[bell.length];
            row[j - 1] = 1 / bell[j - 1];
            row[j] = -2 / bell[j];
            row[j + 1] = 1 / bell[j + 1];
            solver.addRow(row, 0, bell[j] * Math.pow(SMOOTHNESS / (spacing * spacing), 2));
        }
    }

    /** Adds a made-up quote at each component beyond the last true one. */
    private void addWing(boolean isRight) {
        Wing wing = new Wing(points, atTheMoney, isRight);
        double edge = points.get(isRight ? points.size() - 1 : 0).logStrike();
        for (int j = 1; j < forwards.length - 1; j++) {
            if ((isRight ? logForwards[j] - edge : edge - logForwards[j]) > deviations[j] / 2) {
                addMadeUp(forwards[j], wing.deviation(logForwards[j]));
            }
        }
    }

    /** Across a wide gap between two quotes, made-up ones run in a straight line. */
    private void addGaps() {
        for (int index = 1; index < points.size(); index++) {
            SmilePoint from = points.get(index - 1);
            SmilePoint to = points.get(index);
            for (int j = 0; to.logStrike() - from.logStrike() > atTheMoney && j < forwards.length; j++) {
                double room = Math.min(logForwards[j] - from.logStrike(), to.logStrike() - logForwards[j]);
                if (room > 2 * deviations[j]) {
                    addMadeUp(forwards[j], from.lineTo(to, logForwards[j]));
                }
            }
        }
    }

    /** With few true quotes to get in their way, made-up ones are followed closely, so that one quote gives a level smile. */
    private void addMadeUp(double strike, double deviation) {
        double price = UnitBlack.price(strike, deviation);
        double share = Math.min(MOST_MADE_UP_TOLERANCE, LEAST_MADE_UP_TOLERANCE * points.size() * points.size());
        emphasise(
                rowOf(new SmileQuote(strike, price, price), share * deviation * UnitBlack.vega(strike, deviation)), 1);
    }

    private Row rowOf(SmileQuote quote, double tolerance) {
        double strike = quote.strike();
        OptionType type = UnitBlack.outOfTheMoney(strike);
        double logStrike = Math.log(strike);
        double[] prices = new double[forwards.length];
        for (int j = 0; j < prices.length; j++) {
            prices[j] = Math.abs(logStrike - logForwards[j]) > deviations[j] * (FAR + deviations[j] / 2)
                    ? Math.max(0, type == OptionType.CALL ? forwards[j] - strike : strike - forwards[j])
                    : pricers[j].price(type, forwards[j], strike);
        }
        return new Row(quote, prices, Math.max(tolerance, LEAST_TOLERANCE * atTheMoney));
    }

    private void emphasise(Row row, double emphasis) {
        solver.addRow(row.prices, row.quote.mid(), (emphasis - row.emphasis) / (row.tolerance * row.tolerance));
        row.emphasis = emphasis;
    }

    /** Gives more weight to the quotes that are narrowly missed, and less to those that cannot be met. Counts the misses. */
    private long reweigh(double[] weights) {
        long outside = 0;
        for (Row row : quotedRows) {
            double excess = -row.quote.mid();
            for (int j = 0; j < weights.length; j++) {
                excess += row.prices[j] * weights[j];
            }
            double miss = (row.quote.bid() == 0 ? excess : Math.abs(excess)) / row.tolerance;
            outside += miss > 1 ? 1 : 0;
            if (miss > NEAR_MISS) {
                emphasise(row, row.emphasis == 0 ? 1 : row.emphasis * (miss > FAR_MISS ? 1 / REWEIGHING : REWEIGHING));
            }
        }
        return outside;
    }
}
