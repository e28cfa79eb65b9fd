package io.kappa.pipeline.fields;

/**
 * An instrument's time, and its latest spot. A clock record can take the time past the spot's.
 *
 * @param spotMicros when the spot ticked
 */
public record SpotAndTime(long timeMicros, long spotMicros, double spot) {
    /** Before the first tick. */
    public static final SpotAndTime NOT_YET = new SpotAndTime(Long.MIN_VALUE, Long.MIN_VALUE, 0);

    public boolean hasSpot() {
        return spotMicros != Long.MIN_VALUE;
    }
}
