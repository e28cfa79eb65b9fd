package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.Topics;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.testing.JsonLines;
import io.kappa.testing.KappaProcess;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/**
 * Strikes real worker and broker processes while ticks flow, and compares all output topics with those of
 * {@code replay --direct}. Ticks are 30 s apart, so conflation holds none back and the wall clock plays no part.
 */
class RecoveryTest {
    private static final List<String> SYMBOLS = List.of("AAA", "BBB", "CCC", "DDD", "EEE", "FFF");

    @TempDir
    static Path folder;

    private static final List<Tick> ticks = new ArrayList<>();
    private static KappaProcess broker;
    private static String bootstrap;

    private final List<KappaProcess> workers = new ArrayList<>();
    private Cluster cluster;
    private Topics topics;
    private TrickleFeed feed;

    @BeforeAll
    static void startBrokerAndReplayDirectly() throws IOException {
        StringBuilder contracts = new StringBuilder("id,underlying,type,strike,expiry,position\n");
        for (String symbol : SYMBOLS) {
            ticks.addAll(Scenario.ticks(symbol, Duration.ofSeconds(30), 3));
            contracts.append("near," + symbol + ",put,100,2026-03-03,5\nfar," + symbol + ",call,100,2026-03-20,-10\n");
        }
        ticks.sort(Comparator.comparingLong(Tick::timeMicros));
        for (int i = 1_000; i < ticks.size(); i += 1_001) {
            ticks.set(i, new Tick(ticks.get(i).symbol(), ticks.get(i).timeMicros(), 150));
        }
        Files.writeString(folder.resolve("contracts.csv"), contracts);
        Path file = Files.writeString(folder.resolve("ticks.csv"), Scenario.csv(ticks));
        startBroker("0");
        kappa("replay", file, "--contracts", folder.resolve("contracts.csv"), "--direct", "--out", folder);
    }

    private static void startBroker(String port) throws IOException {
        broker = KappaProcess.start(folder, "broker", "--port", port, "--dir", folder.resolve("broker"));
        bootstrap = broker.awaitErr("ready at (\\S+)\\R").group(1);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @BeforeEach
    void publishContracts(TestInfo test) {
        cluster = new Cluster(
                bootstrap, test.getTestMethod().orElseThrow().getName(), Map.of(), new SingleObjectFraming());
        topics = new Topics(cluster);
        assertThat(onCluster("publish", "--contracts", folder.resolve("contracts.csv"), "--set=partitions=3")
                        .exitCode())
                .isZero();
        feed = new TrickleFeed(cluster, ticks);
    }

    @AfterEach
    void stopWorkers() {
        workers.forEach(KappaProcess::close);
        feed.finish();
        topics.close();
    }

    @Test
    void afterAKill() throws Exception {
        KappaProcess worker = startWorker("state");
        flowUntilMidStream(worker);

        worker.kill();

        assertStruckMidStream();
        startWorker("state");
        assertOutputIsUndisturbed();
    }

    @Test
    void afterACleanStopAndALostStateFolder() throws Exception {
        KappaProcess worker = startWorker("state");
        flowUntilMidStream(worker);

        assertThat(worker.terminate()).as(worker.err()).isZero();
        FileUtils.deleteDirectory(stateFolder("state").toFile());

        assertStruckMidStream();
        KappaProcess misconfigured = startWorker("state", "--calendar=lse");
        assertThat(misconfigured.awaitExit()).isEqualTo(1);
        assertThat(misconfigured.err()).contains("other trading hours").doesNotContain("\tat ");
        startWorker("state");
        assertOutputIsUndisturbed();
    }

    @Test
    void afterABrokerRestart() throws Exception {
        flowUntilMidStream(startWorker("state"));
        assertStruckMidStream();

        broker.kill();
        startBroker(bootstrap.substring(bootstrap.indexOf(':') + 1));

        assertOutputIsUndisturbed();
    }

    @Test
    void afterASecondWorkerJoinsAndLeaves() throws Exception {
        flowUntilMidStream(startWorker("first"));
        KappaProcess second = startWorker("second", "--http-port=0");
        String url = second.awaitErr("Dashboard: (\\S+)\\R").group(1);
        await().atMost(KappaProcess.PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(get(url + "metrics"))
                        .containsPattern("kappa_ticks_accepted_total [1-9]")
                        .containsPattern("kappa_tick_to_price_seconds_count [1-9]")
                        .containsPattern("kappa_partitions [12]")
                        .contains("kappa_consumer_lag_records", "kappa_calibration_age_seconds"));
        assertThat(get(url + "ready")).isNotEmpty();

        assertThat(second.terminate()).as(second.err()).isZero();

        assertStruckMidStream();
        assertOutputIsUndisturbed();
    }

    private KappaProcess startWorker(String name, Object... flags) throws IOException {
        List<Object> args = new ArrayList<>(List.of("run", "--state-dir", stateFolder(name)));
        args.addAll(List.of("--bootstrap", bootstrap, "--prefix", cluster.prefix()));
        args.addAll(List.of(flags));
        workers.add(KappaProcess.start(folder, args.toArray()));
        return workers.get(workers.size() - 1);
    }

    private Path stateFolder(String name) {
        return folder.resolve(cluster.prefix() + "-" + name);
    }

    /** Returns when the instruments have prices and open hedges, and ticks are still being sent. */
    private void flowUntilMidStream(KappaProcess worker) {
        worker.awaitErr("Running on");
        feed.start();
        await().atMost(KappaProcess.PATIENCE).until(() -> ticksProcessed() > TrickleFeed.HEAD_START);
    }

    private void assertStruckMidStream() {
        assertThat(ticksProcessed()).isStrictlyBetween((long) TrickleFeed.HEAD_START, (long) ticks.size());
        assertThat(topics.endOffsets(List.of(Topic.HEDGES)).values()).anyMatch(offset -> offset > 0);
    }

    private long ticksProcessed() {
        var ends = topics.endOffsets(List.of(Topic.TICKS));
        return ends.values().stream().mapToLong(Long::longValue).sum() - topics.unprocessed(ends);
    }

    private void assertOutputIsUndisturbed() throws Exception {
        feed.finish();
        var ends = topics.endOffsets(Topic.INPUTS);
        await().atMost(KappaProcess.PATIENCE).until(() -> topics.unprocessed(ends) == 0);
        for (Topic topic : Topic.OUTPUTS) {
            var expected = OutputsBySymbol.of(JsonLines.parse(Files.readString(folder.resolve(topic + ".jsonl"))));
            CommandRun tail = onCluster("tail", topic, "--from-beginning", "--until-idle=0.3");

            assertThat(expected).containsOnlyKeys(SYMBOLS);
            assertThat(OutputsBySymbol.of(tail.json())).as(topic.toString()).isEqualTo(expected);
        }
    }

    private CommandRun onCluster(Object... args) {
        List<Object> all = new ArrayList<>(List.of(args));
        all.addAll(List.of("--bootstrap", bootstrap, "--prefix", cluster.prefix()));
        return kappa(all.toArray());
    }

    private static String get(String url) throws IOException {
        try (InputStream body = URI.create(url).toURL().openStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
