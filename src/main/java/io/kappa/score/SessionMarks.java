package io.kappa.score;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingClock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** One session's cleaned prices at every fifth minute of trading, from the fifth, and what was sold at some of them. */
final class SessionMarks {
    static final int STEP_MINUTES = 5;
    static final int STEPS_PER_SALE = 6;

    /** A session is whole if it is no half day, and this share of its steps brought a tick, the first and the last among them. */
    private static final double LEAST_FRESH_SHARE = 0.8;

    final Session session;
    final long[] timesMicros;
    final double[] logPrices;
    final List<Sale> sales = new ArrayList<>();
    private final boolean isRegular;
    private int marked;
    private int fresh;
    private boolean hasStaleEnd;

    /** The options of one time and expiry, as the two models priced them. */
    record Sale(int step, Horizon horizon, Tally.Priced constant, Tally.Priced forecast) {}

    SessionMarks(TradingCalendar calendar, Session session) {
        this.session = session;
        long closeMicros = session.closeMicros();
        isRegular = calendar.tradingSecondsBetween(session.openMicros(), closeMicros)
                >= LEAST_FRESH_SHARE * calendar.tradingSecondsPerSession();
        timesMicros = LongStream.concat(
                        LongStream.iterate(
                                        session.openMicros(),
                                        time -> time < closeMicros,
                                        time -> TradingClock.after(calendar, time, 60 * STEP_MINUTES))
                                .skip(1),
                        LongStream.of(closeMicros))
                .toArray();
        logPrices = new double[timesMicros.length];
    }

    boolean isFilled() {
        return marked == timesMicros.length;
    }

    int nextStep() {
        return marked;
    }

    void mark(double logPrice, long spotMicros) {
        boolean isFresh = marked == 0 ? spotMicros >= session.openMicros() : spotMicros > timesMicros[marked - 1];
        fresh += isFresh ? 1 : 0;
        logPrices[marked++] = logPrice;
        hasStaleEnd |= !isFresh && (marked == 1 || isFilled());
    }

    boolean isWhole() {
        return isRegular && isFilled() && !hasStaleEnd && fresh >= LEAST_FRESH_SHARE * marked;
    }
}
