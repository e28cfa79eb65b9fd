package io.kappa.cli.terminal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into an orderly stop. The JVM is held until this is closed, so open it before the resources
 * that must be closed first. The command learns of the signal by a {@link Stopped} from {@link #check} or a wait.
 */
public final class StopSignal implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(40);
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(100);

    private static volatile boolean hasCome;

    private final CountDownLatch signalled = new CountDownLatch(1);
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::holdShutdown, "kappa-stop");
    private volatile boolean isExpected;
    private volatile Runnable release = () -> {};

    /** Unwinds a command that was told to stop. */
    public static final class Stopped extends RuntimeException {
        Stopped() {
            super(null, null, false, false);
        }
    }

    public StopSignal() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Whether this process has been told to stop. */
    public static boolean hasCome() {
        return hasCome;
    }

    /** From now on a signal is the normal way to end, so the exit code will be 0. */
    public void expect() {
        isExpected = true;
    }

    /** Names what to run at the signal, to free a thread that could otherwise block for ever. */
    public void onSignal(Runnable action) {
        release = action;
    }

    public void check() {
        if (signalled.getCount() == 0) {
            throw new Stopped();
        }
    }

    public void sleep(Duration time) {
        if (await(time)) {
            throw new Stopped();
        }
    }

    /** Waits at most so long, and says whether the signal has come. An interrupt counts as one. */
    public boolean await(Duration time) {
        try {
            return signalled.await(time.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            signalled.countDown();
            return true;
        }
    }

    /** Runs the check several times a second, until it throws or the signal comes. */
    public void serve(Runnable check) {
        expect();
        while (true) {
            sleep(WATCH_INTERVAL);
            check.run();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and has just been let go.
        }
    }

    private void holdShutdown() {
        hasCome = true;
        signalled.countDown();
        release.run();
        try {
            if (closed.await(PATIENCE.toSeconds(), TimeUnit.SECONDS) && isExpected) {
                // After a signal, halting is the only way to choose the exit code.
                Runtime.getRuntime().halt(0);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
