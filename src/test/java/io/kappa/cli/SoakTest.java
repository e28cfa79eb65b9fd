package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.streams.Topic;
import io.kappa.testing.KappaProcess;
import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Three brokers and two workers through {@code -Dsoak=N} seeded faults, while ticks, quotes and fills flow to a desk. */
@EnabledIfSystemProperty(named = "soak", matches = "\\d+", disabledReason = "it takes long; give -Dsoak=FAULTS")
class SoakTest {
    private static final int BROKERS = 3;
    private static final int FAULTS_PER_SESSION = 8;
    private static final long TICK_PAUSE_MILLIS = 60;

    private enum Fault {
        KILLED_WORKER,
        REBALANCE,
        LOST_STATE_FOLDER,
        KILLED_BROKER,
        LOST_OFFSETS
    }

    @TempDir
    Path folder;

    private final Random random = new Random(Long.getLong("seed", 1));
    private final KappaProcess[] brokers = new KappaProcess[BROKERS];
    private final KappaProcess[] workers = new KappaProcess[2];
    private Undisturbed market;
    private Deployment deployment;

    @Test
    void committedOutputEqualsAnUndisturbedRuns() throws Exception {
        int faults = Integer.getInteger("soak");
        market = Undisturbed.desk(3 + faults / FAULTS_PER_SESSION);
        assertThat(market.symbolsOn(Topic.SURFACES)).hasSize(6);
        assertThat(market.symbolsOn(Topic.ORDERS)).hasSize(5);
        assertThat(market.symbolsOn(Topic.HEDGES)).hasSize(1);
        deployment = new Deployment(startBrokers(), "soak");
        await().atMost(KappaProcess.PATIENCE)
                .ignoreExceptions()
                .until(() -> deployment.admin.describeCluster().nodes().get().size() == BROKERS);
        market.prepare(deployment, 4, BROKERS);
        startWorker(0);
        startWorker(1);
        TrickleFeed feed = new TrickleFeed(deployment.cluster, market, TICK_PAUSE_MILLIS);
        feed.start();

        for (int count = 1; count <= faults; count++) {
            awaitProgress();
            Thread.sleep(random.nextInt(2_000));
            Fault fault = Fault.values()[random.nextInt(Fault.values().length)];
            System.out.println("Fault " + count + ": " + fault + ", after " + deployment.ticksProcessed() + " records");
            strike(fault);
        }
        feed.finish();

        market.assertIsTheOutputOf(deployment);
    }

    @AfterEach
    void stopAll() {
        if (deployment != null) {
            deployment.close();
        }
        Stream.of(brokers).filter(Objects::nonNull).forEach(KappaProcess::close);
    }

    private void strike(Fault fault) throws Exception {
        int worker = random.nextInt(workers.length);
        switch (fault) {
            case KILLED_WORKER -> workers[worker].kill();
            case REBALANCE ->
                assertThat(workers[worker].terminate())
                        .as(workers[worker].err())
                        .isZero();
            case LOST_STATE_FOLDER -> {
                workers[worker].kill();
                FileUtils.deleteDirectory(stateFolder(worker).toFile());
            }
            case KILLED_BROKER -> {
                int broker = random.nextInt(BROKERS);
                brokers[broker].kill();
                startBroker(broker);
                awaitAllReplicasInSync(broker);
                return;
            }
            case LOST_OFFSETS -> {
                workers[worker].kill();
                assertThat(workers[1 - worker].terminate())
                        .as(workers[1 - worker].err())
                        .isZero();
                deployment.loseOffsets();
                startWorker(1 - worker);
            }
        }
        startWorker(worker);
    }

    /** Waits until ticks that are sent from now on have been processed, so that the next fault strikes work in flight. */
    private void awaitProgress() {
        Map<TopicPartition, Long> ends = await().atMost(KappaProcess.PATIENCE)
                .ignoreExceptions()
                .until(() -> deployment.topics.endOffsets(Topic.INPUTS), Objects::nonNull);
        await().atMost(KappaProcess.PATIENCE).ignoreExceptions().until(() -> deployment.topics.unprocessed(ends) == 0);
        assertThat(deployment.topics.endOffsets(Topic.INPUTS))
                .as("ticks still flow")
                .isNotEqualTo(ends);
    }

    private void awaitAllReplicasInSync(int restarted) {
        brokers[restarted].awaitErr("Kafka Server started");
        Admin admin = deployment.admin;
        await().atMost(KappaProcess.PATIENCE)
                .ignoreExceptions()
                .until(() -> admin
                        .describeTopics(admin.listTopics(new ListTopicsOptions().listInternal(true))
                                .names()
                                .get())
                        .allTopicNames()
                        .get()
                        .values()
                        .stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .allMatch(partition -> partition.isr().size() == BROKERS));
    }

    private void startWorker(int number) throws IOException {
        List<Object> args = new ArrayList<>(List.of("run", "--state-dir", stateFolder(number), "--set=replication=3"));
        args.addAll(market.flags());
        workers[number] = deployment.startProcess(folder, args.toArray());
        workers[number].awaitErr("Running on");
    }

    private Path stateFolder(int worker) {
        return folder.resolve("state" + worker);
    }

    /** Each node is a broker and a controller. Returns their addresses. */
    private String startBrokers() throws Exception {
        List<String> addresses = freeAddresses(2 * BROKERS);
        String voters = IntStream.range(0, BROKERS)
                .mapToObj(node -> node + "@" + addresses.get(BROKERS + node))
                .collect(Collectors.joining(","));
        for (int node = 0; node < BROKERS; node++) {
            Properties settings = new Properties();
            settings.putAll(Map.of(
                    "process.roles",
                    "broker,controller",
                    "node.id",
                    Integer.toString(node),
                    "log.dirs",
                    folder.resolve("broker" + node).toString(),
                    "listeners",
                    "PLAINTEXT://" + addresses.get(node) + ",CONTROLLER://" + addresses.get(BROKERS + node),
                    "controller.listener.names",
                    "CONTROLLER",
                    "controller.quorum.voters",
                    voters,
                    "min.insync.replicas",
                    "2",
                    "offsets.topic.num.partitions",
                    "3",
                    "transaction.state.log.num.partitions",
                    "3",
                    "group.initial.rebalance.delay.ms",
                    "0"));
            try (Writer out = Files.newBufferedWriter(brokerSettings(node))) {
                settings.store(out, null);
            }
            KappaProcess format = KappaProcess.startMain(
                    "kafka.tools.StorageTool",
                    folder,
                    Map.of(),
                    "format",
                    "-t",
                    new Uuid(1, 1),
                    "-c",
                    brokerSettings(node));
            assertThat(format.awaitExit()).as(format.err()).isZero();
            startBroker(node);
        }
        return String.join(",", addresses.subList(0, BROKERS));
    }

    private void startBroker(int node) throws IOException {
        brokers[node] = KappaProcess.startMain("kafka.Kafka", folder, Map.of(), brokerSettings(node));
    }

    private Path brokerSettings(int node) {
        return folder.resolve("broker" + node + ".properties");
    }

    private static List<String> freeAddresses(int count) throws IOException {
        Set<String> addresses = new HashSet<>();
        while (addresses.size() < count) {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                addresses.add("127.0.0.1:" + socket.getLocalPort());
            }
        }
        return List.copyOf(addresses);
    }
}
