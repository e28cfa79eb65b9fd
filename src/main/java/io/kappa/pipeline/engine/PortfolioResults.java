package io.kappa.pipeline.engine;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.book.BookStage;
import io.kappa.pipeline.hedge.HedgeStage;
import io.kappa.pipeline.portfolio.FillStage;
import io.kappa.pipeline.portfolio.Ledger;
import io.kappa.pipeline.portfolio.MarkedBook;
import io.kappa.pipeline.portfolio.OrderStage;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Has all that is held marked and hedged, and publishes the portfolio and the orders: once in an interval, and sooner after
 * a fill or a change of state. What is passed over in between is <em>owed</em>, and goes out when the ticks pause.
 */
final class PortfolioResults implements StoredStage {
    /** A burst of fills between two ticks would take long if each had more holdings than this valued and sent. */
    private static final int MOST_HOLDINGS_FOR_EACH_FILL = 100;

    private static final String PAUSED =
            "The way of hedging has changed, so hedging is paused. Book the hedges that are held as fills, and then send any"
                    + " position again to go on.";

    final Ledger ledger;
    final FillStage fills;
    final OrderStage orders;

    private final String symbol;
    private final OptionStages stages;
    private final PriceStage price;
    private final BookStage book;
    private final HedgeStage signals;
    private final Consumer<Publication> outputs;
    private final ChangedParts changed = new ChangedParts();
    private final boolean hedgesBook;
    private final long intervalMicros;

    private long nextRecordMicros = Long.MIN_VALUE;
    private long lastFillRecordMicros = Long.MIN_VALUE;

    /** The time of the latest round or change. A contract that is only sent again is priced too, but must not move the marks. */
    private long changedMicros = Long.MIN_VALUE;

    private boolean isOwed;

    /** Whether the feed counted as silent or bad at the last record. */
    private boolean wasStale;

    /** Whether the mode has been switched while something was hedged. kappa cannot know what the desk then holds. */
    private boolean isPaused;

    PortfolioResults(
            String symbol, OptionStages stages, BookStage book, HedgeStage signals, Consumer<Publication> outputs) {
        this.symbol = symbol;
        this.stages = stages;
        this.book = book;
        this.signals = signals;
        this.outputs = outputs;
        price = stages.price;
        InstrumentSettings settings = stages.settings;
        hedgesBook = settings.hedging().mode() == HedgingSettings.Mode.BOOK;
        intervalMicros = Micros.of(settings.calibration().interval());
        ledger = new Ledger(settings.calendar(), stages.contracts, changed);
        fills = new FillStage(
                ledger,
                stages.schedule,
                stages.contracts,
                stages.splits,
                (reason, detail) -> outputs.accept(reason.reject(detail, symbol)));
        orders = new OrderStage(symbol, settings.hedging(), ledger, changed);
    }

    /** Whether there is anything to follow the ticks for. */
    boolean isActive() {
        return isOwed || !ledger.isEmpty();
    }

    /** Whether each contract's own hedge is followed and signalled. */
    boolean allowsSignals() {
        return !hedgesBook && !isPaused;
    }

    Optional<String> pauseWarning() {
        return isPaused ? Optional.of(PAUSED) : Optional.empty();
    }

    /** A contract's record has taken effect. Says whether that ends a pause. */
    boolean onContract(Contract contract, boolean wasScheduled) {
        boolean resumes = isPaused && !wasScheduled && contract.position() != 0;
        isPaused &= !resumes;
        if (ledger.onContract(contract) || resumes) {
            changedMicros = price.now().timeMicros();
            oweAtOnceIf(true);
        }
        return resumes;
    }

    /** The next round, or the next pause, brings a record. */
    void oweAtOnceIf(boolean hasChanged) {
        if (hasChanged) {
            isOwed = true;
            nextRecordMicros = Long.MIN_VALUE;
        }
    }

    void onFill(Fill fill) {
        if (!fills.onFill(fill, price.now())) {
            return;
        }
        // A fill of an order leaves the rest standing. Any other may call for a new hedge.
        oweAtOnceIf(hedgesBook && !orders.hasLegs());
        isOwed = true;
        boolean isBurst = markMicros() == lastFillRecordMicros && ledger.size() > MOST_HOLDINGS_FOR_EACH_FILL;
        oweAtOnceIf(isBurst);
        if (price.now().hasSpot() && (!isBurst || orders.hasLegs())) {
            lastFillRecordMicros = markMicros();
            publish(false);
        }
    }

