package io.kappa.cli.service;

import io.kappa.calendar.Micros;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Flag;
import io.kappa.config.Settings;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.EmbeddedBroker;
import io.kappa.streams.PipelineRun;
import io.kappa.streams.WorkerSettings;
import io.kappa.streams.topology.PipelineObserver;
import io.kappa.web.summary.RunSummary;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = "Shows a fit, a surface, a book and its hedge, on a simulated market.",
        footer = {"  kappa demo", "  kappa demo --serve --http-port 8080"})
public final class DemoCommand implements Callable<Integer> {
    /** The demo stops just before an expiry, where correlation matters most. */
    private static final long STOP_BEFORE_CLOSE_MICROS = 15 * Micros.PER_MINUTE;

    private static final long LISTED_FOR_MICROS = 30 * Micros.PER_MINUTE;
    private static final Duration RETENTION = Duration.ofMinutes(30);

    @Option(names = "--serve", description = "Keep the market moving, and show it on the dashboard until Ctrl-C.")
    private boolean serves;

    @Option(
            names = "--speed",
            paramLabel = "N",
            description = "With --serve, pace ticks at N times trading time. Default: 10.")
    private double speed = 10;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same paths. Default: 1.")
    private long seed = 1;

    @Mixin
    private Dashboard.Options http;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        if (!serves) {
            UnusedFlags.refuse(command, "without --serve", "--speed", http);
        }
        PaceOptions.requireSpeed(speed);
        Settings settings = settings();
        WorkerSettings worker =
                ServiceSettings.replayWorker(settings, ServiceSettings.embeddedTopics(settings, RETENTION));
        RunSummary results = new RunSummary(settings::instrument);
        terminal.note("Simulating " + DemoMarket.SESSIONS + " sessions of " + DemoMarket.INSTRUMENTS.size()
                + " instruments, through an embedded Kafka broker...");
        try (StopSignal stop = new StopSignal();
                Dashboard dashboard = serves ? new Dashboard(settings, terminal, PipelineObserver.NONE) : null;
                EmbeddedBroker broker = EmbeddedBroker.start();
                Connection connection = Connection.forCommand(settings, terminal, stop);
                PipelineRun run = LocalRun.start(connection.embedded(broker, "demo"), worker, results, dashboard)) {
            DemoMarket market = new DemoMarket(seed);
            playHistory(market, new Playback(run.feed(), symbol -> Playback.batchSizeFor(0)));
            LocalRun.drain(run, terminal, stop);
            DemoSummary.print(results, terminal.out());
            if (serves) {
                results.freeze();
                stop.expect();
                terminal.note("The market is live on the dashboard. Ctrl-C stops it.");
                playLive(market, run, new Pacer(speed, stop));
            }
        }
        return ExitCode.OK;
    }

    /** The demo shows the same wherever it runs, so it reads no configuration file, and of the environment only the token. */
    private Settings settings() {

        List<Flag> flags = new ArrayList<>();
        flags.add(Flag.named("window", Integer.toString(DemoMarket.SESSIONS)));
        // No fill is ever reported, so the book's orders stay on the screen.
        for (String setting : List.of("volatility=surface", "hedging=book", "order-fills=reported")) {
            flags.add(Flag.set("symbol." + DemoMarket.DESK_SYMBOL + "." + setting));
        }
        if (http.port != null) {
            flags.add(Flag.named("http-port", http.port));
        }
        if (http.host != null) {
            flags.add(Flag.named("http-host", http.host));
        }
        Map<String, String> token = new HashMap<>(System.getenv());
        token.keySet().retainAll(Set.of("KAPPA_HTTP_TOKEN"));
        return Settings.load(null, token, flags);
    }

    private static void playHistory(DemoMarket market, Playback playback) {
        long endMicros = market.sessionsOn(DemoMarket.SESSIONS - 1).closeMicros() - STOP_BEFORE_CLOSE_MICROS;
        playThrough(endMicros - LISTED_FOR_MICROS, market, playback);
        playback.contracts(market.listChains());
        // One bad print, as every real feed has, shows what becomes of it.
        playback.tick(DemoMarket.INSTRUMENTS.get(0).symbol(), market.nextTimeMicros() - 1, 0);
        playThrough(endMicros, market, playback);
        playback.pause();
    }

    private static void playLive(DemoMarket market, PipelineRun run, Pacer pacer) {
        Playback playback = new Playback(run.feed(), symbol -> 1);
        while (true) {
            long closeMicros = market.sessionsOn(0).closeMicros();
            while (market.nextTimeMicros() <= closeMicros) {
                pacer.awaitTurn(DemoMarket.CALENDAR, market.nextTimeMicros(), playback::flushQuotes);
                playThrough(market.nextTimeMicros(), market, playback);
                run.requireHealthy();
            }
            playback.contracts(market.listChains());
        }
    }

    private static void playThrough(long timeMicros, DemoMarket market, Playback playback) {
        while (market.nextTimeMicros() <= timeMicros) {
            Tick tick = market.next();
            market.quotesAt(tick).forEach(quote -> playback.inOrder(tick.symbol(), quote));
            playback.tick(tick.symbol(), tick.timeMicros(), tick.price());
        }
    }
}
