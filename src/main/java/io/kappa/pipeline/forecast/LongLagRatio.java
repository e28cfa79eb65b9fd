package io.kappa.pipeline.forecast;

import io.kappa.model.ModelParameters;
import java.nio.ByteBuffer;

/**
 * Learns the factor that turns the variance rate of short returns into sigma squared, by comparing them with long
 * returns.
 *
 * <p>Correlation lowers the short returns' rate and bid-ask bounce raises it. The growth in variance from a short lag
 * to a long one has no bounce in it, and tau's effect on it is known. That growth is measured over months, because over
 * a few sessions it is mostly chance.
 */
final class LongLagRatio {
    /** Where the long returns show no growth at all, sigma squared is still taken to be this share of the rate. */
    private static final double LEAST_SCALE = 0.02;

    private static final double HALF_LIFE_SESSIONS = 60;

    /**
     * By chance alone, the log of the ratio has about this variance, divided by the number of long spans that have been
     * seen.
     */
    private static final double SAMPLING_VARIANCE = 1.5;

    private final double halfLifeSeconds;

    // Sums whose terms fade, each weighted by the time that it covers.
    private double weightSeconds;
    private double shortSpans;
    private double longSpans;
    private double shortVariances;
    private double longVariances;

    LongLagRatio(double sessionSeconds) {
        halfLifeSeconds = HALF_LIFE_SESSIONS * sessionSeconds;
    }

    /**
     * Takes one long span. {@code longVariance} is the square of its return, and {@code shortVariance} is the variance
     * that the short returns within it showed.
     */
    void add(ShortReturn latest, double longSeconds, double longVariance, double shortVariance) {
        double weight = latest.newSeconds();
        double memory = Math.exp(-Math.log(2) * weight / halfLifeSeconds);
        weightSeconds = memory * weightSeconds + weight;
        shortSpans = memory * shortSpans + weight * latest.spanSeconds();
        longSpans = memory * longSpans + weight * longSeconds;
        shortVariances = memory * shortVariances + weight * shortVariance / longSeconds;
        longVariances = memory * longVariances + weight * longVariance / longSeconds;
    }

    /**
     * The factor from the short returns' variance rate to sigma squared. It follows from the fitted tau, except so far
     * as the measured ratio differs from that tau's by more than chance.
     */
    double scale(double tauSeconds, double usualSpanSeconds) {
        ModelParameters unit = new ModelParameters(1, tauSeconds);
        if (!(shortVariances > 0 && longVariances > 0)) {
            return usualSpanSeconds / unit.returnVariance(usualSpanSeconds);
        }
        double shortSeconds = shortSpans / weightSeconds;
        double longSeconds = longSpans / weightSeconds;
        double shortUnit = unit.returnVariance(shortSeconds);
        double longUnit = unit.returnVariance(longSeconds);
        double modelRatio = longUnit / longSeconds / (shortUnit / shortSeconds);
        double logSurprise = Math.log(longVariances / shortVariances / modelRatio);
        double chance = SAMPLING_VARIANCE * (longSeconds - shortSeconds) / weightSeconds;
        double believed = logSurprise * logSurprise > chance ? logSurprise - chance / logSurprise : 0;
        double growth = modelRatio * Math.exp(believed) * longSeconds - shortSeconds;
        return Math.max(LEAST_SCALE, growth / (longUnit - shortUnit));
    }

    /**
     * The tau that the growth itself suggests, to within a factor of two. It serves as a check, since a fit to coarse
     * bars can miss most of a long tau.
     */
    double roughTauSeconds() {
        double growth = longVariances / shortVariances;
        double greatest = longSpans / shortSpans;
        return growth < greatest
                ? longSpans / weightSeconds * (growth - 1) / (greatest - growth) / 2
                : Double.POSITIVE_INFINITY;
    }

    void save(ByteBuffer out) {
        out.putDouble(weightSeconds)
                .putDouble(shortSpans)
                .putDouble(longSpans)
                .putDouble(shortVariances)
                .putDouble(longVariances);
    }

    void restore(ByteBuffer in) {
        weightSeconds = in.getDouble();
        shortSpans = in.getDouble();
        longSpans = in.getDouble();
        shortVariances = in.getDouble();
        longVariances = in.getDouble();
    }
}
