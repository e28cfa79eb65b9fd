package io.kappa.cli.files;

import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.results.Advice;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Output;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.tickfile.SortedTicks;
import io.kappa.web.summary.RunSummary;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs tick files through the pipeline, with no broker and no contracts. */
public record DirectRun(TickFileOptions fileOptions, Settings settings, Terminal terminal) {
    void calibrate(List<Path> files, Function<String, InstrumentSettings> instruments, Consumer<Output> outputs) {
        Playback playback = new Playback(new DirectFeed(instruments, outputs), symbol -> Playback.batchSizeFor(0));
        try (SortedTicks ticks = fileOptions.read(files, settings::calendar, terminal);
                Progress progress = terminal.progress("Calibrating", ticks.count())) {
            ticks.forEach(playback::tick, progress::update);
        }
        playback.end(instruments);
    }

    /** Also tells the user what was wrong with the ticks. */
    public RunSummary calibrateAndAdvise(
            List<Path> files, Function<String, InstrumentSettings> instruments, Consumer<Output> outputs) {
        RunSummary results = new RunSummary();
        calibrate(files, instruments, results.andThen(outputs));
        new Advice(settings, terminal).sumUp(results);
        return results;
    }
}
