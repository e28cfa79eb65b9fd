package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.streams.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TopicsTest extends OnOneBroker {
    @Test
    void topicsKeepWhatTheManualSays() throws Exception {
        desk.startWorker("retention=2h", "partitions=2");
        process("A", ticks(TEN, 1));

        for (Topic topic : Topic.values()) {
            Map<String, String> config = configOf(desk.cluster.topic(topic));
            assertThat(config).containsEntry("message.timestamp.type", "LogAppendTime");
            if (Set.of("book", "surfaces", "portfolios", "orders", "schemas").contains(topic.toString())) {
                assertThat(config).containsEntry("cleanup.policy", "compact");
            } else {
                Duration kept = topic == Topic.CONTRACTS ? Duration.ofDays(400) : Duration.ofHours(2);
                assertThat(config)
                        .containsEntry("cleanup.policy", "delete")
                        .containsEntry("retention.ms", Long.toString(kept.toMillis()));
            }
        }
        assertThat(configOf(desk.cluster.applicationId() + "-heads-changelog"))
                .containsEntry("cleanup.policy", "compact")
                .containsEntry("segment.bytes", "52428800");
    }

    @Test
    void compactedOutputsKeepTheirRecentRecordsForSlowReaders() throws Exception {
        desk.createTopics(1);

        for (Topic topic : List.of(Topic.BOOK, Topic.SURFACES, Topic.PORTFOLIOS, Topic.ORDERS)) {
            assertThat(configOf(desk.cluster.topic(topic)))
                    .containsEntry("min.compaction.lag.ms", "600000")
                    .containsEntry("delete.retention.ms", "604800000");
        }
    }

    @Test
    void aWorkerMendsAnOlderBookButLeavesWhatAnOperatorChose() throws Exception {
        String book = desk.cluster.topic(Topic.BOOK);
        createBook(Map.of("cleanup.policy", "compact", "delete.retention.ms", "5000"));

        desk.startWorker(SIMPLE);

        await().untilAsserted(() -> assertThat(configOf(book))
                .containsEntry("min.compaction.lag.ms", "600000")
                .containsEntry("delete.retention.ms", "5000"));
        assertThat(desk.notices).isEmpty();
    }

    @Test
    void aWorkerThatMayNotMendTheBookSaysSoAndRuns() throws Exception {
        // Kafka refuses a least lag that is above the greatest.
        createBook(Map.of("cleanup.policy", "compact", "max.compaction.lag.ms", "1000"));

        desk.startWorker(SIMPLE);
        process("A", sold("C", "A", EXPIRY));

        assertThat(desk.notices).singleElement().asString().contains("slow reader", "min.compaction.lag.ms=600000");
    }

    @Test
    void aWorkerAddsTheTopicsThatAnEarlierReleaseLacked() throws Exception {
        String surfaces = desk.cluster.topic(Topic.SURFACES);
        desk.admin
                .createTopics(Stream.of(Topic.values())
                        .filter(topic -> !Topic.LATEST_BY_SYMBOL.contains(topic))
                        .map(topic -> new NewTopic(desk.cluster.topic(topic), 2, (short) 1))
                        .toList())
                .all()
                .get();
        await().until(() -> desk.admin.listTopics().names().get().contains(desk.cluster.topic(Topic.CONTRACTS)));

        desk.startWorker(SIMPLE);

        assertThat(configOf(surfaces)).containsEntry("cleanup.policy", "compact");
        assertThat(desk.topics.endOffsets(Topic.LATEST_BY_SYMBOL)).hasSize(3 * 2);
    }

    private void createBook(Map<String, String> config) throws Exception {
        desk.admin
                .createTopics(List.of(new NewTopic(desk.cluster.topic(Topic.BOOK), 1, (short) 1).configs(config)))
                .all()
                .get();
    }

    @Test
    void aReplayDeletesItsOwnTopicsAndNoOthers() throws Exception {
        desk.startWorker(SIMPLE);
        process("A", ticks(TEN, 1));
        Set<String> before = desk.admin.listTopics().names().get();

        CommandRun replay = desk.kappa("replay", DirectReplay.writeTo(folder).ticks(), "--delete-topics");

        assertThat(replay.out()).contains(DirectReplay.SYMBOL);
        await().untilAsserted(
                        () -> assertThat(desk.admin.listTopics().names().get()).isEqualTo(before));
    }

    /** Many batches are in flight at once, so one refused by a partition that is not yet served would hang the rest. */
    @Test
    @Timeout(100)
    void newTopicsTakeAFloodAtOnce() throws IOException {
        Path contracts = Files.writeString(
                folder.resolve("contracts.csv"),
                IntStream.range(0, 5_000)
                        .mapToObj(id -> "C" + id + ",A,call,100,2026-12-18\n")
                        .collect(Collectors.joining("", "id,underlying,type,strike,expiry\n", "")));

        for (int attempt = 0; attempt < 12; attempt++) {
            try (Deployment fresh = new Deployment(broker.bootstrap(), "fresh" + attempt)) {
                fresh.kappa("publish", "--contracts", contracts, "--set=partitions=2", "--set=kafka.batch.size=16384");

                assertThat(fresh.topics.endOffsets(List.of(Topic.CONTRACTS)).values())
                        .containsExactlyInAnyOrder(0L, 5_000L);
            }
        }
    }

    @Test
    void settingsForStreamsAloneDoNotTroubleAPlainReader() {
        desk.createTopics(1);
        desk.feed.send("A", ticks(TEN, 1));
        desk.feed.flush();

        assertThat(desk.kappa(
                                "tail",
                                "ticks",
                                "--from-beginning",
                                "--until-idle=0",
                                "--set=kafka.group.protocol=streams")
                        .json())
                .hasSize(1);
    }

    private Map<String, String> configOf(String topic) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return desk.admin.describeConfigs(List.of(resource)).all().get().get(resource).entries().stream()
                .collect(Collectors.toMap(entry -> entry.name(), entry -> String.valueOf(entry.value())));
    }
}
