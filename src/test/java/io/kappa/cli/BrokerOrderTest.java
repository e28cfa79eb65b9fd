package io.kappa.cli;

import static io.kappa.testing.KappaProcess.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Withdrawal;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a real broker took first is applied first. A contract's prices show between which ticks it came and went. */
class BrokerOrderTest extends OnOneBroker {
    private static final String STARTING = "starting-sigma=30%";

    /** Both topics then come in one fetch, and Kafka Streams knows nothing of the second until it has had all of the first. */
    @Test
    void aWorkerThatWasBusyWhileBothTopicsGrewKeepsTheirOrder() throws IOException {
        desk.startWorker(simpleWith("kafka.max.poll.records=5", "kafka.fetch.max.wait.ms=500"));
        for (String symbol : List.of("A", "B", "C")) {
            CompletableFuture<Void> isBusy = new CompletableFuture<>();
            CompletableFuture<Void> mayGoOn = new CompletableFuture<>();
            desk.afterOutput = output -> {
                isBusy.complete(null);
                mayGoOn.join();
            };
            desk.feed.send("BUSY", sold(symbol, "BUSY", EXPIRY));
            isBusy.join();
            // Uses up the fetch that is already on its way. The topic that it serves then comes last in the next one.
            desk.feed.send("OTHER", sold(symbol, "OTHER", EXPIRY));
            desk.feed.flush();

            sendContractAmongTicks(desk.feed, symbol);
            mayGoOn.complete(null);
            desk.awaitProcessed();

            assertThat(pricedSeconds(symbol)).as(symbol).isEqualTo(seconds(29, 60));
        }
    }

    /** The contract comes after 30 ticks and goes after 60, of 90. */
    private static void sendContractAmongTicks(KafkaFeed feed, String symbol) {
        sendTicks(feed, symbol, 0, 30);
        feed.barrier();
        feed.send(symbol, sold("C", symbol, EXPIRY));
        feed.barrier();
        sendTicks(feed, symbol, 30, 60);
        feed.barrier();
        feed.send(symbol, new Withdrawal("C", symbol, null));
        feed.barrier();
        sendTicks(feed, symbol, 60, 90);
        feed.flush();
    }

    @Test
    void aBarrierHoldsThoughTheTwoTopicsClocksAreAnHourApart() throws Exception {
        desk.admin
                .createTopics(Topic.INPUTS.stream()
                        .map(input -> new NewTopic(desk.cluster.topic(input), 3, (short) 1))
                        .toList())
                .all()
                .get();
        desk.createTopics(1);
        for (Topic slow : Topic.INPUTS) {
            Map<String, String> settings =
                    Map.of("interceptor.classes", SlowClock.class.getName(), "slow.topic", desk.cluster.topic(slow));
            try (KafkaFeed feed = new KafkaFeed(
                    new Cluster(broker.bootstrap(), desk.cluster.prefix(), settings, desk.cluster.framing()))) {
                sendContractAmongTicks(feed, slow.name());
            }
        }

        desk.startWorker(SIMPLE);
        desk.awaitProcessed();

        assertThat(pricedSeconds("TICKS")).isEqualTo(seconds(29, 60));
        assertThat(pricedSeconds("CONTRACTS")).isEqualTo(seconds(29, 60));
        assertThat(desk.notices).hasSize(2).allMatch(notice -> notice.contains("LogAppendTime"));
    }

    /** Plays a broker whose clock is an hour behind, on a topic that keeps its producers' timestamps. */
    public static final class SlowClock implements ProducerInterceptor<String, byte[]> {
        private Object slowTopic;

        @Override
        public void configure(Map<String, ?> settings) {
            slowTopic = settings.get("slow.topic");
        }

        @Override
        public ProducerRecord<String, byte[]> onSend(ProducerRecord<String, byte[]> record) {
            long millis = System.currentTimeMillis() - (record.topic().equals(slowTopic) ? 3_600_000 : 0);
            return new ProducerRecord<>(record.topic(), null, millis, record.key(), record.value(), record.headers());
        }

        @Override
        public void close() {}
    }

