package io.kappa.pipeline.engine;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.contracts.ContractRestater;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.fields.SpotAndTime;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.schedule.ActionSchedule;
import io.kappa.pipeline.schedule.Restatement;

/** The part of the {@link Engine} that takes dividends, splits, rolls and events to every stage that they restate, and takes them back. */
final class ActionEngine {
    private final OptionStages stages;
    private final ContractResults results;
    private final ActionSchedule schedule;
    private final ContractRestater terms;
    private final PriceStage price;
    private final PortfolioResults portfolio;

    ActionEngine(OptionStages stages, ContractResults results) {
        this.stages = stages;
        this.results = results;
        schedule = stages.schedule;
        terms = stages.terms;
        price = stages.price;
        portfolio = results.portfolio;
    }

    /** Says whether the action came late, and explains a move that had put contracts or shares in doubt. */
    boolean declare(InstrumentAction sent) {
        InstrumentAction action = justAfterAClose(sent);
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
        if (action.type() == InstrumentAction.Type.SPLIT && action.isCancellation()) {
            portfolio.oweAtOnceIf(portfolio.ledger.explainJump(1, price.now().spot()));
        }
        results.announceRestatedHedges(price.now().timeMicros());
        results.book.owe();
        return explainsMove;
    }

    /** News at the close comes after the closing price, and after an expiry at that price. */
    private InstrumentAction justAfterAClose(InstrumentAction action) {
        return action.isEvent()
                        && stages.settings
                                        .calendar()
                                        .sessionAtOrAfter(action.atMicros())
                                        .closeMicros()
                                == action.atMicros()
                        && Micros.isInRange(action.atMicros() + 1)
                ? new InstrumentAction(action.type(), action.atMicros() + 1, action.value())
                : action;
    }

    private void putAhead(InstrumentAction action) {
        schedule.declare(action);
        if (price.now().hasSpot()) {
            results.rejectImpossibleDividends();
        }
    }

    private boolean applyLate(InstrumentAction action) {
        boolean isSplit = action.type() == InstrumentAction.Type.SPLIT;
        boolean explainsShares = isSplit
                && portfolio.ledger.explainJump(action.value(), price.now().spot());
        boolean explainsContracts = isSplit && terms.applyLate(action, price.now());
        if (!explainsShares && !explainsContracts) {
            schedule.rejectLate(action, price.now());
            return false;
        }
        stages.quotes.forgetSpots();
        stages.surface.onLateSplit(action, price.now().spot());
        schedule.noteTaken(
                action, Restatement.of(action).inverse().spot(price.now().spot()));
        announceNewUnits();
        return true;
    }

    /** Applies the schedule's next action, now that every tick before it has come. */
    void take(InstrumentAction action) {
        SpotAndTime before = price.now();
        results.closePortfolio();
        double eventVariance = price.events().variance(action.atMicros() - 1, action.atMicros());
        if (schedule.take(action, before)) {
            if (action.isEvent()) {
                stages.pastEvents.add(action.atMicros(), eventVariance, before.spot());
            }
            stages.pastEvents.restate(Restatement.of(action));
            stages.quotes.onAction(action.atMicros(), before);
            stages.surface.onAction(action);
            portfolio.ledger.onAction(action);
            if (action.type() == InstrumentAction.Type.ROLL) {
                portfolio.ledger.onRoll();
            }
            terms.apply(action, before);
            price.restateSpot(Restatement.of(action).spot(before.spot()));
            announceNewUnits();
            results.announceRestatedHedges(Math.max(before.timeMicros(), action.atMicros()));
        }
    }

    private void announceNewUnits() {
        results.surface.oweAtOnce();
        portfolio.orders.cancel();
        portfolio.oweAtOnceIf(!portfolio.ledger.isEmpty());
    }

    /** Takes back the actions since then. But for those the spot stays, as a wrong time seldom comes with a wrong price. */
    void rewind(long toMicros) {
        stages.contracts.rewind();
        stages.quotes.rewind(toMicros);
        announceNewUnits();
        stages.surface.rewind(toMicros);
        takeBackActionsAfter(toMicros, false);
        price.rewind(toMicros);
        results.book.rewind(toMicros);
        portfolio.rewind(toMicros);
        results.announceRestatedHedges(price.now().timeMicros());
    }

    /** {@code hasPassed} says whether their time has truly come. Ticks since a mere dividend have the true price. */
    private void takeBackActionsAfter(long timeMicros, boolean hasPassed) {
        boolean changesUnits = false;
        for (ActionSchedule.Taken taken : schedule.takeBackAfter(timeMicros)) {
            if (!Double.isNaN(taken.spotBefore())) {
                InstrumentAction action = taken.action();
                portfolio.fills.unbookFrom(action.atMicros(), price.now());
                portfolio.ledger.takeBack(action);
                if (action.isEvent()) {
                    stages.pastEvents.takeBack(action.atMicros());
                }
                stages.pastEvents.restate(Restatement.of(action).inverse());
                terms.takeBack(action, taken.spotBefore(), hasPassed);
                stages.surface.takeBack(action);
                announceNewUnits();
                changesUnits |= action.changesTerms();
                if (changesUnits || price.now().spotMicros() < action.atMicros()) {
                    price.restateSpot(taken.spotBefore());
                }
            }
        }
    }

    /** A contract's quote, its hedge and its fills follow its terms. A split that it shows may be the shares' too. */
    void passOn(TermsChange change) {
        stages.quotes.onTermsChange(change);
        double ratio = change.restatement().newUnitsPerOld();
        boolean movesShares =
                ratio != 1 && portfolio.ledger.explainJump(ratio, price.now().spot());
        boolean movesOptions = portfolio.ledger.onTermsChange(change);
        portfolio.oweAtOnceIf(movesShares || movesOptions);
        if (ratio != 1) {
            portfolio.orders.cancel();
        }
        if (change.movesHedge()) {
            results.hedge.restate(change);
            results.book.owe();
        }
    }
}
