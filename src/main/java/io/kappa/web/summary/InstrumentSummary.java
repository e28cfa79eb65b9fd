package io.kappa.web.summary;

import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Variances;
import io.kappa.web.fit.FitPoint;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One instrument's latest output, and a sample of its past. Not thread-safe. */
public final class InstrumentSummary {
    private final String symbol;
    private final History<FitPoint> history;
    private final Map<String, ContractSummary> contracts = new HashMap<>();
    private @Nullable Variances variances;
    private @Nullable Calibration calibration;
    private @Nullable Forecast forecast;

    /** Copies of what describes the fit. Each part is null until its topic has been read. */
    public record FitView(
            String symbol,
            @Nullable Calibration calibration,
            @Nullable Variances variances,
            @Nullable Forecast forecast,
            List<FitPoint> history) {
        public Variances variancesOrNone() {
            return variances != null ? variances : new Variances(symbol, Instant.EPOCH, List.of(), null);
        }
    }

    public InstrumentSummary(String symbol, History<FitPoint> history) {
        this.symbol = symbol;
        this.history = history;
    }

    public void add(Variances latest) {
        variances = latest;
    }

    public void add(Forecast latest) {
        forecast = latest;
    }

    /** A calibration that goes back in time ends the history there. The more instruments, the less history each keeps. */
    public void add(Calibration latest, int instruments) {
        if (goesBack(latest)) {
            history.removeIf(point -> !point.time().isBefore(latest.time()));
        }
        history.add(FitPoint.of(latest), instruments);
        calibration = latest;
    }

    public boolean goesBack(Calibration latest) {
        return calibration != null && !latest.time().isAfter(calibration.time());
    }

    public String symbol() {
        return symbol;
    }

    public @Nullable Calibration calibration() {
        return calibration;
    }

    public @Nullable Forecast forecast() {
        return forecast;
    }

    public boolean usesForecast() {
        return forecast != null && forecast.source() == Forecast.Source.FORECAST;
    }

    public FitView fit() {
        return new FitView(symbol, calibration, variances, forecast, history.values());
    }

    /** By id. The caller adds and removes them. */
    public Map<String, ContractSummary> contracts() {
        return contracts;
    }

    public Stream<OptionPrice> prices() {
        return contracts.values().stream().map(ContractSummary::lastPrice).filter(Objects::nonNull);
    }
}
