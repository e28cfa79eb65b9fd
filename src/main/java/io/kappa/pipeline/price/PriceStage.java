package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ModelParameters;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.price.PriceListener.Occasion;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the spot and the time, and decides when contracts are priced.
 *
 * <p>A tick starts a round of prices for every live contract, unless the last round was less than the conflation
 * interval ago. Then it is held, and a later tick wins. If none comes, it is priced at the end of the interval.
 */
public final class PriceStage implements StoredStage {
    private static final String BASIS_PART = "basis";
    private static final long NOT_YET = Long.MIN_VALUE;
    private static final PricingBasis NO_BASIS = PricingBasis.starting(new ModelParameters(0, 0));

    private final InstrumentSettings settings;
    private final ForecastStage forecast;
    private final VelocityStage velocity;
    private final PriceListener prices;

    private final long conflationMicros;
    private final ChangedParts changed = new ChangedParts();
    private final Positions positions;
    private final ContractRegistry book;
    private final Lifecycle lifecycle;
    private @Nullable LatticeCache lives;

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

        this.settings = settings;
        BiConsumer<RejectReason, String> refusals = (reason, detail) -> rejects.accept(reason.reject(detail, symbol));
        positions = new Positions(settings.calendar(), changed, prices, refusals);
        lifecycle = new Lifecycle(settings.calendar(), positions, this::publish, refusals);
        book = positions.book;
        this.conflationMicros = Micros.of(settings.pricing().conflation());
        ModelParameters starting = settings.pricing().starting();
        if (starting != null) {
            setBasis(PricingBasis.starting(starting));
        }
    }

    public void onTicks(Ticks ticks) {
        // With no contracts, only the last tick matters to anything but the velocity.
        int first = book.isEmpty() ? Math.max(ticks.size() - 1, 0) : 0;
        for (int i = 0; i < first && velocity.isFiltering(); i++) {
            velocity.add(ticks.timeMicros(i), ticks.price(i));
        }
        for (int i = first; i < ticks.size(); i++) {
            onTick(ticks.timeMicros(i), ticks.price(i));
        }
    }

    /** Settles the contracts that have expired by this time, at the last price, since no more ticks are expected. */
    public void retire(long timeMicros) {
        advanceTo(timeMicros);
        lifecycle.settleUpTo(nowMicros, hasSpot());
    }

    private void onTick(long timeMicros, double price) {
        runBookThrough(timeMicros - 1);
        if (holdsTick && timeMicros - nextRoundMicros >= conflationMicros) {
            priceAll(nextRoundMicros);
        }
        if (hasSpot()) {
            positions.onTick(timeMicros, price, now());
        }
        velocity.add(timeMicros, price);
        spot = price;
        spotMicros = timeMicros;
        // A round priced for a silent feed may lie just ahead of this tick, and time does not go back.
        nowMicros = Math.max(nowMicros, timeMicros);
        holdsTick = false;
        boolean startsRound = nowMicros >= nextRoundMicros;
        while (book.nextChangeMicros() <= nowMicros) {
            lifecycle.apply(book.pollChange(), now(), true, (contract, state, occasion) -> {
                if (!startsRound || !canPrice()) {
                    publish(contract, state, occasion);
                }
            });
        }
        lifecycle.settleUpTo(nowMicros, true);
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
            priceAll(nextRoundMicros < lifecycle.nextEventMicros() ? nextRoundMicros : nowMicros);
        }
    }

    public void onChange(ContractChange change) {
        lifecycle.receive(change, now());
    }

    /** Says whether the book has changed. Prices follow at the next tick. */
    public boolean onQuote(OptionQuote quote) {
        return positions.onQuote(quote, now());
    }

    /** Says whether the action came late, and explains a move that had put contracts in doubt. */
    public boolean onAction(InstrumentAction action) {
        Positions.Declared declared = positions.declare(action, now());
        spot = declared.spot();
        return declared.explainsMove();
    }

    /** What a user should know of the actions. */
    public Optional<String> warning() {
        return hasSpot() ? positions.warning(now()) : Optional.empty();
    }

    public long nextActionMicros() {
        return positions.actions.nextMicros();
    }

    public InstrumentAction takeAction() {
        InstrumentAction action = positions.takeAction(now());
        spot = Restatement.of(action).spot(spot);
        return action;
    }

    public void advanceTo(long timeMicros) {
        runBookThrough(timeMicros);
        priceHeldTickDueBy(timeMicros);
        nowMicros = Math.max(nowMicros, timeMicros);
    }

    /** Applies the changes and expiries that fall due with no new tick, each at its own time. */
    private void runBookThrough(long throughMicros) {
        for (long due = lifecycle.nextEventMicros(); due <= throughMicros; due = lifecycle.nextEventMicros()) {
            priceHeldTickDueBy(due);
            nowMicros = Math.max(nowMicros, due);
            lifecycle.runNextEvent(now());
        }
    }

    private void priceHeldTickDueBy(long timeMicros) {
        if (holdsTick && nextRoundMicros <= timeMicros) {
            priceAll(nextRoundMicros);
        }
    }

    private void priceAll(long timeMicros) {
        nowMicros = Math.max(nowMicros, timeMicros);
        nextRoundMicros = nowMicros + conflationMicros;
        holdsTick = false;
        positions.rejectImpossibleDividends(spot);
        if (settings.pricing().volatility() == Volatility.MARKET) {
            positions.quotes.lastSigmas.update(marketAt(nowMicros).impliedByQuotes());
        }
        prices.onRound(nowMicros);
        valueAll(
                nowMicros,
                priced -> prices.onPriced(priced, Occasion.ROUND),
                contract -> prices.onUnpriced(contract, ContractState.LIVE, true));
    }

    private void valueAll(long timeMicros, Consumer<PricedContract> values, Consumer<Contract> unpriced) {
        MarketSnapshot market = marketAt(timeMicros);
        for (Contract contract : book.live()) {
            if (Micros.of(contract.expiry()) > nowMicros) {
                PricedContract priced = market.price(contract, ContractState.LIVE);
                if (priced.pricing().source() == null) {
                    unpriced.accept(contract);
                } else {
                    values.accept(priced);
                }
            }
        }
    }

    /** Values the live contracts again, as of this time or the spot's if that is later, and publishes nothing. */
    public void revalue(long timeMicros, Consumer<PricedContract> values, Consumer<Contract> unpriced) {
        if (canPrice()) {
            valueAll(Math.max(timeMicros, spotMicros), values, unpriced);
        } else {
            book.live().forEach(unpriced);
        }
    }

    /** Values a live contract, whether or not it has a sigma, and publishes nothing. There must be a spot. */
    public PricedContract value(String contractId, long timeMicros) {
        return marketAt(timeMicros).price(Objects.requireNonNull(book.find(contractId)), ContractState.LIVE);
    }

    /** A payoff needs no sigma, and neither does the unwinding of a hedge. */
    private void publish(Contract contract, ContractState state, Occasion occasion) {
        if (hasSpot()) {
            positions.rejectImpossibleDividends(spot);
        }
        PricedContract priced = !hasSpot() ? null : marketAt(nowMicros).price(contract, state);
        if (priced != null
                && (priced.pricing().source() != null
                        || state == ContractState.EXPIRED
                        || (state == ContractState.WITHDRAWN && prices.isHedged(contract)))) {
            prices.onPriced(priced, occasion);
        } else {
            prices.onUnpriced(contract, state, false);
        }
    }

    /** Takes back the actions since then. But for those the spot stays, as a wrong time seldom comes with a wrong price. */
    public void rewind(long toMicros) {
        lifecycle.rewind();
        spot = positions.rewind(toMicros, now());
        nowMicros = Math.min(nowMicros, toMicros);
        spotMicros = Math.min(spotMicros, toMicros);
        nextRoundMicros = Math.min(nextRoundMicros, toMicros);
    }

    /** Prices with the other stage's fit from now on. */
    public void takeFitOf(PriceStage other) {
        setBasis(Objects.requireNonNull(other.basis));
    }

    public long nowMicros() {
        return nowMicros;
    }

    public double spot() {
        return spot;
    }

    public long spotMicros() {
        return spotMicros;
    }

    private SpotAndTime now() {
        return new SpotAndTime(nowMicros, spotMicros, spot);
    }

    private boolean hasSpot() {
        return spotMicros != NOT_YET;
    }

    public boolean canPrice() {
        return hasSpot()
                && (basis != null
                        || book.hasOwnSigmas()
                        || (settings.pricing().volatility() == Volatility.MARKET && !positions.quotes.isEmpty()));
    }

    private MarketSnapshot marketAt(long timeMicros) {
        LatticeCache.Start start = LatticeCache.Start.before(
                timeMicros, spotMicros, forecast.curve(basis == null ? NO_BASIS : basis), positions.actions.ahead());
        if (lives == null || !lives.start.equals(start)) {
            lives = new LatticeCache(start);
        }
        return new MarketSnapshot(
                new MarketState(timeMicros, spot, spotMicros, basis != null, velocity.estimate()),
                lives,
                positions.quotes,
                positions.doubts);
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

    public ContractRegistry book() {
        return book;
    }

    public boolean holdsUnpricedTick() {
        return holdsTick;
    }

    /** Whether the change would replace or remove something, and so not add to the book. */
    public boolean makesRoomFor(ContractChange change) {
        return lifecycle.makesRoomFor(change, nowMicros);
    }

    /** The time of the last usable calibration. */
    public Optional<Instant> calibrationTime() {
        return Optional.ofNullable(basis).map(PricingBasis::calibrationTime);
    }

    @Override
    public Format format() {
        return new Format(4, "PRICE", 3);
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
        positions.quotes.finishRestore(book);
        changed.restored();
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (!name.equals(BASIS_PART)) {
            positions.restorePart(name, version, in);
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
