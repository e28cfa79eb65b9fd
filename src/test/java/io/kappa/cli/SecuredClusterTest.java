package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static io.kappa.testing.KappaProcess.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.streams.EmbeddedBroker;
import io.kappa.streams.Topic;
import io.kappa.streams.registry.StandInRegistry;
import io.kappa.testing.KappaProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every command that reaches Kafka, as a real process at its most talkative, on a broker and registry that need logins. */
class SecuredClusterTest {
    private static final String PASSWORD = "hunter2";
    private static final String REGISTRY_LOGIN = "desk:" + PASSWORD;
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required"
            + " username=\"desk\" password=\"" + PASSWORD + "\"";

    @TempDir
    static Path folder;

    @AutoClose
    static EmbeddedBroker broker;

    @AutoClose
    static StandInRegistry registry;

    static DirectReplay market;
    static Path config;

    @BeforeAll
    static void start() throws IOException {
        broker = EmbeddedBroker.start(
                0,
                null,
                Map.of(
                        "listener.security.protocol.map", "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.clients.plain.sasl.jaas.config", LOGIN + " user_desk=\"" + PASSWORD + "\";"));
        registry = new StandInRegistry();
        registry.requireLogin(REGISTRY_LOGIN);
        market = DirectReplay.writeTo(folder);
        config = Files.writeString(folder.resolve("kappa.properties"), """
                bootstrap = %s
                registry = %s
                partitions = 1
                kafka.security.protocol = SASL_PLAINTEXT
                kafka.sasl.mechanism = PLAIN
                kafka.sasl.jaas.config = %s;
                """.formatted(
                        broker.bootstrap(), registry.url().replace("//", "//" + REGISTRY_LOGIN + "@"), LOGIN));
    }

    @Test
    void publishRunAndTailLogInAndKeepTheSecret() throws Exception {
        String firstCalibration = market.direct(Topic.CALIBRATIONS).get(0);
        try (KappaProcess publish = talkative("publish", market.ticks())) {
            assertThat(publish.awaitExit()).isZero();
            assertKeptTheSecret(publish);
        }
        try (KappaProcess run = talkative("run");
                KappaProcess tail = talkative("tail", "calibrations", "--from-beginning")) {
            run.awaitErr("Running on");
            patiently().until(() -> tail.out().contains("\n"));

            assertThat(tail.out()).startsWith(firstCalibration);
            assertThat(run.terminate()).isZero();
            assertKeptTheSecret(run);
            assertKeptTheSecret(tail);
        }
    }

    @Test
    void replayLogsInAndKeepsTheSecret() throws Exception {
        Path out = folder.resolve("secured");
        try (KappaProcess replay = talkative(
                "replay",
                market.ticks(),
                "--contracts",
                market.contracts(),
                "--out",
                out,
                "--bootstrap",
                broker.bootstrap())) {
            assertThat(replay.awaitExit()).isZero();
            market.assertIsTheDirectOutput(out);
            assertKeptTheSecret(replay);
        }
    }

    @Test
    void aWrongPasswordIsExplainedButNotShown() {
        String wrong = "kafka.sasl.jaas.config=" + LOGIN.replace(PASSWORD, PASSWORD + "!") + ";";

        CommandRun tail = kappa("tail", "prices", "--config", config, "--set", wrong);

        assertThat(tail.exitCode()).isOne();
        assertThat(tail.err()).contains(broker.bootstrap(), "kafka.sasl").doesNotContain(PASSWORD);
    }

    private static KappaProcess talkative(Object... args) throws IOException {
        return KappaProcess.start(folder, Map.of("KAPPA_CONFIG", config.toString(), "KAPPA_LOG", "debug"), args);
    }

    private static void assertKeptTheSecret(KappaProcess process) {
        String encoded = Base64.getEncoder().encodeToString(REGISTRY_LOGIN.getBytes(UTF_8));
        assertThat((process.out() + process.err()).lines().toList())
                .anyMatch(line -> line.contains("DEBUG"))
                .noneMatch(line -> line.contains(PASSWORD) || line.contains(encoded));
    }
}
