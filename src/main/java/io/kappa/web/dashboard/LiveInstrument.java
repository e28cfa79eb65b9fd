package io.kappa.web.dashboard;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.web.portfolio.PortfolioRow;
import io.kappa.web.portfolio.Trade;
import io.kappa.web.summary.History;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.LatestBook;
import io.kappa.web.summary.PortfolioSummary.GainPoint;
import io.kappa.web.summary.PriceSource;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the dashboard holds of one instrument. {@link LiveView} guards it, and what it hands out are copies. */
final class LiveInstrument {
    /** About ten NYSE sessions, at a calibration a minute. */
    private static final int CALIBRATIONS_SPANNED = 4096;

    private final InstrumentSummary summary;
    private final SignalLog signals = new SignalLog();

    private LastTick lastTick = new LastTick();

    private final LatestBook book;
    private boolean provisional;

    private @Nullable Instant contractLeftOutAt;

    record Detail(InstrumentRow row, InstrumentSummary.FitView fit) {}

    /** The live contracts. They are not {@code complete} while the book is being read, or if the view had no room for some. {@code filled} has the options that fills have added to the positions, by contract id. */
    record Chain(
            List<BookEntry> entries,
            boolean complete,
            Map<String, Double> filled,
            @Nullable Surface surface) {}

    /** A signal, with its contract while that is live. */
    record Signal(
            @JsonUnwrapped HedgeSignal signal,
            @JsonIgnore @Nullable BookEntry contract) {}

    /** Newest first. They are {@code cut} once older ones have had to make room. */
    record Signals(List<Signal> kept, boolean cut) {}

    /** What is held on this underlying and what to trade, with all that a reader should know before acting on it. */
    record Held(PortfolioRow row, List<Trade> trades, List<String> warnings) {}

    record HeldDetail(Portfolio portfolio, List<GainPoint> sessionGains) {}

    LiveInstrument(String symbol, InstrumentSettings settings) {
        summary = new InstrumentSummary(symbol, settings, History.ofLatest(CALIBRATIONS_SPANNED));
        book = summary.book();
    }

    InstrumentSummary summary() {
        return summary;
    }

    /** An instrument is known to be new only if it turns up in its warm-up, after the topics' past has been read. */
    void add(Calibration latest, Instant brokerTime, int instruments, boolean isOfThePast) {
        if (summary.calibration() == null && (isOfThePast || latest.status() != CalibrationStatus.WARMING_UP)) {
            summary.markStartMissed();
        }
        if (summary.goesBack(latest)) {
            lastTick = new LastTick();
        }
        summary.add(latest, instruments);
        if (latest.spot() != null && latest.spotTime() != null) {
            lastTick.offer(latest.spot(), latest.spotTime(), brokerTime);
        }
    }

    void add(OptionPrice price, Instant brokerTime) {
        lastTick.offer(price.spot(), price.spotTime(), brokerTime);
    }

    void add(BookEntry entry, Instant brokerTime, boolean roomForMore) {
        if (entry.spot() != null && entry.spotTime() != null) {
            lastTick.offer(entry.spot(), entry.spotTime(), brokerTime);
        }

        provisional = entry.provisional();

        if (entry.state() != ContractState.LIVE) {
            remove(entry.contractId());
            return;
        }
        Instant time = Objects.requireNonNullElse(entry.time(), Instant.MIN);
        if (!roomForMore && book.get(entry.contractId()) == null) {
            contractLeftOutAt = time;
            return;
        }
        BookEntry previous = book.put(entry);
        // A contract priced twice since one was left out shows that a whole round of prices has found room.
        if (previous != null
                && previous.time() != null
                && contractLeftOutAt != null
                && previous.time().isAfter(contractLeftOutAt)) {
            contractLeftOutAt = null;
        }
    }

    /** Says whether the contract was there. */
    boolean remove(String contractId) {
        return book.remove(contractId);
    }

    void add(HedgeSignal signal, int instruments) {
        signals.add(signal, instruments);
    }

    int contracts() {
        return book.size();
    }

    InstrumentRow row(Instant now) {
        Optional<Calibration> fit = Optional.ofNullable(summary.calibration());
        Optional<Forecast> forecast = Optional.ofNullable(summary.forecast());
        String staleCause = staleCause(now);
        return new InstrumentRow(
                summary.symbol(),
                fit.map(Calibration::status).orElse(null),
                lastTick.price(),
                lastTick.time(),
                lastTick.ageSeconds(now),
                staleCause != null,
                fit.map(Calibration::sigma).orElse(null),
                fit.map(Calibration::tauSeconds).orElse(null),
                fit.map(Calibration::misfit).orElse(null),
                fit.map(Calibration::ticksAccepted).orElse(null),
                fit.map(Calibration::ticksRejected).orElse(null),
                contracts(),
                provisional && contracts() > 0,
                forecast.map(Forecast::source).orElse(null),
                forecast.map(Forecast::sigmaNow).orElse(null),
                summary.usesQuotes(),
                staleCause,
                PriceSource.labels(summary.sources().keySet()));
    }

    /** Null while the figures are current. The book knows better than the wall clock why they are not. */
    private @Nullable String staleCause(Instant now) {
        String ofBook = book.staleCause();
        return ofBook == null && lastTick.isStale(now)
                ? "No new tick has been published for " + Numbers.PAGE.duration(lastTick.ageSeconds(now)) + "."
                : ofBook;
    }

    Detail detail(Instant now) {
        return new Detail(row(now), summary.fit());
    }

    Chain chain(boolean isBookRead) {
        Portfolio portfolio = summary.holdings().portfolio();
        Map<String, Double> filled = new HashMap<>();
        if (portfolio != null) {
            portfolio.holdings().forEach(holding -> filled.put(holding.contractId(), holding.filled()));
        }
        return new Chain(book.entries(), isBookRead && contractLeftOutAt == null, filled, summary.surface());
    }

    Signals signals() {
        return new Signals(
                signals.newestFirst().stream()
                        .map(signal -> new Signal(signal, book.get(signal.contractId())))
                        .toList(),
                signals.hasDroppedAny());
    }

    Optional<Held> held(Instant now) {
        Portfolio portfolio = summary.holdings().portfolio();
        if (portfolio == null) {
            return Optional.empty();
        }
        String staleCause = staleCause(now);
        Orders orders = summary.holdings().latestOrders();
        List<String> warnings = Stream.of(
                        Stream.ofNullable(staleCause),
                        portfolio.warnings().stream(),
                        orders == null ? Stream.<String>empty() : orders.warnings().stream())
                .flatMap(Function.identity())
                .distinct()
                .map(warning -> summary.symbol() + ": " + warning)
                .toList();
        return Optional.of(new Held(
                PortfolioRow.of(portfolio, staleCause != null), Trade.of(summary, staleCause != null), warnings));
    }

    @Nullable
    HeldDetail heldDetail() {
        Portfolio portfolio = summary.holdings().portfolio();
        return portfolio == null
                ? null
                : new HeldDetail(portfolio, summary.holdings().sessionGains());
    }
}
