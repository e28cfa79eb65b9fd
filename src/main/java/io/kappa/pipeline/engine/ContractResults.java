package io.kappa.pipeline.engine;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.book.BookStage;
import io.kappa.pipeline.book.Staleness;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.contracts.SuspectedSplits;
import io.kappa.pipeline.hedge.HedgeStage;
import io.kappa.pipeline.price.ContractValue;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.UnpricedContract;
import io.kappa.pipeline.quotes.QuoteStage;
import io.kappa.pipeline.schedule.ActionSchedule;
import io.kappa.pipeline.surface.SurfaceStage;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last part of the {@link Engine}: values contracts, and takes each value through the hedge stage and into the book. */
final class ContractResults {
    final HedgeStage hedge;
    final BookStage book;
    final SurfaceResults surface;
    final PortfolioResults portfolio;
    boolean outlinesBook;

    private final InstrumentSettings settings;
    private final SurfaceStage fits;
    private final ActionSchedule schedule;
    private final ContractRegistry contracts;
    private final SuspectedSplits splits;
    private final QuoteStage quotes;
    private final PriceStage price;
    private final Supplier<List<String>> warnings;
    private final Consumer<Publication> outputs;

    ContractResults(
            String symbol, OptionStages stages, Supplier<List<String>> warnings, Consumer<Publication> outputs) {
        settings = stages.settings;
        schedule = stages.schedule;
        contracts = stages.contracts;
        splits = stages.splits;
        quotes = stages.quotes;
        price = stages.price;
        this.outputs = outputs;
        hedge = new HedgeStage(settings.pricing(), splits, outputs::accept);
        fits = stages.surface;
        surface = new SurfaceResults(symbol, stages, outputs);
        book = new BookStage(settings, splits, outputs::accept);
        portfolio = new PortfolioResults(symbol, stages, book, hedge, outputs);
        this.warnings = () -> Stream.concat(warnings.get().stream(), portfolio.pauseWarning().stream())
                .toList();
    }

    /** Whether there is a spot, and a sigma for at least some contracts. */
    boolean canPrice() {
        return price.now().hasSpot()
                && (price.basis() != null
                        || contracts.hasOwnSigmas()
                        || (fits.isWanted()
                                && (!quotes.isEmpty()
                                        || !fits.slicesAt(price.now().timeMicros())
                                                .isEmpty())));
    }

    /** Prices every live contract as of this time, or the instrument's if that is later. */
    void publishRound(long dueMicros) {
        price.advanceTo(dueMicros);
        long timeMicros = price.now().timeMicros();
        price.throttle().onRound(timeMicros);
        rejectImpossibleDividends();
        surface.update(timeMicros, book.staleWarnings());
        if (settings.pricing().volatility() == Volatility.MARKET) {
            quotes.rememberImplied(
                    price.snapshotAt(timeMicros)::implied, price.now().spot(), id -> !splits.isInDoubt(id));
        }
        List<String> ofRound = book.onRound(timeMicros) ? warnings.get() : null;
        valueAll(timeMicros, value -> publish(value, true, ofRound));
        portfolio.onRound(timeMicros);
    }

    /**
     * Prices one contract that has arrived, changed or ended.
     *
     * @param mayTrade false for a record that changed nothing, which is no cause for a trade
     */
    void publishOne(Contract contract, ContractState state, boolean mayTrade) {
        ContractValue value = new UnpricedContract(contract, state);
        if (price.now().hasSpot()) {
            rejectImpossibleDividends();
            if (mayTrade && contract.position() != 0) {
                // A hedge must not open at the model's sigma while quotes are waiting for their first fit.
                refitSurface(price.now().timeMicros());
            }
            MarketSnapshot market = price.snapshotAt(price.now().timeMicros());
            // A payoff needs no sigma, and neither does the unwinding of a hedge.
            boolean needsNoSigma =
                    state == ContractState.EXPIRED || (state == ContractState.WITHDRAWN && hedge.isHedged(contract));
            value = needsNoSigma ? market.priceAnyway(contract, state) : market.value(contract, state);
        }
        publish(value, mayTrade, warnings.get());
    }

