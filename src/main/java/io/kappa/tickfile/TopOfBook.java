package io.kappa.tickfile;

import io.kappa.tickfile.Instruments.Instrument;
import io.kappa.tickfile.time.Stamp;

/** One symbol's bid and ask as they stand, when updates may bring one side at a time. */
public final class TopOfBook {
    /** After a silence this long, the other side is yesterday's. */
    private static final long STALE_MICROS = 4 * Stamp.MICROS_PER_HOUR;

    /** Halving two decimal prices leaves binary noise, which rounding to this many parts removes. */
    private static final double DECIMAL_PARTS = 1e10;

    final Instrument instrument;
    private double bid;
    private double ask;
    private long timeMicros;

    TopOfBook(Instrument instrument) {
        this.instrument = instrument;
    }

    /** A side that the update leaves as it was is 0. */
    void update(long nowMicros, double newBid, double newAsk) {
        boolean isStale = nowMicros - timeMicros > STALE_MICROS;
        timeMicros = nowMicros;
        bid = newBid > 0 || isStale ? newBid : bid;
        ask = newAsk > 0 || isStale ? newAsk : ask;
    }

    boolean hasBothSides() {
        return bid > 0 && ask > 0;
    }

    double mid() {
        return mid(bid, ask);
    }

    /** Halfway between the two, without the binary noise that halving leaves. */
    public static double mid(double bid, double ask) {
        double mid = bid + (ask - bid) / 2;
        double rounded = Math.rint(mid * DECIMAL_PARTS) / DECIMAL_PARTS;
        return Math.abs(rounded - mid) <= 2 * Math.ulp(mid) ? rounded : mid;
    }
}
