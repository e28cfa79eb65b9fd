package io.kappa.tickfile.layout;

import io.kappa.tickfile.layout.TimeLayout.Extent;
import io.kappa.tickfile.table.Int96Clock;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimePart;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Mends what the timestamps of workbooks and Parquet files obscure: that they are mere dates, or lack a zone. */
final class TypedTimes {
    /** The day on which daylight saving starts. */
    private static final long SHORTEST_DAY_MICROS = 23 * Stamp.MICROS_PER_HOUR;

    /** Every zone's midnight falls on a quarter of an hour in UTC. */
    private static final long QUARTER_HOUR_MICROS = Stamp.MICROS_PER_HOUR / 4;

    private TypedTimes() {}

    static TimeLayout refine(Sample sample, TimeLayout time) {
        if (!sample.file().isTyped()) {
            return time;
        }
        TimeLayout zoned = sample.file()
                .int96Clock(time.columns().get(0))
                .map(clock -> withInt96Zone(time, clock))
                .orElse(time);
        if (time.columns().size() > 1 || time.extent() != Extent.DATE_AND_CLOCK) {
            return zoned;
        }
        if (allStamps(sample, time, stamp -> stamp.clockMicros() == 0 && !stamp.statesZone())) {
            TimePart date = TimePart.dateOf(time.part());
            return changed(time, date, Extent.DATE, " (each at its session's close)");
        }
        return isOneStampADay(sample, time) ? changed(zoned, time.part(), Extent.DAILY_STAMP, "") : zoned;
    }

    /** The summary must show the assumption, since release 1.1.0 took every such column for UTC. */
    private static TimeLayout withInt96Zone(TimeLayout time, Int96Clock clock) {
        if (clock == Int96Clock.UTC) {
            return changed(time, time.part(), time.extent(), " (INT96, in UTC by its writer)");
        }
        ZoneId presumed = clock == Int96Clock.UNSTATED ? ZoneOffset.UTC : time.titleZone();
        String note = " (INT96, whose zone --zone sets; up to kappa 1.1.0 it was always UTC)";
        return new TimeLayout(
                time.part(), time.extent(), time.columns(), time.headerZone(), presumed, time.description() + note);
    }

    private static boolean isOneStampADay(Sample sample, TimeLayout time) {
        NavigableSet<Long> seen = new TreeSet<>();
        return allStamps(sample, time, stamp -> {
            long micros = stamp.localMicros();
            seen.add(micros);
            return micros % QUARTER_HOUR_MICROS == 0
                    && seen.subSet(micros - SHORTEST_DAY_MICROS, false, micros + SHORTEST_DAY_MICROS, false)
                                    .size()
                            == 1;
        });
    }

    /** Goes through the whole file if need be, as one of many symbols may open with a thousand rows at midnight. */
    private static boolean allStamps(Sample sample, TimeLayout time, Predicate<Stamp> test) {
        Stamp stamp = new Stamp();
        Predicate<Row> fails = row -> time.read(row, stamp) && !test.test(stamp);
        return sample.rows().stream().noneMatch(fails)
                && sample.search(row -> Optional.of(row).filter(fails)).isEmpty();
    }

    private static TimeLayout changed(TimeLayout time, TimePart part, Extent extent, String note) {
        return new TimeLayout(
                part, extent, time.columns(), time.headerZone(), time.titleZone(), time.description() + note);
    }
}
