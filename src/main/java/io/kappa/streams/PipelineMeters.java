package io.kappa.streams;

import io.kappa.pipeline.DropReason;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.engine.TickTotals;
import io.kappa.streams.topology.PartitionReport;
import io.kappa.streams.topology.PipelineObserver;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** One worker's meters. Work that is redone after a crash or a rebalance is counted again. */
public final class PipelineMeters implements PipelineObserver {
    private final MeterRegistry registry;
    private final PipelineObserver alsoTo;
    private final Counter accepted;
    private final Counter restarts;
    private final Counter skipped;
    private final Counter failures;
    private final Timer latency;
    private final InstrumentGauges instruments;
    private final Map<DropReason, Counter> dropped = new EnumMap<>(DropReason.class);
    private final Map<Topic, Counter> published = new EnumMap<>(Topic.class);
    private final Map<String, Counter> rejected = new ConcurrentHashMap<>();
    private final Map<Integer, PartitionReport> partitions = new ConcurrentHashMap<>();

    /** Outputs, skipped input, notices and replaced threads are also passed to {@code alsoTo}. */
    public PipelineMeters(MeterRegistry registry, PipelineObserver alsoTo) {
        this.registry = registry;
        this.alsoTo = alsoTo;
        accepted = counter("kappa.ticks.accepted", "Ticks that passed cleaning");
        skipped = counter("kappa.input.skipped", "Input records that the state had already seen");
        restarts = counter("kappa.setbacks", "Stream threads that failed and were replaced");
        failures = counter("kappa.instrument.failures", "Unexpected failures that were confined to one instrument");
        for (DropReason reason : DropReason.values()) {
            dropped.put(reason, counter("kappa.ticks.dropped", "Ticks that cleaning dropped", "reason", reason.name()));
        }
        for (Topic topic : Topic.OUTPUTS) {
            published.put(topic, counter("kappa.records.published", "Output records", "topic", topic.toString()));
        }
        latency = Timer.builder("kappa.tick.to.price")
                .description("From the broker taking a tick to its first price being sent, before the commit")
                .publishPercentileHistogram()
                .maximumExpectedValue(Duration.ofSeconds(30))
                .register(registry);
        gauge("kappa.partitions", "Partitions that this worker serves", partitions::size);
        gauge(
                "kappa.instruments",
                "Instruments in this worker's state",
                () -> partitions.values().stream()
                        .mapToInt(PartitionReport::instruments)
                        .sum());
        gauge(
                "kappa.contracts",
                "Contracts that are live or waiting",
                () -> partitions.values().stream()
                        .mapToLong(PartitionReport::contracts)
                        .sum());
        instruments = new InstrumentGauges(registry);
        gauge(
                "kappa.instruments.unmetered",
                "Instruments with no gauges of their own, because " + InstrumentGauges.MAX_INSTRUMENTS
                        + " others have them",
                instruments::unmetered);
        ageGauge("newest", () -> calibrationAges().min().orElse(Double.NaN));
        ageGauge("oldest", () -> calibrationAges().max().orElse(Double.NaN));
    }

    public void watch(Worker worker) {
        gauge("kappa.consumer.lag.records", "Input records that wait for this worker", worker::consumerLag);
        gauge(
                "kappa.stalled.seconds",
                "How long work has gone uncommitted, once that is too long",
                () -> worker.stall().map(Duration::toSeconds).orElse(0L));
    }

    @Override
    public void onOutput(Publication output) {
        Objects.requireNonNull(published.get(Topic.of(output))).increment();
        if (output instanceof Reject reject) {
            rejected.computeIfAbsent(
                            reject.reason(),
                            reason -> counter("kappa.rejects", "Records sent to the rejects", "reason", reason))
                    .increment();
        }
        alsoTo.onOutput(output);
    }

    @Override
    public void onTickPriced(long brokerTimeMillis) {
        latency.record(Math.max(0, System.currentTimeMillis() - brokerTimeMillis), TimeUnit.MILLISECONDS);
    }

    @Override
    public void onReport(int partition, PartitionReport report) {
        TickTotals ticks = report.ticksSinceLastReport();
        accepted.increment((double) ticks.accepted());
        dropped.forEach((reason, counter) -> counter.increment((double) ticks.dropped(reason)));
        partitions.put(partition, report);
        instruments.update(partition, report.fits());
    }

    @Override
    public void onSeenBefore() {
        skipped.increment();
        alsoTo.onSeenBefore();
    }

    @Override
    public void onInstrumentFailed() {
        failures.increment();
    }

    @Override
    public void onNotice(String notice) {
        alsoTo.onNotice(notice);
    }

    @Override
    public void onRevoked(int partition) {
        partitions.remove(partition);
        instruments.update(partition, Map.of());
    }

    @Override
    public void onThreadReplaced(String cause) {
        restarts.increment();
        alsoTo.onThreadReplaced(cause);
    }

    private DoubleStream calibrationAges() {
        long nowMillis = System.currentTimeMillis();
        return partitions.values().stream()
                .map(PartitionReport::calibrationMillis)
                .filter(times -> times.getCount() > 0)
                .flatMapToDouble(times ->
                        DoubleStream.of((nowMillis - times.getMin()) / 1e3, (nowMillis - times.getMax()) / 1e3));
    }

    private Counter counter(String name, String description, String... tags) {
        return Counter.builder(name).description(description).tags(tags).register(registry);
    }

    private void gauge(String name, String description, Supplier<Number> value, String... tags) {
        Gauge.builder(name, value).description(description).tags(tags).register(registry);
    }

    private void ageGauge(String which, Supplier<Number> value) {
        String description = "The wall clock less the event time of instruments' last usable calibrations";
        gauge("kappa.calibration.age.seconds", description, value, "instrument", which);
    }
}
