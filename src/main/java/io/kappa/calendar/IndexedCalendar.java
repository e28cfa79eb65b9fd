package io.kappa.calendar;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * A timetable with an index of its sessions. The index grows in blocks, outwards from an origin near the present, so a
 * run pays once for the years that it reaches. After that a query is two array look-ups.
 */
final class IndexedCalendar implements TradingCalendar {
    private static final long MICROS_PER_DAY = 24 * 60 * Micros.PER_MINUTE;

    /** Callers look a little past the ends of the accepted range, as for the session after the last. */
    private static final long MARGIN_MICROS = 3_660 * MICROS_PER_DAY;

    private static final long FIRST_DAY = Math.floorDiv(Micros.EARLIEST - 2 * MARGIN_MICROS, MICROS_PER_DAY);
    private static final int BLOCK_COUNT = blockNumberAt(Micros.LATEST + 2 * MARGIN_MICROS);
    private static final int ORIGIN = blockNumberAt(LocalDate.of(2025, 1, 1).toEpochDay() * MICROS_PER_DAY);

    private final String name;
    private final Timetable timetable;
    private final double tradingSecondsPerSession;
    private final String hoursFingerprint;
    private final AtomicReferenceArray<SessionBlock> blocks = new AtomicReferenceArray<>(BLOCK_COUNT);

    IndexedCalendar(String name, Timetable timetable) {
        this.name = name;
        this.timetable = timetable;
        this.tradingSecondsPerSession = timetable.latestWeek().tradingSecondsPerSession();
        this.hoursFingerprint = timetable.hoursFingerprint();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public ZoneId zone() {
        return timetable.zone();
    }

    @Override
    public Optional<Session> sessionOn(LocalDate date) {
        return timetable.sessionOn(date);
    }

    @Override
    public Session sessionAtOrAfter(long timeMicros) {
        return blockReaching(timeMicros).sessionAtOrAfter(timeMicros);
    }

    @Override
    public long tradingMicrosAt(long timeMicros) {
        return blockReaching(timeMicros).tradingMicrosAt(timeMicros);
    }

    @Override
    public int closesBetween(long fromMicros, long toMicros) {
        if (toMicros <= fromMicros) {
            return 0;
        }
        return blockReaching(toMicros).venueClosesBefore(toMicros)
                - blockReaching(fromMicros).venueClosesBefore(fromMicros);
    }

    @Override
    public double tradingSecondsPerSession() {
        return tradingSecondsPerSession;
    }

    @Override
    public double tradingSecondsPerYear() {
        return tradingSecondsPerSession * timetable.sessionsPerYear();
    }

    @Override
    public boolean knowsHolidaysOn(LocalDate date) {
        return timetable.holidays().areKnownOn(date);
    }

    @Override
    public String hoursFingerprint() {
        return hoursFingerprint;
    }

    @Override
    public String toString() {
        return name;
    }

    private SessionBlock blockReaching(long timeMicros) {
        if (timeMicros < Micros.EARLIEST - MARGIN_MICROS || timeMicros > Micros.LATEST + MARGIN_MICROS) {
            throw new IllegalArgumentException(
                    "time must lie between the years 1900 and 2200, was " + Micros.toInstant(timeMicros));
        }
        // West of Greenwich, a session may close on the UTC day after its date.
        int number = blockNumberAt(timeMicros - MICROS_PER_DAY);
        SessionBlock block = block(number);
        while (!block.reaches(timeMicros)) {
            block = block(++number);
        }
        return block;
    }

    /** Threads that race here build equal blocks, so it does not matter whose is kept. */
    private SessionBlock block(int number) {
        SessionBlock block = blocks.get(number);
        if (block == null) {
            block = build(number);
            blocks.set(number, block);
        }
        return block;
    }

    private SessionBlock build(int number) {
        LocalDate firstDate = LocalDate.ofEpochDay(FIRST_DAY + (long) number * SessionBlock.DAYS);
        if (number == ORIGIN) {
            return new SessionBlock(timetable, firstDate);
        }
        return number > ORIGIN
                ? SessionBlock.after(block(number - 1), timetable, firstDate)
                : SessionBlock.before(block(number + 1), timetable, firstDate);
    }

    private static int blockNumberAt(long timeMicros) {
        return (int) ((timeMicros - FIRST_DAY * MICROS_PER_DAY) / (SessionBlock.DAYS * MICROS_PER_DAY));
    }
}
