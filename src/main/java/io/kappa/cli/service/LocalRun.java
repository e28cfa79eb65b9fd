package io.kappa.cli.service;

import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.pipeline.Publication;
import io.kappa.streams.Cluster;
import io.kappa.streams.OutputFollower;
import io.kappa.streams.PipelineRun;
import io.kappa.streams.WorkerSettings;
import io.kappa.streams.topology.PipelineObserver;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the demo and a replay share: a pipeline in this process, with a dashboard if one is served. */
final class LocalRun {
    private static final Duration DRAIN_CHECK = Duration.ofMillis(50);

    private LocalRun() {}

    static PipelineRun start(
            Cluster cluster, WorkerSettings worker, Consumer<Publication> outputs, @Nullable Dashboard dashboard)
            throws IOException {
        if (dashboard == null) {
            return new PipelineRun(cluster, worker, PipelineObserver.NONE, (output, time) -> outputs.accept(output));
        }
        PipelineRun run = new PipelineRun(cluster, worker, dashboard.meters(), new OutputFollower.Listener() {
            @Override
            public void onOutput(Publication output, Instant brokerTime) {
                outputs.accept(output);
                dashboard.onOutput(output, brokerTime);
            }

            @Override
            public void onDeleted(String key) {
                dashboard.onDeleted(key);
            }

            @Override
            public void onSymbolDeleted(String symbol) {
                dashboard.onSymbolDeleted(symbol);
            }

            @Override
            public void onTopicsRead() {
                dashboard.onTopicsRead();
            }

            @Override
            public void onTrouble(@Nullable String cause) {
                dashboard.onTrouble(cause);
            }
        });
        dashboard.watch(run.worker(), () -> true);
        return run;
    }

    /** Waits until every result has been handed over, with a progress bar. */
    static void drain(PipelineRun run, Terminal terminal, StopSignal stop) {
        try (Progress progress = terminal.progress("Processing", 100)) {
            run.drain(shareDone -> {
                progress.update(Math.round(100 * shareDone));
                stop.sleep(DRAIN_CHECK);
            });
        }
    }
}
