package io.kappa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Reject;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.testing.KappaProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.SchemaStore;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** The service as programs in other languages meet it. */
class OtherClientsTest extends OnOneBroker {
    /** Debian's, which is the one that its python3-confluent-kafka serves. */
    private static final String PYTHON = "/usr/bin/python3";

    @Test
    void recordsHashedAsLibrdkafkaDoesArePricedInOrder() throws IOException {
        List<String> symbols =
                List.of("AAPL", "MSFT", "GOOG", "AMZN", "META", "NVDA", "TSLA", "SPY", "QQQ", "IBM", "KO", "XOM");
        desk.startWorker("starting-sigma=30%", "partitions=6");
        RecordCodec codec = desk.cluster.codec();
        try (Producer<String, byte[]> producer = producer(Map.of())) {
            symbols.forEach(
                    symbol -> sendByCrc32(producer, Topic.CONTRACTS, symbol, codec.encode(sold("C", symbol, EXPIRY))));
            producer.flush();
            await().atMost(KappaProcess.PATIENCE)
                    .until(() -> desk.read(BookEntry.class).size() == symbols.size());
            IntStream.range(0, 50)
                    .forEach(second -> symbols.forEach(symbol -> sendByCrc32(
                            producer, Topic.TICKS, symbol, codec.encode(symbol, ticks(TEN.plusSeconds(second), 1)))));
        }

        await().atMost(KappaProcess.PATIENCE)
                .until(() -> desk.read(OptionPrice.class).size() >= 50 * symbols.size());
        List<Instant> times = IntStream.range(0, 50).mapToObj(TEN::plusSeconds).toList();
        assertThat(desk.read(OptionPrice.class).stream()
                        .collect(Collectors.groupingBy(
                                OptionPrice::underlying,
                                Collectors.mapping(OptionPrice::spotTime, Collectors.toList()))))
                .containsOnlyKeys(symbols)
                .allSatisfy((symbol, priced) -> assertThat(priced).isEqualTo(times));
        assertThat(desk.read(Reject.class)).isEmpty();
    }

    private void sendByCrc32(Producer<String, byte[]> producer, Topic topic, String symbol, byte[] value) {
        CRC32 hash = new CRC32();
        hash.update(symbol.getBytes(UTF_8));
        var unused = producer.send(
                new ProducerRecord<>(desk.cluster.topic(topic), (int) (hash.getValue() % 6), symbol, value));
    }

    @Test
    void theSchemasTopicIsAllThatAReaderOfAvroNeeds() throws IOException {
        desk.startWorker(SIMPLE);
        process("A", sold("C", "A", EXPIRY));

        SchemaStore.Cache schemas = new SchemaStore.Cache();
        desk.read(
                Topic.SCHEMAS,
                (topic, place, value) -> schemas.addSchema(new Schema.Parser().parse(new String(value, UTF_8))));
        List<byte[]> values = new ArrayList<>();
        desk.read(Topic.BOOK, (topic, place, value) -> values.add(value));

        GenericRecord entry =
                new BinaryMessageDecoder<GenericRecord>(GenericData.get(), null, schemas).decode(values.get(0));
        assertThat(entry.get("position")).isEqualTo(-10.0);
    }

    @Test
    void theManualsPythonAndKcatExamplesRun() throws Exception {
        assumeTrue(
                run("sh", "-c", PYTHON + " -c 'import confluent_kafka' && kcat -V")
                                .exitCode()
                        == 0,
                "it needs python3-confluent-kafka and kcat");
        desk.startWorker("starting-sigma=30%", "output-format=json");

        CommandRun python = run(PYTHON, "-c", example("python"));
        CommandRun kcat = run(
                "sh",
                "-c",
                example("sh")
                        .lines()
                        .filter(line -> line.startsWith("kcat"))
                        .findFirst()
                        .orElseThrow());

        // At the money, a call is worth about 0.4 spot sigma sqrt(t): 0.4 * 200 * 0.3 * sqrt(15 / 252).
        assertThat(python.out()).matches("AAPL-200C 5\\.8\\d*\\s*");
        assertThat(kcat.json())
                .isNotEmpty()
                .allMatch(entry -> entry.get("contractId").asText().equals("AAPL-200C"));
    }

    private String example(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\\R(.*?)```")
                .matcher(Files.readString(Path.of("docs/python.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining())
                .replace("localhost:9092", broker.bootstrap())
                .replace("kappa.", desk.cluster.prefix() + ".");
    }

    private CommandRun run(String... command) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        var unused = process.waitFor(KappaProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        return new CommandRun(process.destroyForcibly().waitFor(), Files.readString(out), Files.readString(err));
    }
}
