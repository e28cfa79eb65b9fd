package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static io.kappa.cli.DirectReplay.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.testing.KappaProcess;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the commands here, a word that starts with {@code ~} is a path in the test's folder. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs links and /dev/stdout.")
class OverwritesTest {
    private static final String TICKS = Scenario.csv(Scenario.ticks("SIM", Duration.ofMinutes(10), 1));

    @TempDir
    Path folder;

    @BeforeEach
    void writeInputs() throws IOException {
        Path ticks = write("data/ticks.csv", TICKS);
        write("desk/hedges.csv", "id,underlying,type,strike,expiry\nC,SIM,call,100,2026-03-20\n");
        write("chain/book.jsonl", "{\"time\":\"2026-03-02T15:00:00Z\",\"contractId\":\"C\",\"bid\":1,\"ask\":2}\n");
        write("actions.csv", "symbol,type,at,value\nSIM,DIVIDEND,2026-03-09,1\n");
        write("conf/venue.txt", "extends nyse\n");
        write("conf/kappa.conf", "symbol.SIM.calendar = venue.txt\n");
        write("batch.csv", "type,spot,strike,years,sigma,tauYears\ncall,100,100,1,0.2,0\n");
        Files.createSymbolicLink(folder.resolve("soft.html"), ticks);
        Files.createLink(folder.resolve("hard.html"), ticks);
        Files.createSymbolicLink(folder.resolve("linked"), folder.resolve("data"));
        Files.createSymbolicLink(folder.resolve("dangling.html"), Path.of("new/prices.jsonl"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            calibrate ~data/ticks.csv --report ~data/ticks.csv                            | data/ticks.csv
            calibrate ~data --report ~data/ticks.csv                                      | data/ticks.csv
            calibrate ~data/ticks.csv --report ~soft.html                                 | data/ticks.csv
            calibrate ~data --report ~hard.html                                           | data/ticks.csv
            calibrate ~linked --report ~desk/../data/./ticks.csv                          | linked/ticks.csv
            calibrate ~data --actions ~actions.csv --report ~actions.csv                  | actions.csv
            calibrate ~data --config ~conf/kappa.conf --report ~conf/kappa.conf           | conf/kappa.conf
            calibrate ~data --config ~conf/kappa.conf --report ~conf/venue.txt            | conf/venue.txt
            score ~data --calendar ~conf/venue.txt --report ~conf/venue.txt               | conf/venue.txt
            paper ~data/ticks.csv --out ~data/ticks.csv                                   | data/ticks.csv
            simulate --calendar ~conf/venue.txt --out ~conf/venue.txt                     | conf/venue.txt
            backtest ~data --quotes ~chain --report ~chain/book.jsonl                     | chain/book.jsonl
            replay ~data --direct --contracts ~desk/hedges.csv --report ~desk/hedges.csv  | desk/hedges.csv
            replay ~data --contracts ~desk/hedges.csv --out ~desk --out-format csv        | desk/hedges.csv
            replay ~data --direct --quotes ~chain --out ~new/../chain                     | chain/book.jsonl
            """)
    void anInputIsNeverWrittenOver(String command, String input) throws IOException {
        assertThat(refusalOf(command))
                .containsSubsequence("would overwrite", folder.resolve(input).toString(), "somewhere else");
    }

    @ParameterizedTest
    @CsvSource({
        "--out ~data --report ~linked/book.jsonl",
        "--out ~new --report ~dangling.html",
        "--out ~new --report ~new"
    })
    void twoOutputsCannotShareAFile(String flags) throws IOException {
        assertThat(refusalOf("replay ~data --direct " + flags)).contains("--out", "--report", "a name of its own");
    }

    @Test
    void outputsMayLieBesideInputsAndReplaceEarlierOutputs() throws IOException {
        for (int run = 0; run < 2; run++) {
            succeed(words("calibrate ~data --report ~data/fit.html"));
            succeed(words("replay ~data --direct --contracts ~desk/hedges.csv --out ~desk --report /dev/null"));
        }
        succeed(words("replay ~data --direct --out ~data"));

        assertThat(folder.resolve("data/ticks.csv")).hasContent(TICKS);
        assertThat(folder.resolve("data/calibrations.jsonl")).isNotEmptyFile();
    }

    @Test
    void redirectedStreamsCountAsTheirFiles() throws Exception {
        Path ticks = folder.resolve("data/ticks.csv");
        Redirect batch = Redirect.to(folder.resolve("batch.csv").toFile());

        assertThat(errorsOf("convert -", Redirect.from(ticks.toFile()), Redirect.appendTo(ticks.toFile())))
                .contains("standard output would overwrite the file on standard input");
        assertThat(ticks).hasContent(TICKS);
        assertThat(errorsOf("price --batch ~batch.csv", Redirect.PIPE, batch)).contains("restore the input");
    }

    @Test
    void aShellMayPutTheOutputIntoAnInputFolder() throws Exception {
        Path all = folder.resolve("data/all.csv");

        errorsOf("convert ~data", Redirect.PIPE, Redirect.to(all.toFile()));

        assertThat(Files.readAllLines(all)).hasSameSizeAs(TICKS.lines().toList());
    }

    /** Also checks that nothing was written. */
    private String refusalOf(String command) throws IOException {
        Map<Path, String> before = contents();
        CommandRun run = kappa(words(command));
        assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(contents()).isEqualTo(before);
        return run.err();
    }

    private String errorsOf(String command, Redirect in, Redirect out) throws IOException, InterruptedException {
        List<String> line = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Kappa.class.getName()));
        Stream.of(words(command)).map(Object::toString).forEach(line::add);
        Process process =
                new ProcessBuilder(line).redirectInput(in).redirectOutput(out).start();
        try {
            assertThat(process.waitFor(KappaProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
            return new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        } finally {
            process.destroyForcibly();
        }
    }

    private Object[] words(String command) {
        return Stream.of(command.split(" ", -1))
                .map(word -> word.startsWith("~") ? folder + "/" + word.substring(1) : word)
                .toArray();
    }

    private Map<Path, String> contents() throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.toList()) {
                contents.put(path, Files.isRegularFile(path) ? Files.readString(path) : "");
            }
        }
        return contents;
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
