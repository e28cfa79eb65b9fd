package io.kappa.pipeline.engine;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.book.Staleness;
import io.kappa.pipeline.contracts.ContractAdmission;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.contracts.ContractRestater;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.price.PriceThrottle;
import io.kappa.pipeline.quotes.QuoteStage;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The half of the {@link Engine} that deals with options. It takes clean ticks, fits, contracts and quotes, keeps
 * them in the order of time, and decides when contracts are priced.
 */
public final class OptionEngine {
    final OptionStages stages;
    final ContractResults results;
    final ActionEngine actions;

    private final VelocityStage velocity;
    private final PortfolioResults portfolio;
    private final ContractRegistry contracts;
    private final ContractRestater terms;
    private final QuoteStage quotes;
    private final PriceStage price;
    private final PriceThrottle throttle;

    /** {@code warnings} gives those that hold for all of the underlying's contracts. */
    public OptionEngine(
            String symbol,
            InstrumentSettings settings,
            ForecastStage forecast,
            VelocityStage velocity,
            Supplier<List<String>> warnings,
            Consumer<Publication> outputs) {
        this.velocity = velocity;
        stages = new OptionStages(
                symbol,
                settings,
                forecast,
                velocity,
                this::passOn,
                (reason, detail) -> outputs.accept(reason.reject(detail, symbol)));
        results = new ContractResults(symbol, stages, warnings, outputs);
        actions = new ActionEngine(stages, results);
        portfolio = results.portfolio;
        contracts = stages.contracts;
        terms = stages.terms;
        quotes = stages.quotes;
        price = stages.price;
        throttle = price.throttle();
    }

    public void onTicks(Ticks ticks) {
        results.book.onTicks();
        // With no contracts and nothing held, only the last tick matters to anything but the velocity.
        int first = contracts.isEmpty() && !portfolio.isActive() ? Math.max(ticks.size() - 1, 0) : 0;
        for (int i = 0; i < first && velocity.isFiltering(); i++) {
            velocity.add(ticks.timeMicros(i), ticks.price(i));
        }
        for (int i = first; i < ticks.size(); i++) {
            onTick(ticks.timeMicros(i), ticks.price(i));
        }
    }

    private void onTick(long timeMicros, double spot) {
        runEventsThrough(timeMicros - 1);
        if (throttle.isTooLateToReplaceHeld(timeMicros)) {
            results.publishRound(throttle.nextRoundMicros());
        }
        if (portfolio.isActive() && portfolio.ledger.endsSessionBefore(timeMicros)) {
            results.closePortfolio();
        }
        if (price.now().hasSpot()) {
            portfolio.ledger.onMove(price.now().spot(), spot);
            quotes.onTick(timeMicros, spot, price.now());
            stages.splits.onMove(price.now().spot(), spot, contracts.live());
        }
        velocity.add(timeMicros, spot);
        price.onTick(timeMicros, spot);
        throttle.setHoldsTick(false);

        long nowMicros = price.now().timeMicros();
        boolean startsRound = nowMicros >= throttle.nextRoundMicros();
        while (contracts.nextChangeMicros() <= nowMicros) {
            apply(contracts.pollChange(), true, startsRound);
        }
        settleExpired();
        if (results.canPrice() && !contracts.live().isEmpty()) {
            throttle.setHoldsTick(true);
            if (startsRound) {
                results.publishRound(nowMicros);
            }
        } else {
            portfolio.onRound(nowMicros);
        }
    }

    /** Moves time on without a tick. */
    public void advanceTo(long timeMicros) {
        runEventsThrough(timeMicros);
        priceHeldTickDueBy(timeMicros);
        price.advanceTo(timeMicros);
    }

    /** The wall clock may bring prices forward, but only ticks and clock records expire or change a contract. */
    public void priceHeldTick() {
        if (throttle.holdsTick()) {
            long dueMicros = throttle.nextRoundMicros();
            results.publishRound(
                    dueMicros < contracts.nextEventMicros()
                            ? dueMicros
                            : price.now().timeMicros());
        }
    }

