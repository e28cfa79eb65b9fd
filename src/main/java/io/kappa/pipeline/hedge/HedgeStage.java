package io.kappa.pipeline.hedge;

import io.kappa.model.PsiHedge;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.HedgeSignal.Reason;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.contracts.SuspectedSplits;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.OptionValuer;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows each position's psi-hedge, and signals the trades that open, adjust and close it. Give {@link #follow} every
 * price. After {@link #restate}, price the contracts that {@link #unannounced} names, and {@link #announce} them.
 */
public final class HedgeStage implements StoredStage {
    private final double threshold;
    private final SuspectedSplits splits;
    private final Consumer<HedgeSignal> signals;
    private final ChangedParts changed = new ChangedParts();
    private final Map<String, HeldHedge> byContractId = new HashMap<>();

    /** The ids of the hedges that have just been restated. Each is announced before the input's work ends. */
    private final Set<String> unannounced = new TreeSet<>();

    private @Nullable ListedHedges listed;

    public HedgeStage(PricingSettings settings, SuspectedSplits splits, Consumer<HedgeSignal> signals) {
        this.threshold = settings.hedgeThreshold();
        this.splits = splits;
        this.signals = signals;
    }

    /** Returns the last signal that this brought, if any. A contract in doubt gets none until it ends. */
    public @Nullable HedgeSignal follow(PricedContract priced) {
        Contract contract = priced.contract();
        HeldHedge held = byContractId.get(contract.id());
        if (priced.isLive() && ((held == null && contract.position() == 0) || splits.isInDoubt(contract.id()))) {
            return null;
        }
        HedgeInstrument wanted = priced.isLive() && contract.position() != 0 ? instrumentFor(priced, held) : null;
        HedgeSignal closing = null;
        if (held != null && (wanted == null || !held.isIn(wanted, contract))) {
            closing = close(held, priced);
            held = null;
        }
        return wanted == null ? closing : update(held, wanted, priced);
    }

    @SuppressWarnings("ReferenceEquality") // A snapshot is replaced whenever it would differ.
    private HedgeInstrument instrumentFor(PricedContract priced, @Nullable HeldHedge held) {
        Contract contract = priced.contract();
        HedgeInstrument chosen = HedgeInstrument.namedBy(contract);
        if (contract.hedgeStrike() != null) {
            return chosen;
        }
        if (!priced.market().quotes().isEmpty()) {
            if (listed == null || listed.market != priced.market()) {
                listed = new ListedHedges(priced.market(), splits);
            }
            chosen = listed.choose(priced, held == null ? null : held.instrument());
        }
        // The paper's option is a tenth from the strike only when it is bought. A special dividend moves the two apart.
        return held != null
                        && held.instrument().contractId() == null
                        && held.contract().hedgeStrike() == null
                        && chosen.equals(HedgeInstrument.namedBy(held.contract()))
                ? held.instrument()
                : chosen;
    }

    private HedgeSignal close(HeldHedge held, PricedContract priced) {
        byContractId.remove(held.contract().id());
        changed.delete(held.contract().id());
        OptionPrice price = priced.price();
        return signal(
                price.state() == ContractState.EXPIRED ? Reason.EXPIRY : Reason.UNWIND,
                price,
                price.state() == ContractState.WITHDRAWN ? 0 : price.position(),
                hedgeOf(held, priced.market()),
                new HeldHedge(held.contract(), held.instrument(), 0, false),
                held);
    }

    private static PsiHedge hedgeOf(HeldHedge held, MarketSnapshot market) {
        return market.valuer(held.contract()).hedgeWith(held.instrument().valuerIn(market, held.contract()));
    }

    private @Nullable HedgeSignal update(@Nullable HeldHedge held, HedgeInstrument instrument, PricedContract priced) {
        PsiHedge hedge = priced.option().hedgeWith(instrument.valuerIn(priced.market(), priced.contract()));
        double psi = hedge.psi().orElse(held == null ? 0 : held.psi());
        HeldHedge wanted =
                new HeldHedge(priced.contract(), instrument, psi, hedge.psi().isEmpty());
        Reason reason = reasonToSignal(held, wanted);
        if (reason != null) {
            hold(wanted);
            return signal(reason, priced.price(), priced.price().position(), hedge, wanted, held);
        }
        if (held != null && !held.instrument().equals(instrument)) {
            hold(new HeldHedge(
                    held.contract(), instrument, held.psi(), held.isStuck())); // Only its id or its rounding differs.
        }
        return null;
    }

    private @Nullable Reason reasonToSignal(@Nullable HeldHedge held, HeldHedge wanted) {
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

    /** Gives a hedge the terms that an action has given its contract, and trades nothing. */
    public void restate(TermsChange change) {
        HeldHedge held = byContractId.get(change.after().id());
        if (held != null) {
            HeldHedge restated = held.restated(change);
            if (!restated.instrument().equals(held.instrument()) || restated.quantity() != held.quantity()) {
                unannounced.add(change.after().id());
            }
            hold(restated);
        }
    }

    public List<String> unannounced() {
        return unannounced.isEmpty() ? List.of() : List.copyOf(unannounced);
    }

    /** If the contract's hedge has just been restated, shows what is now held, as an adjustment that trades nothing. */
    public void announce(PricedContract priced) {
        if (!unannounced.isEmpty() && unannounced.remove(priced.contract().id())) {
            HeldHedge held =
                    Objects.requireNonNull(byContractId.get(priced.contract().id()));
            HeldHedge shown = new HeldHedge(held.contract(), held.instrument(), held.psi(), false);
            signal(
                    Reason.ADJUST,
                    priced.price(),
                    held.contract().position(),
                    hedgeOf(held, priced.market()),
                    shown,
                    shown);
        }
    }

    /** Sends no signal. Says whether any hedge was held. */
    public boolean forgetAll() {
        boolean heldAny = !byContractId.isEmpty();
        byContractId.keySet().forEach(changed::delete);
        byContractId.clear();
        return heldAny;
    }

    public boolean isHedged(Contract contract) {
        return byContractId.containsKey(contract.id());
    }

    /** The secondary options that the signals so far hold. */
    public double quantity(Contract contract) {
        HeldHedge held = byContractId.get(contract.id());
        return held == null ? 0 : held.quantity();
    }

    /** For a contract with no hedge, it shows the instrument that would be chosen. {@code signal} is the one just sent, if any. */
    public HedgeStatus status(PricedContract priced, @Nullable HedgeSignal signal, boolean maySignal) {
        Contract contract = priced.contract();
        MarketSnapshot market = priced.market();
        HeldHedge held = byContractId.get(contract.id());
        HedgeInstrument instrument = held != null
                ? held.instrument()
                : signal == null ? null : new HedgeInstrument(signal.hedgeStrike(), signal.hedgeExpiry(), null);
        if (instrument == null || instrument.expiry().isBefore(contract.expiry())) {
            instrument = instrumentFor(priced, null);
        }
        ContractQuote quoted = instrument.quoteIn(market.quotes(), contract);
        OptionValuer secondary = market.siblingValuer(contract, instrument.strike(), instrument.expiry(), quoted);
        PsiHedge hedge = priced.option().hedgeWith(secondary);
        VelocityEstimate velocity = market.velocityBeyondPrices();
        double target = quantity(contract);
        Double trade = null;
        if (signal != null) {
            trade = signal.tradeQuantity();
        } else if (maySignal && hedge.psi().isPresent() && !splits.isInDoubt(contract.id())) {
            trade = HeldHedge.quantityFor(contract, hedge.psi().getAsDouble()) - target;
        }
        return new HedgeStatus(
                instrument,
                hedge,
                velocity == null
                        ? hedge
                        : priced.option().givenVelocity(velocity).hedgeWith(secondary.givenVelocity(velocity)),
                target,
                quoted == null ? null : quoted.contract().id(),
                trade,
                trade == null || quoted == null || market.quoteRule().problem(quoted) != null
                        ? null
                        : 0 + trade * (trade > 0 ? quoted.ask() : quoted.bid()) * contract.multiplier());
    }

    private void hold(HeldHedge hedge) {
        byContractId.put(hedge.contract().id(), hedge);
        changed.put(hedge.contract().id(), hedge::save);
    }

    private HedgeSignal signal(
            Reason reason,
            OptionPrice price,
            double position,
            PsiHedge hedge,
            HeldHedge after,
            @Nullable HeldHedge before) {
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
                after.instrument().strike(),
                after.instrument().expiry(),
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
        byContractId.put(contractId, HeldHedge.read(version, in));
        changed.restored();
    }
}
