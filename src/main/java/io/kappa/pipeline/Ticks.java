package io.kappa.pipeline;

/**
 * Consecutive ticks of one instrument. Stages pass on a whole batch at a time, which costs far less than a call for
 * each tick. How a feed is cut into batches never changes a result.
 */
public final class Ticks implements Input {
    private final long[] timesMicros;
    private final double[] prices;
    private final int offset;
    private final int size;
    private final boolean isConfirmed;

    private Ticks(long[] timesMicros, double[] prices, int offset, int size, boolean isConfirmed) {
        this.isConfirmed = isConfirmed;
        this.timesMicros = timesMicros;
        this.prices = prices;
        this.offset = offset;
        this.size = size;
    }

    public static Ticks of(long timeMicros, double price) {
        return new Ticks(new long[] {timeMicros}, new double[] {price}, 0, 1, false);
    }

    /**
     * A tick that is known to be right, such as an official close. It need not wait for later ticks to bear it out,
     * however far its time or its price lies from the last.
     */
    public static Ticks confirmed(long timeMicros, double price) {
        return new Ticks(new long[] {timeMicros}, new double[] {price}, 0, 1, true);
    }

    /** Wraps the arrays without copying them, so they must stay as they are until the instrument has taken them. */
    public static Ticks wrap(long[] timesMicros, double[] prices) {
        if (timesMicros.length != prices.length) {
            throw new IllegalArgumentException(
                    "there are " + timesMicros.length + " times but " + prices.length + " prices");
        }
        return new Ticks(timesMicros, prices, 0, prices.length, false);
    }

    public boolean isConfirmed() {
        return isConfirmed;
    }

    public int size() {
        return size;
    }

    public long timeMicros(int index) {
        return timesMicros[offset + index];
    }

    public double price(int index) {
        return prices[offset + index];
    }

    /** A view of the ticks from {@code from} up to, but not including, {@code to}. */
    public Ticks slice(int from, int to) {
        return from == 0 && to == size ? this : new Ticks(timesMicros, prices, offset + from, to - from, isConfirmed);
    }
}
