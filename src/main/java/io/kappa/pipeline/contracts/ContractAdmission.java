package io.kappa.pipeline.contracts;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.fields.RejectSink;
import java.time.Instant;

/** Checks each contract or withdrawal that arrives, and keeps it waiting if its time has not come. */
public final class ContractAdmission {
    private static final long AT_ONCE = Long.MIN_VALUE;

    private final String symbol;
    private final ContractRegistry registry;
    private final RejectSink rejects;

    /**
     * What came of a record.
     *
     * @param isDue whether it is to be applied now; if not, it waits or was rejected
     * @param cancelledOthers whether it took the place of changes that were waiting
     */
    public record Outcome(boolean isDue, boolean cancelledOthers) {}

    public ContractAdmission(String symbol, ContractRegistry registry, RejectSink rejects) {
        this.symbol = symbol;
        this.registry = registry;
        this.rejects = rejects;
    }

    public Outcome admit(ContractChange change, long nowMicros) {
        if (!isAcceptable(change, nowMicros)) {
            return new Outcome(false, false);
        }
        boolean waits = effectiveMicros(change) > nowMicros;
        // A later record wins from its time on, also over those that still wait.
        boolean cancelledOthers = registry.cancelWaiting(change.id(), waits ? effectiveMicros(change) : AT_ONCE);
        if (waits) {
            registry.postpone(change);
        } else if (change instanceof Withdrawal && !cancelledOthers && !registry.isLive(change.id())) {
            reject(RejectReason.UNKNOWN_CONTRACT, change, "is not live, so it cannot be withdrawn. Check its id.");
        }
        return new Outcome(!waits, cancelledOthers);
    }

    private boolean isAcceptable(ContractChange change, long nowMicros) {
        if (!change.underlying().equals(symbol)) {
            String cause = "is on " + change.underlying() + ", but was given to the instrument " + symbol
                    + ". Give it to its own underlying's instrument.";
            reject(RejectReason.INVALID_CONTRACT, change, cause);
            return false;
        }
        if (!(change instanceof Contract contract)) {
            return true;
        }
        if (Micros.of(contract.expiry()) <= nowMicros) {
            rejectExpired(contract);
            return false;
        }
        try {
            requireHedgeable(contract);
            return true;
        } catch (IllegalArgumentException e) {
            reject(
                    RejectReason.INVALID_CONTRACT,
                    change,
                    "cannot be hedged: " + e.getMessage() + ". Check its strike.");
            return false;
        }
    }

    /** A position needs a secondary option, whose strike has the same limits as any other. */
    static Contract requireHedgeable(Contract contract) {
        if (contract.position() != 0) {
            Checks.requirePositive("the secondary option's strike", contract.secondaryStrike());
        }
        return contract;
    }

    /** Whether the change would replace or remove something, and so not add to what is kept. */
    public boolean makesRoomFor(ContractChange change, long nowMicros) {
        return effectiveMicros(change) > nowMicros
                ? registry.isWaiting(change)
                : change instanceof Withdrawal || registry.isLive(change.id());
    }

    /** For a contract that had expired on arrival, or before its underlying's first tick. */
    public void rejectExpired(Contract contract) {
        String cause = "expired at " + contract.expiry() + ", before it could be priced. Check its expiry.";
        reject(RejectReason.EXPIRED_CONTRACT, contract, cause);
    }

    private void reject(RejectReason reason, ContractChange change, String cause) {
        rejects.reject(reason, "Contract \"" + change.id() + "\" " + cause);
    }

    private static long effectiveMicros(ContractChange change) {
        Instant effectiveFrom = change.effectiveFrom();
        return effectiveFrom == null ? AT_ONCE : Micros.of(effectiveFrom);
    }
}
