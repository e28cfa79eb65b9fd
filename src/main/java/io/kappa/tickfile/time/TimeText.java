package io.kappa.tickfile.time;

import org.jspecify.annotations.Nullable;

/** The format of any date or clock that {@link TimeScanner} reads. Without an order, it refuses dates that read two ways. */
public record TimeText(@Nullable DayOrder dayOrder) implements TimeFormat {
    private static final ThreadLocal<TimeScanner> SCANNERS = ThreadLocal.withInitial(TimeScanner::new);

    @Override
    public boolean parse(char[] text, int start, int limit, Stamp stamp) {
        return SCANNERS.get().parse(text, start, limit, dayOrder, stamp);
    }
}
