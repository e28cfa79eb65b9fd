package io.kappa.web.dashboard;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Variances;
import io.kappa.web.summary.RejectLog;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The latest output of every instrument, in bounded memory. Thread-safe.
 *
 * <p>Kinds of record may mix in any order. Where one kind goes back in time, because its topic is read again or the
 * pipeline was reset, what came after that time is forgotten.
 */
public final class LiveView implements Consumer<Publication> {
    static final int MAX_INSTRUMENTS = 50_000;
    static final int MAX_CONTRACTS = 250_000;

    private final Function<String, InstrumentSettings> settings;
    private final InstantSource wallClock;
    private final RejectLog rejects = new RejectLog();

    /** The longest silent first. */
    private final Map<String, LiveInstrument> instruments = new LinkedHashMap<>();

    private int contracts;
    private boolean complete = true;
    private boolean isReading;
    private @Nullable String feedProblem;

    /**
     * The view as a whole. {@code feedProblem} is null while the feed works. It is {@code reading} while it catches up with the
     * topics after a start. From then on it is {@code complete}, until an instrument has had to make room.
     */
    record Status(
            @Nullable String feedProblem,
            int instruments,
            boolean complete,
            int contracts,
            long rejects,
            boolean reading,
            long portfolios) {}

    public LiveView(Function<String, InstrumentSettings> settings) {
        this(settings, InstantSource.system());
    }

    LiveView(Function<String, InstrumentSettings> settings, InstantSource wallClock) {
        this.settings = settings;
        this.wallClock = wallClock;
    }

    /** Takes a record that was published just now. */
    @Override
    public void accept(Publication output) {
        accept(output, wallClock.instant());
    }

    /** Takes a record that was published at this wall-clock time. Staleness goes by that, as event time may be history. */
    public synchronized void accept(Publication output, Instant brokerTime) {
        if (output instanceof Variances variances) {
            touch(variances.symbol()).summary().add(variances);
        } else if (output instanceof Calibration calibration) {
            touch(calibration.symbol()).add(calibration, brokerTime, instruments.size(), isReading);
        } else if (output instanceof Forecast forecast) {
            touch(forecast.symbol()).summary().add(forecast, instruments.size());
        } else if (output instanceof OptionPrice price) {
            touch(price.underlying()).add(price, brokerTime);
        } else if (output instanceof BookEntry entry) {
            LiveInstrument instrument = touch(entry.underlying());
            int before = instrument.contracts();
            instrument.add(entry, brokerTime, contracts < MAX_CONTRACTS);
            contracts += instrument.contracts() - before;
        } else if (output instanceof HedgeSignal signal) {
            touch(signal.underlying()).add(signal, instruments.size());
        } else if (output instanceof Surface surface) {
            touch(surface.underlying()).summary().setSurface(surface);
        } else if (output instanceof Portfolio portfolio) {
            touch(portfolio.underlying()).summary().holdings().add(portfolio, instruments.size());
        } else if (output instanceof Orders orders) {
            touch(orders.underlying()).summary().holdings().add(orders);
        } else if (output instanceof Reject reject) {
            rejects.add(reject);
        }
    }

    /** Takes the deletion of a key from the book. A symbol may hold slashes too. */
    public synchronized void delete(String key) {
        for (int slash = key.indexOf('/'); slash >= 0; slash = key.indexOf('/', slash + 1)) {
            LiveInstrument instrument = instruments.get(key.substring(0, slash));
            contracts -= instrument != null && instrument.remove(key.substring(slash + 1)) ? 1 : 0;
        }
    }

    /** Takes the deletion of a symbol's surface, portfolio and orders, which go together when it leaves the pipeline. */
    public synchronized void deleteLatestOf(String symbol) {
        LiveInstrument instrument = instruments.get(symbol);
        if (instrument != null) {
            instrument.summary().setSurface(null);
            instrument.summary().holdings().clear();
        }
    }

    public synchronized void setReading(boolean isCatchingUp) {
        isReading = isCatchingUp;
    }

    /** Has every page say that its figures are no longer updated, and why. */
    public synchronized void feedLost(String why) {
        feedProblem = why;
    }

    public synchronized void feedRestored() {
        feedProblem = null;
    }

    synchronized Status status() {
        long portfolios = instruments.values().stream()
                .filter(instrument -> instrument.summary().holdings().portfolio() != null)
                .count();
        return new Status(
                feedProblem,
                instruments.size(),
                complete && !isReading,
                contracts,
                rejects.total(),
                isReading,
                portfolios);
    }

    synchronized List<InstrumentRow> rows() {
        Instant now = wallClock.instant();
        return instruments.values().stream()
                .map(instrument -> instrument.row(now))
                .toList();
    }

    synchronized RejectLog.Summary rejects() {
        return rejects.summary();
    }

    Optional<LiveInstrument.Detail> detail(String symbol) {
        return copy(symbol, instrument -> instrument.detail(wallClock.instant()));
    }

    Optional<LiveInstrument.Chain> chain(String symbol) {
        return copy(symbol, instrument -> instrument.chain(!isReading));
    }

    Optional<LiveInstrument.Signals> signals(String symbol) {
        return copy(symbol, LiveInstrument::signals);
    }

    /** Of each underlying that has a portfolio. */
    synchronized List<LiveInstrument.Held> held() {
        Instant now = wallClock.instant();
        return instruments.values().stream()
                .flatMap(instrument -> instrument.held(now).stream())
                .toList();
    }

    Optional<LiveInstrument.HeldDetail> heldDetail(String symbol) {
        return copy(symbol, LiveInstrument::heldDetail);
    }

    private synchronized <T> Optional<T> copy(String symbol, Function<LiveInstrument, @Nullable T> part) {
        return Optional.ofNullable(instruments.get(symbol)).map(part);
    }

    /** Moves the instrument to the end of the order by hand, because reading it must not. */
    private LiveInstrument touch(String symbol) {
        LiveInstrument known = instruments.remove(symbol);
        LiveInstrument instrument = known == null ? new LiveInstrument(symbol, settings.apply(symbol)) : known;
        instruments.put(symbol, instrument);
        if (instruments.size() > MAX_INSTRUMENTS) {
            Iterator<LiveInstrument> longestSilent = instruments.values().iterator();
            contracts -= longestSilent.next().contracts();
            longestSilent.remove();
            complete = false;
        }
        return instrument;
    }
}
