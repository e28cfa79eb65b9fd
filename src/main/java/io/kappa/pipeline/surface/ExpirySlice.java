package io.kappa.pipeline.surface;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.surface.Mixture;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One expiry's fit, as of its own time and spot.
 *
 * @param parity null if no strike had both a call and a put
 */
public record ExpirySlice(
        Instant expiry,
        long fitMicros,
        double spot,
        @Nullable Parity parity,
        Mixture smile,
        Sample sample) {
    /**
     * What put-call parity gave.
     *
     * @param rate the one in use, which leans on the other expiries
     * @param ownRate what this expiry's quotes say alone
     * @param ownPrecision the inverse of that figure's variance; 0 if they say nothing
     */
    public record Parity(double forward, double rate, double ownRate, double ownPrecision) {}

    /**
     * The quotes behind a fit.
     *
     * @param current how many could be used, of the {@code listed} that the expiry had
     * @param lowestStrike with a bid, in units of the forward
     */
    public record Sample(int current, int listed, long newestMicros, double lowestStrike, double highestStrike) {}

    /** The smile is in units of the forward, so an action leaves it as it is. */
    ExpirySlice restated(Restatement units) {
        Parity restated = parity == null
                ? null
                : new Parity(units.strike(parity.forward), parity.rate, parity.ownRate, parity.ownPrecision);
        return new ExpirySlice(expiry, fitMicros, units.spot(spot), restated, smile, sample);
    }

    void write(ByteBuffer out) {
        out.putLong(Micros.of(expiry)).putLong(fitMicros).putDouble(spot);
        StateBytes.putFlag(out, parity != null);
        if (parity != null) {
            StateBytes.put(out, new double[] {parity.forward, parity.rate, parity.ownRate, parity.ownPrecision});
        }
        smile.write(out);
        out.putInt(sample.current).putInt(sample.listed).putLong(sample.newestMicros);
        out.putDouble(sample.lowestStrike).putDouble(sample.highestStrike);
    }

    static ExpirySlice read(ByteBuffer in) {
        return new ExpirySlice(
                Micros.toInstant(in.getLong()),
                in.getLong(),
                in.getDouble(),
                StateBytes.flag(in) ? new Parity(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble()) : null,
                Mixture.read(in),
                new Sample(in.getInt(), in.getInt(), in.getLong(), in.getDouble(), in.getDouble()));
    }
}
