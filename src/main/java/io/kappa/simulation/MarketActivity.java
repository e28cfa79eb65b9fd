package io.kappa.simulation;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Makes a simulated variance rate behave like a real market's: high at both ends of a session, and with a level that
 * wanders. The rate is a multiple of its own mean.
 */
final class MarketActivity {
    /** A night's variance, as a share of a session's. */
    static final double NIGHT_SHARE = 0.3;

    private static final double OPENING_EXCESS = 4;
    private static final double OPENING_SECONDS = 1500;
    private static final double CLOSING_EXCESS = 1.2;
    private static final double CLOSING_SECONDS = 1200;

    // The log of the level is the sum of a quick and a slow Ornstein-Uhlenbeck process, each with this deviation.
    private static final double LOG_DEVIATION = 0.45;
    private static final double[] MEMORY_SESSIONS = {0.2, 15};

    private final TradingCalendar calendar;
    private final RandomGenerator random;
    private final double[] logLevels = new double[MEMORY_SESSIONS.length];

    MarketActivity(TradingCalendar calendar, RandomGenerator random) {
        this.calendar = calendar;
        this.random = random;
    }

    /** Moves on by a step of trading time that ends at this instant, and gives the rate during it. */
    double advance(long timeMicros, double seconds) {
        for (int i = 0; i < logLevels.length; i++) {
            double memory = Math.exp(-seconds / (MEMORY_SESSIONS[i] * calendar.tradingSecondsPerSession()));
            logLevels[i] =
                    memory * logLevels[i] + LOG_DEVIATION * Math.sqrt(1 - memory * memory) * random.nextGaussian();
        }
        Session session = calendar.sessionAtOrAfter(timeMicros);
        double length = calendar.tradingSecondsBetween(session.openMicros(), session.closeMicros());
        double elapsed = calendar.tradingSecondsBetween(session.openMicros(), timeMicros);
        double share = shapeIntegral(elapsed, length) - shapeIntegral(Math.max(0, elapsed - seconds), length);
        return elapsed == 0 || seconds == 0
                ? level()
                : level() * share / shapeIntegral(length, length) * length / Math.min(elapsed, seconds);
    }

    double level() {
        return Math.exp(Arrays.stream(logLevels).sum() - logLevels.length * LOG_DEVIATION * LOG_DEVIATION / 2);
    }

    /** The integral of the day's shape from the open. */
    private static double shapeIntegral(double elapsed, double length) {
        return elapsed
                - OPENING_EXCESS * OPENING_SECONDS * Math.expm1(-elapsed / OPENING_SECONDS)
                + CLOSING_EXCESS
                        * CLOSING_SECONDS
                        * (Math.exp((elapsed - length) / CLOSING_SECONDS) - Math.exp(-length / CLOSING_SECONDS));
    }
}
