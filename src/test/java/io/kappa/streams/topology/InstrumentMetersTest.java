package io.kappa.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.engine.TickTotals;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.PipelineMeters;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.Scenario;
import io.kappa.web.SampleOutputs;
import io.kappa.web.dashboard.LiveView;
import io.kappa.web.dashboard.WebServer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Each instrument's sigma, tau and status, from the topology to a scrape of {@code /metrics}. */
class InstrumentMetersTest {
    private static final List<Tick> SESSIONS = Scenario.ticks("A", Duration.ofMinutes(1), 2);
    private static final List<Tick> FIRST_SESSION = SESSIONS.subList(0, SESSIONS.size() / 2);

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final PipelineMeters meters = new PipelineMeters(registry, PipelineObserver.NONE);
    private final WebServer server = WebServer.start(
            WebServer.LOOPBACK, 0, null, new LiveView(SampleOutputs.SETTINGS), () -> true, () -> true, registry);

    @AfterEach
    void stopServer() {
        server.close();
    }

    @Test
    void theGaugesFollowThePublishedFitsAndOutlastARestart() throws IOException {
        try (Driver kappa = start()) {
            kappa.send("A", batch(SESSIONS));
            kappa.send("NEW", batch(SESSIONS.subList(0, 10)));
            Calibration fit = lastFit(kappa, "A");

            Map<String, Double> expected = Map.of(
                    "kappa_sigma{symbol=\"A\"}",
                    fit.sigma(),
                    "kappa_tau_seconds{symbol=\"A\"}",
                    fit.tauSeconds(),
                    status("A", "CORRELATED"),
                    1.0,
                    status("A", "WARMING_UP"),
                    0.0,
                    status("NEW", "WARMING_UP"),
                    1.0,
                    "kappa_instruments_unmetered",
                    0.0);
            assertThat(scrape(kappa)).containsAllEntriesOf(expected).doesNotContainKey("kappa_sigma{symbol=\"NEW\"}");

            kappa.restart();

            assertThat(scrape(kappa)).containsAllEntriesOf(expected);
        }
    }

    @Test
    void aFitThatCannotBeUsedChangesOnlyTheStatus() throws IOException {
        try (Driver kappa = start("window=1")) {
            kappa.send("A", batch(FIRST_SESSION));
            kappa.send("A", batch(SESSIONS.subList(FIRST_SESSION.size(), FIRST_SESSION.size() + 30)));

            assertThat(scrape(kappa))
                    .containsEntry(status("A", "WARMING_UP"), 1.0)
                    .containsEntry(status("A", "CORRELATED"), 0.0)
                    .containsEntry(
                            "kappa_sigma{symbol=\"A\"}", lastFit(kappa, "A").sigma());
        }
    }

    @Test
    void aLoadOfHistoryShowsOnlyOnceItsSymbolHasTakenItOver() throws IOException {
        try (Driver kappa = start()) {
            sendHistory(kappa, batch(SESSIONS));
            assertThat(scrape(kappa).keySet()).noneMatch(series -> series.contains("symbol="));

            sendHistory(kappa, new Clock(SESSIONS.get(SESSIONS.size() - 1).timeMicros() + Micros.PER_MINUTE));

            assertThat(scrape(kappa))
                    .containsEntry(status("A", "CORRELATED"), 1.0)
                    .containsKey("kappa_sigma{symbol=\"A\"}");
        }
    }

    @Test
    void theGaugesGoWithAnIdleSymbolAndWithThePartition() throws IOException {
        try (Driver kappa = start()) {
            kappa.send("IDLE", batch(FIRST_SESSION));
            kappa.driver.advanceWallClockTime(Duration.ofDays(29));
            kappa.send("BUSY", batch(FIRST_SESSION));
            assertThat(scrape(kappa)).containsKey("kappa_sigma{symbol=\"IDLE\"}");

            kappa.driver.advanceWallClockTime(Duration.ofDays(2));

            assertThat(scrape(kappa).keySet())
                    .contains("kappa_sigma{symbol=\"BUSY\"}")
                    .noneMatch(series -> series.contains("IDLE"));
        }
        assertThat(scrape().keySet()).noneMatch(series -> series.contains("symbol="));
    }

    @Test
    void aSymbolStaysTextInItsLabel() throws IOException {
        try (Driver kappa = start()) {
            kappa.send("É \"B\",x=\"1\"} \\n", batch(FIRST_SESSION));

            assertThat(scrape(kappa)).containsKey("kappa_sigma{symbol=\"É \\\"B\\\",x=\\\"1\\\"} \\\\n\"}");
        }
    }

    @Test
    void beyondAThousandInstrumentsNewcomersWaitForAPlace() throws IOException {
        meters.onReport(0, report("OLD", 998));
        meters.onReport(1, report("NEW", 5));

        assertThat(scrape())
                .containsEntry("kappa_instruments_unmetered", 3.0)
                .containsKeys("kappa_sigma{symbol=\"OLD997\"}", "kappa_sigma{symbol=\"NEW1\"}")
                .doesNotContainKey("kappa_sigma{symbol=\"NEW2\"}");

        meters.onRevoked(0);
        meters.onReport(1, report("NEW", 5));

        Map<String, Double> after = scrape();
        assertThat(after).containsEntry("kappa_instruments_unmetered", 0.0).containsKey("kappa_sigma{symbol=\"NEW4\"}");
        assertThat(after.keySet()).noneMatch(series -> series.contains("OLD"));
    }

    private Driver start(String... settings) {
        return new Driver(1, Driver.ROOMY, Engine::new, meters, settings);
    }

    private static PartitionReport report(String prefix, int instruments) {
        Map<String, FitSummary> fits = IntStream.range(0, instruments)
                .boxed()
                .collect(Collectors.toMap(i -> prefix + i, i -> new FitSummary(CalibrationStatus.CORRELATED, 0.2, 60)));
        return new PartitionReport(instruments, 0, new LongSummaryStatistics(), fits, new TickTotals());
    }

    private static Ticks batch(List<Tick> ticks) {
        return Ticks.wrap(
                ticks.stream().mapToLong(Tick::timeMicros).toArray(),
                ticks.stream().mapToDouble(Tick::price).toArray());
    }

    private static void sendHistory(Driver kappa, Incoming input) {
        kappa.send(Topic.TICKS, "A", kappa.codec.encode(new SymbolInput("A", input, 7L)));
    }

    /** The symbol's last usable fit on the {@code calibrations} topic. */
    private static Calibration lastFit(Driver kappa, String symbol) {
        return kappa.read(Topic.CALIBRATIONS).stream()
                .map(Calibration.class::cast)
                .filter(fit -> fit.symbol().equals(symbol) && fit.status().isUsable())
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    private static String status(String symbol, String status) {
        return "kappa_calibration_status{status=\"" + status + "\",symbol=\"" + symbol + "\"}";
    }

    /** Scrapes once the partition has made its next report. */
    private Map<String, Double> scrape(Driver kappa) throws IOException {
        kappa.driver.advanceWallClockTime(Duration.ofSeconds(2));
        return scrape();
    }

    /** Each value, by its series as Prometheus's text format writes it. */
    private Map<String, Double> scrape() throws IOException {
        try (InputStream body = URI.create(server.url() + "metrics").toURL().openStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .collect(Collectors.toMap(
                            line -> line.substring(0, line.lastIndexOf(' ')),
                            line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1))));
        }
    }
}
