package io.kappa.connect.fix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.kappa.KappaException;
import io.kappa.config.Settings;
import io.kappa.connect.SourceRequest;
import io.kappa.pipeline.Reject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.FailableConsumer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import quickfix.ConfigError;

/** Against a real acceptor. Each logon may wait a second for QuickFIX/J's timer, so a test covers several steps. */
class FixSourceTest {
    private static final String LOGIN = "[DEFAULT]\nUsername=desk\nPassword=${FIX_PASSWORD}\n";
    private static final String SNAPSHOT = "35=W|262=A|55=A|268=2|269=0|270=10|269=1|270=12";

    /** A source that is being read. */
    private static final class Feed implements AutoCloseable {
        final Received got = new Received();
        final FixSource source;
        final FutureTask<Boolean> reading;

        Feed(Path folder, String sessions, String password, String... symbols) throws IOException {
            Path file = Files.writeString(folder.resolve("session.cfg"), sessions + LOGIN);
            SourceRequest request = new SourceRequest(List.of(symbols), null, Settings.of(), got::note);
            source = new FixSource(file, Map.of("FIX_PASSWORD", password), Set.of(), request);
            reading = new FutureTask<>(() -> {
                source.read(got);
                return true;
            });
            new Thread(reading).start();
        }

        void until(Callable<Boolean> condition) {
            await().dontCatchUncaughtExceptions()
                    .pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofSeconds(30))
                    .untilAsserted(() -> assertThat(condition.call())
                            .as("%s %s", got.notes, got.rejects)
                            .isTrue());
        }

        String failure() {
            Throwable thrown = catchThrowable(() -> reading.get(30, TimeUnit.SECONDS));
            assertThat(thrown).hasCauseInstanceOf(KappaException.class);
            return thrown.getCause().getMessage();
        }

