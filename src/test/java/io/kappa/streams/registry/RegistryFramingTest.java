package io.kappa.streams.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.apicurio.registry.resolver.client.RegistryArtifactReference;
import io.apicurio.registry.resolver.client.RegistryClientFacade;
import io.apicurio.registry.resolver.client.RegistryVersionCoordinates;
import io.apicurio.registry.serde.avro.AvroKafkaDeserializer;
import io.apicurio.registry.serde.avro.AvroKafkaSerializer;
import io.kappa.config.RegistryAddress;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.SchemaFiles;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Apicurio's serde, with its default framing, is the independent party. */
class RegistryFramingTest {
    private static final String TOPIC = "desk.ticks";
    private static final long TIME_MICROS = 1_700_000_000_123_456L;

    @AutoClose
    private StandInRegistry server;

    @AutoClose
    private SchemaRegistry client;

    private RecordCodec codec;

    @BeforeEach
    void start() throws IOException {
        server = new StandInRegistry();
        // Ids past 255 take two bytes, and so show the byte order.
        IntStream.range(0, 300).forEach(i -> server.register("other", "filler " + i));
        client = SchemaRegistry.patient(RegistryAddress.parse(server.url()), true, note -> {});
        codec = new RecordCodec("desk", new RegistryFraming(client));
    }

    @Test
    void apicurioReadsWhatKappaWrites() {
        byte[] value = codec.encode("SPY", Ticks.of(TIME_MICROS, 451.25));

        try (AvroKafkaDeserializer<GenericRecord> apicurio = new AvroKafkaDeserializer<>(apicurioClient())) {
            apicurio.configure(Map.of(), false);
            GenericRecord tick = apicurio.deserialize(TOPIC, value);

            assertThat(tick.get("symbol")).hasToString("SPY");
            assertThat(tick.get("time")).isEqualTo(TIME_MICROS);
            assertThat(tick.get("price")).isEqualTo(451.25);
        }
        assertThat(server.calls()).containsExactly("POST /subjects/desk.ticks-value/versions");
    }

    @Test
    void kappaReadsWhatApicurioWrites() {
        assertIsTheTick(codec.decodeTicks(writtenByApicurio(SchemaFiles.of(Topic.TICKS))));
    }

    @Test
    void aProducersOwnVersionOfTheSchemaIsResolved() {
        Schema own = SchemaBuilder.record("TickRecord")
                .namespace("io.kappa.avro")
                .fields()
                .requiredDouble("price")
                .optionalString("venue")
                .requiredLong("time")
                .requiredString("symbol")
                .endRecord();

        assertIsTheTick(codec.decodeTicks(writtenByApicurio(own)));
    }

    @Test
    void singleObjectValuesAreStillRead() {
        byte[] value = new RecordCodec("desk", new SingleObjectFraming()).encode("SPY", Ticks.of(TIME_MICROS, 451.25));

        assertIsTheTick(codec.decodeTicks(value));
        assertThat(server.calls()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "000000, ends within its schema id",
        "000000270f02, no schema with the id 9999",
        "00ffffffff02, no schema with the id -1",
        "000000000102, not valid Avro",
        "0100, GUID",
        "7f, neither"
    })
    void aBadHeaderIsTheRecordsFault(String hex, String explanation) {
        assertThatThrownBy(() -> codec.decodeTicks(HexFormat.of().parseHex(hex)))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(explanation);
    }

    private static void assertIsTheTick(SymbolInput decoded) {
        Ticks ticks = (Ticks) decoded.input();
        assertThat(decoded.symbol()).isEqualTo("SPY");
        assertThat(ticks.timeMicros(0)).isEqualTo(TIME_MICROS);
        assertThat(ticks.price(0)).isEqualTo(451.25);
    }

    private byte[] writtenByApicurio(Schema schema) {
        try (AvroKafkaSerializer<GenericRecord> apicurio = new AvroKafkaSerializer<>(apicurioClient())) {
            apicurio.configure(Map.of("apicurio.registry.auto-register", true), false);
            return apicurio.serialize(
                    TOPIC,
                    new GenericRecordBuilder(schema)
                            .set("symbol", "SPY")
                            .set("time", TIME_MICROS)
                            .set("price", 451.25)
                            .build());
        }
    }

    /** Apicurio's serde speaks Apicurio's own REST API, so it reaches the stand-in's schemas directly. */
    private RegistryClientFacade apicurioClient() {
        return (RegistryClientFacade) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {RegistryClientFacade.class},
                (proxy, method, args) -> switch (method.getName()) {
                    case "getSchemaByContentId" -> server.schema(((Long) args[0]).intValue());
                    case "getReferencesByContentId" -> List.of();
                    case "createSchema" -> {
                        long id = server.register(
                                (String) args[2],
                                Map.of("schema", args[6], "references", references((Set<?>) args[7])));
                        yield RegistryVersionCoordinates.create(id, id, "default", (String) args[2], "1");
                    }
                    default -> throw new UnsupportedOperationException(method.getName());
                });
    }

    /** Apicurio registers each nested record on its own, and refers to it. */
    private static List<Map<String, Object>> references(Set<?> references) {
        return references.stream()
                .map(RegistryArtifactReference.class::cast)
                .map(reference -> Map.<String, Object>of("subject", reference.getArtifactId(), "version", 1))
                .toList();
    }
}
