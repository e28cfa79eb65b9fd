package io.kappa.pipeline.hedge;

import io.kappa.model.PsiHedge;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.HedgeSignal.Reason;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.price.Priced;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.ContractBytes;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows each position's psi-hedge, and signals the trades that open, adjust and close it. */
public final class HedgeStage implements StoredStage {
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
    private record Holding(Contract contract, double psi, boolean isStuck) {
        void save(ByteBuffer out) {
            ContractBytes.put(out, contract);
            StateBytes.putFlag(out.putDouble(psi), isStuck);
        }

        double quantity() {
            return 0 - contract.position() * psi;
        }

        boolean isInSecondaryOf(Contract other) {
            return contract.type() == other.type()
                    && contract.secondaryStrike() == other.secondaryStrike()
                    && contract.secondaryExpiry().equals(other.secondaryExpiry());
        }
    }

    public HedgeStage(PricingSettings settings, Consumer<HedgeSignal> signals) {
        this.signals = signals;
        this.threshold = settings.hedgeThreshold();
    }

    /** Says whether that brought a signal. */
    @SuppressWarnings("ReferenceEquality") // A holding is replaced only with a signal.
    public boolean follow(Priced priced) {
        Contract contract = priced.contract();
        boolean wantsHedge = contract.position() != 0 && priced.price().state() == ContractState.LIVE;
        Holding before = holdings.get(contract.id());
        Holding held = before;
        if (held != null && !(wantsHedge && held.isInSecondaryOf(contract))) {
            close(held, priced);
            held = null;
        }
        if (wantsHedge) {
            update(held, priced);
        }
        return holdings.get(contract.id()) != before;
    }

    /** The secondary options that the signals so far add up to. */
    public double quantity(Contract contract) {
        Holding held = holdings.get(contract.id());
        return held == null ? 0 : held.quantity();
    }

    private void close(Holding held, Priced priced) {
        holdings.remove(held.contract().id());
        changed.delete(held.contract().id());
        Reason reason = priced.price().state() == ContractState.EXPIRED ? Reason.EXPIRY : Reason.UNWIND;
        PsiHedge hedge = priced.market().hedge(held.contract());
        signals.accept(signal(reason, priced.price(), hedge, new Holding(held.contract(), 0, false), held));
    }

    private void update(@Nullable Holding held, Priced priced) {
        PsiHedge hedge = priced.market().hedge(priced.contract());
        double psi = hedge.psi().orElse(held == null ? 0 : held.psi());
        Holding wanted = new Holding(priced.contract(), psi, hedge.psi().isEmpty());
        Reason reason = reasonToSignal(held, wanted);
        if (reason != null) {
            holdings.put(wanted.contract().id(), wanted);
            changed.put(wanted.contract().id(), wanted::save);
            signals.accept(signal(reason, priced.price(), hedge, wanted, held));
        }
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

    private static HedgeSignal signal(
            Reason reason, OptionPrice price, PsiHedge hedge, Holding after, @Nullable Holding before) {
        double psiCost = after.psi() * hedge.secondaryPrice();
        return new HedgeSignal(
                price.contractId(),
                price.underlying(),
                price.time(),
                reason,
                price.state() == ContractState.WITHDRAWN ? 0 : price.position(),
                price.spot(),
                after.isStuck() ? null : after.psi(),
                after.isStuck() ? null : price.price() - psiCost,
                price.delta(),
                after.contract().secondaryStrike(),
                after.contract().secondaryExpiry(),
                hedge.secondaryPrice(),
                after.isStuck() ? null : psiCost,
                hedge.deltaCost(),
                after.quantity(),
                after.quantity() - (before == null ? 0 : before.quantity()),
                price.provisional());
    }

    @Override
    public Format format() {
        return new Format(5, "HEDGE", 2);
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String contractId, int version, ByteBuffer in) {
        holdings.put(
                contractId,
                new Holding((Contract) ContractBytes.read(version, in), in.getDouble(), StateBytes.flag(in)));
        changed.restored();
    }
}
