package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ModelParameters;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when contracts are priced, and takes them from arrival to expiry.
 *
 * <p>A tick starts a round of prices for every live contract, unless the last round was less than the conflation
 * interval ago. Then it is held, and a later tick wins. If none comes, it is priced at the end of the interval.
 */
public final class PriceStage implements StoredStage {
    private static final String BASIS_PART = "basis";
    private static final long NOT_YET = Long.MIN_VALUE;

    private final String symbol;
    private final InstrumentSettings settings;
    private final ForecastStage forecast;
    private final VelocityStage velocity;
    private final PriceListener prices;
    private final Consumer<Reject> rejects;
    private final long conflationMicros;
    private final ChangedParts changed = new ChangedParts();
    private final ContractBook book = new ContractBook(changed);

    /** Contracts that expired at an open, and settle on the next tick. A restore finds them again by their expiry. */
    private final Map<String, Contract> awaitingOpen = new LinkedHashMap<>();

    private @Nullable PricingBasis basis;
    private long nowMicros = NOT_YET;
    private long spotMicros = NOT_YET;
    private double spot;
    private long nextRoundMicros = NOT_YET;
    private boolean holdsTick;

    public PriceStage(
            String symbol,
            InstrumentSettings settings,
            ForecastStage forecast,
            VelocityStage velocity,
            PriceListener prices,
            Consumer<Reject> rejects) {
        this.forecast = forecast;
        this.velocity = velocity;
        this.prices = prices;
        this.rejects = rejects;
        this.symbol = symbol;
        this.settings = settings;
        this.conflationMicros = Micros.of(settings.pricing().conflation());
        ModelParameters starting = settings.pricing().starting();
        if (starting != null) {
            setBasis(PricingBasis.starting(starting));
        }
    }

    public void onTicks(Ticks ticks) {
        // With no contracts and no velocity to follow, only the last tick matters.
        for (int i = book.isEmpty() && !velocity.isFiltering() ? Math.max(ticks.size() - 1, 0) : 0;
                i < ticks.size();
                i++) {
            onTick(ticks.timeMicros(i), ticks.price(i));
        }
    }

    /** Settles the contracts that have expired by this time, at the last price, since no more ticks are expected. */
    public void retire(long timeMicros) {
        advanceTo(timeMicros);
        settleAtThisSpot();
    }

    private void onTick(long timeMicros, double price) {
        runBookThrough(timeMicros - 1);
        if (holdsTick && timeMicros - nextRoundMicros >= conflationMicros) {
            priceAll(nextRoundMicros);
        }
        velocity.add(timeMicros, price);
        spot = price;
        spotMicros = timeMicros;
        // A round priced for a silent feed may lie just ahead of this tick, and time does not go back.
        nowMicros = Math.max(nowMicros, timeMicros);
        holdsTick = false;
        boolean startsRound = nowMicros >= nextRoundMicros;
        while (book.nextChangeMicros() <= nowMicros) {
            apply(book.pollChange(), startsRound);
        }
        settleAtThisSpot();
        if (canPrice() && !book.live().isEmpty()) {
            holdsTick = true;
            if (startsRound) {
                priceAll(nowMicros);
            }
        }
    }

    /** Prices with this fit from now on, if it is usable. */
    public void onCalibration(Calibration calibration) {
        if (calibration.status().isUsable()) {
            boolean isFirst = basis == null;
            setBasis(PricingBasis.of(calibration));
            if (isFirst && canPrice() && !book.live().isEmpty()) {
                priceAll(nowMicros);
            }
        }
    }

    /** The wall clock may bring prices forward, but only ticks and clock records expire or change a contract. */
    public void onSilence() {
        if (holdsTick) {
            priceAll(nextRoundMicros < nextBookEventMicros() ? nextRoundMicros : nowMicros);
        }
    }