    /** {@code warningsIfDue} is null while the book's interval holds entries back, but for those with news. */
    private void publish(ContractValue value, boolean mayTrade, @Nullable List<String> warningsIfDue) {
        if (value instanceof PricedContract priced) {
            outputs.accept(priced.price());
            if (mayTrade) {
                portfolio.ledger.onPrice(priced);
            }
            hedge.announce(priced);
            HedgeSignal signal = mayTrade && portfolio.allowsSignals() ? hedge.follow(priced) : null;
            boolean hasNewSource = book.onPrice(priced);
            if (warningsIfDue != null || signal != null || hasNewSource) {
                sendEntry(priced, signal, warningsIfDue == null ? warnings.get() : warningsIfDue);
            }
        } else if (value instanceof UnpricedContract unpriced) {
            announceRestatedHedges(price.now().timeMicros());
            if (warningsIfDue != null) {
                book.send(unpriced, hedge.quantity(unpriced.contract()));
            }
        }
    }

    private void sendEntry(PricedContract priced, @Nullable HedgeSignal signal, List<String> itsWarnings) {
        if (outlinesBook) {
            book.sendOutline(priced, itsWarnings);
        } else {
            book.send(priced, hedge.status(priced, signal, portfolio.allowsSignals()), itsWarnings);
        }
    }

    private void valueAll(long timeMicros, Consumer<ContractValue> values) {
        MarketSnapshot market = price.snapshotAt(timeMicros);
        for (Contract contract : contracts.live()) {
            if (Micros.of(contract.expiry()) > price.now().timeMicros()) {
                values.accept(market.value(contract, ContractState.LIVE));
            }
        }
    }

    /** A dividend is judged once a live contract's price would rest on it. There must be a spot. */
    void rejectImpossibleDividends() {
        schedule.rejectImpossibleDividends(price.now().spot(), contracts.lastExpiryMicros());
    }

    void announceRestatedHedges(long timeMicros) {
        for (String id : hedge.unannounced()) {
            hedge.announce(price.snapshotAt(timeMicros).priceAnyway(contracts.get(id), ContractState.LIVE));
        }
    }

    /** Brings the book up to date without publishing a price. A tick that waits to be priced will do that by itself. */
    void sendOwedEntries() {
        if (price.throttle().holdsTick() || !book.takeOwed()) {
            return;
        }
        List<String> current = warnings.get();
        Consumer<ContractValue> toBook = value -> {
            if (value instanceof PricedContract priced) {
                sendEntry(priced, null, current);
            } else if (value instanceof UnpricedContract unpriced) {
                book.send(unpriced, hedge.quantity(unpriced.contract()));
            }
        };
        if (canPrice()) {
            surface.update(price.now().spotMicros(), book.staleWarnings());
            valueAll(lastPricedMicros(), toBook);
        } else {
            contracts.live().forEach(contract -> toBook.accept(new UnpricedContract(contract, ContractState.LIVE)));
        }
    }

    private long lastPricedMicros() {
        return Math.max(book.pricedMicros(), price.now().spotMicros());
    }

    /**
     * For a time that has moved on without a tick. Quotes that waited for the next fit need wait no longer. They are read
     * as of the spot, so that a contract which is only sent again, and priced later, changes no fit.
     */
    void refitSurface() {
        if (!price.throttle().holdsTick()) {
            refitSurface(price.now().spotMicros());
        }
    }

    private void refitSurface(long timeMicros) {
        if (surface.update(timeMicros, book.staleWarnings())) {
            book.owe();
        }
    }

    /** For a time up to which no tick has come. A tick that waits to be priced will bring the portfolio by itself. */
    void sendOwedPortfolio(long nowMicros) {
        if (portfolio.isActive() && price.now().hasSpot() && !price.throttle().holdsTick()) {
            portfolio.onPause(nowMicros);
        }
    }

    /** Marks the portfolio at a spot that is about to become history, as at a close, and on which nothing can be ordered. */
    void closePortfolio() {
        portfolio.sendOwed(false);
    }

    /** A change of staleness goes into the book at once. */
    void markStale(Staleness cause, boolean holds) {
        boolean isChange = book.setStale(cause, holds);
        if (isChange && canPrice()) {
            book.oweAtOnce();
            sendOwedEntries();
        }
        if (isChange && portfolio.isActive()) {
            portfolio.oweAtOnceIf(true);
            closePortfolio();
        }
    }

    /** For a time up to which no tick has come. */
    void checkSilence(long timeMicros, double usualGapSeconds) {
        if (price.now().hasSpot()
                && ((canPrice() && !contracts.live().isEmpty()) || portfolio.isActive())
                && book.isSilence(price.now().spotMicros(), timeMicros, usualGapSeconds)) {
            markStale(Staleness.SILENT, true);
        }
    }
}
