package io.kappa.cli;

import static io.kappa.testing.LoopbackSocket.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.config.Settings;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.json.Fields;
import io.kappa.connect.json.FrameReader;
import io.kappa.connect.json.Mapping;
import io.kappa.pipeline.Reject;
import io.kappa.streams.TopicSource;
import io.kappa.testing.SourceRun;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class FeedFromTopicTest extends OnOneBroker {
    private String topic() {
        return "vendor." + desk.cluster.prefix();
    }

    private void write(String... values) throws Exception {
        if (!desk.admin.listTopics().names().get().contains(topic())) {
            desk.admin
                    .createTopics(List.of(new NewTopic(topic(), 1, (short) 1).configs(Map.of("retention.ms", "-1"))))
                    .all()
                    .get();
        }
        try (Producer<String, byte[]> producer = producer(Map.of())) {
            for (String value : values) {
                byte[] bytes = value == null ? null : json(value).getBytes(StandardCharsets.UTF_8);
                producer.send(new ProducerRecord<>(topic(), 0, TEN.toEpochMilli(), "XYZ", bytes))
                        .get();
            }
        }
    }

    /** Reads the broker as another cluster, while the settings name one that is never reached. */
    private SourceRun follow(boolean keepsPlace) {
        Settings settings = Settings.of(
                "bootstrap=127.0.0.1:1", "kafka.security.protocol=SASL_SSL", "kafka.source.fetch.max.wait.ms=20");
        List<Mapping> mappings = Mapping.allOf(
                List.of(Fields.parse("symbol=key,price=/p")), new SourceRequest(List.of(), null, settings, note -> {}));
        FrameReader reader = new FrameReader(topic(), mappings, List.of(), new Secrets(), "");
        return new SourceRun(new TopicSource(topic(), broker.bootstrap(), settings, keepsPlace, reader));
    }

    private static List<String> ticksAt(double... prices) {
        return Arrays.stream(prices)
                .mapToObj(price -> "XYZ " + TEN + " " + price)
                .toList();
    }

    private static void stopAndDeliver(SourceRun run) {
        run.close();
        run.input.deliver();
    }

    @Test
    void resumesAfterWhatWasDeliveredAndNoFurther() throws Exception {
        write("{'p':1}", null, "{'p':-1}", "\0\0\0\0\7{'p':2}");
        try (SourceRun undelivered = follow(true)) {
            assertThat(undelivered.awaitTicks(2)).isEqualTo(ticksAt(1, 2));
            assertThat(undelivered.input.rejects)
                    .extracting(Reject::partition, Reject::offset)
                    .containsExactly(tuple(0, 2L));
        }
        try (SourceRun delivered = follow(true)) {
            assertThat(delivered.awaitTicks(2)).isEqualTo(ticksAt(1, 2));
            stopAndDeliver(delivered);
        }
        write("{'p':3}", "{'p':4}");
        try (SourceRun served = follow(false)) {
            assertThat(served.awaitTicks(4)).isEqualTo(ticksAt(1, 2, 3, 4));
            stopAndDeliver(served);
        }
        TopicPartition partition = new TopicPartition(topic(), 0);
        try (SourceRun resumed = follow(true)) {
            assertThat(resumed.awaitTicks(2)).isEqualTo(ticksAt(3, 4));
            // It also commits while it runs, so that a killed feed repeats little.
            resumed.until(() -> {
                resumed.input.deliver();
                return desk.admin
                                .listConsumerGroupOffsets("kappa.feed." + topic())
                                .partitionsToOffsetAndMetadata()
                                .get()
                                .get(partition)
                                .offset()
                        == 6;
            });
        }
        write("{'p':5}", "{'p':6}");
        desk.admin
                .deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(7)))
                .all()
                .get();
        try (SourceRun late = follow(true)) {
            assertThat(late.awaitTicks(1)).isEqualTo(ticksAt(6));
            assertThat(late.input.gaps).containsExactly(1L);
        }
    }

    private static CommandRun feed(String topic) {
        return CommandRun.kappa(
                "feed",
                "kafka:" + topic,
                "--fields",
                Fields.EXAMPLE,
                "--bootstrap",
                broker.bootstrap(),
                "--set",
                "partitions=1");
    }

    @Test
    void aMissingTopicOrKappasOwnIsAnError() {
        CommandRun missing = feed("absent");
        assertThat(missing.exitCode()).isEqualTo(1);
        assertThat(missing.err()).contains("has no topic \"absent\"");

        CommandRun own = feed("kappa.ticks");
        assertThat(own.exitCode()).isEqualTo(1);
        assertThat(own.err()).contains("would read its own records");
    }
}
