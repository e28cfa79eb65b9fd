package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.connect.Relay;
import io.kappa.connect.ScriptedSource;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.KafkaOutlet;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.testing.KappaProcess;
import io.kappa.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A feed whose broker is killed, and comes back. */
class FeedOutageTest {
    private static final long START_MICROS = Micros.of(OnOneBroker.TEN);

    @TempDir
    Path folder;

    @Test
    void aKilledBrokerCostsOnlyTheOldestTicksAndTheDesksContractStays() throws Exception {
        Contract held = OnOneBroker.sold("C100", "XYZ", OnOneBroker.EXPIRY);
        Contract listed = OnOneBroker.sold("other", "XYZ", OnOneBroker.EXPIRY).withPosition(0);
        CountDownLatch killed = new CountDownLatch(1);
        ScriptedSource source = new ScriptedSource(false, intake -> {
            intake.setConnected(true);
            for (int i = 0; i < 5000; i++) {
                if (i == 100) {
                    killed.await();
                    intake.list(List.of(held.withPosition(0), listed));
                }
                intake.tick("XYZ", START_MICROS + i, 100);
                if (i % 50 == 0) {
                    intake.send("XYZ", new Fill("F" + i, null, START_MICROS + i, 1, 100, 0));
                }
            }
        });
        List<String> notes = new CopyOnWriteArrayList<>();

        try (KappaProcess first = KappaProcess.start(folder, "broker", "--port", 0, "--dir", folder.resolve("data"));
                Deployment desk =
                        new Deployment(first.awaitErr("ready at (\\S+)\\R").group(1), "outage")) {
            desk.createTopics(1);
            desk.feed.send("XYZ", held);
            desk.feed.flush();
            try (KafkaOutlet kafka = new KafkaOutlet(desk.cluster, desk.topics);
                    Relay relay = new Relay(source, kafka.outlet(), 1000, Settings.of()::instrument, notes::add)) {
                await().atMost(KappaProcess.PATIENCE).until(() -> relay.counts.sent() == 102);
                first.kill();
                killed.countDown();
                awaitNote(relay, notes, "Kafka has not answered");
                assertThat(relay.isHealthy()).isFalse();

                String port = desk.cluster.bootstrap().replaceFirst(".*:", "");
                try (KappaProcess second =
                        KappaProcess.start(folder, "broker", "--port", port, "--dir", folder.resolve("data"))) {
                    second.awaitErr("ready at");
                    await().atMost(KappaProcess.PATIENCE).until(relay::hasEnded);
                    awaitNote(relay, notes, "Kafka is back");
                    assertDelivered(desk, notes.get(1), List.of(held, listed));
                }
            }
        }
    }

    private static void awaitNote(Relay relay, List<String> notes, String start) {
        await().atMost(KappaProcess.PATIENCE).until(() -> {
            relay.check();
            return notes.stream().anyMatch(note -> note.startsWith(start));
        });
    }

    private static void assertDelivered(Deployment desk, String note, List<Contract> contracts) {
        RecordCodec codec = desk.cluster.codec();
        List<Long> ticks = new ArrayList<>();
        List<Long> fills = new ArrayList<>();
        List<ContractChange> changes = new ArrayList<>();
        desk.read(Topic.TICKS, (topic, place, value) -> {
            Incoming input = codec.decodeTicks(value).input();
            if (input instanceof Ticks batch) {
                IntStream.range(0, batch.size()).forEach(i -> ticks.add(batch.timeMicros(i) - START_MICROS));
            } else if (input instanceof Fill fill) {
                fills.add(fill.timeMicros() - START_MICROS);
            }
        });
        desk.read(Topic.CONTRACTS, (topic, place, value) -> changes.add(codec.decodeContract(value)));

        assertThat(fills)
                .isEqualTo(LongStream.range(0, 100).map(i -> 50 * i).boxed().toList());
        assertThat(ticks)
                .isSorted()
                .doesNotHaveDuplicates()
                .startsWith(0L)
                .endsWith(4999L)
                .hasSizeBetween(1000, 4999);
        assertThat(note).contains(Numbers.count(5000 - ticks.size(), "tick"));
        assertThat(changes).isEqualTo(contracts);
    }
}
