package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingClock;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/** The forecast as it stood at one moment: a variance for any stretch of the time after it. Immutable. */
public final class Outlook {
    private final TradingCalendar calendar;
    private final DayProfile profile;
    private final long originMicros;
    private final double[] levels;
    private final double nightShare;

    /**
     * A forecast for one stretch, before tau's correction.
     *
     * @param perTradingSecond the mean of sigma squared
     */
    public record Rates(double perTradingSecond, double perNight) {}

    /** {@code levels} are sigma squared for each weighted second, and {@code nightShare} is in sessions. */
    Outlook(TradingCalendar calendar, DayProfile profile, long originMicros, double[] levels, double nightShare) {
        this.calendar = calendar;
        this.profile = profile;
        this.originMicros = originMicros;
        this.levels = levels;
        this.nightShare = nightShare;
    }

    static Outlook restore(TradingCalendar calendar, DayProfile profile, ByteBuffer in) {
        double[] levels = new double[Blend.SIZE];
        StateBytes.fill(levels, in);
        return new Outlook(calendar, profile, in.getLong(), levels, in.getDouble());
    }

    void save(ByteBuffer out) {
        StateBytes.put(out, levels);
        out.putLong(originMicros).putDouble(nightShare);
    }

    /** With no trading time in it, the rate is that of the next trading. */
    Rates between(long fromMicros, long toMicros) {
        double seconds = calendar.tradingSecondsBetween(fromMicros, toMicros);
        return seconds > 0
                ? over(fromMicros, profile.weightedSecondsBetween(fromMicros, toMicros), seconds)
                : over(
                        fromMicros,
                        profile.weightedSecondsBetween(fromMicros, TradingClock.after(calendar, fromMicros, 1)),
                        1);
    }

    /** Over one whole session's worth of trading, in which the time of day evens out. */
    Rates overADay(long fromMicros) {
        return over(fromMicros, calendar.tradingSecondsPerSession(), calendar.tradingSecondsPerSession());
    }

    private Rates over(long fromMicros, double weightedSeconds, double seconds) {
        double sessionSeconds = calendar.tradingSecondsPerSession();
        double start = fromMicros <= originMicros
                ? 0
                : profile.weightedSecondsBetween(originMicros, fromMicros) / sessionSeconds;
        double level = Blend.mean(levels, start, start + weightedSeconds / sessionSeconds);
        return new Rates(level * weightedSeconds / seconds, level * nightShare * sessionSeconds);
    }

    /** How many times the usual variance rate is expected at the end of this stretch of trading. */
    double activityAt(long timeMicros) {
        return between(timeMicros - Micros.PER_MINUTE, timeMicros).perTradingSecond() / Blend.at(levels, 2);
    }
}
