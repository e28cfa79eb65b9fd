package io.kappa.connect.socket;

import static io.kappa.testing.LoopbackSocket.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.json.Fields;
import io.kappa.connect.json.Mapping;
import io.kappa.pipeline.Reject;
import io.kappa.testing.LoopbackSocket;
import io.kappa.testing.SourceRun;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.java_websocket.enums.Opcode;
import org.java_websocket.framing.PingFrame;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SocketSourceTest {
    private static final String KEY = "sesame\"/4711";

    private final Secrets secrets = new Secrets();
    private final Variables variables = new Variables(Map.of("KEY", KEY), secrets);

    @TempDir
    Path folder;

    LoopbackSocket server;
    SourceRun run;

    @AfterEach
    void stop() {
        Optional.ofNullable(run).ifPresent(SourceRun::close);
        Optional.ofNullable(server).ifPresent(LoopbackSocket::close);
    }

    private SocketSource source(String url, Dialogue dialogue, Duration silence) {
        Address address = Address.parse(url, secrets);
        Mapping mapping = Mapping.of(Fields.EXAMPLE + ",sequence=/n", Map.of("É", "É"));
        Endpoint endpoint = new Endpoint(address, dialogue, List.of(mapping), List.of(), silence);
        return new SocketSource(address.toString(), List.of(endpoint), List.of(), secrets, "Check --fields.");
    }

    private void connect(Dialogue dialogue) {
        run = new SourceRun(source(server.url(), dialogue, null));
    }

    private Script script(String text) throws IOException {
        return Script.read(Files.writeString(folder.resolve("hello"), text), variables);
    }

    private static String trade(int number) {
        return json("{'t':170000000" + number + ",'S':'É','n':" + number + ",'p':" + number + "}");
    }

    private List<String> awaitPrices(int count) {
        return run.awaitTicks(count).stream()
                .map(tick -> StringUtils.substringAfterLast(tick, " "))
                .toList();
    }

    @Test
    void subscribesAtEachConnectAndDropsWhatIsRepeatedAfterIt() throws IOException {
        server = new LoopbackSocket((client, number) -> {}, (client, request) -> {
            if (request.has("join")) {
                (server.handshakes.size() == 1 ? IntStream.of(1, 2) : IntStream.of(1, 2, 5))
                        .forEach(number -> client.send(trade(number)));
            }
        });
        connect(script("{\n  \"login\": \"${KEY}\"\n}\n{\"join\": [\"É\"]}\n"));
        run.awaitTicks(2);
        server.getConnections().forEach(client -> client.closeConnection(1006, "cut"));

        assertThat(awaitPrices(3)).containsExactly("1.0", "2.0", "5.0");
        assertThat(run.input.repeats).hasValue(2);
        assertThat(run.input.gaps).containsExactly(2L);
        assertThat(run.losses).hasSize(1);
        String login = "{\n  \"login\": \"sesame\\\"/4711\"\n}";
        assertThat(server.received).containsExactly(login, "{\"join\": [\"É\"]}", login, "{\"join\": [\"É\"]}");
    }

    @Test
    void takesFragmentsAndBinaryFramesAnswersPingsAndRefusesAnOversizedMessage() {
        server = new LoopbackSocket((client, number) -> {
            for (Opcode kind : List.of(Opcode.TEXT, Opcode.BINARY)) {
                byte[] bytes = trade(kind == Opcode.TEXT ? 1 : 2).getBytes(StandardCharsets.UTF_8);
                // The binary frame is cut within the two bytes of its symbol.
                int cut = kind == Opcode.TEXT ? 5 : trade(2).indexOf('É') + 1;
                client.sendFragmentedFrame(kind, ByteBuffer.wrap(Arrays.copyOf(bytes, cut)), false);
                client.sendFragmentedFrame(kind, ByteBuffer.wrap(Arrays.copyOfRange(bytes, cut, bytes.length)), true);
            }
            PingFrame ping = new PingFrame();
            ping.setPayload(ByteBuffer.wrap("are you there".getBytes(StandardCharsets.UTF_8)));
            client.sendFrame(ping);
            client.send(new byte[SourceRequest.MAX_MESSAGE_BYTES + 1]);
            client.send(trade(3));
        });
        connect(Script.NONE);

        assertThat(awaitPrices(3)).containsExactly("1.0", "2.0", "3.0");
        assertThat(run.input.rejects).extracting(Reject::reason).containsExactly("RECORD_TOO_LARGE");
        run.until(() -> server.pongs.contains("are you there"));
        assertThat(run.losses).isEmpty();
    }

    @Test
    void aQuietSocketStaysWhileItAnswersPings() {
        server = LoopbackSocket.playing(List.of());
        connect(Script.NONE);
        // The first connection of a JVM is slow, and must not count against the short patience below.
        run.until(() -> run.input.isConnected);
        run.close();

        run = new SourceRun(source(server.url(), Script.NONE, null).withPatience(Duration.ofMillis(600)));
        await().during(Duration.ofMillis(900)).until(run.losses::isEmpty);
        server.answersPings = false;
        assertThat(run.awaitLoss()).isEqualTo("it has answered nothing for 0.6 s");
    }

    @Test
    void aSocketWithHeartbeatsMustSendMoreThanPongs() {
        server = LoopbackSocket.playing(List.of());
        run = new SourceRun(source(server.url(), Script.NONE, Duration.ofMillis(200)));
        assertThat(run.awaitLoss()).isEqualTo("it has sent no message for 0.2 s");
        run.until(() -> server.handshakes.size() > 1);
    }

    @ParameterizedTest
    @CsvSource({
        "401, key is missing or wrong",
        "403, forbidden",
        "404, no such path",
        "200, is a WebSocket's",
        "429,",
        "503,"
    })
    void aRefusedHandshakeEndsTheFeedUnlessItMayPass(int status, String remedy) throws IOException {
        HttpServer http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        http.createContext("/", exchange -> {
            byte[] body = ("not for " + exchange.getRequestURI()).getBytes(StandardCharsets.UTF_8);
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        http.start();
        try {
            run = new SourceRun(
                    source("ws://127.0.0.1:" + http.getAddress().getPort() + "/?token=sesame", Script.NONE, null));
            String message = remedy == null ? run.awaitLoss() : run.awaitRefusal();
            assertThat(message)
                    .contains("HTTP " + status, Objects.toString(remedy, ""))
                    .doesNotContain("sesame");
        } finally {
            http.stop(0);
        }
    }

    @Test
    void noKeyIsShownThoughTheServerEchoesThemAll() throws IOException {
        server = new LoopbackSocket((client, number) -> {}, (client, request) -> {
            String echo = request + " " + client.getResourceDescriptor() + " sesame-password "
                    + server.handshakes.get(0).getFieldValue("Authorization");
            client.send(echo);
            client.close(1008, "bad key " + KEY);
        });
        String url = server.url().replace("//", "//desk:sesame-password@") + "/sesame-in-the-path?v=2&k=sesame%2Bquery";
        SocketSource source = source(url, script("{\"login\":\"${KEY}\",\"apiKey\":\"sesame-in-the-file\"}"), null);
        run = new SourceRun(source);

        assertThat(run.awaitRefusal())
                .startsWith(server.url() + " refused the login or the subscription: code 1008 bad key [hidden].");
        assertThat(server.handshakes.get(0).getFieldValue("Authorization"))
                .isEqualTo("Basic ZGVzazpzZXNhbWUtcGFzc3dvcmQ=");
        Reject echo = run.input.rejects.get(0);
        assertThat(source.name() + echo + StandardCharsets.UTF_8.decode(echo.raw()))
                .contains("v=2")
                .doesNotContain("sesame", "ZGVz");
    }

    @Test
    void aSlowClientConnectsAgainAndHearsTheServersLastWords() {
        server = new LoopbackSocket((client, number) -> {
            client.send(json("{'warning':'behind'}"));
            client.close(1008, "slow consumer");
        });
        connect(Script.NONE);
        assertThat(run.awaitLoss())
                .isEqualTo(json("it closed the connection with code 1008 slow consumer, after {'warning':'behind'}"));
    }

    @Test
    void aSubscriptionMayBePlainLinesAndItsMistakesAreNamed() throws IOException {
        assertThatThrownBy(() -> script("{\"a\":\"${UNSET}\"}"))
                .hasMessageContaining("uses ${UNSET}, which is not set");
        assertThatThrownBy(() -> script("{}\n{\"a\":sesame}"))
                .hasMessageContaining("message 2 is not valid JSON")
                .hasMessageNotContaining("sesame");
        assertThatThrownBy(() -> script("{\"a\":1")).hasMessageContaining("message 1 is not valid JSON");
        assertThatThrownBy(() -> script("\n")).hasMessageContaining("is empty");

        server = LoopbackSocket.playing(List.of());
        connect(script("LOGIN ${KEY}\n\n"));
        run.until(() -> server.received.equals(List.of("LOGIN " + KEY)));
    }
}