        @Override
        public void close() {
            source.close();
        }
    }

    /** They do little but wait, so they run side by side. */
    @TestFactory
    Stream<DynamicTest> sessions(@TempDir Path root) {
        return Stream.of(
                start(root, "drop and restart", FixSourceTest::aDroppedConnectionAndARestartLoseNoFill),
                start(root, "two sessions", FixSourceTest::troubleWithMarketDataLeavesTheDropCopyAlone),
                start(root, "silence over TLS", FixSourceTest::aSilentSessionOverTlsIsNoticed));
    }

    private static DynamicTest start(Path root, String name, FailableConsumer<Path, Exception> scenario) {
        FutureTask<Boolean> running = new FutureTask<>(() -> {
            scenario.accept(Files.createDirectory(root.resolve(name)));
            return true;
        });
        new Thread(running).start();
        return DynamicTest.dynamicTest(name, running::get);
    }

    private static String fill(String kind, String id) {
        return "35=8|37=O|17=" + id + "|" + kind + "|39=1|55=A|54=2|32=3|31=11|151=0|14=3|6=11";
    }

    private static void aDroppedConnectionAndARestartLoseNoFill(Path folder) throws IOException, ConfigError {
        try (Counterparty venue = new Counterparty("FIX.4.2", "BOTH", List.of(SNAPSHOT))) {
            try (Feed feed = new Feed(folder, venue.sessionText(), Counterparty.PASSWORD, "A")) {
                feed.until(() -> feed.got.timedTicks.size() == 1);
                venue.send(fill("20=0|150=1", "delivered"));
                feed.until(() -> feed.got.fills.size() == 1);
                feed.got.deliver();

                venue.session().disconnect("dropped", false);
                venue.send(fill("20=0|150=2", "while-dropped"));
                feed.until(() -> feed.got.fills.size() == 2 && feed.got.timedTicks.size() == 2);

                assertThat(venue.requests)
                        .hasSize(2)
                        .allMatch(request -> request.contains("|146=1|55=A|267=2|269=0|269=1|"));
                assertThat(feed.got.notes).contains("FIX.4.2:DESK->BOTH: the connection was closed. Connecting again.");
                try (Feed twin = new Feed(folder, venue.sessionText(), Counterparty.PASSWORD)) {
                    assertThat(twin.failure()).contains("another feed is using");
                }
            }
            venue.send(fill("20=0|150=2", "while-stopped"));
            // As if the last logout had been lost: the venue asks for it, and kappa's gap fill covers the subscription.
            venue.session().setNextTargetMsgSeqNum(venue.session().getExpectedTargetNum() - 1);

            try (Feed feed = new Feed(folder, venue.sessionText(), Counterparty.PASSWORD, "A")) {
                feed.until(() -> feed.got.fills.size() == 2 && !feed.got.timedTicks.isEmpty());

                assertThat(feed.got.trades())
                        .containsExactly("while-dropped -3.0 at 11.0", "while-stopped -3.0 at 11.0");
            }
        }
        try (Stream<Path> files = Files.list(folder.resolve("session.cfg.store"))) {
            assertThat(files)
                    .allSatisfy(file -> assertThat(Files.readString(file)).doesNotContain(Counterparty.PASSWORD));
        }
    }

    private static void troubleWithMarketDataLeavesTheDropCopyAlone(Path folder) throws IOException, ConfigError {
        try (Counterparty copy = new Counterparty("FIX.4.4", "COPY", List.of());
                Counterparty prices = new Counterparty("FIX.4.4", "PRICES", List.of(SNAPSHOT));
                Feed feed = new Feed(
                        folder,
                        copy.sessionText() + prices.sessionText() + "MarketData=Y\n",
                        Counterparty.PASSWORD,
                        "A")) {
            feed.until(() -> feed.got.isConnected && feed.got.timedTicks.size() == 1);

            prices.write("8=FIX.4.4|9=5|35=0|10=000|");
            prices.write("8=FIX.4.4|9=99999999|35=W|58=" + "x".repeat(SourceRequest.MAX_MESSAGE_BYTES));
            feed.until(() -> feed.got.rejects.size() == 2);
            copy.send(fill("150=F", "E1"));
            feed.until(() -> feed.got.fills.size() == 1 && feed.got.timedTicks.size() == 2);
            prices.send("35=Y|262=A|281=3|58=No permission");

            assertThat(feed.failure()).contains("the subscription to A was refused: \"No permission\" (281=3).");
            assertThat(feed.got.rejects).extracting(Reject::reason).containsExactly("UNDECODABLE", "RECORD_TOO_LARGE");
            assertThat(feed.got.notes)
                    .filteredOn(note -> note.contains("COPY"))
                    .containsExactly("FIX.4.4:DESK->COPY: logged on.");
            assertThat(copy.requests).isEmpty();
        }
    }

    private static void aSilentSessionOverTlsIsNoticed(Path folder)
            throws IOException, ConfigError, InterruptedException {
        Path keys = folder.resolve("keys.jks");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Process making = new ProcessBuilder(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=localhost",
                        "-storepass",
                        "changeit",
                        "-keystore",
                        keys.toString())
                .start();
        assertThat(making.waitFor()).isZero();
        String tls = "HeartBtInt=1\nSocketUseSSL=Y\nSocketTrustStore=keys.jks\nSocketTrustStorePassword=changeit\n";
        try (Counterparty venue = new Counterparty(
                        "FIX.4.4",
                        "TLS",
                        List.of(),
                        "SocketUseSSL",
                        "Y",
                        "SocketKeyStore",
                        keys.toString(),
                        "SocketKeyStorePassword",
                        "changeit",
                        "DisableHeartBeatCheck",
                        "Y");
                Feed feed = new Feed(folder, venue.sessionText() + tls, Counterparty.PASSWORD)) {
            feed.until(() -> feed.got.isConnected);

            // The socket stays open, and the venue writes no more to it.
            venue.session().setResponder(null);

            feed.until(() -> feed.got.notes.toString().contains("Timed out waiting for heartbeat. Connecting again."));
            assertThat(venue.requests).as("without symbols").isEmpty();
        }
    }
}
