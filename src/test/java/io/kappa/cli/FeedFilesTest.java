package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.testing.KappaProcess;
import io.kappa.text.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Pipes, followed files and recordings, through the command and a real broker. */
class FeedFilesTest extends OnOneBroker {
    private static final String OPTION = "XYZ261218C00100000";

    private Path namedPipe(String name) throws Exception {
        Path pipe = folder.resolve(name);
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        return pipe;
    }

    private List<Double> pricesOnTopic() {
        List<Double> prices = new ArrayList<>();
        RecordCodec codec = desk.cluster.codec();
        desk.read(Topic.TICKS, (topic, place, value) -> {
            if (codec.decodeTicks(value).input() instanceof Ticks ticks) {
                IntStream.range(0, ticks.size()).forEach(i -> prices.add(ticks.price(i)));
            }
        });
        return prices;
    }

    /** An hour of two symbols' quotes. Some share a time, some are out of order, some too late, and one is a day ahead. */
    private static String disorderlyMarket() {
        StringBuilder rows = new StringBuilder();
        Random random = new Random(28);
        double mid = 100;
        for (int second = 1; second < 3600; second++) {
            mid *= Math.exp(1e-4 * random.nextGaussian());
            Instant now = TEN.plusSeconds(second).plusNanos(1000L * random.nextInt(1_000_000));
            String symbol = second % 3 == 0 ? "=ABC" : "XYZ";
            List<Integer> lagsSeconds =
                    second == 2000 ? List.of(-86_400) : second % 7 == 0 ? List.of(0, 0, 4, 40) : List.of(0);
            for (int lag : lagsSeconds) {
                double bid = mid + 0.01 * random.nextDouble();
                rows.append(now.minusSeconds(lag) + "," + symbol + "," + bid + "," + (bid + 0.02) + "\n");
            }
            if (second % 50 == 0) {
                rows.append(now + "," + OPTION + ",10.1,10.3\n");
            }
        }
        return rows.toString();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aRecordingReplaysToTheCalibrationsOfTheLiveRun() throws Exception {
        Path pipe = namedPipe("vendor");
        Path recording = folder.resolve("day.csv");
        desk.createTopics(1);
        desk.startWorker(simpleWith("interval=5min"));
        CompletableFuture<CommandRun> feed = CompletableFuture.supplyAsync(() ->
                desk.kappa("feed", pipe, "--record", recording, "--set", "partitions=1", "--set", "interval=5min"));
        try (Writer vendor = Files.newBufferedWriter(pipe)) {
            vendor.append("time,symbol,bid,ask\n" + TEN + ",XYZ,99.99,100.01\n").flush();
            await().atMost(KappaProcess.PATIENCE)
                    .until(() -> feed.isDone() || pricesOnTopic().equals(List.of(100.0)));
            assertThat(recording).content().endsWith(TEN + ",XYZ,100\n");
            vendor.append(disorderlyMarket());
        }
        String told = feed.get().err();
        desk.awaitProcessed();
        List<String> live =
                desk.read(Calibration.class).stream().map(Json::write).toList();
        assertThat(desk.read(Reject.class)).extracting(Reject::reason).contains("LATE", "FUTURE_TIME");

        String command = StringUtils.substringAfterLast(told, "again: kappa ")
                .lines()
                .findFirst()
                .orElseThrow();
        assertThat(command).contains("--contracts", "--quotes").endsWith(" --set interval=5min");
        // A replay goes on to the first calibration after each symbol's last tick.
        assertThat(replayed(command))
                .hasSize(live.size() + 2)
                .hasSizeGreaterThan(20)
                .containsAll(live);
        assertThat(folder.resolve("out/book.jsonl")).content().contains(OPTION, "10.3");
        assertThat(replayed("replay " + recording + " --set interval=5min")).containsAll(live);

        Path sorted = Files.write(
                folder.resolve("untitled.csv"),
                Files.readAllLines(recording).stream().skip(1).toList());
        assertThat(replayed("replay " + sorted + " --set interval=5min")).doesNotContainAnyElementsOf(live);
    }

    private List<String> replayed(String command) throws IOException {
        DirectReplay.succeed((Object[]) (command + " --direct --out " + folder.resolve("out")).split(" ", -1));
        return Files.readAllLines(folder.resolve("out/calibrations.jsonl"));
    }

    @Test
    void aKilledFeedResumesItsFileAndItsRecording() throws Exception {
        Path file =
                Files.writeString(folder.resolve("XYZ.csv"), "time,price\n" + TEN + ",1\n" + TEN + ",2\n" + TEN + ",3");
        Path state = folder.resolve("state");
        Path recording = folder.resolve("day.csv");
        Object[] args = {"feed", file, "--record", recording, "--set", "state-dir=" + state, "--set", "partitions=1"};
        desk.createTopics(1);

        KappaProcess first = desk.startProcess(folder, args);
        await().atMost(KappaProcess.PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(state).isDirectoryRecursivelyContaining("glob:**.place"));
        first.kill();
        Files.writeString(file, "3\n" + TEN + ",4\n", APPEND);
        KappaProcess second = desk.startProcess(folder, args);
        await().atMost(KappaProcess.PATIENCE).until(() -> pricesOnTopic().contains(4.0));

        assertThat(second.terminate()).as(second.err()).isZero();
        assertThat(pricesOnTopic()).containsExactly(1.0, 2.0, 33.0, 4.0);
        assertThat(DirectReplay.succeed("convert", recording).out())
                .isEqualTo(DirectReplay.succeed("convert", file).out());
    }

    @Test
    void aMistypedVenueIsToldTheVenues() {
        CommandRun run = kappa("feed", "coinbsae", "--bootstrap", broker.bootstrap());
        assertThat(run.exitCode()).isOne();
        assertThat(run.err()).contains("no such file", "coinbase, binance, alpaca, polygon and deribit");
    }

    @Test
    void aRecordingNeverLandsInTheSource() throws IOException {
        Path source = Files.writeString(folder.resolve("day.quotes.csv"), "time,price\n");
        for (Path recording : List.of(source, folder.resolve("day.csv"))) {
            CommandRun run = kappa("feed", source, "--record", recording, "--bootstrap", broker.bootstrap());
            assertThat(run.exitCode()).isEqualTo(2);
            assertThat(run.err()).contains("would overwrite the input");
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void publishTellsOfFeedWhileItsPipeStaysOpen() throws Exception {
        Path pipe = namedPipe("XYZ");
        StringWriter err = new StringWriter();
        CompletableFuture<Integer> publish = CompletableFuture.supplyAsync(() -> Kappa.run(
                new PrintWriter(new StringWriter()),
                new PrintWriter(err),
                "publish",
                pipe.toString(),
                "--bootstrap",
                broker.bootstrap()));
        try (Writer vendor = Files.newBufferedWriter(pipe)) {
            vendor.append("time,price\n").flush();
            await().until(() -> err.toString().contains("use: kappa feed " + pipe));
        }
        assertThat(publish.get()).isOne();
    }
}
