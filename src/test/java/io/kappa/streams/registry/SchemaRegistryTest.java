package io.kappa.streams.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.kappa.KappaException;
import io.kappa.config.RegistryAddress;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.testing.SchemaFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class SchemaRegistryTest {
    private static final Schema TICK = SchemaFiles.of(Topic.TICKS);

    private final List<String> notes = new CopyOnWriteArrayList<>();
    private final AtomicLong nanoClock = new AtomicLong();

    @AutoClose("shutdownNow")
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AutoClose
    private StandInRegistry server;

    @AutoClose
    private SchemaRegistry client;

    @BeforeEach
    void start() throws IOException {
        server = new StandInRegistry();
        client = client(server.url() + "/", true);
    }

    @Test
    void aSchemaIsRegisteredAndFetchedOnce() {
        int id = client.idFor("desk.ticks-value", TICK);

        assertThat(client.idFor("desk.ticks-value", TICK)).isEqualTo(id);
        assertThat(client.schemaFor(id)).contains(TICK);
        assertThat(client.schemaFor(id)).containsSame(client.schemaFor(id).orElseThrow());
        assertThat(server.calls())
                .containsExactly("POST /subjects/desk.ticks-value/versions", "GET /schemas/ids/" + id);
    }

    @Test
    void withoutAutoRegistrationASchemaMustBeThereAlready() {
        SchemaRegistry readOnly = client(server.url(), false);

        assertThatThrownBy(() -> readOnly.idFor("s", TICK)).hasMessageContainingAll("TickRecord", "Register it");
        server.register("s", "\"long\"");
        assertThatThrownBy(() -> readOnly.idFor("s", TICK)).hasMessageContaining("registry-auto-register");
        int id = server.register("s", TICK.toString());
        assertThat(readOnly.idFor("s", TICK)).isEqualTo(id);
        assertThat(server.calls()).doesNotContain("POST /subjects/s/versions");
    }

    @Test
    void aSchemaThatWasRegisteredWithAnEarlierReleasesDocsIsFound() throws IOException {
        int id = server.register("s", Files.readString(Path.of("src/test/resources/released/1.1.0/schemas/book.avsc")));
        Schema reworded = new Schema.Parser().parse(Path.of("schemas/book.avsc").toFile());

        assertThat(reworded.toString())
                .isNotEqualTo(new Schema.Parser().parse(server.schema(id)).toString());
        assertThat(client(server.url(), false).idFor("s", reworded)).isEqualTo(id);
    }

    @Test
    void aSchemaFileThatWasRegisteredWithItsWhiteSpaceIsFound() throws IOException {
        int id = server.register("s", Files.readString(Path.of("schemas/ticks.avsc")));

        assertThat(client(server.url(), false).idFor("s", TICK)).isEqualTo(id);
    }

    @Test
    void apicuriosCodeForAnUnknownIdIsNoFailure() {
        server.answerUnknownIdsWith(40401);

        assertThat(client.schemaFor(7)).isEmpty();
    }

    @Test
    void aStoredSchemaMayHaveOddNamesAndDefaultsAndADeletedReference() {
        server.register("side", "{'type':'enum','name':'Side','symbols':['BUY']}".replace('\'', '"'));
        server.delete("side");
        String schema = "{'type':'record','name':'my-tick','fields':[{'name':'side','type':'Side'},"
                + "{'name':'size','type':'long','default':null}]}";
        int id = server.register(
                "s",
                Map.of(
                        "schema",
                        schema.replace('\'', '"'),
                        "references",
                        List.of(Map.of("name", "Side", "subject", "side", "version", 1))));

        assertThat(client.schemaFor(id).orElseThrow().getField("side").schema().getEnumSymbols())
                .containsExactly("BUY");
    }

    @Test
    void aLoginInTheUrlIsSentButNeverShown() {
        server.requireLogin("desk:p@ss wörd");

        assertThat(client(server.url().replace("//", "//desk:p%40ss%20w%C3%B6rd@"), true)
                        .idFor("s", TICK))
                .isOne();
        assertThatThrownBy(() -> client.schemaFor(1)).hasMessageContainingAll("asks for a login", "registry-user-info");
        assertThatThrownBy(() -> client(server.url().replace("//", "//desk:hunter2@"), true)
                        .schemaFor(1))
                .hasMessageContainingAll("refused", server.url())
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource({"403, denied access", "409, incompatible", "422, mode and rules", "302, final URL", "200, Check the URL"
    })
    void aRefusalStopsAtOnceWithItsRemedy(int status, String explanation) {
        server.failWith(status);

        assertThatThrownBy(() -> client.idFor("s", TICK))
                .isExactlyInstanceOf(KappaException.class)
                .hasMessageContaining(explanation);
        assertThat(server.calls()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/apis/ccompat/v7/extra"})
    void aWrongPathIsNotMistakenForAnUnknownId(String path) {
        SchemaRegistry lost = client(server.url().replace("/apis/ccompat/v7", path), true);

        assertThatThrownBy(() -> lost.schemaFor(1))
                .isExactlyInstanceOf(KappaException.class)
                .hasMessageContainingAll("404", "Check the URL");
    }

    @Test
    void anUnknownIdIsRememberedBriefly() {
        assertThat(client.schemaFor(1)).isEmpty();
        server.register("s", TICK.toString());
        assertThat(client.schemaFor(1)).isEmpty();
        assertThat(server.calls()).hasSize(1);

        nanoClock.addAndGet(SchemaCache.MISS_LIFETIME.toNanos() + 1);

        assertThat(client.schemaFor(1)).contains(TICK);
    }

    @Test
    void aFloodOfUnknownIdsPushesOutOnlyItsOwnKind() {
        List<Integer> asked = new CopyOnWriteArrayList<>();
        SchemaCache cache = new SchemaCache(
                id -> {
                    asked.add(id);
                    return Optional.of(TICK).filter(unused -> id == 0);
                },
                nanoClock::get);
        for (int id = 0; id < 2 * SchemaCache.CAPACITY; id++) {
            cache.get(id);
        }
        asked.clear();

        cache.get(0);
        cache.get(1);

        assertThat(asked).containsExactly(1);
    }

    @ParameterizedTest
    @CsvSource({"PROTOBUF, message Tick {}, not Avro", "AVRO, {, not valid Avro", "AVRO, \"Missing\", not valid Avro"})
    void anUnusableSchemaIsTheRecordsFault(String type, String schema, String explanation) {
        int id = server.register("s", Map.of("schemaType", type, "schema", schema));

        for (int record = 0; record < 3; record++) {
            assertThatThrownBy(() -> client.schemaFor(id))
                    .isInstanceOf(BadRecordException.class)
                    .hasMessageContaining(explanation);
        }
        assertThat(server.calls()).hasSize(1);
    }

    @Test
    void referencesToOtherSubjectsAreFollowed() {
        String schema = "{'type':'record','name':'A','fields':[{'name':'side','type':'Side'}]}".replace('\'', '"');
        server.register("the side", "{'type':'enum','name':'Side','symbols':['BUY']}".replace('\'', '"'));
        int whole = server.register(
                "s", Map.of("schema", schema, "references", List.of(Map.of("subject", "the side", "version", 1))));
        int broken = server.register(
                "s", Map.of("schema", schema, "references", List.of(Map.of("subject", "the side", "version", 2))));

        assertThat(client.schemaFor(whole)
                        .orElseThrow()
                        .getField("side")
                        .schema()
                        .getEnumSymbols())
                .containsExactly("BUY");
        assertThatThrownBy(() -> client.schemaFor(broken)).isInstanceOf(BadRecordException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"500", "503", "408", "429", "hang up"})
    void anOutageIsWaitedOutAndToldOnce(String fault) throws Exception {
        int id = server.register("s", TICK.toString());
        breakServer(fault);

        Future<Optional<Schema>> reader = threads.submit(() -> client.schemaFor(id));
        Future<Integer> writer = threads.submit(() -> client.idFor("s", TICK));
        await().until(() -> client.isInOutage() && server.calls().size() >= 4);
        server.recover();

        assertThat(reader.get()).contains(TICK);
        assertThat(writer.get()).isEqualTo(id);
        assertThat(client.isInOutage()).isFalse();
        assertThat(notes)
                .satisfiesExactly(
                        start -> assertThat(start).contains(server.url(), "unavailable"),
                        end -> assertThat(end).contains("answers again"));
    }

    @ParameterizedTest
    @CsvSource({"503, true", "503, false", "stall, true", "stall, false"})
    void closingOrAnInterruptEndsTheWait(String fault, boolean byClosing) {
        breakServer(fault);
        Future<Optional<Schema>> reader = threads.submit(() -> client.schemaFor(1));
        await().until(() -> !server.calls().isEmpty());

        if (byClosing) {
            client.close();
        } else {
            threads.shutdownNow();
        }

        assertThatThrownBy(reader::get).hasCauseInstanceOf(RegistryClosedException.class);
    }

    @ParameterizedTest
    @CsvSource({"503, HTTP 503", "stall, no answer in time", "stop, no connection"})
    void anImpatientClientGivesUpAndNamesTheAddress(String fault, String cause) {
        breakServer(fault);
        SchemaRegistry impatient =
                SchemaRegistry.impatient(RegistryAddress.parse(server.url()), true, Duration.ofMillis(500), notes::add);

        assertThatThrownBy(() -> impatient.schemaFor(1))
                .isExactlyInstanceOf(KappaException.class)
                .hasMessageContainingAll(server.url(), cause);
    }

    private void breakServer(String fault) {
        switch (fault) {
            case "hang up" -> server.hangUp();
            case "stall" -> server.stall();
            case "stop" -> server.close();
            default -> server.failWith(Integer.parseInt(fault));
        }
    }

    private SchemaRegistry client(String url, boolean autoRegister) {
        return new SchemaRegistry(
                new RegistryConnection(RegistryAddress.parse(url), Long.MAX_VALUE, notes::add),
                autoRegister,
                nanoClock::get);
    }
}
