package io.kappa;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocExamplesTest {
    private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\\R(.*?)```");
    private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!http)([^)]+)");

    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")), docs)
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    private static List<String> found(Pattern pattern, Path page) throws IOException {
        Stream<MatchResult> matches = pattern.matcher(Files.readString(page)).results();
        return matches.map(match -> match.group(1)).toList();
    }

    static List<String> javaExamples() throws IOException {
        List<String> examples = new ArrayList<>();
        for (Path page : pages()) {
            examples.addAll(found(JAVA_BLOCK, page));
        }
        return examples;
    }

    @ParameterizedTest(name = "example {index}")
    @MethodSource("javaExamples")
    void anExampleCompilesAndRunsOnTheLibrarysDependenciesAlone(String source, @TempDir Path folder) throws Exception {
        String classpath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.matches(".*(\\Wclasses|commons-math3.*|commons-numbers.*|jspecify.*)"))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Path file = Files.writeString(folder.resolve("Example.java"), source);

        Process example = new ProcessBuilder(java, "-cp", classpath, file.toString())
                .redirectErrorStream(true)
                .start();

        String printed = new String(example.getInputStream().readAllBytes(), UTF_8);
        assertThat(example.waitFor()).as(printed).isZero();
        assertThat(printed).containsPattern("\\d\\.\\d").doesNotContain("null", "NaN");
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        for (Path page : pages()) {
            for (String link : found(LOCAL_LINK, page)) {
                String[] fileAndAnchor = link.split("#", -1);
                Path file = fileAndAnchor[0].isEmpty() ? page : page.resolveSibling(fileAndAnchor[0]);
                assertThat(file).as("a link in " + page).exists();
                if (fileAndAnchor.length > 1) {
                    assertThat(found(HEADING, file))
                            .as(link + " in " + page)
                            .map(heading -> heading.toLowerCase(Locale.ROOT)
                                    .replaceAll("[^\\p{L}\\d -]", "")
                                    .replace(' ', '-'))
                            .contains(fileAndAnchor[1]);
                }
            }
        }
    }
}
