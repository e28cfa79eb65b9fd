package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.pipeline.OptionPrice;
import io.kappa.streams.Topic;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;

/** Failures under the Kafka settings that a desk may choose in place of kappa's. */
class OtherGuaranteesTest extends OnOneBroker {
    @Test
    void atLeastOnceRedoesTheRecordInHandWhenItsThreadIsReplaced() throws IOException {
        assertRecordInHandIsRedoneAfter(new KafkaException("The producer has gone."));
    }

    @Test
    void atLeastOnceRedoesTheRecordInHandAfterATimeout() throws IOException {
        assertRecordInHandIsRedoneAfter(new TimeoutException("No metadata came."));
    }

    /** The failure comes between the contract's first price and its signal, with an earlier record not yet committed. */
    private void assertRecordInHandIsRedoneAfter(KafkaException failure) throws IOException {
        desk.startWorker(simpleWith("kafka.processing.guarantee=at_least_once", "kafka.commit.interval.ms=1000"));
        process("A", sold("C", "A", EXPIRY));
        AtomicBoolean hasFailed = new AtomicBoolean();
        desk.afterOutput = output -> {
            if (output instanceof OptionPrice && hasFailed.compareAndSet(false, true)) {
                throw failure;
            }
        };

        desk.feed.send("EARLIER", ticks(TEN, 1));
        process("A", ticks(TEN, 3));

        assertThat(hasFailed).isTrue();
        assertThat(signals()).containsExactly("C OPEN");
    }

    @Test
    void underTheStreamsProtocolADeadWorkersSessionIsShortAndItsTransactionIsAborted() throws Exception {
        desk.createTopics(1);
        String deadId = desk.cluster.applicationId() + "-" + new UUID(1, 1) + "-1";
        // Left alone, its transaction would hold up every reader of the hedges for longer than the test's patience.
        try (Producer<String, byte[]> dead =
                producer(Map.of("transactional.id", deadId, "transaction.timeout.ms", 900_000))) {
            dead.initTransactions();
            dead.beginTransaction();
            dead.send(new ProducerRecord<>(desk.cluster.topic(Topic.HEDGES), "A", new byte[1]))
                    .get();

            desk.startWorker(simpleWith("kafka.group.protocol=streams"));
            process("A", sold("C", "A", EXPIRY));
            process("A", ticks(TEN, 3));

            assertThat(signals()).containsExactly("C OPEN");
        }
        ConfigResource group = new ConfigResource(ConfigResource.Type.GROUP, desk.cluster.applicationId());
        assertThat(desk.admin
                        .describeConfigs(List.of(group))
                        .all()
                        .get()
                        .get(group)
                        .get("streams.session.timeout.ms")
                        .value())
                .isEqualTo("6000");
        assertThat(desk.notices).isEmpty();
    }
}
