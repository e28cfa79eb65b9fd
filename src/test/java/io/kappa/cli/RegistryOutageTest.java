package io.kappa.cli;

import static io.kappa.cli.DirectReplay.SYMBOL;
import static io.kappa.cli.DirectReplay.TICKS;
import static io.kappa.cli.DirectReplay.succeed;
import static io.kappa.testing.KappaProcess.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.EmbeddedBroker;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.streams.registry.StandInRegistry;
import io.kappa.testing.KappaProcess;
import io.kappa.testing.SchemaFiles;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryOutageTest {
    /** Longer than a worker's transaction may last, so that the broker aborts the one in progress. */
    private static final Duration OUTAGE = Duration.ofSeconds(6);

    private static final int SINGLE_OBJECT_HEADER_BYTES = 10;

    private final RecordCodec codec = new RecordCodec("kappa", new SingleObjectFraming());

    @AutoClose
    private final EmbeddedBroker broker = EmbeddedBroker.start();

    @AutoClose
    private final StandInRegistry registry = new StandInRegistry();

    @AutoClose
    private final Producer<String, byte[]> producer = new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.bootstrap()), new StringSerializer(), new ByteArraySerializer());

    RegistryOutageTest() throws IOException {}

    @Test
    void anOutageInMidStreamIsReportedAsAStallAndLosesNoTick(@TempDir Path folder) throws Exception {
        DirectReplay market = DirectReplay.writeTo(folder);
        List<byte[]> ticks = ticksAndAClock();
        String schema = SchemaFiles.of(Topic.TICKS).toString();
        int firstId = registry.register("kappa.ticks-value", schema);
        int secondId = registry.register("kappa.ticks-value", schema.replace("One tick", "A tick"));
        int unknownId = 999;

        try (KappaProcess run = KappaProcess.start(
                folder,
                "run",
                "--bootstrap",
                broker.bootstrap(),
                "--registry",
                registry.url(),
                "--http-port=0",
                "--set=kafka.transaction.timeout.ms=4000",
                "--set=partitions=1")) {
            URI ready = URI.create(run.awaitErr("Dashboard: (\\S+)").group(1)).resolve("ready");
            run.awaitErr("Running on");
            send(firstId, ticks.subList(0, 300));
            await().atMost(PATIENCE).until(() -> !tail(Topic.CALIBRATIONS).isEmpty());

            registry.failWith(503);
            send(firstId, ticks.subList(300, 400));
            send(secondId, ticks.subList(400, 401));
            send(unknownId, ticks.subList(0, 1));
            send(secondId, ticks.subList(401, ticks.size()));
            run.awaitErr("unavailable");
            await().during(OUTAGE).atMost(PATIENCE).until(() -> status(ready) == 503);
            run.awaitErr("Stalled: ");
            assertThat(Deployment.get(ready.resolve("metrics").toString()))
                    .containsPattern("kappa_stalled_seconds [1-9]");
            registry.recover();

            List<String> expected = market.direct(Topic.CALIBRATIONS);
            await().atMost(PATIENCE).until(() -> tail(Topic.CALIBRATIONS).size() >= expected.size());
            assertThat(tail(Topic.CALIBRATIONS)).isEqualTo(expected);
            assertThat(tail(Topic.REJECTS)).singleElement().asString().contains("no schema with the id 999");
            assertThat(run.err()).containsOnlyOnce("unavailable").containsOnlyOnce("answers again");
            run.awaitErr("Committing again");
            await().atMost(PATIENCE).until(() -> status(ready) == 200);

            registry.stall();
            send(unknownId + 1, ticks.subList(0, 1));
            await().atMost(PATIENCE).until(() -> registry.calls().contains("GET /schemas/ids/1000"));
            assertThat(run.terminate()).as(run.err()).isZero();
        }
    }

    private List<byte[]> ticksAndAClock() {
        List<byte[]> values = new ArrayList<>();
        TICKS.forEach(tick -> values.add(codec.encode(SYMBOL, Ticks.of(tick.timeMicros(), tick.price()))));
        values.add(codec.encode(
                SYMBOL, Clock.closing(TICKS.get(TICKS.size() - 1).timeMicros(), DirectReplay.SETTINGS)));
        return values;
    }

    /** Swaps each value's header for Confluent's, as the registry cannot be asked during its outage. */
    private void send(int schemaId, List<byte[]> values) {
        for (byte[] value : values) {
            int avroBytes = value.length - SINGLE_OBJECT_HEADER_BYTES;
            ByteBuffer framed = ByteBuffer.allocate(5 + avroBytes).put((byte) 0).putInt(schemaId);
            framed.put(value, SINGLE_OBJECT_HEADER_BYTES, avroBytes);
            var unused = producer.send(new ProducerRecord<>("kappa.ticks", SYMBOL, framed.array()));
        }
        producer.flush();
    }

    private List<String> tail(Topic topic) {
        return succeed(
                        "tail",
                        topic,
                        "--bootstrap",
                        broker.bootstrap(),
                        "--registry",
                        registry.url(),
                        "--from-beginning",
                        "--until-idle=0")
                .out()
                .lines()
                .toList();
    }

    private static int status(URI page) throws IOException {
        return ((HttpURLConnection) page.toURL().openConnection()).getResponseCode();
    }
}
