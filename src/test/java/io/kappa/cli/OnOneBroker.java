package io.kappa.cli;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;

/** For tests that share a real broker in this JVM, each under a prefix of its own. */
@ExtendWith(OnOneBroker.SharedBroker.class)
abstract class OnOneBroker {
    /** Prices from the first tick on, on one partition. */
    static final String[] SIMPLE = {"starting-sigma=30%", "partitions=1"};

    static final Instant TEN = Instant.parse("2026-03-02T15:00:00Z");
    static final Instant EXPIRY = Instant.parse("2026-12-18T21:00:00Z");

    static EmbeddedBroker broker;

    @TempDir
    Path folder;

    @AutoClose
    Deployment desk;

    /** Starts one broker for all the classes that run in this JVM, and stops it after the last. */
    static final class SharedBroker implements BeforeAllCallback {
        @Override
        public void beforeAll(ExtensionContext context) throws IOException {
            ExtensionContext.Store store = context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL);
            if (store.get(SharedBroker.class) == null) {
                broker = EmbeddedBroker.start();
                store.put(SharedBroker.class, broker);
            }
        }
    }

    @BeforeEach
    void choosePrefix(TestInfo test) {
        desk = new Deployment(
                broker.bootstrap(), test.getTestMethod().orElseThrow().getName());
    }

    static String[] simpleWith(String... more) {
        return ArrayUtils.addAll(SIMPLE, more);
    }

    static Contract sold(String id, String symbol, Instant expiry) {
        return new Contract(id, symbol, OptionType.CALL, 100, expiry, 0, 0, -10, null, null, null);
    }

    /** Ticks a second apart, that step between 100 and 100.01. */
    static Ticks ticks(Instant first, int count) {
        return Ticks.wrap(
                IntStream.range(0, count)
                        .mapToLong(i -> Micros.of(first.plusSeconds(i)))
                        .toArray(),
                IntStream.range(0, count).mapToDouble(i -> 100 + 0.01 * (i % 2)).toArray());
    }

    static Producer<String, byte[]> producer(Map<String, Object> more) {
        Map<String, Object> settings = new HashMap<>(more);
        settings.put("bootstrap.servers", broker.bootstrap());
        return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    }

    /** Sends an input, and waits for its results. */
    void process(String symbol, Input input) {
        desk.feed.send(symbol, input);
        desk.awaitProcessed();
    }

    List<String> signals() {
        return desk.read(HedgeSignal.class).stream()
                .map(signal -> signal.contractId() + " " + signal.reason())
                .toList();
    }
}
