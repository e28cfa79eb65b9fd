package io.kappa.pipeline.hedge;

import io.kappa.model.PsiHedge;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.HedgeSignal.Reason;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.price.HedgeInstrument;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.Restatement;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.ContractBytes;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows each position's psi-hedge, and signals the trades that open, adjust and close it. */
public final class HedgeStage implements StoredStage {
    private final double threshold;
    private final Consumer<HedgeSignal> signals;
    private final Map<String, Holding> holdings = new HashMap<>();

    /** The ids of the holdings that have just been restated. Each is announced before the input's work ends. */
    private final Set<String> unannounced = new TreeSet<>();

    private final ChangedParts changed = new ChangedParts();

    /**
     * A hedge as its last signal left it.
     *
     * @param psi the last usable psi, or 0 if there has been none
     * @param isStuck whether the secondary option was too weak to hedge with
     */
    private record Holding(Contract contract, HedgeInstrument secondary, double psi, boolean isStuck) {
        void save(ByteBuffer out) {
            ContractBytes.put(out, contract);
            StateBytes.putFlag(out.putDouble(psi), isStuck);
            StateBytes.putTime(out.putDouble(secondary.strike()), secondary.expiry());
            StateBytes.putText(out, Objects.requireNonNullElse(secondary.contractId(), ""));
        }

        double quantity() {
            return 0 - contract.position() * psi;
        }

        boolean isIn(HedgeInstrument wanted, Contract other) {
            return secondary.isSameOptionAs(wanted)
                    && contract.type() == other.type()
                    && contract.style() == other.style()
                    && Checks.areNearlyEqual(contract.multiplier(), other.multiplier());
        }
    }

    public HedgeStage(PricingSettings settings, Consumer<HedgeSignal> signals) {
        this.signals = signals;
        this.threshold = settings.hedgeThreshold();
    }

    /** Returns the last signal that this brought, if any. A contract in doubt gets none until it ends. */
    public @Nullable HedgeSignal follow(PricedContract priced) {
        Contract contract = priced.contract();
        boolean isLive = priced.price().state() == ContractState.LIVE;
        Holding held = holdings.get(contract.id());
        if (isLive && (priced.isInDoubt() || (held == null && contract.position() == 0))) {
            return null;
        }
        HedgeInstrument wanted = isLive && contract.position() != 0 ? secondaryFor(priced, held) : null;
        HedgeSignal closing = null;
        if (held != null && (wanted == null || !held.isIn(wanted, contract))) {
            closing = close(held, priced);
            held = null;
        }
        return wanted == null ? closing : update(held, wanted, priced);
    }

    /** The paper's secondary option is a tenth from the strike only when it is bought. An action may move the two apart. */
    private static HedgeInstrument secondaryFor(PricedContract priced, @Nullable Holding held) {
        Contract contract = priced.contract();
        HedgeInstrument chosen = priced.market().secondary(contract, held == null ? null : held.secondary());
        boolean staysUnlisted = held != null
                && held.secondary().contractId() == null
                && contract.hedgeStrike() == null
                && held.contract().hedgeStrike() == null
                && chosen.equals(HedgeInstrument.of(held.contract()));
        return held != null && staysUnlisted ? held.secondary() : chosen;
    }

    /** Gives a hedge the terms that an action has given its contract, and trades nothing. {@link #announce} shows it. */
    public void restate(Contract before, Contract after, Restatement change) {
        Holding held = holdings.get(after.id());
        if (held == null) {
            return;
        }
        HedgeInstrument old = held.secondary();
        double strike = change.strike(old.strike());
        boolean isNamed = old.expiry().equals(after.secondaryExpiry())
                && (old.contractId() == null || after.hedgeStrike() != null)
                && Checks.areRoundedAlike(strike, after.secondaryStrike());
        HedgeInstrument secondary =
                new HedgeInstrument(isNamed ? after.secondaryStrike() : strike, old.expiry(), old.contractId());
        Contract terms = held.isIn(old, before) && after.style() == before.style() ? after : held.contract();
        Holding restated = new Holding(
                terms.withPosition(restatedPosition(held.contract().position(), before, after, change)),
                secondary,
                held.psi(),
                held.isStuck());
        if (!secondary.equals(old) || restated.quantity() != held.quantity()) {
            unannounced.add(after.id());
        }
        hold(restated);
    }

    /** What the multiplier has not taken of a split, the number of options has. */
    private static double restatedPosition(double hedged, Contract before, Contract after, Restatement change) {
        double newOptionsPerOld = change.newUnitsPerOld() * before.multiplier() / after.multiplier();
        if (hedged == before.position() && Checks.areNearlyEqual(hedged * newOptionsPerOld, after.position())) {
            return after.position();
        }
        double whole = Math.rint(newOptionsPerOld);
        double position = hedged * (Checks.areNearlyEqual(newOptionsPerOld, whole) ? whole : newOptionsPerOld);
        return Math.max(-Contract.MAX_POSITION, Math.min(position, Contract.MAX_POSITION));
    }

    public List<String> unannounced() {
        return unannounced.isEmpty() ? List.of() : List.copyOf(unannounced);
    }

    /** If an action has restated the contract's hedge, shows what is now held, as an adjustment that trades nothing. */
    public void announce(PricedContract priced) {
        if (!unannounced.isEmpty() && unannounced.remove(priced.contract().id())) {
            Holding held = Objects.requireNonNull(holdings.get(priced.contract().id()));
            Holding shown = new Holding(held.contract(), held.secondary(), held.psi(), false);
            PsiHedge hedge = priced.market().hedge(held.contract(), held.secondary());
            signal(Reason.ADJUST, priced.price(), held.contract().position(), hedge, shown, shown);
        }
    }

    /** Null for a contract with no hedge. */
    public @Nullable HedgeInstrument secondary(Contract contract) {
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

    private HedgeSignal close(Holding held, PricedContract priced) {
        holdings.remove(held.contract().id());
        changed.delete(held.contract().id());
        Reason reason = priced.price().state() == ContractState.EXPIRED ? Reason.EXPIRY : Reason.UNWIND;
        PsiHedge hedge = priced.market().hedge(held.contract(), held.secondary());
        double position = priced.price().state() == ContractState.WITHDRAWN
                ? 0
                : priced.price().position();
        return signal(
                reason,
                priced.price(),
                position,
                hedge,
                new Holding(held.contract(), held.secondary(), 0, false),
                held);
    }

    private @Nullable HedgeSignal update(@Nullable Holding held, HedgeInstrument secondary, PricedContract priced) {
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
        return signal(reason, priced.price(), priced.price().position(), hedge, wanted, held);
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
            Reason reason,
            OptionPrice price,
            double position,
            PsiHedge hedge,
            Holding after,
            @Nullable Holding before) {
        double psiCost = after.psi() * hedge.secondaryPrice();
        HedgeSignal signal = new HedgeSignal(
                price.contractId(),
                price.underlying(),
                price.time(),
                reason,
                position,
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
        HedgeInstrument secondary = HedgeInstrument.of(contract);
        if (version >= 3) {
            double strike = in.getDouble();
            Instant expiry = Objects.requireNonNull(StateBytes.time(in));
            String listedId = StateBytes.text(in);
            secondary = new HedgeInstrument(strike, expiry, listedId.isEmpty() ? null : listedId);
        }
        holdings.put(contractId, new Holding(contract, secondary, psi, isStuck));
        changed.restored();
    }
}
