package io.kappa.bench;

import com.opengamma.strata.collect.array.DoubleArray;
import com.opengamma.strata.pricer.impl.option.BlackFormulaRepository;
import com.opengamma.strata.pricer.impl.tree.CoxRossRubinsteinLatticeSpecification;
import com.opengamma.strata.pricer.impl.tree.EuropeanVanillaOptionFunction;
import com.opengamma.strata.pricer.impl.tree.OptionFunction;
import com.opengamma.strata.pricer.impl.tree.TrinomialTree;
import com.opengamma.strata.product.common.PutCall;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionLife;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A first solve of an American option and an implied volatility, against Strata. */
public final class AmericanBenchmark {
    private static final double STRIKE = 100;
    private static final int ROWS = 6;
    private static final int MOST_STEPS = 2000;

    private record Row(
            OptionType type, double spot, double years, double sigma, double rate, double yield, double expected) {}

    private AmericanBenchmark() {}

    public static void main(String[] args) throws IOException {
        List<Row> rows = Files.readAllLines(Path.of("src/test/resources/reference/american.csv")).stream()
                .map(line -> line.split(",", -1))
                .filter(cells -> cells[1].equals("american") && cells[9].isEmpty())
                .limit(ROWS)
                .map(cells -> {
                    double[] x = Stream.of(2, 4, 5, 7, 8, 10)
                            .mapToDouble(column -> Double.parseDouble(cells[column]))
                            .toArray();
                    return new Row(
                            cells[0].equals("call") ? OptionType.CALL : OptionType.PUT,
                            x[0],
                            x[1],
                            x[2],
                            x[3],
                            x[4],
                            x[5]);
                })
                .toList();
        double accuracy = worstError(rows, AmericanBenchmark::kappa);
        // The most steps that are still less accurate, so the ratio is a lower bound.
        int steps = IntStream.iterate(125, count -> count <= MOST_STEPS, count -> 2 * count)
                .takeWhile(count -> worstError(rows, row -> strata(row, count)) > accuracy)
                .max()
                .orElseThrow();
        Figures.line(
                "The worst error on %d options is %.5f. Strata's is %.5f at %d steps.",
                ROWS, accuracy, worstError(rows, row -> strata(row, steps)), steps);

        Figures figures = new Figures();
        String kappa = figures.time("kappa, ms for all", () -> worstError(rows, AmericanBenchmark::kappa));
        String strata = figures.time("Strata, ms for all", () -> worstError(rows, row -> strata(row, steps)));

        ContractPricer pricer = new ContractPricer(
                OptionLife.even(
                        new ModelParameters(0.25, 0), new Expiry(0.25, 0.25, 0, 0), UnderlyingKind.SPOT, List.of()),
                ExerciseStyle.EUROPEAN);
        double[] strikes =
                IntStream.range(0, 1000).mapToDouble(i -> 70 + 0.06 * i).toArray();
        double[] prices = Arrays.stream(strikes)
                .map(strike -> pricer.withSigma(smile(strike)).price(OptionType.CALL, 100, strike))
                .toArray();
        IntToDoubleFunction ours = i -> Math.abs(
                pricer.impliedSigma(OptionType.CALL, 100, strikes[i], prices[i]).orElseThrow() - smile(strikes[i]));
        IntToDoubleFunction theirs = i -> Math.abs(
                BlackFormulaRepository.impliedVolatility(prices[i], 100, strikes[i], 0.25, true) - smile(strikes[i]));
        Figures.line(
                "The worst errors of 1,000 implied volatilities are %.1e, and Strata's %.1e.",
                worst(ours), worst(theirs));
        String implied = figures.time("kappa, ms for 1,000 implied volatilities", () -> worst(ours));
        String strataImplied = figures.time("Strata, ms for 1,000 implied volatilities", () -> worst(theirs));

        figures.print();
        figures.printRatio(strata, kappa);

        figures.printRatio(strataImplied, implied);
    }

    private static double smile(double strike) {
        return 0.3 - 0.003 * (strike - 100);
    }

    private static double worst(IntToDoubleFunction errors) {
        return IntStream.range(0, 1000).mapToDouble(errors).max().orElseThrow();
    }

    private static double worstError(List<Row> rows, ToDoubleFunction<Row> pricer) {
        return rows.stream()
                .mapToDouble(row -> Math.abs(pricer.applyAsDouble(row) - row.expected()))
                .max()
                .orElseThrow();
    }

    private static double kappa(Row row) {
        OptionLife life = OptionLife.even(
                new ModelParameters(row.sigma(), 0),
                new Expiry(row.years(), row.years(), row.rate(), row.yield()),
                UnderlyingKind.SPOT,
                List.of());
        return new ContractPricer(life, ExerciseStyle.AMERICAN).price(row.type(), row.spot(), STRIKE);
    }

    /** Strata has the tree but no American payoff, so this adds the comparison at each node. */
    private static double strata(Row row, int steps) {
        OptionFunction european = EuropeanVanillaOptionFunction.of(
                STRIKE, row.years(), row.type() == OptionType.CALL ? PutCall.CALL : PutCall.PUT, steps);
        OptionFunction american = new OptionFunction() {
            @Override
            public double getTimeToExpiry() {
                return row.years();
            }

            @Override
            public int getNumberOfSteps() {
                return steps;
            }

            @Override
            public DoubleArray getPayoffAtExpiryTrinomial(DoubleArray spots) {
                return european.getPayoffAtExpiryTrinomial(spots);
            }

            @Override
            public DoubleArray getNextOptionValues(
                    double discount,
                    double up,
                    double middle,
                    double down,
                    DoubleArray later,
                    double spot,
                    double downFactor,
                    double middleFactor,
                    int step) {
                double[] values = european.getNextOptionValues(
                                discount, up, middle, down, later, spot, downFactor, middleFactor, step)
                        .toArrayUnsafe();
                double atNode = spot * Math.pow(downFactor, step);
                for (int node = 0; node < values.length; node++, atNode *= middleFactor / downFactor) {
                    values[node] = Math.max(values[node], row.type().payoff(atNode, STRIKE));
                }
                return DoubleArray.ofUnsafe(values);
            }
        };
        return new TrinomialTree()
                .optionPrice(
                        american,
                        new CoxRossRubinsteinLatticeSpecification(),
                        row.spot(),
                        row.sigma(),
                        row.rate(),
                        row.yield());
    }
}
