package io.kappa.streams.topology;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Calibration;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/**
 * What monitoring shows of one instrument's calibration. It is stored, so that a worker which takes the instrument over
 * can show it before the next fit, which may be a weekend away.
 *
 * @param status that of the latest fit
 * @param sigma the annual sigma of the last usable fit, and {@code tauSeconds} its tau; both are NaN until there is one
 */
public record FitSummary(CalibrationStatus status, double sigma, double tauSeconds) {
    static final FitSummary NONE = new FitSummary(CalibrationStatus.WARMING_UP, Double.NaN, Double.NaN);

    private static final byte VERSION = 1;

    /** A status is stored as its place in this list. */
    private static final List<CalibrationStatus> STORED_STATUSES = List.of(
            CalibrationStatus.WARMING_UP,
            CalibrationStatus.CORRELATED,
            CalibrationStatus.UNCORRELATED,
            CalibrationStatus.UNUSABLE);

    public boolean hasUsableFit() {
        return !Double.isNaN(sigma);
    }

    /** A fit that cannot be used changes only the status, since prices go on with the last one that could. */
    FitSummary after(Calibration fit) {
        return fit.status().isUsable()
                ? new FitSummary(
                        fit.status(), Objects.requireNonNull(fit.sigma()), Objects.requireNonNull(fit.tauSeconds()))
                : new FitSummary(fit.status(), sigma, tauSeconds);
    }

    byte[] toBytes() {
        return ByteBuffer.allocate(2 + 2 * Double.BYTES)
                .put(VERSION)
                .put((byte) STORED_STATUSES.indexOf(status))
                .putDouble(sigma)
                .putDouble(tauSeconds)
                .array();
    }

    static FitSummary fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).position(1);
        return new FitSummary(STORED_STATUSES.get(in.get()), in.getDouble(), in.getDouble());
    }
}
