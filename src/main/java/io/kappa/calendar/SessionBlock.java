package io.kappa.calendar;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The trading periods of a run of dates, indexed by time, with running totals. Immutable. */
final class SessionBlock {
    static final int DAYS = 256;

    /** The index has an entry for every 19 hours or so, which a shift finds. */
    private static final int ENTRY_SHIFT = 36;

    private final Session[] sessions;
    private final long[] opens;
    private final long[] closes;

    /** From the first close on: the first period that closes at or after each entry's start. */
    private final int[] index;

    // Totals before each period; the extra last element is the total after the block.
    private final long[] tradingMicros;
    private final int[] venueCloses;

    /** A block whose totals start where the given block's end. */
    static SessionBlock after(SessionBlock earlier, Timetable timetable, LocalDate firstDate) {
        SessionBlock block = new SessionBlock(timetable, firstDate);
        block.shift(earlier.tradingMicros[earlier.size()], earlier.venueCloses[earlier.size()]);
        return block;
    }

    /** A block whose totals end where the given block's start. */
    static SessionBlock before(SessionBlock later, Timetable timetable, LocalDate firstDate) {
        SessionBlock block = new SessionBlock(timetable, firstDate);
        block.shift(
                later.tradingMicros[0] - block.tradingMicros[block.size()],
                later.venueCloses[0] - block.venueCloses[block.size()]);
        return block;
    }

    /** A block whose totals start at zero. */
    SessionBlock(Timetable timetable, LocalDate firstDate) {
        List<Session> days = new ArrayList<>(DAYS);
        for (int day = 0; day < DAYS; day++) {
            timetable.sessionOn(firstDate.plusDays(day)).ifPresent(days::add);
        }
        int size = days.stream().mapToInt(day -> day.periods().size()).sum();
        sessions = new Session[size];
        opens = new long[size];
        closes = new long[size];
        tradingMicros = new long[size + 1];
        venueCloses = new int[size + 1];
        fill(days, timetable.sessionOn(firstDate.plusDays(DAYS)));
        index = new int[size == 0 ? 0 : entryOf(closes[size - 1]) + 1];
        for (int entry = 1; entry < index.length; entry++) {
            index[entry] = periodFrom(index[entry - 1], closes[0] + ((long) entry << ENTRY_SHIFT));
        }
    }

    private void fill(List<Session> days, Optional<Session> dayAfter) {
        int i = 0;
        for (int day = 0; day < days.size(); day++) {
            Session session = days.get(day);
            for (TradingPeriod period : session.periods()) {
                sessions[i] = session;
                opens[i] = period.openMicros();
                closes[i] = period.closeMicros();
                tradingMicros[i + 1] = tradingMicros[i] + closes[i] - opens[i];
                venueCloses[i + 1] = venueCloses[i];
                i++;
            }
            Optional<Session> next = day + 1 < days.size() ? Optional.of(days.get(day + 1)) : dayAfter;
            if (next.isEmpty() || next.get().openMicros() > session.closeMicros()) {
                venueCloses[i]++;
            }
        }
    }

    private void shift(long micros, int closeCount) {
        Arrays.setAll(tradingMicros, i -> tradingMicros[i] + micros);
        Arrays.setAll(venueCloses, i -> venueCloses[i] + closeCount);
    }

    /** Whether a period here closes at or after this time. The queries below require that one does. */
    boolean reaches(long timeMicros) {
        return size() > 0 && closes[size() - 1] >= timeMicros;
    }

    Session sessionAtOrAfter(long timeMicros) {
        return sessions[periodAtOrAfter(timeMicros)];
    }

    long tradingMicrosAt(long timeMicros) {
        int period = periodAtOrAfter(timeMicros);
        return tradingMicros[period] + Math.max(0, timeMicros - opens[period]);
    }

    int venueClosesBefore(long timeMicros) {
        return venueCloses[periodAtOrAfter(timeMicros)];
    }

    private int periodAtOrAfter(long timeMicros) {
        return periodFrom(index[entryOf(timeMicros)], timeMicros);
    }

    private int entryOf(long timeMicros) {
        return (int) (Math.max(0, timeMicros - closes[0]) >> ENTRY_SHIFT);
    }

    private int periodFrom(int first, long timeMicros) {
        int period = first;
        while (closes[period] < timeMicros) {
            period++;
        }
        return period;
    }

    private int size() {
        return closes.length;
    }
}
