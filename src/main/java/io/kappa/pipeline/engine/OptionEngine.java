package io.kappa.pipeline.engine;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.book.Staleness;
import io.kappa.pipeline.contracts.ContractAdmission;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.contracts.ContractRestater;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.fields.SpotAndTime;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.price.PriceThrottle;
import io.kappa.pipeline.quotes.QuoteStage;
import io.kappa.pipeline.schedule.ActionSchedule;
import io.kappa.pipeline.schedule.Restatement;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The half of the {@link Engine} that deals with options. It takes clean ticks, fits, contracts, quotes and actions, keeps
 * them in the order of time, and decides when contracts are priced.
 */
public final class OptionEngine {
    final OptionStages stages;
    final ContractResults results;

    private final VelocityStage velocity;
    private final ActionSchedule schedule;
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
        schedule = stages.schedule;
        contracts = stages.contracts;
        terms = stages.terms;
        quotes = stages.quotes;
        price = stages.price;
        throttle = price.throttle();
    }

    public void onTicks(Ticks ticks) {
        results.book.onTicks();
        // With no contracts, only the last tick matters to anything but the velocity.
        int first = contracts.isEmpty() ? Math.max(ticks.size() - 1, 0) : 0;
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
        if (price.now().hasSpot()) {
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
            if (!roundFollows || !results.canPrice()) {
                results.publishOne(contract, ContractState.LIVE, isChange);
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
        quotes.remove(contract.id());
        terms.remove(contract.id());
    }

    /** Says whether the action came late, and explains a move that had put contracts in doubt. */
    boolean declare(InstrumentAction action) {
        boolean explainsMove = false;
        switch (schedule.timingOf(action, price.now())) {
            case IN_TIME -> putAhead(action);
            case CORRECTION -> {
                takeBackActionsAfter(action.atMicros() - 1, true);
                putAhead(action);
            }
            case LATE -> explainsMove = applyLate(action);
            case LATE_CHANGE -> {
                if (action.changesTerms()) {
                    terms.forgetHistories();
                }
                schedule.rejectLate(action, price.now());
            }
            case NOTHING_NEW -> {}
        }
        results.announceRestatedHedges(price.now().timeMicros());
        results.book.owe();
        return explainsMove;
    }

    private void putAhead(InstrumentAction action) {
        schedule.declare(action);
        if (price.now().hasSpot()) {
            results.rejectImpossibleDividends();
        }
    }

    private boolean applyLate(InstrumentAction action) {
        if (action.type() != InstrumentAction.Type.SPLIT || !terms.applyLate(action, price.now())) {
            schedule.rejectLate(action, price.now());
            return false;
        }
        quotes.forgetSpots();
        stages.surface.onLateSplit(action, price.now().spot());
        results.surface.oweAtOnce();
        schedule.noteTaken(
                action, Restatement.of(action).inverse().spot(price.now().spot()));
        return true;
    }

    /** Applies the schedule's next action, now that every tick before it has come. */
    void take(InstrumentAction action) {
        SpotAndTime before = price.now();
        if (schedule.take(action, before)) {
            quotes.onAction(action.atMicros(), before);
            stages.surface.onAction(action);
            results.surface.oweAtOnce();
            terms.apply(action, before);
            price.restateSpot(Restatement.of(action).spot(before.spot()));
            results.announceRestatedHedges(Math.max(before.timeMicros(), action.atMicros()));
        }
    }

    /** Takes back the actions since then. But for those the spot stays, as a wrong time seldom comes with a wrong price. */
    void rewind(long toMicros) {
        contracts.rewind();
        quotes.rewind(toMicros);
        results.surface.oweAtOnce();
        stages.surface.rewind(toMicros);
        takeBackActionsAfter(toMicros, false);
        price.rewind(toMicros);
        results.book.rewind(toMicros);
        results.announceRestatedHedges(price.now().timeMicros());
    }

    /** {@code hasPassed} says whether their time has truly come. Ticks since a mere dividend have the true price. */
    private void takeBackActionsAfter(long timeMicros, boolean hasPassed) {
        boolean changesUnits = false;
        for (ActionSchedule.Taken taken : schedule.takeBackAfter(timeMicros)) {
            if (!Double.isNaN(taken.spotBefore())) {
                terms.takeBack(taken.action(), taken.spotBefore(), hasPassed);
                stages.surface.takeBack(taken.action());
                changesUnits |= taken.action().changesTerms();
                if (changesUnits || price.now().spotMicros() < taken.action().atMicros()) {
                    price.restateSpot(taken.spotBefore());
                }
            }
        }
    }

    /** A contract's quote and its hedge follow its terms. */
    private void passOn(TermsChange change) {
        quotes.onTermsChange(change);
        if (change.movesHedge()) {
            results.hedge.restate(change);
            results.book.owe();
        }
    }
}
