package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.testing.KappaProcess;
import io.kappa.testing.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** What holds for the command line as a whole. */
class KappaTest {
    @TempDir
    Path folder;

    /** As the generator of shell completion finds them. */
    static Set<String> commands() {
        return new CommandLine(Kappa.class).getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void eachCommandIsListedAndHasHelpWithItsOwnExamples(String command) {
        CommandRun help = kappa(command, "--help");

        assertThat(kappa("--help").out()).contains("  " + command + " ");
        assertThat(help.exitCode()).isZero();
        assertThat(help.out()).startsWith("Usage: kappa " + command).containsPattern("Examples:\\R  kappa " + command);
    }

    @Test
    void helpGroupsTheCommandsByJob() {
        assertThat(kappa("--help").out())
                .containsSubsequence(
                        "Study a tick file:",
                        "  calibrate ",
                        "Mark and hedge a book:",
                        "  replay ",
                        "Go live:",
                        "  feed ");
    }

    @Test
    void aMisspeltCommandGetsASuggestion() {
        CommandRun run = kappa("calibrat");

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("kappa calibrate");
    }

    @ParameterizedTest
    @CsvSource({
        "demo, --speed=5",
        "demo, --http-host=127.0.0.1",
        "replay ticks.csv, --http-host=127.0.0.1",
        "replay ticks.csv, --delete-topics",
        "replay ticks.csv --direct, --prefix=desk",
        "run --bootstrap=127.0.0.1:1, --http-host=127.0.0.1",
        "paper --out=paper.html, --window=3",
        "convert ticks.csv, --window=3",
        "tail prices --bootstrap=127.0.0.1:1, --calendar=sse"
    })
    void aFlagThatWouldDoNothingIsRefused(String command, String flag) {
        CommandRun run = kappa((Object[]) (command + " " + flag).split(" "));

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(flag.replaceFirst("=.*", ""));
    }

    @Test
    void calibrateLoadsNeitherKafkaNorAvro() throws Exception {
        Path ticks = folder.resolve("ticks.csv");
        Files.writeString(ticks, Scenario.csv(Scenario.ticks("A", Duration.ofMinutes(1), 1)));

        assertLoadsNeitherKafkaNorAvro("calibrate", ticks, "--json");
    }

    @Test
    void priceLoadsNeitherKafkaNorAvro() throws Exception {
        assertLoadsNeitherKafkaNorAvro("price", "--spot=100", "--strike=100", "--expiry=20d", "--sigma=30%");
    }

    private void assertLoadsNeitherKafkaNorAvro(Object... args) throws Exception {
        try (KappaProcess process = KappaProcess.start(folder, Map.of("JDK_JAVA_OPTIONS", "-Xlog:class+load"), args)) {
            assertThat(process.awaitExit()).as(process.err()).isZero();
            List<String> loaded = process.out()
                    .lines()
                    .filter(line -> line.contains(" source: "))
                    .map(line -> line.replaceFirst(".*?] (\\S+) source: .*", "$1"))
                    .toList();

            assertThat(loaded).contains("io.kappa.model.ModelParameters");
            assertThat(loaded)
                    .filteredOn(name -> name.matches("(.*\\.)?(kafka|avro)\\..*"))
                    .isEmpty();
        }
    }
}
