package io.kappa.streams.topology;

import io.kappa.KappaException;
import io.kappa.pipeline.fields.RejectReason;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one instrument's failure from stopping the others.
 *
 * <p>All work on an instrument is done in steps, such as taking one record. A step that has outputs ends by saving the instrument, and
 * only then do they leave. So a step that fails is as if it had never begun: the last saved state knows of every
 * hedge signal that was sent, and of no other.
 */
final class FailureContainment {
    private static final int MAX_CAUSE_LENGTH = 400;

    private final InstrumentStores stores;
    private final PartitionInstruments instruments;
    private final OutputPublisher publisher;
    private final PipelineObserver observer;

    /** The instruments whose orders were withdrawn for them, and whose engines take those to be standing still. */
    private final Set<String> unawareOfWithdrawal = new HashSet<>();

    FailureContainment(
            InstrumentStores stores,
            PartitionInstruments instruments,
            OutputPublisher publisher,
            PipelineObserver observer) {
        this.stores = stores;
        this.instruments = instruments;
        this.publisher = publisher;
        this.observer = observer;
    }

    /** Runs a step on the instrument of this name. It must have been saved since its last step. */
    void run(String name, long nowMillis, Runnable step) {
        tellOfWithdrawal(name, nowMillis);
        Throwable failure = attempt(name, nowMillis, step);
        if (failure == null) {
            return;
        }
        if (!rejectsAsUnrestorable(name)) {
            reject(name, "went back to its state before that", failure);
        }
        if (!markStale(name, nowMillis)) {
            publisher.resendBookAsStale(name);
            if (publisher.withdrawOrders(name)) {
                unawareOfWithdrawal.add(name);
            }
        }
    }

    /** As {@link #run}, but a step that fails is only undone, so that it can be tried in smaller pieces. Says whether it succeeded. */
    boolean tryQuietly(String name, long nowMillis, Runnable step) {
        tellOfWithdrawal(name, nowMillis);
        return attempt(name, nowMillis, step) == null;
    }

    /** Whether the instrument's next step will be preceded by one of this class's own, which starts from its last save. */
    boolean hasNewsFor(String name) {
        return unawareOfWithdrawal.contains(name);
    }

    private void tellOfWithdrawal(String name, long nowMillis) {
        if (unawareOfWithdrawal.contains(name) && markStale(name, nowMillis)) {
            unawareOfWithdrawal.remove(name);
        }
    }

    /**
     * Has the restored engine mark its book entries stale. Returns false if there is no such engine, or if it fails at
     * that too.
     */
    private boolean markStale(String name, long nowMillis) {
        TrackedInstrument restored = instruments.find(name);
        if (restored == null) {
            return false;
        }
        restored.hasFailed = true;
        Runnable step = () -> {
            restored.engine.onFailure();
            instruments.save(restored);
        };
        return attempt(name, nowMillis, step) == null;
    }

    /** Sends a reject for each instrument whose stored state could not be restored. */
    void reportUnrestorable() {
        instruments.unrestorable().forEach(this::rejectUnrestorable);
    }

    /** Rejects the record in hand if the stored state of its instrument did not open, and says whether it did so. */
    boolean rejectsAsUnrestorable(String name) {
        Throwable failure = instruments.unrestorable().get(name);
        if (failure != null) {
            rejectUnrestorable(name, failure);
        }
        return failure != null;
    }

    private void rejectUnrestorable(String name, Throwable failure) {
        reject(
                name,
                "has a stored state that does not open, which is kept as it is. Its input is rejected, and its records"
                        + " in the book are out of date, even if not marked stale",
                failure);
    }

    /** Runs a step, and keeps its writes and sends its outputs. If it fails, this undoes it and returns the failure. */
    private @Nullable Throwable attempt(String name, long nowMillis, Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | StackOverflowError failure) {
            requireContainable(failure);
            publisher.discardHeld();
            instruments.takeBack(name, stores.discardDraft(), nowMillis);
            return failure;
        }
        stores.keepDraft();
        publisher.sendHeld();
        return null;
    }

    private void reject(String name, String consequence, Throwable failure) {
        String symbol = TrackedInstrument.symbolOf(name);
        String subject = symbol.equals(name) ? symbol : "The history of " + symbol;
        publisher.refuse(RejectReason.INSTRUMENT_FAILED.reject(
                subject + " failed with " + describe(failure) + ". It " + consequence
                        + ". This is a fault in kappa: please report it.",
                symbol));
        observer.onInstrumentFailed();
    }

    /** Throws again what is no instrument's fault: Kafka's failures, a registry's, and kappa's deliberate refusals. */
    static void requireContainable(Throwable failure) {
        if (failure instanceof KafkaException || failure instanceof KappaException) {
            throw (RuntimeException) failure;
        }
    }

    /** The exception, and the first of kappa's own lines that it passed. */
    static String describe(Throwable failure) {
        return StringUtils.abbreviate(failure.toString(), MAX_CAUSE_LENGTH)
                + Arrays.stream(failure.getStackTrace())
                        .filter(frame -> frame.getClassName().startsWith("io.kappa."))
                        .findFirst()
                        .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
                        .orElse("");
    }
}