    /** AAPL belongs in partition 3 of 6. Other symbols' later ticks lie there before the copies come. */
    @ParameterizedTest
    @CsvSource({"0, 3", "3, 0", "0, 0"})
    void recordsInTheWrongPartitionKeepTheirOrderAcrossARestart(int tickPartition, int contractPartition)
            throws IOException {
        desk.close();
        desk = new Deployment(broker.bootstrap(), "strays" + tickPartition + contractPartition);
        desk.createTopics(6);
        RecordCodec codec = desk.cluster.codec();
        try (Producer<String, byte[]> producer = producer(Map.of())) {
            for (int second = 0; second < 9; second++) {
                if (second == 3 || second == 6) {
                    byte[] change =
                            codec.encode(second == 3 ? sold("C", "AAPL", EXPIRY) : new Withdrawal("C", "AAPL", null));
                    sendAlone(producer, Topic.CONTRACTS, contractPartition, "AAPL", change);
                }
                sendAlone(
                        producer,
                        Topic.TICKS,
                        tickPartition,
                        "AAPL",
                        codec.encode("AAPL", ticks(TEN.plusSeconds(second), 1)));
            }
        }
        IntStream.range(0, 30).forEach(other -> sendTicks(desk.feed, "S" + other, 0, 1));
        desk.feed.flush();

        desk.startWorker(STARTING);
        desk.awaitProcessed();

        assertThat(pricedSeconds("AAPL")).isEqualTo(seconds(2, 6));
    }

    @Test
    void ticksWaitForAContractBehindAnOpenTransactionEvenAcrossARestartAndAbortedRecordsHoldNothingUp()
            throws IOException {
        desk.startWorker(SIMPLE);
        RecordCodec codec = desk.cluster.codec();
        try (Producer<String, byte[]> producer = producer(Map.of("transactional.id", "desk"))) {
            producer.initTransactions();
            producer.beginTransaction();
            sendAlone(producer, Topic.CONTRACTS, 0, "A", codec.encode(sold("aborted", "A", EXPIRY)));
            desk.feed.send("A", sold("C", "A", EXPIRY));
            desk.feed.barrier();
            sendTicks(desk.feed, "A", 0, 5);
            desk.feed.flush();
            patiently().until(() -> desk.ticksProcessed() == 5);
            desk.stopWorker();
            sendAlone(producer, Topic.TICKS, 0, "A", codec.encode("A", ticks(TEN.plusSeconds(5), 1)));
            producer.abortTransaction();
        }
        desk.feed.send("A", new Withdrawal("C", "A", null));
        desk.feed.flush();

        desk.startWorker(SIMPLE);

        patiently().until(() -> signals().contains("C UNWIND"));
        assertThat(pricedSeconds("A")).isEqualTo(seconds(0, 5));
        assertThat(desk.read(BookEntry.class)).extracting(BookEntry::contractId).containsOnly("C");
    }

    private static void sendTicks(KafkaFeed feed, String symbol, int fromSecond, int toSecond) {
        IntStream.range(fromSecond, toSecond).forEach(second -> feed.send(symbol, ticks(TEN.plusSeconds(second), 1)));
    }

    /** Returns once the broker's clock has moved on, so that no later record ties with this one. */
    private void sendAlone(Producer<String, byte[]> producer, Topic topic, int partition, String key, byte[] value) {
        CompletableFuture<Long> brokerMillis = new CompletableFuture<>();
        var unused = producer.send(
                new ProducerRecord<>(desk.cluster.topic(topic), partition, key, value),
                (metadata, exception) -> brokerMillis.complete(metadata.timestamp()));
        while (System.currentTimeMillis() <= brokerMillis.join()) {
            Thread.onSpinWait();
        }
    }

    private List<Instant> pricedSeconds(String symbol) {
        return desk.read(OptionPrice.class).stream()
                .filter(price -> price.underlying().equals(symbol))
                .map(OptionPrice::spotTime)
                .distinct()
                .toList();
    }

    private static List<Instant> seconds(int from, int to) {
        return IntStream.range(from, to).mapToObj(TEN::plusSeconds).toList();
    }
}
