package io.kappa.pipeline;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code orders} topic: all that should be traded on one underlying now, given the fills up to
 * {@code lastFillId}. It replaces the record before it, and with no legs, nothing should be traded. A reader who trades to
 * each leg's {@code target} can never trade twice.
 *
 * @param sequence rises by 1 with each of the underlying's records
 * @param riskBefore the standard deviation of one session's gain, in money; null while it is not known
 * @param riskAfter the same once all legs are filled
 * @param spreadCost what the legs lose against the mids, in money
 * @param warnings why nothing, or less than usual, is ordered
 */
public record Orders(
        String underlying,
        Instant time,
        long sequence,
        @Nullable String lastFillId,
        @Nullable Double riskBefore,
        @Nullable Double riskAfter,
        double spreadCost,
        List<String> warnings,
        List<Leg> legs)
        implements Publication {
    /**
     * One trade.
     *
     * @param contractId null for the underlying
     * @param quantity the target less what is held, in whole lots; negative to sell
     * @param price the ask for a purchase and the bid for a sale, in money for one unit of the underlying
     * @param reason in words
     */
    public record Leg(
            @Nullable String contractId, double held, double target, double quantity, double price, String reason) {}
}
