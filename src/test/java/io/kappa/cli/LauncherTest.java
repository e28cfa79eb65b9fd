package io.kappa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive's {@code bin/kappa}, in an installation whose one jar points at the tests' class path. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    private Path launcher;
    private Path userFolder;

    @BeforeEach
    void install() throws IOException {
        Path bin = Files.createDirectories(folder.resolve("my programs/bin"));
        Path lib = Files.createDirectory(bin.resolveSibling("lib"));
        launcher = Files.copy(Path.of("src/dist/bin/kappa"), bin.resolve("kappa"));
        Files.copy(Path.of("src/dist/launch.sh"), lib.resolve("launch.sh"));
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(joining(" "));
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, classPath);
        new JarOutputStream(Files.newOutputStream(lib.resolve("kappa-0.jar")), manifest).close();
        userFolder = Files.createDirectory(folder.resolve("work"));
    }

    @Test
    void aPriceLeavesNoFileInTheInstallationOrTheUsersFolder() throws Exception {
        String[] price = "price --spot 100 --strike 95 --expiry 30d --sigma 20% --tau 1min --json".split(" ");
        List<Path> before = allFiles();

        String printed = launch(price);

        assertThat(printed).isEqualTo(CommandRun.kappa((Object[]) price).out());
        assertThat(allFiles()).containsExactlyInAnyOrderElementsOf(before);
    }

    @Test
    void aCalibrationLeavesNoneEitherAndFindsAFileWithAnAwkwardName() throws Exception {
        Path ticks = userFolder.resolve("my *ticks.csv");
        CommandRun.kappa("simulate", "--symbols", "XYZ", "--sessions", 1, "--spacing", "1min", "--out", ticks);
        List<Path> before = allFiles();

        assertThat(launch("calibrate", ticks.getFileName().toString())).contains("XYZ");

        assertThat(allFiles()).containsExactlyInAnyOrderElementsOf(before);
    }

    /** Returns the standard output of a run that must succeed. */
    private String launch(String... args) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("sh", launcher.toString()));
        command.addAll(List.of(args));
        ProcessBuilder builder = new ProcessBuilder(command).directory(userFolder.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Process process = builder.start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(err).isZero();
        return out;
    }

    private List<Path> allFiles() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.toList();
        }
    }
}
