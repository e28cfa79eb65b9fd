package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import java.nio.ByteBuffer;

/**
 * Learns how far an instrument's price usually moves, as a fraction of it: from one change to the next, and in a
 * minute. Neither follows from the other, as bid-ask bounce inflates the first and correlation shrinks it.
 */
final class UsualMoves {
    // The first few moves say little, so the usual move has a floor: FIRST_ASSUMED_MOVE until FIRST_MOVES have been
    // seen, and then ASSUMED_MOVE until FEW_MOVES have.
    private static final double FIRST_ASSUMED_MOVE = 0.002;
    private static final int FIRST_MOVES = 4;
    private static final double ASSUMED_MOVE = 0.0005;
    private static final int FEW_MOVES = 16;

    private static final int MOVES_REMEMBERED = 64;
    private static final double MINUTE_LEARNING_RATE = 1.0 / 32;

    private double perChange;
    private int changesSeen;
    private double perRootMinute;
    private long minuteStartMicros;
    private double minuteStartPrice;

    /** The size of a move in either direction, as a fraction of the lower price. */
    static double between(double price, double otherPrice) {
        return price > otherPrice ? price / otherPrice - 1 : otherPrice / price - 1;
    }

    /**
     * The mean size of a change. Repeated prices are left out, so that one step of a coarse price is no jump, however
     * long it stood still.
     */
    double perChange() {
        if (changesSeen >= FEW_MOVES) {
            return perChange;
        }
        return Math.max(perChange, changesSeen < FIRST_MOVES ? FIRST_ASSUMED_MOVE : ASSUMED_MOVE);
    }

    double over(double tradingSeconds) {
        return Math.max(perChange(), perRootMinute * Math.sqrt(tradingSeconds / 60));
    }

    void learnChange(double move) {
        if (changesSeen < MOVES_REMEMBERED) {
            perChange += (move - perChange) / ++changesSeen;
        } else {
            perChange += (move - perChange) * (1.0 / MOVES_REMEMBERED);
        }
    }

    void learnPrice(long timeMicros, double price) {
        long elapsedMicros = timeMicros - minuteStartMicros;
        if (elapsedMicros >= Micros.PER_MINUTE) {
            double move = between(price, minuteStartPrice) / Math.sqrt((double) elapsedMicros / Micros.PER_MINUTE);
            perRootMinute += perRootMinute == 0 ? move : MINUTE_LEARNING_RATE * (move - perRootMinute);
            startMinute(timeMicros, price);
        }
    }

    void startMinute(long timeMicros, double price) {
        minuteStartMicros = timeMicros;
        minuteStartPrice = price;
    }

    void save(ByteBuffer out) {
        out.putDouble(perChange).put((byte) changesSeen).putDouble(perRootMinute);
        out.putLong(minuteStartMicros).putDouble(minuteStartPrice);
    }

    void restore(ByteBuffer in) {
        perChange = in.getDouble();
        changesSeen = in.get();
        perRootMinute = in.getDouble();
        minuteStartMicros = in.getLong();
        minuteStartPrice = in.getDouble();
    }
}
