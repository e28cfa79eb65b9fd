package io.kappa.web.summary;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.ContractState;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** The output of a run that ends, for its tables and its report. Any thread may add to it; read it when they have done. */
public final class RunSummary implements Consumer<Publication> {
    private static final int MAX_CONTRACT_PASTS = 100;
    private static final int MAX_CONTRACT_PASTS_EACH = 3;

    private final Map<String, InstrumentSummary> instruments = new TreeMap<>();
    private final RejectLog rejects = new RejectLog();
    private final Map<Class<?>, Long> counts = new HashMap<>();
    private final List<String> underlyingsOfPasts = new ArrayList<>();
    private final Function<String, InstrumentSettings> settings;
    private boolean isFrozen;

    public RunSummary(Function<String, InstrumentSettings> settings) {
        this.settings = settings;
    }

    /** Ignores what comes from now on, so that an endless run does not grow. */
    public synchronized void freeze() {
        isFrozen = true;
    }

    @Override
    public synchronized void accept(Publication output) {
        if (isFrozen) {
            return;
        }
        counts.merge(output.getClass(), 1L, Long::sum);
        if (output instanceof Variances variances) {
            instrument(variances.symbol()).add(variances);
        } else if (output instanceof Calibration calibration) {
            instrument(calibration.symbol()).add(calibration, instruments.size());
        } else if (output instanceof Forecast forecast) {
            instrument(forecast.symbol()).add(forecast, instruments.size());
        } else if (output instanceof OptionPrice price) {
            contract(price.underlying(), price.contractId(), price.position()).add(price);
        } else if (output instanceof HedgeSignal signal) {
            contract(signal.underlying(), signal.contractId(), signal.position())
                    .add(signal);
        } else if (output instanceof BookEntry entry && entry.price() != null && entry.state() == ContractState.LIVE) {
            // A contract that has ended stays, as its last live entry tells where its prices came from.
            InstrumentSummary instrument = instrument(entry.underlying());
            instrument.book().put(entry);
            instrument.quotes().add(entry);
        } else if (output instanceof Surface surface) {
            instrument(surface.underlying()).setSurface(surface);
        } else if (output instanceof Portfolio portfolio) {
            instrument(portfolio.underlying()).holdings().add(portfolio, instruments.size());
        } else if (output instanceof Orders orders) {
            instrument(orders.underlying()).holdings().add(orders);
        } else if (output instanceof Reject reject) {
            rejects.add(reject);
        }
    }

    private InstrumentSummary instrument(String symbol) {
        return instruments.computeIfAbsent(
                symbol, unused -> new InstrumentSummary(symbol, settings.apply(symbol), History.ofAll()));
    }

    private ContractSummary contract(String underlying, String id, double position) {
        return instrument(underlying)
                .contracts()
                .computeIfAbsent(id, unused -> new ContractSummary(id, position != 0 && takesRoomForPast(underlying)));
    }

    private boolean takesRoomForPast(String underlying) {
        return underlyingsOfPasts.size() < MAX_CONTRACT_PASTS
                && Collections.frequency(underlyingsOfPasts, underlying) < MAX_CONTRACT_PASTS_EACH
                && underlyingsOfPasts.add(underlying);
    }

    /** In the order of their symbols. */
    public synchronized List<InstrumentSummary> instruments() {
        return List.copyOf(instruments.values());
    }

    public synchronized List<Calibration> calibrations() {
        return instruments.values().stream()
                .map(InstrumentSummary::calibration)
                .filter(Objects::nonNull)
                .toList();
    }

    public synchronized List<OptionPrice> prices() {
        return instruments.values().stream()
                .flatMap(instrument -> instrument
                        .prices()
                        .sorted(Comparator.comparing(OptionPrice::expiry)
                                .thenComparing(OptionPrice::type)
                                .thenComparing(OptionPrice::strike)
                                .thenComparing(OptionPrice::contractId)))
                .toList();
    }

    public synchronized List<HedgeSignal> hedges() {
        return instruments.values().stream()
                .flatMap(instrument -> new TreeMap<>(instrument.contracts()).values().stream())
                .flatMap(contract -> contract.hedging().stream())
                .map(ContractSummary.Hedging::last)
                .toList();
    }

    public synchronized long count(Class<? extends Publication> kind) {
        return counts.getOrDefault(kind, 0L);
    }

    public RejectLog rejects() {
        return rejects;
    }
}
