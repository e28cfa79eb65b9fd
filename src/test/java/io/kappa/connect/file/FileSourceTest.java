package io.kappa.connect.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.connect.Intake;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.live.StreamSettings;
import io.kappa.tickfile.live.Streaming;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each row's price is its number, so the prices show what was lost or repeated. */
class FileSourceTest {
    private static final String HEADER = "time,symbol,size,price\n";

    private final List<Integer> prices = new CopyOnWriteArrayList<>();
    private final List<String> notes = new CopyOnWriteArrayList<>();
    private final List<Runnable> undelivered = new CopyOnWriteArrayList<>();
    private volatile boolean isConnected;

    @TempDir
    Path folder;

    private Path file;
    private Bookmark bookmark;

    private final Intake intake = new Intake() {
        @Override
        public void tick(String symbol, long timeMicros, double price) {
            prices.add((int) price);
        }

        @Override
        public void send(String symbol, Incoming input) {
            notes.add(input.toString());
        }

        @Override
        public void list(List<Contract> contracts) {
            notes.add("listed " + contracts.size());
        }

        @Override
        public void reject(Reject reject) {
            notes.add("line " + reject.offset() + ": " + reject.detail());
        }

        @Override
        public void afterDelivery(Runnable action) {
            undelivered.add(action);
        }

        @Override
        public void setConnected(boolean now) {
            isConnected = now;
        }

        @Override
        public void countRepeat() {}

        @Override
        public void countGap(long missing) {}

        @Override
        public void note(String message) {
            notes.add(message);
        }
    };

    @BeforeEach
    void chooseFiles() {
        file = folder.resolve("ticks.csv");
        bookmark = new Bookmark(folder.resolve("state"), "test", notes::add);
    }

    private static String rows(int first, int last) {
        return IntStream.rangeClosed(first, last)
                .mapToObj(i -> Instant.parse("2026-03-02T15:00:00Z").plusSeconds(i) + ",XYZ,300," + i + "\n")
                .collect(Collectors.joining());
    }

    private static void append(Path to, String text) throws IOException {
        Files.writeString(to, text, CREATE, APPEND);
    }

    private StreamSettings settings() {
        return Streaming.settings(file.toString(), TickFileSettings.DEFAULTS);
    }

    private Follower follow(String text) throws IOException {
        append(file, text);
        Follower follower = new Follower(file, new OpenFile(file), 0, settings(), List.of(), intake, bookmark);
        catchUp(follower);
        return follower;
    }

    private static void catchUp(Follower follower) throws IOException {
        while (follower.step()) {
            // Until there is nothing to do.
        }
    }

    /** Runs a source until the row with this price has come, and returns the prices of this run alone. */
    private List<Integer> runUntil(int price, FileSource.Start start, String addedOnceConnected) throws Exception {
        prices.clear();
        isConnected = false;
        FileSource source = new FileSource(file, settings(), List.of(), start, bookmark);
        FutureTask<Boolean> reading = new FutureTask<>(() -> {
            source.read(intake);
            return true;
        });
        new Thread(reading).start();
        try (source) {
            await().pollInterval(Duration.ofMillis(5)).until(() -> isConnected || reading.isDone());
            append(file, addedOnceConnected);
            await().pollInterval(Duration.ofMillis(5)).until(() -> prices.contains(price) || reading.isDone());
        }
        reading.get();
        return List.copyOf(prices);
    }

    private void deliver() {
        undelivered.forEach(Runnable::run);
        undelivered.clear();
    }

    private static List<Integer> range(int first, int last) {
        return IntStream.rangeClosed(first, last).boxed().toList();
    }

    @Test
    void aRenamedFileIsReadToItsEndThroughAnAbsence() throws IOException {
        try (Follower follower = follow(HEADER + rows(1, 2))) {
            Path old = Files.move(file, folder.resolve("ticks.csv.1"));
            append(old, rows(3, 3));
            catchUp(follower);
            assertThat(isConnected).isFalse();

            append(file, "");
            catchUp(follower);
            append(old, rows(4, 4) + "2026-03-02T15:00:05Z,XYZ,300,9");
            append(file, "Ticks of today\n" + HEADER + rows(5, 6) + rows(0, 0));
            catchUp(follower);
        }
        assertThat(prices).isEqualTo(range(1, 6));
        assertThat(isConnected).isTrue();
        assertThat(notes)
                .filteredOn(note -> note.startsWith("line"))
                .containsExactly(
                        "line 6: the file was replaced before this line ended",
                        "line 5: the price \"0\" is not positive");
    }

