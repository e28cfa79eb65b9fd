package io.kappa.score;

import io.kappa.model.ExpiryPricer;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Tails;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.surface.FatTails;
import io.kappa.surface.UnitBlack;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Adds up what one model's options cost and paid. Amounts are shares of the spot at the sale. */
final class Tally {
    private static final int MOST_DEVIATIONS = 3;

    /** A stretch with no move at all would have an infinite loss, so it counts as this share of the forecast. */
    private static final double LEAST_RATIO = 1e-4;

    private int options;
    private double loss;
    private double straddlePayoffs;
    private double straddlePremiums;

    // By the strike's deviations from the spot, plus MOST_DEVIATIONS. Those below it are puts.
    private final double[] payoffs = new double[2 * MOST_DEVIATIONS + 1];
    private final double[] premiums = new double[2 * MOST_DEVIATIONS + 1];

    /** @param scales what the tails multiply the deviation by at each strike, in the order of {@link #payoffs} */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    record Priced(double variance, double[] scales) {
        static Priced by(VarianceCurve curve, long nowMicros, long spotMicros, long expiryMicros) {
            ExpiryPricer pricer = curve.pricer(nowMicros, spotMicros, expiryMicros, 0, 0);
            double[] scales = new double[2 * MOST_DEVIATIONS + 1];
            Arrays.fill(scales, 1);
            if (curve.settings().pricing().tails() == Tails.FAT) {
                FatTails tails = new FatTails(
                        Math.sqrt(pricer.variance()),
                        curve.sessionsForTails(pricer, curve.eventVariance(nowMicros, spotMicros, expiryMicros)));
                Arrays.setAll(scales, index -> tails.ratioAt(index - MOST_DEVIATIONS));
            }
            return new Priced(pricer.variance(), scales);
        }
    }

    void add(Priced priced, double realisedVariance, double logReturn) {
        double ratio = Math.max(realisedVariance / priced.variance(), LEAST_RATIO);
        double deviation = Math.sqrt(priced.variance());
        options++;
        loss += ratio - Math.log(ratio) - 1;
        straddlePayoffs += Math.abs(logReturn);
        straddlePremiums += priced.scales()[MOST_DEVIATIONS] * Math.sqrt(2 * priced.variance() / Math.PI);
        for (int index = 0; index < payoffs.length; index++) {
            boolean isPut = index < MOST_DEVIATIONS;
            double strike = Math.exp((index - MOST_DEVIATIONS) * deviation);
            payoffs[index] += (isPut ? OptionType.PUT : OptionType.CALL).payoff(Math.exp(logReturn), strike);
            premiums[index] += UnitBlack.price(strike, priced.scales()[index] * deviation, isPut);
        }
    }

    /** {@code minutesAfterOpen} is 0 for all times of day together. */
    Score score(String symbol, String model, Horizon horizon, int minutesAfterOpen) {
        return new Score(
                symbol,
                model,
                horizon,
                minutesAfterOpen == 0 ? null : minutesAfterOpen,
                options,
                loss / options,
                straddlePayoffs / straddlePremiums,
                IntStream.rangeClosed(1, MOST_DEVIATIONS)
                        .mapToObj(this::strangle)
                        .toList());
    }

    private Score.Strangle strangle(int deviations) {
        int put = MOST_DEVIATIONS - deviations;
        int call = MOST_DEVIATIONS + deviations;
        return new Score.Strangle(
                deviations,
                (payoffs[put] + payoffs[call]) / (premiums[put] + premiums[call]),
                payoffs[put] / premiums[put],
                payoffs[call] / premiums[call]);
    }
}
