package io.kappa.pipeline.hedge;

import io.kappa.model.PsiHedge;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.HedgeSignal.Reason;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.price.Priced;
import io.kappa.pipeline.price.Secondary;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.ContractBytes;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows each position's psi-hedge, and signals the trades that open, adjust and close it. */
public final class HedgeStage implements StoredStage {
    /** The share by which a restated strike may have been rounded. */
    private static final double STRIKE_ROUNDING = 1e-3;

    private final double threshold;
    private final Consumer<HedgeSignal> signals;
    private final Map<String, Holding> holdings = new HashMap<>();
    private final ChangedParts changed = new ChangedParts();

    /**
     * A hedge as its last signal left it.
     *
     * @param psi the last usable psi, or 0 if there has been none
     * @param isStuck whether the secondary option was too weak to hedge with
     */
    private record Holding(Contract contract, Secondary secondary, double psi, boolean isStuck) {
        void save(ByteBuffer out) {
            ContractBytes.put(out, contract);
            StateBytes.putFlag(out.putDouble(psi), isStuck);
            StateBytes.putTime(out.putDouble(secondary.strike()), secondary.expiry());
            StateBytes.putText(out, Objects.requireNonNullElse(secondary.contractId(), ""));
        }

        double quantity() {
            return 0 - contract.position() * psi;
        }

        boolean isIn(Secondary wanted, Contract other) {
            return secondary.isSameOptionAs(wanted)
                    && contract.type() == other.type()
                    && contract.style() == other.style()
                    && contract.multiplier() == other.multiplier();
        }
    }

    public HedgeStage(PricingSettings settings, Consumer<HedgeSignal> signals) {
        this.signals = signals;
        this.threshold = settings.hedgeThreshold();
    }

    /** Returns the last signal that this brought, if any. A contract in doubt gets none until it ends. */
    public @Nullable HedgeSignal follow(Priced priced) {
        Contract contract = priced.contract();
        boolean isLive = priced.price().state() == ContractState.LIVE;
        Holding held = holdings.get(contract.id());
        if (isLive && (priced.isInDoubt() || (held == null && contract.position() == 0))) {
            return null;
        }
        Secondary wanted = isLive && contract.position() != 0
                ? priced.market().secondary(contract, held == null ? null : held.secondary())
                : null;
        HedgeSignal closing = null;
        if (held != null && (wanted == null || !held.isIn(wanted, contract))) {
            closing = close(held, priced);
            held = null;
        }
        return wanted == null ? closing : update(held, wanted, priced);
    }

    /** Gives a hedge the terms that a split has given its contract, and trades nothing. */
    public void restate(Contract after, double newUnitsPerOld) {
        Holding held = holdings.get(after.id());
        if (held == null) {
            return;
        }
        Secondary scaled = new Secondary(
                held.secondary().strike() / newUnitsPerOld,
                held.secondary().expiry(),
                held.secondary().contractId());
        Secondary named = Secondary.of(after);
        boolean isNamed = scaled.expiry().equals(named.expiry())
                && Math.abs(scaled.strike() / named.strike() - 1) < STRIKE_ROUNDING;
        // Where the multiplier has taken the split, the number of options stays.
        double options = Math.max(1, Math.rint(newUnitsPerOld * held.contract().multiplier() / after.multiplier()));
        double position =
                Math.max(-Contract.MAX_POSITION, Math.min(held.contract().position() * options, Contract.MAX_POSITION));
        hold(new Holding(after.withPosition(position), isNamed ? named : scaled, held.psi(), held.isStuck()));
    }

    /** Null for a contract with no hedge. */
    public @Nullable Secondary secondary(Contract contract) {
        Holding held = holdings.get(contract.id());
        return held == null ? null : held.secondary();
    }

    private void hold(Holding holding) {
        holdings.put(holding.contract().id(), holding);
        changed.put(holding.contract().id(), holding::save);
    }

    /** The secondary options that the signals so far add up to. */
    public double quantity(Contract contract) {
        Holding held = holdings.get(contract.id());
        return held == null ? 0 : held.quantity();
    }

    private HedgeSignal close(Holding held, Priced priced) {
        holdings.remove(held.contract().id());
        changed.delete(held.contract().id());
        Reason reason = priced.price().state() == ContractState.EXPIRED ? Reason.EXPIRY : Reason.UNWIND;
        PsiHedge hedge = priced.market().hedge(held.contract(), held.secondary());
        return signal(reason, priced.price(), hedge, new Holding(held.contract(), held.secondary(), 0, false), held);
    }

    private @Nullable HedgeSignal update(@Nullable Holding held, Secondary secondary, Priced priced) {
        PsiHedge hedge = priced.market().hedge(priced.contract(), secondary);
        double psi = hedge.psi().orElse(held == null ? 0 : held.psi());
        Holding wanted =
                new Holding(priced.contract(), secondary, psi, hedge.psi().isEmpty());
        Reason reason = reasonToSignal(held, wanted);
        if (reason == null) {
            if (held != null && !held.secondary().equals(secondary)) {
                hold(new Holding(held.contract(), secondary, held.psi(), held.isStuck()));
            }
            return null;
        }
        hold(wanted);
        return signal(reason, priced.price(), hedge, wanted, held);
    }

    private @Nullable Reason reasonToSignal(@Nullable Holding held, Holding wanted) {
        if (held == null) {
            return wanted.isStuck() ? Reason.UNHEDGEABLE : Reason.OPEN;
        }
        boolean isResized = held.contract().position() != wanted.contract().position();
        if (wanted.isStuck()) {
            return isResized || !held.isStuck() ? Reason.UNHEDGEABLE : null;
        }
        if (isResized) {
            return Reason.ADJUST;
        }
        double move = Math.abs(wanted.psi() - held.psi());
        return held.isStuck() || (move > 0 && move >= threshold) ? Reason.REBALANCE : null;
    }

    private HedgeSignal signal(
            Reason reason, OptionPrice price, PsiHedge hedge, Holding after, @Nullable Holding before) {
        double psiCost = after.psi() * hedge.secondaryPrice();
        HedgeSignal signal = new HedgeSignal(
                price.contractId(),
                price.underlying(),
                price.time(),
                reason,
                price.state() == ContractState.WITHDRAWN ? 0 : price.position(),
                price.spot(),
                after.isStuck() ? null : after.psi(),
                after.isStuck() ? null : price.price() - psiCost,
                price.delta(),
                after.secondary().strike(),
                after.secondary().expiry(),
                hedge.secondaryPrice(),
                after.isStuck() ? null : psiCost,
                hedge.deltaCost(),
                after.quantity(),
                after.quantity() - (before == null ? 0 : before.quantity()),
                price.provisional());
        signals.accept(signal);
        return signal;
    }

    @Override
    public Format format() {
        return new Format(5, "HEDGE", 3);
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String contractId, int version, ByteBuffer in) {
        Contract contract = (Contract) ContractBytes.read(version, in);
        double psi = in.getDouble();
        boolean isStuck = StateBytes.flag(in);
        // Earlier versions stored the secondary option as the contract's own hedgeStrike and hedgeExpiry.
        Secondary secondary = Secondary.of(contract);
        if (version >= 3) {
            double strike = in.getDouble();
            Instant expiry = Objects.requireNonNull(StateBytes.time(in));
            String listedId = StateBytes.text(in);
            secondary = new Secondary(strike, expiry, listedId.isEmpty() ? null : listedId);
        }
        holdings.put(contractId, new Holding(contract, secondary, psi, isStuck));
        changed.restored();
    }
}
