package io.kappa.tickfile.time;

import io.kappa.calendar.Micros;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** A time as a row writes it: a date, a clock and a zone, of which any may be missing. It is reused from row to row. */
public final class Stamp {
    public static final long MICROS_PER_HOUR = 60 * Micros.PER_MINUTE;
    public static final long MICROS_PER_DAY = 24 * MICROS_PER_HOUR;

    static final int NO_OFFSET = Integer.MIN_VALUE;

    long epochDay;
    long clockMicros;
    int offsetSeconds = NO_OFFSET;

    @Nullable
    ZoneId zone;

    /** An abbreviation such as CST, which means different zones in different lands. */
    @Nullable
    String vagueZone;

    /** Where a name such as EST is that of the winter time, and is often written in summer too. */
    @Nullable
    ZoneId winterOf;

    private boolean hasDate;
    private boolean hasClock;
    private int lastDateDigits = -1;
    private long lastEpochDay;

    public void clear() {
        hasDate = false;
        hasClock = false;
        clockMicros = 0;
        offsetSeconds = NO_OFFSET;
        zone = null;
        vagueZone = null;
        winterOf = null;
    }

    public boolean hasDate() {
        return hasDate;
    }

    public boolean hasClock() {
        return hasClock;
    }

    public boolean statesZone() {
        return offsetSeconds != NO_OFFSET || zone != null;
    }

    public LocalDate date() {
        return LocalDate.ofEpochDay(epochDay);
    }

    public long clockMicros() {
        return clockMicros;
    }

    /** The date and the clock as microseconds since 1970, as if the zone were UTC. */
    public long localMicros() {
        return epochDay * MICROS_PER_DAY + clockMicros;
    }

    public void addDays(long days) {
        epochDay += days;
    }

    void setEpochDay(long epochDay) {
        this.epochDay = epochDay;
        hasDate = true;
    }

    /** Returns false if there is no such date, or if it lies in no plausible century. */
    boolean setDate(int year, int month, int day) {
        if (year < 1800 || year > 2300 || month < 1 || month > 12 || day < 1 || day > 31) {
            return false;
        }
        int digits = (year * 100 + month) * 100 + day;
        if (digits != lastDateDigits) {
            if (day > Month.of(month).length(Year.isLeap(year))) {
                return false;
            }
            lastEpochDay = LocalDate.of(year, month, day).toEpochDay();
            lastDateDigits = digits;
        }
        setEpochDay(lastEpochDay);
        return true;
    }

    void setClock(long clockMicros) {
        this.clockMicros = clockMicros;
        hasClock = true;
    }

    /** Returns false if no clock shows this. It admits 24:00:00, and the leap second at the end of an hour. */
    boolean setClock(long hour, long minute, long second, long micros) {
        if (hour < 0 || hour > 24 || minute < 0 || minute > 59 || second < 0 || second > (minute == 59 ? 60 : 59)) {
            return false;
        }
        setClock(((hour * 60 + minute) * 60 + second) * Micros.PER_SECOND + micros);
        return hour < 24 || clockMicros == MICROS_PER_DAY;
    }

    void setInstant(long timeMicros) {
        setEpochDay(Math.floorDiv(timeMicros, MICROS_PER_DAY));
        setClock(Math.floorMod(timeMicros, MICROS_PER_DAY));
        offsetSeconds = 0;
    }
}
