package io.kappa.pipeline.hedge;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.state.ContractBytes;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;

/**
 * A hedge as its last signal left it.
 *
 * @param contract the hedged contract as it was then
 * @param psi the last usable psi, or 0 if there has been none
 * @param isStuck whether the instrument was too weak to hedge with
 */
record HeldHedge(Contract contract, HedgeInstrument instrument, double psi, boolean isStuck) {
    /** The options that are held, negative when short. */
    double quantity() {
        return quantityFor(contract, psi);
    }

    /** Subtracting from 0 gives 0.0 where a plain minus would publish -0.0. */
    static double quantityFor(Contract contract, double psi) {
        return 0 - contract.position() * psi;
    }

    /** Whether what is held is this instrument for that contract. */
    boolean isIn(HedgeInstrument wanted, Contract hedged) {
        return instrument.isSameOptionAs(wanted) && HedgeInstrument.canHedge(contract, hedged);
    }

    /** The same holding, as the clearing house restates it. */
    HeldHedge restated(TermsChange change) {
        Contract before = change.before();
        Contract after = change.after();
        double strike = change.restatement().strike(instrument.strike());
        boolean isNamed = instrument.expiry().equals(after.secondaryExpiry())
                && (instrument.contractId() == null || after.hedgeStrike() != null)
                && Checks.areRoundedAlike(strike, after.secondaryStrike());
        // A hedge that no longer suits its contract keeps the old one, so that the next signal unwinds it.
        Contract terms =
                HedgeInstrument.canHedge(contract, before) && after.style() == before.style() ? after : contract;
        return new HeldHedge(
                terms.withPosition(restatedPosition(change)),
                new HedgeInstrument(
                        isNamed ? after.secondaryStrike() : strike, instrument.expiry(), instrument.contractId()),
                psi,
                isStuck);
    }

    /** What the multiplier has not taken of a split, the number of options has. */
    private double restatedPosition(TermsChange change) {
        Contract before = change.before();
        Contract after = change.after();
        double newOptionsPerOld = change.restatement().newUnitsPerOld() * before.multiplier() / after.multiplier();
        if (contract.position() == before.position()
                && Checks.areNearlyEqual(contract.position() * newOptionsPerOld, after.position())) {
            return after.position();
        }
        double whole = Math.rint(newOptionsPerOld);
        double position =
                contract.position() * (Checks.areNearlyEqual(newOptionsPerOld, whole) ? whole : newOptionsPerOld);
        return Math.max(-Contract.MAX_POSITION, Math.min(position, Contract.MAX_POSITION));
    }

    void save(ByteBuffer out) {
        ContractBytes.put(out, contract);
        StateBytes.putFlag(out.putDouble(psi), isStuck);
        StateBytes.putTime(out.putDouble(instrument.strike()), instrument.expiry());
        StateBytes.putText(out, Objects.requireNonNullElse(instrument.contractId(), ""));
    }

    static HeldHedge read(int version, ByteBuffer in) {
        Contract contract = (Contract) ContractBytes.read(version, in);
        double psi = in.getDouble();
        boolean isStuck = StateBytes.flag(in);
        if (version < 3) {
            // Those versions stored the instrument as the contract's own hedgeStrike and hedgeExpiry.
            return new HeldHedge(contract, HedgeInstrument.namedBy(contract), psi, isStuck);
        }
        double strike = in.getDouble();
        Instant expiry = Objects.requireNonNull(StateBytes.time(in));
        String listedId = StateBytes.text(in);
        return new HeldHedge(
                contract, new HedgeInstrument(strike, expiry, listedId.isEmpty() ? null : listedId), psi, isStuck);
    }
}
