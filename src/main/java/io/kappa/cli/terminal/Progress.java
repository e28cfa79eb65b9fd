package io.kappa.cli.terminal;

import java.time.Duration;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that stays away from short work and from logs. Not thread-safe. */
public final class Progress implements AutoCloseable {
    private static final long QUIET_NANOS = Duration.ofSeconds(1).toNanos();

    /** Java cannot tell whether standard error is a terminal, so the launcher says. */
    static final boolean ON_TERMINAL = Boolean.getBoolean("kappa.terminal");

    private final String task;
    private final long total;
    private final long startNanos = System.nanoTime();
    private @Nullable ProgressBar bar;

    /** A negative {@code total} means that it is unknown. */
    Progress(String task, long total) {
        this.task = task;
        this.total = total;
    }

    /** Reads the clock, so a hot loop should call it only now and then. */
    public void update(long done) {
        if (bar == null && ON_TERMINAL && System.nanoTime() - startNanos > QUIET_NANOS) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .startsFrom(done, Duration.ofNanos(System.nanoTime() - startNanos))
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .clearDisplayOnFinish()
                    .build();
        }
        if (bar != null) {
            bar.stepTo(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
        }
    }
}
