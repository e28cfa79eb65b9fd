package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.model.Valuation;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.OptionValuer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a session's gain as the sum of a few independent shocks, and says how much each brings to one option. The shocks are
 * shared by all options, so they can be hedged. Each option has some noise of its own besides, which cannot.
 */
final class RiskModel {
    /** What each shock is called in an order's reason, in the order of {@link Shocks#gains}. */
    static final List<String> NAMES = List.of(
            "delta",
            "gamma",
            "vega",
            "risk from the term structure",
            "risk from the skew",
            "risk from the wings",
            "risk from a gap down",
            "risk from a gap up");

    /** On a usual day, a month's sigma changes by this share, and a longer one's by less. */
    private static final double DAILY_SIGMA_CHANGE = 0.05;

    private static final double LEAST_MONTHS = 1 / 9.0;
    private static final long MONTH_MICROS = Micros.of(Duration.ofDays(30));

    // The other changes of the surface, against that of its level.
    private static final double TERM_AND_SKEW = 0.6;
    private static final double CURVATURE = 0.2;
    private static final double OWN_NOISE = 0.1;
    private static final double MOST_D1 = 2.5;

    /** Options follow their forwards, which stray from the share by this much of its move. So fewer shares are better. */
    private static final double SHARE_NOISE = 0.05;

    // A gap is this many of a session's deviations, and counts with this weight. Without gaps, earnings go unhedged.
    private static final double GAP_DEVIATIONS = 5;
    private static final double GAP_WEIGHT = 0.1;
    private static final double MOST_GAP = 0.9;

    /** A session's deviation is that of an option at the money which runs this long, so that it knows of news that is near. A declared event counts whole on its own day instead. */
    private static final Duration HORIZON = Duration.ofDays(7);

    /** An event may be declared larger than the market takes it to be. */
    private static final double LEAST_ORDINARY_SHARE = 0.05;

    private final MarketSnapshot market;
    private final double sessionDeviation;
    private final double shareNoise;

    /**
     * The gains in money of one option, or one share, from one standard deviation of each shock.
     *
     * @param gains the first is the spot's
     */
    @SuppressWarnings("ArrayRecordComponent") // Shocks are never compared.
    record Shocks(double[] gains, double noise) {}

    private RiskModel(MarketSnapshot market, double sessionDeviation, double shareNoise) {
        this.market = market;
        this.sessionDeviation = sessionDeviation;
        this.shareNoise = shareNoise;
    }

    /** Null with no sigma. Where the market and the model have none, a held contract's own serves. */
    static @Nullable RiskModel of(MarketSnapshot market, List<Contract> held) {
        long endMicros = Math.min(
                Micros.LATEST,
                market.calendar()
                        .sessionAtOrAfter(market.timeMicros() + Micros.of(HORIZON))
                        .closeMicros());
        Instant end = Micros.toInstant(endMicros);
        double sessions = market.calendar().tradingSecondsBetween(market.timeMicros(), endMicros)
                / market.calendar().tradingSecondsPerSession();
        return Stream.concat(Stream.of(Contract.of("-", "-", OptionType.CALL, 1, end)), held.stream())
                .map(terms ->
                        market.siblingValuer(terms, market.spot(), end, null).variance())
                .map(variance -> Math.max(LEAST_ORDINARY_SHARE * variance, variance - market.eventVarianceTo(endMicros))
                        / sessions)
                .filter(variance -> variance > 0 && Double.isFinite(variance))
                .findFirst()
                .map(variance -> new RiskModel(
                        market,
                        Math.sqrt(variance + market.eventVarianceOfNextDay()),
                        held.isEmpty() ? 0 : SHARE_NOISE))
                .orElse(null);
    }

    Shocks ofShare() {
        double[] gains = new double[NAMES.size()];
        gains[0] = market.spot() * sessionDeviation;
        return new Shocks(gains, shareNoise * gains[0]);
    }

    Shocks of(Contract contract, OptionValuer option, Valuation value) {
        double units = contract.multiplier();
        double move = market.spot() * sessionDeviation;
        double months =
                Math.max(LEAST_MONTHS, (double) (Micros.of(contract.expiry()) - market.timeMicros()) / MONTH_MICROS);
        double level = units * DAILY_SIGMA_CHANGE * 2 * option.variance() * value.varianceSlope() / Math.sqrt(months);
        double d1 = level == 0 ? 0 : Math.max(-MOST_D1, Math.min(option.d1(), MOST_D1));
        double gap = Math.min(MOST_GAP, GAP_DEVIATIONS * sessionDeviation);
        return new Shocks(
                new double[] {
                    units * value.delta() * move,
                    units * value.gamma() * move * move,
                    level,
                    TERM_AND_SKEW * level * Math.log(months),
                    TERM_AND_SKEW * level * d1,
                    CURVATURE * level * d1 * d1,
                    units * GAP_WEIGHT * beyondDelta(option, value, -gap),
                    units * GAP_WEIGHT * beyondDelta(option, value, gap)
                },
                OWN_NOISE * level);
    }

    private double beyondDelta(OptionValuer option, Valuation value, double move) {
        return option.priceAfterMove(move) - value.price() - value.delta() * market.spot() * move;
    }
}