    private void priceHeldTickDueBy(long timeMicros) {
        if (throttle.isHeldTickDueBy(timeMicros)) {
            results.publishRound(throttle.nextRoundMicros());
        }
    }

    /** Prices with this fit from now on, if it is usable. */
    public void onCalibration(Calibration calibration) {
        if (calibration.status().isUsable()) {
            boolean isFirst = price.basis() == null;
            price.useBasis(PricingBasis.of(calibration));
            if (isFirst && results.canPrice() && !contracts.live().isEmpty()) {
                results.publishRound(price.now().timeMicros());
            }
        }
        results.markStale(
                Staleness.OLD_FIT,
                calibration.status() == CalibrationStatus.UNUSABLE
                        && calibrationTime().isPresent());
    }

    Optional<Instant> calibrationTime() {
        return Optional.ofNullable(price.basis()).map(PricingBasis::calibrationTime);
    }

    /** Prices follow at the next tick. */
    void onQuote(OptionQuote quote) {
        if (quotes.onQuote(quote, price.now())) {
            results.book.owe();
        }
    }

    public void onChange(ContractChange change) {
        ContractAdmission.Outcome outcome =
                stages.admission.admit(change, price.now().timeMicros());
        OptionQuote orphan = outcome.cancelledOthers() ? quotes.removeEarly(change.id()) : null;
        if (outcome.isDue()) {
            apply(change, false, false);
        }
        if (orphan != null && change instanceof Contract) {
            quotes.onQuote(orphan, price.now());
        }
    }

    /** Applies the changes and expiries that fall due with no new tick, each at its own time. */
    private void runEventsThrough(long throughMicros) {
        for (long due = contracts.nextEventMicros(); due <= throughMicros; due = contracts.nextEventMicros()) {
            priceHeldTickDueBy(due);
            price.advanceTo(due);
            if (contracts.nextChangeMicros() == due) {
                apply(contracts.pollChange(), true, false);
            } else if (price.now().hasSpot()
                    && stages.settings.calendar().sessionAtOrAfter(due).openMicros() == due) {
                // The last close would be a poor price for an expiry at the open.
                contracts.awaitOpen(contracts.pollExpiry());
            } else {
                end(contracts.pollExpiry(), ContractState.EXPIRED);
            }
        }
    }

    /** A contract is priced at once, unless a round is about to do that. */
    private void apply(ContractChange change, boolean wasScheduled, boolean roundFollows) {
        if (change instanceof Contract sent) {
            boolean isChange = terms.put(sent, price.now(), wasScheduled);
            Contract contract = contracts.get(sent.id());
            quotes.onContract(contract, price.now());
            boolean resumes = portfolio.onContract(contract, wasScheduled);
            portfolio.oweAtOnceIf(portfolio.fills.bookWaiting(price.now()));
            if (!roundFollows || !results.canPrice()) {
                results.publishOne(contract, ContractState.LIVE, isChange || resumes);
            }
            return;
        }
        Contract withdrawn = contracts.find(change.id());
        if (withdrawn != null) {
            end(withdrawn, ContractState.WITHDRAWN);
        }
    }

    /** Settles, at the present spot, all that has expired by now. */
    void settleExpired() {
        contracts.pollAwaitingOpen().forEach(contract -> end(contract, ContractState.EXPIRED));
        while (contracts.nextExpiryMicros() <= price.now().timeMicros()) {
            end(contracts.pollExpiry(), ContractState.EXPIRED);
        }
    }

    private void end(Contract contract, ContractState state) {
        if (state == ContractState.EXPIRED && !price.now().hasSpot()) {
            stages.admission.rejectExpired(contract);
        }
        results.publishOne(contract, state, true);
        portfolio.oweAtOnceIf(portfolio.ledger.onEnd(contract, state));
        quotes.remove(contract.id());
        terms.remove(contract.id());
    }

    /** The stages are made before the part that serves them. */
    private void passOn(TermsChange change) {
        actions.passOn(change);
    }
}
