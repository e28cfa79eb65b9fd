package io.kappa.cli.service;

import io.kappa.cli.flags.ConfigOptions;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Secret;
import io.kappa.config.Settings;
import io.kappa.connect.Relay;
import io.kappa.pipeline.Publication;
import io.kappa.streams.OutputFollower;
import io.kappa.streams.PipelineMeters;
import io.kappa.streams.Worker;
import io.kappa.streams.topology.PipelineObserver;
import io.kappa.web.dashboard.LiveView;
import io.kappa.web.dashboard.WebServer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The HTTP side of a command: the dashboard, the probes and the metrics. It starts first, to fail fast on its port. */
final class Dashboard implements OutputFollower.Listener, AutoCloseable {
    private final LiveView view;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final PipelineMeters meters;
    private final WebServer server;
    private volatile BooleanSupplier healthy = () -> true;
    private volatile BooleanSupplier ready = () -> false;

    /** The flags, as a picocli mixin. {@link ConfigOptions} reads them. */
    static final class Options {
        @Option(
                names = "--http-port",
                paramLabel = "PORT",
                description = "The port of the dashboard, /health, /ready and /metrics; 0 picks a free one.")
        @Nullable
        String port;

        @Option(
                names = "--http-host",
                paramLabel = "HOST",
                description = "The address to serve on. Default: 127.0.0.1.")
        @Nullable
        String host;
    }

    /** The meters pass what they see on to {@code observer}. */
    Dashboard(Settings settings, Terminal terminal, PipelineObserver observer) {
        this(settings, terminal, observer, true);
    }

    /** For a feed, which has no results to show. */
    static Dashboard probesOnly(Settings settings, Terminal terminal) {
        return new Dashboard(settings, terminal, PipelineObserver.NONE, false);
    }

    private Dashboard(Settings settings, Terminal terminal, PipelineObserver observer, boolean hasPages) {
        view = new LiveView(settings::instrument);
        // Set before the first request can come, so that no page takes an empty view for the whole truth.
        view.setReading(true);
        new JvmMemoryMetrics().bindTo(registry);
        meters = new PipelineMeters(hasPages ? registry : new SimpleMeterRegistry(), observer);
        server = WebServer.start(
                settings.get(Key.HTTP_HOST),
                settings.find(Key.HTTP_PORT).orElse(0),
                settings.find(Key.HTTP_TOKEN).map(Secret::text).orElse(null),
                hasPages ? view : null,
                () -> healthy.getAsBoolean(),
                () -> ready.getAsBoolean(),
                registry);
        terminal.note(hasPages ? "Dashboard: " + server.url() : "Health and metrics: " + server.url() + "health");
        if (hasPages && !server.isLoopback() && !settings.isSet(Key.HTTP_TOKEN)) {
            terminal.note(
                    "Warning: anyone who can reach this port can read the positions and gains. To ask for a token, set KAPPA_HTTP_TOKEN.");
        }
    }

    PipelineMeters meters() {
        return meters;
    }

    /** Makes the probes follow this worker, and whatever else it needs to be ready. */
    void watch(Worker worker, BooleanSupplier alsoReady) {
        meters.watch(worker);
        healthy = worker::isHealthy;
        ready = () -> worker.isReady() && alsoReady.getAsBoolean();
    }

    /** Makes the probes follow this feed too. */
    void watch(Relay relay) {
        relay.bindTo(registry);
        BooleanSupplier wasHealthy = healthy;
        healthy = () -> wasHealthy.getAsBoolean() && relay.isHealthy();
        ready = healthy;
    }

    /** For a dashboard with no worker behind it, or whose worker has done its job. */
    void markReady() {
        view.setReading(false);
        healthy = () -> true;
        ready = () -> true;
    }

    @Override
    public void onOutput(Publication output, Instant brokerTime) {
        view.accept(output, brokerTime);
    }

    @Override
    public void onDeleted(String key) {
        view.delete(key);
    }

    @Override
    public void onSymbolDeleted(String symbol) {
        view.deleteLatestOf(symbol);
    }

    @Override
    public void onTopicsRead() {
        view.setReading(false);
    }

    @Override
    public void onTrouble(@Nullable String cause) {
        if (cause == null) {
            view.feedRestored();
        } else {
            view.feedLost(cause);
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