    /** Call after each round of prices, and after a tick that can have none. */
    void onRound(long timeMicros) {
        if (isActive()) {
            oweAtOnceIf(fills.bookWaiting(price.now()) || wasStale != book.isStale());
            isOwed = true;
            changedMicros = timeMicros;
            if (timeMicros >= nextRecordMicros) {
                sendOwed(true);
            }
        }
    }

    /** For a time that has moved on without a tick. A record that is owed goes out once its interval has ended. */
    void onPause(long nowMicros) {
        oweAtOnceIf(fills.bookWaiting(price.now()));
        if (nowMicros
                >= Math.min(
                        nextRecordMicros,
                        Clock.closing(price.now().spotMicros(), stages.settings).timeMicros())) {
            sendOwed(nowMicros - price.now().spotMicros() <= intervalMicros);
        }
    }

    /** {@code maySearch} is false for a spot that is too old to order on. */
    void sendOwed(boolean maySearch) {
        if (isOwed && price.now().hasSpot()) {
            isOwed = false;
            nextRecordMicros = Math.max(markMicros(), price.now().timeMicros()) + intervalMicros;
            publish(maySearch);
        }
    }

    private long markMicros() {
        return Math.max(changedMicros, price.now().spotMicros());
    }

    /** After a reset, which takes the time back. */
    void rewind(long toMicros) {
        changedMicros = Math.min(changedMicros, toMicros);
        ledger.rewind(toMicros);
    }

    private void publish(boolean maySearch) {
        MarketSnapshot market = price.snapshotAt(markMicros());
        MarkedBook marked = ledger.mark(market, stages.splits::isInDoubt);
        wasStale = book.isStale();
        List<String> stale = Stream.of(book.staleWarnings(), marked.staleWarnings(), fills.staleWarnings())
                .flatMap(List::stream)
                .toList();
        List<String> paused = pauseWarning().stream().toList();
        Orders proposed = hedgesBook
                ? orders.update(marked, stale.isEmpty() ? paused : stale, maySearch, stages.splits::isInDoubt)
                : orders.withdraw(marked);
        if (proposed != null) {
            outputs.accept(proposed);
            if (!proposed.legs().isEmpty() && stages.settings.hedging().fills() == HedgingSettings.Fills.ASSUMED) {
                fills.assume(proposed, price.now());
                publish(false);
                return;
            }
        }
        outputs.accept(marked.toRecord(symbol, ledger, stale, paused));
    }

    /** A number that changes whenever the wall clock has changed what is stored. */
    int condition() {
        return (isOwed ? 1 : 0) | (wasStale ? 2 : 0);
    }

    @Override
    public Format format() {
        return new Format(10, "PORTFOLIO", 1);
    }

    /** Most instruments hold nothing, and each byte of a head is written again with every commit. */
    @Override
    public void saveHead(ByteBuffer out) {
        StateBytes.putFlag(out, hedgesBook);
        if (isOwed || isPaused || nextRecordMicros != Long.MIN_VALUE) {
            StateBytes.putFlag(StateBytes.putFlag(StateBytes.putFlag(out, isOwed), wasStale), isPaused);
            out.putLong(nextRecordMicros).putLong(lastFillRecordMicros).putLong(changedMicros);
        }
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        ledger.restorePart(name, version, in);
        orders.restorePart(name, version, in);
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        boolean hedgedBook = StateBytes.flag(in);
        if (in.hasRemaining()) {
            isOwed = StateBytes.flag(in);
            wasStale = StateBytes.flag(in);
            isPaused = StateBytes.flag(in);
            nextRecordMicros = in.getLong();
            lastFillRecordMicros = in.getLong();
            changedMicros = in.getLong();
        }
        changed.restored();
        switchFrom(hedgedBook);
    }

    /** In state from a release without a ledger, each position's gain counts from its next price. */
    @Override
    public void restoreAbsent() {
        changed.restored();
        stages.contracts.live().forEach(ledger::onContract);
        switchFrom(false);
    }

    /** The old way's hedges are neither unwound nor doubled: it just stops, and the new one waits for the desk's word. */
    private void switchFrom(boolean hedgedBook) {
        if (hedgedBook != hedgesBook) {
            isPaused |= hedgedBook ? !ledger.isEmpty() : signals.forgetAll();
            oweAtOnceIf(!ledger.isEmpty());
            book.owe();
        }
    }
}
