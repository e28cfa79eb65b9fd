package io.kappa.web.summary;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Variances;
import io.kappa.web.fit.FitPoint;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One instrument's latest output, and a sample of its past. Not thread-safe. */
public final class InstrumentSummary {
    private static final int MOST_SPOTS = 60;
    private static final int SPOTS_IN_ALL = 200_000;

    private final String symbol;
    private final InstrumentSettings settings;
    private final FitWindow window;
    private final LatestBook book = new LatestBook();
    private final Deque<SpotPoint> spots = new ArrayDeque<>(0);
    private final History<FitPoint> history;
    private final Map<String, ContractSummary> contracts = new HashMap<>();
    private final QuoteSummary quotes = new QuoteSummary();
    private final PortfolioSummary holdings;
    private @Nullable Variances variances;
    private @Nullable Calibration calibration;
    private @Nullable Forecast forecast;
    private @Nullable Surface surface;
    private boolean hasHadFit;

    public record SpotPoint(Instant time, double spot, double fairSpot) {}

    /**
     * Copies of what describes the fit. Each part is null until its topic has been read.
     *
     * @param sources how many options take their sigma from each source
     */
    public record FitView(
            String symbol,
            @Nullable Calibration calibration,
            @Nullable Variances variances,
            @Nullable Forecast forecast,
            List<FitPoint> history,
            List<SpotPoint> spots,
            Map<PriceSource, Integer> sources,
            String windowInWords) {
        public Variances variancesOrNone() {
            return variances != null ? variances : new Variances(symbol, Instant.EPOCH, List.of(), null);
        }
    }

    public InstrumentSummary(String symbol, InstrumentSettings settings, History<FitPoint> history) {
        this.symbol = symbol;
        this.settings = settings;
        this.history = history;
        window = new FitWindow(settings);
        holdings = new PortfolioSummary(settings.calendar());
    }

    /** Call before the first calibration if the instrument may have had earlier ones. */
    public void markStartMissed() {
        window.markStartMissed();
    }

    public void add(Variances latest) {
        variances = latest;
    }

    /** Null once the instrument has left the pipeline. */
    public void setSurface(@Nullable Surface latest) {
        surface = latest;
    }

    /** Keeps the recent spots while they differ from the fair spot. */
    public void add(Forecast latest, int instruments) {
        forecast = latest;
        while (!spots.isEmpty() && !spots.getLast().time().isBefore(latest.time())) {
            spots.removeLast();
        }
        if (latest.spot() != null && latest.fairSpot() != null && !latest.spot().equals(latest.fairSpot())) {
            spots.addLast(new SpotPoint(latest.time(), latest.spot(), latest.fairSpot()));
        } else if (calibration != null && calibration.status() == CalibrationStatus.UNCORRELATED) {
            spots.clear();
        }
        while (spots.size() > Math.min(MOST_SPOTS, SPOTS_IN_ALL / instruments)) {
            spots.removeFirst();
        }
    }

    /** A calibration that goes back in time ends the history there. The more instruments, the less history each keeps. */
    public void add(Calibration latest, int instruments) {
        if (goesBack(latest)) {
            history.removeIf(point -> !point.time().isBefore(latest.time()));
        }
        history.add(FitPoint.of(latest), instruments);
        window.add(latest);
        hasHadFit |= latest.sigma() != null;
        calibration = latest;
    }

    public boolean goesBack(Calibration latest) {
        return calibration != null && !latest.time().isAfter(calibration.time());
    }

    public String symbol() {
        return symbol;
    }

    public InstrumentSettings settings() {
        return settings;
    }

    /** The caller adds and removes its entries. */
    public LatestBook book() {
        return book;
    }

    public @Nullable Calibration calibration() {
        return calibration;
    }

    public @Nullable Forecast forecast() {
        return forecast;
    }

    public QuoteSummary quotes() {
        return quotes;
    }

    public PortfolioSummary holdings() {
        return holdings;
    }

    public @Nullable Surface surface() {
        return surface;
    }

    /** How many options take their sigma from each source. With none priced, it has the source that one would get, with 0. */
    public Map<PriceSource, Integer> sources() {
        Map<PriceSource, Integer> sources = book.sources();
        if (sources.isEmpty() && forecast != null && forecast.sigmaNow() != null) {
            boolean isProvisional =
                    calibration != null && calibration.status() == CalibrationStatus.WARMING_UP && !hasHadFit;
            sources.put(PriceSource.of(forecast.source(), false, isProvisional), 0);
        }
        return sources;
    }

    /** Whether any price comes from the options' quotes or their surface, and not from the fit or the forecast. */
    public boolean usesQuotes() {
        return sources().keySet().stream().anyMatch(PriceSource::isFromQuotes);
    }

    public FitView fit() {
        return new FitView(
                symbol,
                calibration,
                variances,
                forecast,
                history.values(),
                List.copyOf(spots),
                sources(),
                window.inWords());
    }

    /** By id. The caller adds and removes them. */
    public Map<String, ContractSummary> contracts() {
        return contracts;
    }

    public Stream<OptionPrice> prices() {
        return contracts.values().stream().map(ContractSummary::lastPrice).filter(Objects::nonNull);
    }
}