    public void onChange(ContractChange change) {
        if (change instanceof Contract contract && Micros.of(contract.expiry()) <= nowMicros) {
            rejectExpired(contract);
            return;
        }
        boolean waits = mustWait(change);
        // A later record wins from its time on, also over those that still wait.
        boolean cancelledOthers = book.cancelWaiting(change.id(), waits ? effectiveMicros(change) : NOT_YET);
        if (waits) {
            book.postpone(change);
        } else if (change instanceof Withdrawal && !cancelledOthers && !book.isLive(change.id())) {
            reject(RejectReason.UNKNOWN_CONTRACT, change, "is not live, so it cannot be withdrawn. Check its id.");
        } else {
            apply(change, false);
        }
    }

    public void advanceTo(long timeMicros) {
        runBookThrough(timeMicros);
        priceHeldTickDueBy(timeMicros);
        nowMicros = Math.max(nowMicros, timeMicros);
    }

    /** Applies the changes and expiries that fall due with no new tick, each at its own time. */
    private void runBookThrough(long throughMicros) {
        for (long due = nextBookEventMicros(); due <= throughMicros; due = nextBookEventMicros()) {
            priceHeldTickDueBy(due);
            nowMicros = Math.max(nowMicros, due);
            if (book.nextChangeMicros() == due) {
                apply(book.pollChange(), false);
            } else if (settlesOnNextTick(due)) {
                Contract contract = book.pollExpiry();
                awaitingOpen.put(contract.id(), contract);
            } else {
                settle(book.pollExpiry());
            }
        }
    }

    /** The last close would be a poor price for an expiry at the open, so that one waits for the session's first tick. */
    private boolean settlesOnNextTick(long expiryMicros) {
        return spotMicros != NOT_YET
                && settings.calendar().sessionAtOrAfter(expiryMicros).openMicros() == expiryMicros;
    }

    private void priceHeldTickDueBy(long timeMicros) {
        if (holdsTick && nextRoundMicros <= timeMicros) {
            priceAll(nextRoundMicros);
        }
    }

    private void apply(ContractChange change, boolean roundFollows) {
        if (change instanceof Contract contract) {
            awaitingOpen.remove(contract.id());
            book.put(contract);
            if (canPrice() && !roundFollows) {
                publish(contract, ContractState.LIVE);
            } else if (!canPrice()) {
                prices.onUnpriced(contract, ContractState.LIVE);
            }
        } else {
            awaitingOpen.remove(change.id());
            Contract withdrawn = book.remove(change.id());
            if (withdrawn != null && canPrice()) {
                publish(withdrawn, ContractState.WITHDRAWN);
            } else if (withdrawn != null) {
                prices.onUnpriced(withdrawn, ContractState.WITHDRAWN);
            }
        }
    }

    private void settleAtThisSpot() {
        if (!awaitingOpen.isEmpty()) {
            awaitingOpen.values().forEach(contract -> settle(contract));
            awaitingOpen.clear();
        }
        while (book.nextExpiryMicros() <= nowMicros) {
            settle(book.pollExpiry());
        }
    }

    private void settle(Contract contract) {
        book.remove(contract.id());
        if (spotMicros == NOT_YET) {
            rejectExpired(contract);
            prices.onUnpriced(contract, ContractState.EXPIRED);
        } else {
            publish(contract, ContractState.EXPIRED);
        }
    }

    private void priceAll(long timeMicros) {
        nowMicros = Math.max(nowMicros, timeMicros);
        nextRoundMicros = nowMicros + conflationMicros;
        holdsTick = false;
        prices.onRound(nowMicros);
        valueAll(nowMicros, priced -> prices.onPriced(priced, true));
    }

    private void valueAll(long timeMicros, Consumer<Priced> values) {
        Market market = marketAt(timeMicros);
        for (Contract contract : book.live()) {
            if (Micros.of(contract.expiry()) > nowMicros) {
                values.accept(new Priced(contract, market.price(contract, ContractState.LIVE), market));
            }
        }
    }

