package io.kappa.connect.record;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.ChainOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.service.Recording;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.connect.Outlet;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.feed.Tick;
import io.kappa.tickfile.layout.ColumnChoice;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class RecorderTest {
    private static final long AT_MICROS = 1_772_463_600_000_001L;
    private static final Contract LISTED = Contract.of(
                    "-C100", "=XYZ", OptionType.CALL, 100.125, Instant.parse("2026-12-18T08:00:00Z"))
            .withStyle(ExerciseStyle.AMERICAN)
            .withUnderlyingKind(UnderlyingKind.FUTURE)
            .withMultiplier(0.1);

    private final List<String> notes = new ArrayList<>();
    private final List<Object> sentOn = new ArrayList<>();

    @TempDir
    Path folder;

    /** Keeps each tick apart, since batches may be cut anywhere. */
    private static Feed into(List<Object> inputs) {
        return new Feed() {
            @Override
            public void send(String symbol, Incoming input) {
                if (input instanceof Ticks ticks) {
                    IntStream.range(0, ticks.size())
                            .forEach(i -> inputs.add(new Tick(symbol, ticks.timeMicros(i), ticks.price(i))));
                } else if (!(input instanceof Clock)) {
                    inputs.add(List.of(symbol, input));
                }
            }

            @Override
            public void reject(Reject reject) {
                inputs.add(reject);
            }

            @Override
            public void barrier() {}
        };
    }

    private Recorder recorder() {
        return new Recorder(folder.resolve("day.csv"), List.of("--set", "symbol.A B.calendar=24x7"), notes::add);
    }

    private Outlet tee(Recorder recorder) {
        return recorder.tee(new Outlet(into(sentOn), () -> {}, Map::of));
    }

    private void record(Incoming... inputs) {
        try (Recorder recorder = recorder()) {
            Outlet outlet = tee(recorder);
            Stream.of(inputs).forEach(input -> outlet.feed().send("=XYZ", input));
        }
    }

    /** The flags of {@code replay} that a {@link Recording} needs. */
    @Command
    static final class ReplayFlags {
        @Mixin
        TickFileOptions files;

        @Mixin
        ActionsOption actions;

        @Mixin
        Terminal terminal;
    }

    private Path written(RecordedKind kind) {
        Path file = kind.beside(folder.resolve("day.csv"));
        return Files.exists(file) ? file : null;
    }

    /** What a replay sends to the pipeline. */
    private List<Object> replayed() {
        ReplayFlags flags = new ReplayFlags();
        Path actions = written(RecordedKind.ACTIONS);
        TickFileOptions.withConverters(new CommandLine(flags))
                .setErr(new PrintWriter(new StringWriter()))
                .parseArgs(actions == null ? new String[0] : new String[] {"--actions", actions.toString()});
        Recording.Sources sources = new Recording.Sources(
                List.of(written(RecordedKind.TICKS)),
                written(RecordedKind.CONTRACTS),
                flags.actions,
                Stream.ofNullable(written(RecordedKind.QUOTES)).toList(),
                new ChainOptions().hints(new ChainOptions.Snapshot(), null, null),
                ColumnChoice.NONE,
                written(RecordedKind.FILLS));
        List<Object> inputs = new ArrayList<>();
        try (Recording recording = new Recording(sources, flags.files, Settings.of(), flags.terminal)) {
            recording.playInto(into(inputs));
        }
        return inputs;
    }

    @Test
    void everyKindOfInputIsWrittenWithAllItsDigitsAndNoFormula() throws IOException {
        record(
                LISTED,
                Ticks.of(AT_MICROS, 0.1 + 0.2),
                new OptionQuote("-C100", AT_MICROS, null, 1e-7),
                new Fill("@1", "-C100", AT_MICROS, -5, 2.25, -0.5),
                new InstrumentAction(InstrumentAction.Type.SPLIT, AT_MICROS, 1.5));

        assertThat(folder.resolve("day.csv"))
                .content()
                .endsWith("\n2026-03-02T15:00:00.000001Z,'=XYZ,0.30000000000000004\n");
        assertThat(folder.resolve("day.fills.csv")).content().endsWith("Z,'=XYZ,'@1,'-C100,-5,2.25,-0.5\n");
        assertThat(replayed()).containsExactlyInAnyOrderElementsOf(sentOn);
        assertThat(notes)
                .last()
                .asString()
                .contains("--contracts", "--actions", "--quotes", "--fills")
                .endsWith("--set 'symbol.A B.calendar=24x7'");
    }

    @Test
    void aSecondRunAddsToTheFilesWithoutAHalfRowOrAContractTwice() throws IOException {
        record(LISTED, Ticks.of(AT_MICROS, 2));
        Files.writeString(folder.resolve("day.csv"), "2026-03-02T15:00:01Z,XYZ,1", APPEND);
        record(LISTED, Ticks.of(AT_MICROS - 1, 3));

        assertThat(replayed())
                .containsExactly(
                        List.of("=XYZ", LISTED), new Tick("=XYZ", AT_MICROS, 2), new Tick("=XYZ", AT_MICROS - 1, 3));
    }

    @Test
    void aFileThatIsNoRecordingOrIsBeingWrittenIsLeftAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("day.csv"), "time,symbol,price\nmine");
        assertThatThrownBy(this::recorder).hasMessageContaining("is no recording");
        assertThat(file).hasContent("time,symbol,price\nmine");

        Files.delete(file);
        Recorder first = recorder();
        assertThatThrownBy(this::recorder).hasMessageContaining("another feed");
        first.close();
    }

    @Test
    void aFailureToWriteDoesNotStopTheFeedAndIsThrownAtItsEnd() throws IOException {
        Recorder recorder = recorder();
        Files.createDirectory(folder.resolve("day.contracts.csv"));
        Feed feed = tee(recorder).feed();
        feed.send("=XYZ", LISTED);
        feed.send("=XYZ", Ticks.of(AT_MICROS, 2));

        assertThat(sentOn).hasSize(2);
        assertThat(notes).last().asString().endsWith("The feed goes on.");
        assertThatThrownBy(recorder::close).hasMessageContaining("cannot be written");
    }
}
