package io.kappa.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;

/** kappa as a real process. Closing it kills it. */
public final class KappaProcess implements AutoCloseable {
    /** Generous, because it only bounds a failing test. */
    public static final Duration PATIENCE = Duration.ofMinutes(3);

    private static final Duration CHECK_INTERVAL = Duration.ofMillis(20);

    private final Process process;
    private final Path folder;

    private KappaProcess(Process process, Path folder) {
        this.process = process;
        this.folder = folder;
    }

    /** Waits for something that a process or a broker does, and notices it sooner than Awaitility would. */
    public static ConditionFactory patiently() {
        return await().atMost(PATIENCE).pollDelay(Duration.ZERO).pollInterval(CHECK_INTERVAL);
    }

    /** Starts kappa with each argument's text. Its output and temporary files go under {@code scratch}. */
    public static KappaProcess start(Path scratch, Object... args) throws IOException {
        return start(scratch, Map.of(), args);
    }

    public static KappaProcess start(Path scratch, Map<String, String> environment, Object... args) throws IOException {
        return startMain("io.kappa.cli.Kappa", scratch, environment, args);
    }

    /** Starts another program that is on the class path. */
    public static KappaProcess startMain(
            String mainClass, Path scratch, Map<String, String> environment, Object... args) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "process");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + Files.createDirectory(folder.resolve("tmp")),
                "-cp",
                System.getProperty("java.class.path"),
                mainClass));
        Arrays.stream(args).map(Object::toString).forEach(command::add);
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        builder.environment().putAll(environment);
        return new KappaProcess(builder.start(), folder);
    }

    public String out() {
        return read("out");
    }

    public String err() {
        return read("err");
    }

    public Path temporaryFolder() {
        return folder.resolve("tmp");
    }

    /** Waits until standard error holds a match. */
    public MatchResult awaitErr(String regex) {
        Pattern pattern = Pattern.compile(regex);
        patiently().until(() -> !process.isAlive() || pattern.matcher(err()).find());
        return pattern.matcher(err())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("kappa ended without saying " + regex + ":\n" + err()));
    }

    public int awaitExit() throws InterruptedException {
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw new AssertionError("kappa is still running:\n" + err());
        }
        return process.exitValue();
    }

    /** Sends SIGTERM, and returns the exit code. */
    public int terminate() throws InterruptedException {
        process.destroy();
        return awaitExit();
    }

    /** Sends SIGKILL, and waits for the process to go. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }

    private String read(String stream) {
        try {
            return new String(Files.readAllBytes(folder.resolve(stream)), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
