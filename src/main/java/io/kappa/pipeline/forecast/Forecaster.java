package io.kappa.pipeline.forecast;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.fields.Checks;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Learns the forecast from about one price a minute. It turns the prices into returns, and hands those to the learners
 * of the profile, the levels and the night share, and to the test of a constant sigma. {@link #outlook} gives the
 * forecast as it stands.
 */
final class Forecaster {
    private static final long NEVER = Long.MIN_VALUE;
    private static final double LEAST_STEP_SECONDS = 30;

    /** A night is left out if more than this share of a session around it had no sampled price. */
    private static final double MAX_UNSEEN_SESSION = 0.25;

    /** A night with less variance than this share of a session says nothing about the level. */
    private static final double LEAST_INFORMATIVE_NIGHT_SHARE = 0.05;

    /** A night's return tells as much about the level as this much trading. */
    private static final double NIGHT_WEIGHT_SECONDS = 1800;

    /** More turbulence follows a fall than a rise, so a fall's square counts this much more and a rise's this much less. */
    private static final double FALL_EXCESS = 0.3;

    final DayProfileLearner timeOfDay;
    final EvidenceAgainstConstant evidence;

    private final TradingCalendar calendar;
    private final RecentPrices prices = new RecentPrices();
    private final VarianceLevels levels;
    private final NightShareLearner nights;
    private final LongLagRatio longLags;

    private long sampledMicros = NEVER;
    private long openMicros = NEVER;
    private long closeMicros = NEVER;
    private double spanSeconds = 120;

    /** The tau of the last usable fit, and infinite before the first. */
    private double tauSeconds = Double.POSITIVE_INFINITY;

    Forecaster(TradingCalendar calendar) {
        this.calendar = calendar;
        timeOfDay = new DayProfileLearner(calendar);
        evidence = new EvidenceAgainstConstant(calendar.tradingSecondsPerSession());
        levels = new VarianceLevels(calendar.tradingSecondsPerSession());
        nights = new NightShareLearner(calendar);
        longLags = new LongLagRatio(calendar.tradingSecondsPerSession());
    }

    /** The close of the last sampled price's session. */
    long closeMicros() {
        return closeMicros;
    }

    /** The next price starts a new session, whatever its time. */
    void rewind() {
        closeMicros = NEVER;
    }

    /** Leaves out the move to the next price, because an action causes it. */
    void skipNextMove() {
        sampledMicros = NEVER;
    }

    void useTau(double seconds) {
        tauSeconds = seconds;
    }

    /**
     * An unchanged price is skipped, so that a frozen feed does not look calm. The return to the next change then spans
     * the whole time.
     */
    void sample(long timeMicros, double price) {
        double logPrice = Math.log(price);
        if (timeMicros > closeMicros) {
            enterSession(timeMicros, logPrice);
            return;
        }
        double elapsedSeconds = calendar.tradingSecondsBetween(openMicros, timeMicros);
        boolean followsAction = sampledMicros == NEVER;
        if (!followsAction
                && (logPrice == prices.lastLogPrice() || elapsedSeconds - prices.lastSeconds() < LEAST_STEP_SECONDS)) {
            return;
        }
        sampledMicros = timeMicros;
        if (followsAction || Checks.looksRestated(logPrice - prices.lastLogPrice())) {
            prices.restart(elapsedSeconds, logPrice);
            return;
        }
        ShortReturn latest =
                prices.add(elapsedSeconds, logPrice, calendar.tradingSecondsBetween(openMicros, closeMicros));
        if (latest != null) {
            learn(latest, logPrice);
        }
    }

    private void learn(ShortReturn latest, double logPrice) {
        double weightedSeconds = latest.weightedSeconds(timeOfDay.profile());
        double observedLevel = latest.logReturn() * latest.logReturn() / weightedSeconds;
        double level = Math.min(observedLevel, levels.cap(latest.newSeconds()));
        if (level < observedLevel) {
            prices.restart(latest.endSeconds(), logPrice);
        } else if (levels.hasEnoughReturns()) {
            prices.addLongReturnTo(longLags, latest, levels.usual());
        }
        levels.add(level * (1 - FALL_EXCESS * Math.signum(latest.logReturn())), latest.newSeconds());
        timeOfDay.add(latest, level);
        double newWeightedSeconds = weightedSeconds * latest.newSeconds() / latest.spanSeconds();
        evidence.add(
                latest.newSeconds(),
                newWeightedSeconds,
                level * newWeightedSeconds,
                levels,
                Math.max(tauSeconds, longLags.roughTauSeconds()));
        spanSeconds = latest.spanSeconds();
    }

    private void enterSession(long timeMicros, double logPrice) {
        if (levels.hasEnoughReturns()
                && closeMicros != NEVER
                && sampledMicros != NEVER
                && calendar.closesBetween(sampledMicros, timeMicros) == 1) {
            learnNight(timeMicros, logPrice - prices.lastLogPrice());
        }
        Session session = calendar.sessionAtOrAfter(timeMicros);
        openMicros = session.openMicros();
        closeMicros = session.closeMicros();
        sampledMicros = timeMicros;
        prices.restart(calendar.tradingSecondsBetween(openMicros, timeMicros), logPrice);
    }

    private void learnNight(long timeMicros, double logReturn) {
        double sessionSeconds = calendar.tradingSecondsPerSession();
        if (calendar.tradingSecondsBetween(sampledMicros, timeMicros) > MAX_UNSEEN_SESSION * sessionSeconds
                || Checks.looksRestated(logReturn)) {
            return;
        }
        double unseenShare = timeOfDay.profile().weightedSecondsBetween(sampledMicros, timeMicros) / sessionSeconds;
        double observedLevel = logReturn * logReturn / scale() / sessionSeconds;
        double expectedShare = nights.share() + unseenShare;
        nights.add(observedLevel / levels.at(0) - unseenShare);
        if (expectedShare >= LEAST_INFORMATIVE_NIGHT_SHARE) {
            levels.add(Math.min(observedLevel / expectedShare, levels.cap(NIGHT_WEIGHT_SECONDS)), NIGHT_WEIGHT_SECONDS);
        }
    }

    private double scale() {
        return longLags.scale(Double.isFinite(tauSeconds) ? tauSeconds : 0, spanSeconds);
    }

    /** Null until there have been enough returns. */
    @Nullable
    VarianceOutlook outlook(long timeMicros) {
        return levels.hasEnoughReturns()
                ? new VarianceOutlook(
                        calendar,
                        timeOfDay.profile(),
                        timeMicros,
                        levels.means(scale()),
                        nights.share(),
                        historySessions())
                : null;
    }

    double historySessions() {
        return levels.historySessions();
    }

    void save(ByteBuffer out) {
        out.putLong(sampledMicros)
                .putLong(openMicros)
                .putLong(closeMicros)
                .putDouble(spanSeconds)
                .putDouble(tauSeconds);
        prices.save(out);
        levels.save(out);
        nights.save(out);
        longLags.save(out);
        evidence.save(out);
        timeOfDay.saveSession(out);
    }

    void restore(ByteBuffer in) {
        sampledMicros = in.getLong();
        openMicros = in.getLong();
        closeMicros = in.getLong();
        spanSeconds = in.getDouble();
        tauSeconds = in.getDouble();
        prices.restore(in);
        levels.restore(in);
        nights.restore(in);
        longLags.restore(in);
        evidence.restore(in);
        timeOfDay.restoreSession(in);
    }
}
