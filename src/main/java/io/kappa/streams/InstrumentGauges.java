package io.kappa.streams;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.streams.topology.FitSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The gauges of each instrument's sigma, tau and status. Thread-safe.
 *
 * <p>Every symbol adds series to the user's monitoring, so only {@link #MAX_INSTRUMENTS} have gauges. One that has them
 * keeps them for as long as the worker holds it, so that no alert loses its series to a newcomer.
 */
final class InstrumentGauges {
    static final int MAX_INSTRUMENTS = 1000;

    private final MeterRegistry registry;
    private final Map<String, MeteredInstrument> bySymbol = new HashMap<>();
    private final Map<Integer, Integer> instrumentsByPartition = new HashMap<>();

    InstrumentGauges(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Takes all that a partition now holds, by symbol. Any other instrument of that partition loses its gauges. */
    synchronized void update(int partition, Map<String, FitSummary> fits) {
        instrumentsByPartition.put(partition, fits.size());
        for (MeteredInstrument instrument : List.copyOf(bySymbol.values())) {
            if (instrument.partition == partition) {
                FitSummary fit = fits.get(instrument.symbol);
                if (fit == null) {
                    instrument.gauges.forEach(registry::remove);
                    bySymbol.remove(instrument.symbol);
                } else {
                    instrument.show(fit);
                }
            }
        }
        if (bySymbol.size() < MAX_INSTRUMENTS) {
            fits.entrySet().stream()
                    .filter(fit -> !bySymbol.containsKey(fit.getKey()))
                    .sorted(Map.Entry.comparingByKey())
                    .limit(MAX_INSTRUMENTS - bySymbol.size())
                    .map(fit -> new MeteredInstrument(fit.getKey(), partition, fit.getValue()))
                    .toList()
                    .forEach(instrument -> bySymbol.put(instrument.symbol, instrument));
        }
    }

    /** How many instruments have no gauges. */
    synchronized int unmetered() {
        int held = instrumentsByPartition.values().stream()
                .mapToInt(Integer::intValue)
                .sum();
        return held - bySymbol.size();
    }

    private final class MeteredInstrument {
        final String symbol;
        final int partition;
        final List<Gauge> gauges = new ArrayList<>();

        /** A scrape reads this from its own thread. */
        private volatile FitSummary fit;

        private boolean showsParameters;

        MeteredInstrument(String symbol, int partition, FitSummary first) {
            this.symbol = symbol;
            this.partition = partition;
            fit = first;
            for (CalibrationStatus status : CalibrationStatus.values()) {
                add(
                        "kappa.calibration.status",
                        "1 for the status of the instrument's latest fit, and 0 for the others",
                        () -> fit.status() == status ? 1 : 0,
                        "status",
                        status.name());
            }
            show(first);
        }

        void show(FitSummary latest) {
            fit = latest;
            // Until there is a value these are absent, since a NaN would spoil every sum or mean over the symbols.
            if (latest.hasUsableFit() && !showsParameters) {
                showsParameters = true;
                add("kappa.sigma", "The annual sigma of the instrument's last usable fit", () -> fit.sigma());
                add("kappa.tau.seconds", "The tau of the instrument's last usable fit", () -> fit.tauSeconds());
            }
        }

        private void add(String name, String description, Supplier<Number> value, String... tags) {
            gauges.add(Gauge.builder(name, value)
                    .description(description)
                    .tag("symbol", symbol)
                    .tags(tags)
                    .register(registry));
        }
    }
}
