package io.kappa.cli;

import static io.kappa.testing.KappaProcess.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.streams.Topic;
import io.kappa.testing.KappaProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** Strikes real worker and broker processes while ticks flow, and compares all output with an undisturbed run's. */
class RecoveryTest {

    @TempDir
    static Path folder;

    private static Undisturbed market;
    private static KappaProcess broker;
    private static String bootstrap;

    private Deployment deployment;
    private TrickleFeed feed;

    @BeforeAll
    static void startBrokerAndReplayDirectly() throws IOException {
        market = Undisturbed.plain(2);
        assertThat(market.symbolsOn(Topic.HEDGES)).hasSize(6);
        startBroker("0");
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
    void publishContracts(TestInfo test) throws Exception {
        deployment =
                new Deployment(bootstrap, test.getTestMethod().orElseThrow().getName());
        market.prepare(deployment, 3, 1);
        feed = new TrickleFeed(deployment.cluster, market, 20);
    }

    @AfterEach
    void stopWorkers() {
        feed.finish();
        deployment.close();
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
        patiently()
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(Deployment.get(url + "metrics"))
                        .containsPattern("kappa_ticks_accepted_total [1-9]")
                        .containsPattern("kappa_tick_to_price_seconds_count [1-9]")
                        .containsPattern("kappa_partitions [12]")
                        .contains("kappa_consumer_lag_records", "kappa_calibration_age_seconds"));
        assertThat(Deployment.get(url + "ready")).isNotEmpty();

        assertThat(second.terminate()).as(second.err()).isZero();

        assertStruckMidStream();
        assertOutputIsUndisturbed();
    }

    private KappaProcess startWorker(String name, Object... flags) throws IOException {
        List<Object> args = new ArrayList<>(List.of("run", "--state-dir", stateFolder(name)));
        args.addAll(market.flags());
        args.addAll(List.of(flags));
        return deployment.startProcess(folder, args.toArray());
    }

    private Path stateFolder(String name) {
        return folder.resolve(deployment.cluster.prefix() + "-" + name);
    }

    /** Returns when the instruments have prices and open hedges, and ticks are still being sent. */
    private void flowUntilMidStream(KappaProcess worker) {
        worker.awaitErr("Running on");
        feed.start();
        patiently().until(() -> deployment.ticksProcessed() > TrickleFeed.HEAD_START);
    }

    private void assertStruckMidStream() {
        assertThat(deployment.ticksProcessed())
                .isStrictlyBetween((long) TrickleFeed.HEAD_START, (long) market.tickCount());
        assertThat(deployment.topics.endOffsets(List.of(Topic.HEDGES)).values()).anyMatch(offset -> offset > 0);
    }

    private void assertOutputIsUndisturbed() {
        feed.finish();
        market.assertIsTheOutputOf(deployment);
    }
}
