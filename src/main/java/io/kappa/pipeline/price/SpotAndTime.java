package io.kappa.pipeline.price;

/** An instrument's time, and its latest spot. Both times are {@link Long#MIN_VALUE} until there is a tick. */
record SpotAndTime(long timeMicros, long spotMicros, double spot) {
    boolean hasSpot() {
        return spotMicros != Long.MIN_VALUE;
    }
}
