package io.kappa.score;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.engine.Observation;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.forecast.VarianceCurve;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Sells a straddle and strangles for each {@link Horizon} every half hour, at the variances that the engine then prices with, and
 * compares them with the returns that follow. One symbol. Not thread-safe.
 */
public final class Scorer {
    private static final int WARM_UP_SESSIONS = 20;

    private final String symbol;
    private final TradingCalendar calendar;
    private final List<SessionMarks> sessions = new ArrayList<>();
    private @Nullable Observation known;

    /** {@code minutesAfterOpen} is 0 for all times of day together. */
    private record Cell(Horizon horizon, int minutesAfterOpen) {}

    private record Tallies(Tally constant, Tally forecast) {}

    public Scorer(String symbol, TradingCalendar calendar) {
        this.symbol = symbol;
        this.calendar = calendar;
    }

    public void add(Observation observation) {
        long timeMicros = observation.timeMicros();
        markThrough(timeMicros - 1);
        known = observation;
        Session session = calendar.sessionAtOrAfter(known.spotMicros());
        if (sessions.isEmpty() || !last().session.equals(session)) {
            sessions.add(new SessionMarks(calendar, session));
        }
        markThrough(timeMicros);
    }

    private void markThrough(long timeMicros) {
        while (known != null && !last().isFilled() && last().timesMicros[last().nextStep()] <= timeMicros) {
            int step = last().nextStep();
            // A calibration that came long after the open must not be used for the steps before it.
            boolean wasKnown = known.spotMicros() <= last().timesMicros[step];
            last().mark(Math.log(known.spot()), wasKnown ? known.spotMicros() : Long.MIN_VALUE);
            boolean sells = step % SessionMarks.STEPS_PER_SALE == 0
                    && step + SessionMarks.STEPS_PER_SALE < last().timesMicros.length;
            if (wasKnown && sells && known.forecast() != null) {
                sell(step, known.spotMicros(), known.forecast());
            }
        }
    }

    private void sell(int step, long spotMicros, VarianceCurve forecast) {
        long[] times = last().timesMicros;
        for (Horizon horizon : Horizon.values()) {
            long expiryMicros = times[endStep(last(), step, horizon)];
            for (int ahead = 0; ahead < horizon.sessionsAhead(); ahead++) {
                expiryMicros = calendar.sessionAtOrAfter(expiryMicros + 1).closeMicros();
            }
            last().sales
                    .add(new SessionMarks.Sale(
                            step,
                            horizon,
                            Tally.Priced.by(forecast.constant(), times[step], spotMicros, expiryMicros),
                            Tally.Priced.by(forecast, times[step], spotMicros, expiryMicros)));
        }
    }

    private static int endStep(SessionMarks marks, int step, Horizon horizon) {
        return horizon == Horizon.THIRTY_MINUTES ? step + SessionMarks.STEPS_PER_SALE : marks.timesMicros.length - 1;
    }

    /** Call it after the last observation. */
    public ScoreCard card() {
        markThrough(Long.MAX_VALUE);
        int warmUp = Math.min(WARM_UP_SESSIONS, (sessions.size() + 1) / 2);
        Map<Cell, Tallies> cells =
                new TreeMap<>(Comparator.comparing(Cell::horizon).thenComparingInt(Cell::minutesAfterOpen));
        int scored = 0;
        for (int index = warmUp; index < sessions.size(); index++) {
            scored +=
                    sessions.get(index).isWhole() && !sessions.get(index).sales.isEmpty() ? 1 : 0;
            for (SessionMarks.Sale sale : sessions.get(index).sales) {
                if (isWholeFrom(index, sale.horizon().sessionsAhead())) {
                    settle(index, sale, cells);
                }
            }
        }
        List<ScoreCard.Row> rows = new ArrayList<>();
        cells.forEach((cell, both) -> rows.add(new ScoreCard.Row(
                both.constant().score(symbol, Score.CONSTANT, cell.horizon(), cell.minutesAfterOpen()),
                both.forecast().score(symbol, Score.FORECAST, cell.horizon(), cell.minutesAfterOpen()))));
        return new ScoreCard(symbol, warmUp, scored, rows);
    }

    private boolean isWholeFrom(int index, int sessionsAhead) {
        if (index >= sessions.size() || !sessions.get(index).isWhole()) {
            return false;
        }
        return sessionsAhead == 0
                || (isWholeFrom(index + 1, sessionsAhead - 1)
                        && calendar.sessionAtOrAfter(sessions.get(index).session.closeMicros() + 1)
                                .equals(sessions.get(index + 1).session));
    }

    private void settle(int index, SessionMarks.Sale sale, Map<Cell, Tallies> cells) {
        double start = sessions.get(index).logPrices[sale.step()];
        double logPrice = start;
        double realised = 0;
        for (int ahead = 0; ahead <= sale.horizon().sessionsAhead(); ahead++) {
            SessionMarks marks = sessions.get(index + ahead);
            for (int step = ahead == 0 ? sale.step() + 1 : 0;
                    step <= endStep(marks, sale.step(), sale.horizon());
                    step++) {
                double logReturn = marks.logPrices[step] - logPrice;
                if (Checks.looksRestated(logReturn)) {
                    return;
                }
                realised += logReturn * logReturn;
                logPrice = marks.logPrices[step];
            }
        }

        for (int minutes : new int[] {0, (sale.step() + 1) * SessionMarks.STEP_MINUTES}) {
            Tallies both = cells.computeIfAbsent(
                    new Cell(sale.horizon(), minutes), cell -> new Tallies(new Tally(), new Tally()));
            both.constant().add(sale.constant(), realised, logPrice - start);
            both.forecast().add(sale.forecast(), realised, logPrice - start);
        }
    }

    private SessionMarks last() {
        return sessions.get(sessions.size() - 1);
    }
}