    @Test
    void rowsThatOnlyTheCopyHasAreReadFromItAndTheLayoutOutlivesTheHeader() throws IOException {
        try (Follower follower = follow(HEADER + rows(1, 2))) {
            append(file, rows(3, 4));
            Files.copy(file, folder.resolve("ticks-0302.csv"));
            Files.writeString(file, rows(5, 5));
            catchUp(follower);
        }
        assertThat(prices).isEqualTo(range(1, 5));
    }

    @Test
    void aFileThatIsRefilledPastItsOldLengthIsReadFromItsStart() throws IOException {
        try (Follower follower = follow(HEADER + rows(1, 100))) {
            Files.writeString(file, HEADER + rows(101, 3000));
            catchUp(follower);
        }
        assertThat(prices).isEqualTo(range(1, 3000));
    }

    @Test
    void theHoleOfAWriterThatKeptItsOffsetIsPassedOver() throws IOException {
        try (Follower follower = follow(HEADER + rows(1, 2))) {
            Files.writeString(file, "\0".repeat(2_000_000) + rows(3, 4));
            catchUp(follower);
        }
        assertThat(prices).isEqualTo(range(1, 4));
        assertThat(notes).noneMatch(note -> note.startsWith("line"));
    }

    @Test
    void itResumesAfterWhatWasDeliveredEvenWithinALine() throws Exception {
        String half = "2026-03-02T16:00:00Z,XYZ,300,30";
        append(file, HEADER + rows(1, 3000) + half);
        assertThat(runUntil(3000, null, "")).isEqualTo(range(1, 3000));
        deliver();
        assertThat(runUntil(3002, null, "01\n" + rows(3002, 3002))).containsExactly(3001, 3002);

        undelivered.clear();
        assertThat(runUntil(3003, null, rows(0, 0) + rows(3003, 3003))).containsExactly(3001, 3002, 3003);
        assertThat(notes).contains("line 3004: the price \"0\" is not positive");
    }

    @Test
    void aRotationWhileItWasStoppedLosesNothing() throws Exception {
        append(file, HEADER + rows(1, 2));
        runUntil(2, null, "");
        deliver();
        append(Files.move(file, folder.resolve("ticks.csv.1")), rows(3, 4));
        append(file, HEADER + rows(5, 9));
        assertThat(runUntil(9, null, "")).isEqualTo(range(3, 9));
    }

    @Test
    void anotherFileUnderTheSameNameIsReadFromItsStart() throws Exception {
        append(file, HEADER + rows(1, 2));
        runUntil(2, null, "");
        deliver();
        Files.writeString(file, HEADER + rows(5, 9));
        assertThat(runUntil(9, null, "")).isEqualTo(range(5, 9));
        assertThat(notes).anyMatch(note -> note.contains("is not the file that was followed before"));
    }

    @Test
    void theFlagOverridesTheBookmark() throws Exception {
        append(file, HEADER + rows(1, 2));
        assertThat(runUntil(3, FileSource.Start.END, rows(3, 3))).containsExactly(3);
        deliver();
        assertThat(runUntil(3, FileSource.Start.START, "")).isEqualTo(range(1, 3));
    }

    @Test
    void aPipeKeepsTheWantedSymbolsAndListsContractsBeforeTheirQuotes() {
        byte[] text = """
                time,symbol,bid,ask
                2026-03-02T15:00:00Z,ABC,4,6
                2026-03-02T15:00:00Z,XYZ260320C00100000,2,3
                2026-03-02T15:00:00Z,XYZ260320P00100000,2,3
                2026-03-02T15:00:00Z,ABC260320P00100000,2,3
                2026-03-02T15:00:00Z,XYZ,99,101""".getBytes(UTF_8);
        new PipeSource(() -> new ByteArrayInputStream(text), settings(), List.of("XYZ")).read(intake);
        assertThat(prices).containsExactly(100);
        assertThat(notes)
                .filteredOn(note -> note.matches("listed.*|OptionQuote.*"))
                .hasSize(3)
                .startsWith("listed 2");
    }
}
