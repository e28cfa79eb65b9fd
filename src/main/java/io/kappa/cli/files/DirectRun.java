package io.kappa.cli.files;

import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.results.Advice;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.engine.Observation;
import io.kappa.pipeline.feed.EngineFactory;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.feed.ParallelFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.tickfile.SortedTicks;
import io.kappa.web.summary.RunSummary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs tick files through the pipeline, with no broker and no contracts. */
public record DirectRun(
        TickFileOptions fileOptions, ActionsOption actionsOption, Settings settings, Terminal terminal) {
    void calibrate(
            List<Path> files,
            Function<String, InstrumentSettings> instruments,
            Consumer<Publication> outputs,
            Consumer<Observation> observer) {
        try (SortedTicks ticks = fileOptions.read(files, settings::calendar, terminal);
                Progress progress = terminal.progress("Calibrating", ticks.count())) {
            Map<String, List<InstrumentAction>> actions = actionsOption.read(ticks, fileOptions, settings, terminal);
            Feed feed = ParallelFeed.of(
                    EngineFactory.of(instruments),
                    outputs,
                    new ContinuousSpots(actions, observer),
                    Runtime.getRuntime().availableProcessors());
            Playback playback = new Playback(feed, symbol -> Playback.batchSizeFor(0));
            playback.actions(actions);
            ticks.forEach(playback::tick, progress::update);
            playback.end(instruments);
            feed.barrier();
        }
    }

    /** Also tells the user what was wrong with the ticks. */
    public RunSummary calibrateAndAdvise(
            List<Path> files, Function<String, InstrumentSettings> instruments, Consumer<Observation> observer) {
        RunSummary results = new RunSummary(instruments);
        Advice advice = new Advice(settings, terminal);
        calibrate(files, instruments, results.andThen(advice::onOutput), observer);
        advice.sumUp(results);
        return results;
    }
}
