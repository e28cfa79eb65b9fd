package io.kappa.tickfile.time;

import io.kappa.calendar.Micros;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Turns one series of stamps into instants. It looks a zone's rules up only when the clocks change, and tells the two
 * passes through a repeated hour apart by where the series steps back. Not thread-safe.
 */
public final class WallClock {
    /** A step back of up to this much is a feed's ordinary disorder. */
    private static final long DISORDER_MICROS = Micros.PER_MINUTE;

    private final ZoneId defaultZone;
    private final boolean isZoneStated;
    private final int direction;
    private ZoneId zone;
    private long steadyFromMicros;
    private long steadyToMicros;
    private long steadyOffsetMicros;
    private long lastMicros;
    private long lastStepMicros;
    private String checkedAbbreviation = "";

    /** Times that state no zone are in the one that the user or the file has stated, or else in the usual one. */
    public WallClock(@Nullable ZoneId stated, ZoneId usual, boolean newestFirst) {
        defaultZone = stated != null ? stated : usual;
        isZoneStated = stated != null;
        zone = defaultZone;
        direction = newestFirst ? -1 : 1;
    }

    public ZoneId defaultZone() {
        return defaultZone;
    }

    /**
     * The instant of the next stamp in the series.
     *
     * @throws IllegalArgumentException if the zone has no such time; its message continues a sentence about the time
     */
    public long toMicros(Stamp stamp) {
        long localMicros = stamp.localMicros();
        if (stamp.offsetSeconds != Stamp.NO_OFFSET) {
            return localMicros - stamp.offsetSeconds * Micros.PER_SECOND;
        }
        if (stamp.vagueZone != null && !stamp.vagueZone.equals(checkedAbbreviation)) {
            requireDefaultZoneIs(stamp.vagueZone);
        }
        ZoneId stated = stamp.winterOf != null && isSummer(stamp, stamp.winterOf)
                ? defaultZone
                : Objects.requireNonNullElse(stamp.zone, defaultZone);
        boolean steady = localMicros >= steadyFromMicros && localMicros < steadyToMicros && stated.equals(zone);
        long timeMicros = steady ? localMicros - steadyOffsetMicros : lookUp(localMicros, stated);
        lastStepMicros = timeMicros - lastMicros;
        lastMicros = timeMicros;
        return timeMicros;
    }

    private boolean isSummer(Stamp stamp, ZoneId region) {
        List<ZoneOffset> offsets = region.getRules()
                .getValidOffsets(LocalDateTime.ofInstant(Micros.toInstant(stamp.localMicros()), ZoneOffset.UTC));
        boolean isSummer = offsets.size() == 1 && !offsets.get(0).equals(stamp.zone);
        if (isSummer && !isZoneStated) {
            throw new IllegalArgumentException(
                    "names a winter time in summer; add --zone " + region + " if it is the local clock's, or --zone "
                            + stamp.zone + " if the file keeps winter time all year");
        }
        return isSummer;
    }

    private void requireDefaultZoneIs(String abbreviation) {
        if (!TimeZone.getTimeZone(defaultZone)
                .getDisplayName(false, TimeZone.SHORT, Locale.US)
                .equals(abbreviation)) {
            throw new IllegalArgumentException(
                    "is in " + abbreviation + ", which is short for several zones; name the right one with --zone");
        }
        checkedAbbreviation = abbreviation;
    }

    private long lookUp(long localMicros, ZoneId stated) {
        ZoneRules rules = stated.getRules();
        LocalDateTime local = LocalDateTime.ofInstant(Micros.toInstant(localMicros), ZoneOffset.UTC);
        ZoneOffsetTransition change = rules.getTransition(local);
        if (change != null && change.isGap()) {
            throw new IllegalArgumentException("does not exist in " + stated
                    + ", where the clocks went forward then; if the file keeps another zone, name it with --zone");
        }
        if (change != null) {
            return inRepeatedHour(localMicros, change);
        }
        ZoneOffset offset = rules.getOffset(local);
        Instant instant = local.toInstant(offset);
        ZoneOffsetTransition previous = rules.previousTransition(instant.plusNanos(1));
        ZoneOffsetTransition next = rules.nextTransition(instant);
        zone = stated;
        steadyOffsetMicros = micros(offset);
        steadyFromMicros = previous == null ? Long.MIN_VALUE : Math.max(before(previous), after(previous));
        steadyToMicros = next == null ? Long.MAX_VALUE : Math.min(before(next), after(next));
        return localMicros - steadyOffsetMicros;
    }

    private long inRepeatedHour(long localMicros, ZoneOffsetTransition change) {
        long early = localMicros - micros(change.getOffsetBefore());
        long late = localMicros - micros(change.getOffsetAfter());
        long firstPass = direction > 0 ? early : late;
        long changeMicros = Micros.of(change.getInstant());
        boolean lastWasNear = Math.abs(lastMicros - changeMicros) <= 2 * (late - early);
        boolean alreadyPast = (lastMicros >= changeMicros) == (direction > 0);
        boolean stepsBack = direction * (lastMicros - firstPass) > DISORDER_MICROS;
        boolean hourlyBarRepeats = firstPass == lastMicros && direction * lastStepMicros == late - early;
        if (lastWasNear && (alreadyPast || stepsBack || hourlyBarRepeats)) {
            return direction > 0 ? late : early;
        }
        return firstPass;
    }

    /** What the clock shows just before the change. */
    private static long before(ZoneOffsetTransition change) {
        return Micros.of(change.getInstant()) + micros(change.getOffsetBefore());
    }

    private static long after(ZoneOffsetTransition change) {
        return Micros.of(change.getInstant()) + micros(change.getOffsetAfter());
    }

    private static long micros(ZoneOffset offset) {
        return offset.getTotalSeconds() * Micros.PER_SECOND;
    }
}
