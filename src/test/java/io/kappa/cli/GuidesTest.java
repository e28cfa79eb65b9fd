package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the guides true: their commands run, and print what the pages show. Other tests judge whether those numbers are right. */
class GuidesTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```(sh|text)\\R(.*?)```");

    @ParameterizedTest
    @ValueSource(strings = {"guide-ticks.md", "guide-book.md"})
    void eachCommandRunsAndPrintsWhatTheGuideShows(String guide, @TempDir Path folder) throws IOException {
        FileUtils.copyDirectory(Path.of("docs/examples").toFile(), folder.toFile());
        List<MatchResult> blocks = BLOCK.matcher(Files.readString(Path.of("docs", guide)))
                .results()
                .toList();
        assertThat(blocks).isNotEmpty();
        String printed = "";
        for (MatchResult block : blocks) {
            List<String> lines =
                    block.group(2).lines().filter(line -> !line.isBlank()).toList();
            if (block.group(1).equals("sh")) {
                printed = lines.stream().map(command -> run(command, folder)).collect(Collectors.joining());
            } else if (guide.equals("guide-book.md") || Runtime.version().feature() == 17) {
                // Later versions of Java simulate other paths from the same seed.
                assertThat(printed.lines()).containsSubsequence(lines);
            }
        }
    }

    private static String run(String command, Path folder) {
        CommandRun run = CommandRun.kappa(Stream.of(command.split(" "))
                .skip(1)
                .map(word -> word.matches(".*\\.(csv|html)") ? folder.resolve(word) : word)
                .toArray());
        assertThat(run.exitCode()).as(command + ": " + run.err()).isZero();
        return run.out();
    }
}
