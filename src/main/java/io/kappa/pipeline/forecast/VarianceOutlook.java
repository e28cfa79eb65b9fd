package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingClock;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/**
 * The forecast as it stood at one calibration. It gives the variance rates for any later stretch of time. Immutable.
 */
public final class VarianceOutlook {
    private final TradingCalendar calendar;
    private final DayProfile profile;
    private final long originMicros;
    private final double[] levels;
    private final double nightShare;

    /** How much trading the levels have been learnt from. */
    final double historySessions;

    /**
     * The forecast for one stretch of time, before tau's correction.
     *
     * @param perTradingSecond the mean of sigma squared
     * @param perNight the variance of one close-to-open log return
     */
    public record Rates(double perTradingSecond, double perNight) {}

    /**
     * {@code levels} are the running means, as sigma squared for each weighted second. {@code nightShare} is a share of
     * a session's variance.
     */
    VarianceOutlook(
            TradingCalendar calendar,
            DayProfile profile,
            long originMicros,
            double[] levels,
            double nightShare,
            double historySessions) {
        this.historySessions = historySessions;
        this.calendar = calendar;
        this.profile = profile;
        this.originMicros = originMicros;
        this.levels = levels;
        this.nightShare = nightShare;
    }

    /** Release 1.1.0 stored no history, so {@code historySessionsNow} stands in. */
    static VarianceOutlook restore(
            TradingCalendar calendar, DayProfile profile, ByteBuffer in, double historySessionsNow) {
        double[] levels = new double[LevelBlend.MEAN_COUNT];
        StateBytes.fill(levels, in);
        return new VarianceOutlook(
                calendar,
                profile,
                in.getLong(),
                levels,
                in.getDouble(),
                in.hasRemaining() ? in.getDouble() : historySessionsNow);
    }

    void save(ByteBuffer out) {
        StateBytes.put(out, levels);
        out.putLong(originMicros).putDouble(nightShare).putDouble(historySessions);
    }

    /**
     * The rates between two times. If there is no trading between them, they are those of the next second of trading.
     */
    Rates between(long fromMicros, long toMicros) {
        double seconds = calendar.tradingSecondsBetween(fromMicros, toMicros);
        return seconds > 0
                ? over(fromMicros, profile.weightedSecondsBetween(fromMicros, toMicros), seconds)
                : over(
                        fromMicros,
                        profile.weightedSecondsBetween(fromMicros, TradingClock.after(calendar, fromMicros, 1)),
                        1);
    }

    /** The rates over one whole session's worth of trading, in which the time of day evens out. */
    Rates overADay(long fromMicros) {
        return over(fromMicros, calendar.tradingSecondsPerSession(), calendar.tradingSecondsPerSession());
    }

    private Rates over(long fromMicros, double weightedSeconds, double seconds) {
        double sessionSeconds = calendar.tradingSecondsPerSession();
        double start = fromMicros <= originMicros
                ? 0
                : profile.weightedSecondsBetween(originMicros, fromMicros) / sessionSeconds;
        double level = LevelBlend.mean(levels, start, start + weightedSeconds / sessionSeconds);
        return new Rates(level * weightedSeconds / seconds, level * nightShare * sessionSeconds);
    }

    /** How many times its usual variance rate the instrument is expected to have in the minute up to this time. */
    double activityAt(long timeMicros) {
        return between(timeMicros - Micros.PER_MINUTE, timeMicros).perTradingSecond() / LevelBlend.at(levels, 2);
    }
}