    /** Values the live contracts again, as of this time or the spot's if that is later, and publishes nothing. */
    public void revalue(long timeMicros, Consumer<Priced> values, Consumer<Contract> unpriced) {
        if (canPrice()) {
            valueAll(Math.max(timeMicros, spotMicros), values);
        } else {
            book.live().forEach(unpriced);
        }
    }

    private void publish(Contract contract, ContractState state) {
        Market market = marketAt(nowMicros);
        prices.onPriced(new Priced(contract, market.price(contract, state), market), false);
    }

    /** The spot stays, as a wrong time seldom comes with a wrong price. */
    public void rewind(long toMicros) {
        nowMicros = Math.min(nowMicros, toMicros);
        spotMicros = Math.min(spotMicros, toMicros);
        nextRoundMicros = Math.min(nextRoundMicros, toMicros);
    }

    /** Prices with the other stage's fit from now on. */
    public void takeFitOf(PriceStage other) {
        setBasis(Objects.requireNonNull(other.basis));
    }

    public long spotMicros() {
        return spotMicros;
    }

    private void rejectExpired(Contract contract) {
        String cause = "expired at " + contract.expiry() + ", before it could be priced. Check its expiry.";
        reject(RejectReason.EXPIRED_CONTRACT, contract, cause);
    }

    private void reject(RejectReason reason, ContractChange change, String cause) {
        rejects.accept(reason.reject("Contract \"" + change.id() + "\" " + cause, symbol));
    }

    private boolean mustWait(ContractChange change) {
        return effectiveMicros(change) > nowMicros;
    }

    private static long effectiveMicros(ContractChange change) {
        Instant effectiveFrom = change.effectiveFrom();
        return effectiveFrom == null ? NOT_YET : Micros.of(effectiveFrom);
    }

    private long nextBookEventMicros() {
        return Math.min(book.nextChangeMicros(), book.nextExpiryMicros());
    }

    public boolean canPrice() {
        return basis != null && spotMicros != NOT_YET;
    }

    private Market marketAt(long timeMicros) {
        return new Market(settings, timeMicros, spot, spotMicros, curve(), velocity.estimate());
    }

    /** Null unless prices take the velocity into account. */
    public @Nullable VelocityEstimate givenVelocity() {
        return settings.pricing().hedgeBasis() == HedgeBasis.VELOCITY ? velocity.estimate() : null;
    }

    /** Null while there is nothing to price with. */
    public @Nullable VarianceCurve curve() {
        return basis == null ? null : forecast.curve(basis);
    }

    private void setBasis(PricingBasis newBasis) {
        basis = newBasis;
        changed.put(BASIS_PART, newBasis::write);
    }

    public ContractBook book() {
        return book;
    }

    public boolean holdsUnpricedTick() {
        return holdsTick;
    }

    /** Whether the change would replace or remove something, and so not add to the book. */
    public boolean makesRoomFor(ContractChange change) {
        return mustWait(change) ? book.isWaiting(change) : change instanceof Withdrawal || book.isLive(change.id());
    }

    /** The time of the last usable calibration. */
    public Optional<Instant> calibrationTime() {
        return Optional.ofNullable(basis).map(PricingBasis::calibrationTime);
    }

    @Override
    public Format format() {
        return new Format(4, "PRICE", 2);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        out.putLong(nowMicros).putLong(spotMicros).putDouble(spot).putLong(nextRoundMicros);
        StateBytes.putFlag(out, holdsTick);
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        nowMicros = in.getLong();
        spotMicros = in.getLong();
        spot = in.getDouble();
        nextRoundMicros = in.getLong();
        holdsTick = StateBytes.flag(in);
        changed.restored();
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (!name.equals(BASIS_PART)) {
            book.restorePart(name, version, in);
            return;
        }
        PricingBasis stored = PricingBasis.read(in);
        // Starting values that are configured now replace stored ones, but never a fit that can be priced with.
        boolean isAbsurd = Checks.isAbsurd(
                stored.parameters().annualSigma(settings.calendar().tradingSecondsPerYear()));
        if (stored.isProvisional() ? basis == null : !isAbsurd) {
            setBasis(stored);
        }
    }
}
