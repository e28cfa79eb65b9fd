package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.Instrument;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Ticks;
import io.kappa.simulation.book.MarketTape.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Plays a tape through an engine of its own, a step at a time, and takes its accounts through the expiries and actions on
 * the way. The engine learns of a contract with its first quote, and is never told that the play will end.
 */
final class TapePlayer {
    /** Entries of the book topic cost more than prices do, and only those that come with a signal are needed. */
    private static final Duration SELDOM = Duration.ofDays(3650);

    final QuotedPrices prices;

    private final MarketTape tape;
    private final Instrument engine;
    private final Consumer<Publication> decisions;
    private final List<Publication> undelivered = new ArrayList<>();
    private final Set<String> listedIds = new HashSet<>();
    private final List<BookAccount> accounts = new ArrayList<>();

    /** The engine has been spared the actions up to this time, or has had the ticks that take it past them. */
    private long termsMicros = Long.MIN_VALUE;

    private @Nullable Surface surface;

    /** {@code decisions} gets the engine's {@link Orders} and {@link BookEntry}s, once {@link #prices} are those of their time. */
    TapePlayer(MarketTape tape, int firstStep, HedgingSettings.Mode mode, Consumer<Publication> decisions) {
        this.tape = tape;
        this.decisions = decisions;
        prices = new QuotedPrices(tape);
        InstrumentSettings given = tape.settings();
        PricingSettings pricing = given.pricing();
        engine = new Instrument(
                tape.symbol(),
                new InstrumentSettings(
                        given.calendar(),
                        given.calibration(),
                        new PricingSettings(
                                pricing.conflation(),
                                pricing.hedgeThreshold(),
                                pricing.overnight(),
                                pricing.starting(),
                                pricing.volatility(),
                                pricing.hedgeBasis(),
                                SELDOM,
                                pricing.premiumUnit(),
                                pricing.tails(),
                                pricing.sharedLattices()),
                        given.hedging().withMode(mode).withFills(HedgingSettings.Fills.ASSUMED)));
        warmUp(firstStep);
    }

    /** Sends the earlier ticks, as far back as they are in the units of the first step. */
    private void warmUp(int firstStep) {
        long firstMicros = tape.steps().get(firstStep).timeMicros();
        long unitsMicros = tape.actions().stream()
                .filter(action -> action.changesTerms() && action.atMicros() <= firstMicros)
                .mapToLong(InstrumentAction::atMicros)
                .max()
                .orElse(Long.MIN_VALUE);
        tape.actions().stream()
                .filter(action -> action.atMicros() > unitsMicros)
                .forEach(this::send);
        termsMicros = unitsMicros;
        for (Step step : tape.steps().subList(0, firstStep)) {
            step.inputs().stream()
                    .filter(input -> input instanceof Ticks && MarketTape.timeOf(input) >= unitsMicros)
                    .forEach(this::send);
        }
        termsMicros = Math.max(
                unitsMicros,
                firstStep == 0 ? unitsMicros : tape.steps().get(firstStep - 1).timeMicros());
    }

    /** Opens an account for the book at the present prices. */
    BookAccount open(List<Contract> book) {
        boolean paysDividends =
                tape.actions().stream().anyMatch(action -> action.type() == InstrumentAction.Type.DIVIDEND);
        BookAccount account = new BookAccount(
                book, prices, tape.settings().hedging().shareCost(), Financing.of(book.get(0), surface, paysDividends));
        accounts.add(account);
        return account;
    }

    /** Makes the contract known to the engine, with no position, unless it is known or has expired. */
    void list(String contractId) {
        if (tape.lists(contractId) && listedIds.add(contractId)) {
            Contract terms = tape.termsAt(contractId, termsMicros);
            if (Micros.of(terms.expiry()) > termsMicros) {
                send(terms.position() == 0 ? terms : terms.withPosition(0));
            }
        }
    }

    void play(int index) {
        Step step = tape.steps().get(index);
        for (Input input : step.inputs()) {
            if (input instanceof OptionQuote quote) {
                list(quote.contractId());
            }
        }
        for (Input input : step.inputs()) {
            if (MarketTape.timeOf(input) >= termsMicros) {
                if (input instanceof OptionQuote quote) {
                    prices.add(quote);
                }
                send(input);
            }
        }
        termsMicros = step.timeMicros();
        // Before a gap, all that the engine owes must come out while it has yet to see what follows.
        Clock clock = Clock.closing(step.timeMicros(), tape.settings());
        if (index + 1 == tape.steps().size()
                || MarketTape.timeOf(tape.steps().get(index + 1).inputs().get(0)) > clock.timeMicros()) {
            send(clock);
        }
    }

    void send(Input input) {
        engine.acceptAndPublish(input, publication -> {
            if (publication instanceof OptionPrice price) {
                if (Micros.of(price.spotTime()) > prices.timeMicros()) {
                    moveTo(Micros.of(price.spotTime()), price.spot());
                }
                prices.add(price);
            } else if (publication instanceof Surface latest) {
                surface = latest;
            } else if (publication instanceof Orders || publication instanceof BookEntry) {
                undelivered.add(publication);
            }
        });
        undelivered.forEach(decisions);
        undelivered.clear();
    }

    /** An expiry between two spots settles at the nearer. */
    private void moveTo(long timeMicros, double spot) {
        long beforeMicros = prices.timeMicros();
        for (BookAccount account : accounts) {
            account.accrue(timeMicros - beforeMicros);
            account.settleThrough(beforeMicros + (timeMicros - beforeMicros) / 2);
            tape.actions().stream()
                    .filter(action -> action.atMicros() > beforeMicros && action.atMicros() <= timeMicros)
                    .forEach(action -> account.apply(action, spot));
        }
        prices.moveTo(timeMicros, spot);
        accounts.forEach(account -> account.settleThrough(timeMicros));
    }
}
