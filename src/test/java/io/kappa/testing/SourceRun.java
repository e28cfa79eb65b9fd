package io.kappa.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kappa.KappaException;
import io.kappa.connect.LiveSource;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Reads a live source in a thread, and again at once after each lost connection. */
public final class SourceRun implements AutoCloseable {
    public final CollectedInput input = new CollectedInput();

    /** The causes of the lost connections. */
    public final List<String> losses = new CopyOnWriteArrayList<>();

    private final LiveSource source;
    private final Thread thread = new Thread(this::read, "source-under-test");
    private volatile @Nullable Exception failure;

    public SourceRun(LiveSource source) {
        this.source = source;
        thread.start();
    }

    private void read() {
        while (true) {
            try {
                source.read(input);
                return;
            } catch (IOException e) {
                losses.add(String.valueOf(e.getMessage()));
            } catch (InterruptedException | RuntimeException e) {
                failure = e;
                return;
            }
        }
    }

    public void until(Callable<Boolean> condition) {
        poll(() -> failure != null || condition.call());
        if (failure != null) {
            throw new AssertionError("the source failed", failure);
        }
    }

    public List<String> awaitTicks(int count) {
        until(() -> input.ticks.size() >= count);
        return input.ticks;
    }

    public String awaitLoss() {
        until(() -> !losses.isEmpty());
        return losses.get(0);
    }

    /** Waits for the error that ends the feed. */
    public String awaitRefusal() {
        poll(() -> failure != null);
        assertThat(failure).isInstanceOf(KappaException.class);
        return String.valueOf(Objects.requireNonNull(failure).getMessage());
    }

    private static void poll(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(5))
                .until(condition);
    }

    @Override
    public void close() {
        source.close();
        poll(() -> !thread.isAlive());
    }
}
