package io.kappa.connect;

import io.kappa.KappaException;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.text.Numbers;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Keeps a source connected in one thread, and delivers what it brings in another, so that neither waits for the other. */
public final class Relay implements AutoCloseable {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);

    /** A connection that has lasted this long was a good one, so the pauses start again from the first. */
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    /** A shorter wait for Kafka is no outage. */
    private static final Duration OUTAGE = Duration.ofSeconds(5);

    /** How long a stop waits for Kafka to take what is left. */
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    public final FeedCounts counts = new FeedCounts();
    private final LiveSource source;
    private final Consumer<String> notes;
    private final Backlog backlog;
    private final Delivery delivery;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final FutureTask<Boolean> reading;
    private final FutureTask<Boolean> delivering;

    private boolean isDeliveryOver;
    private boolean isInOutage;
    private long droppedTicksTold;
    private long droppedQuotesTold;

    /** {@code bufferSize} is the most ticks and quotes that wait for Kafka. */
    public Relay(
            LiveSource source,
            Outlet outlet,
            int bufferSize,
            Function<String, InstrumentSettings> settings,
            Consumer<String> notes) {
        this.source = source;
        this.notes = notes;
        backlog = new Backlog(bufferSize, source.canWait(), counts, notes);
        delivery = new Delivery(backlog, outlet, counts);
        reading = start("kappa-source", this::read);
        delivering = start("kappa-delivery", () -> {
            delivery.run();
            if (stopping.getCount() > 0) {
                delivery.finish(settings);
            }
            return true;
        });
    }

    private static FutureTask<Boolean> start(String name, Callable<Boolean> work) {
        FutureTask<Boolean> task = new FutureTask<>(work);
        Thread thread = new Thread(task, name);
        // A read of standard input cannot be interrupted, and must not keep the process alive.
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    private boolean read() throws InterruptedException {
        Duration pause = FIRST_PAUSE;
        while (true) {
            long startNanos = System.nanoTime();
            try {
                source.read(backlog);
                backlog.close();
                return true;
            } catch (IOException e) {
                if (stopping.getCount() == 0) {
                    return true;
                }
                boolean wasGood = backlog.isConnected() && System.nanoTime() - startNanos > LONGEST_PAUSE.toNanos();
                pause = wasGood ? FIRST_PAUSE : pause;
                backlog.setConnected(false);
                String cause =
                        Objects.requireNonNullElse(e.getMessage(), e.toString()).replaceFirst("\\.$", "");
                notes.accept(source.name() + ": " + cause + ". Connecting again in "
                        + Numbers.asFlag(pause.toMillis() / 1000.0) + " s.");
            }
            if (stopping.await(pause.toNanos(), TimeUnit.NANOSECONDS)) {
                return true;
            }
            pause = ObjectUtils.min(pause.multipliedBy(2), LONGEST_PAUSE);
        }
    }

    /** Tells the user of outages, and throws what has stopped the source or the delivery. Call it often, from one thread. */
    public void check() {
        if (delivering.isDone()) {
            isDeliveryOver = true;
            await(delivering, Duration.ZERO);
        }
        await(reading, Duration.ZERO);
        if (isKafkaAway() && !isInOutage) {
            notes.accept("Kafka has not answered for " + OUTAGE.toSeconds()
                    + " s. The feed holds its input, and keeps trying.");
        }
        if (!isKafkaAway()
                && backlog.size() < Parcel.CAPACITY
                && (isInOutage || delivery.waited().isZero())) {
            tellOfDrops(isInOutage ? "Kafka is back. " : "");
        }
        isInOutage = isKafkaAway() || (isInOutage && backlog.size() >= Parcel.CAPACITY);
    }

    private void tellOfDrops(String opening) {
        long ticks = counts.droppedTicks.sum() - droppedTicksTold;
        long quotes = counts.droppedQuotes.sum() - droppedQuotesTold;
        droppedTicksTold += ticks;
        droppedQuotesTold += quotes;
        if (ticks + quotes > 0) {
            notes.accept(opening + "The buffer was full, so its oldest " + Numbers.count(ticks, "tick") + " and "
                    + Numbers.count(quotes, "quote") + " were dropped. No fill was. A larger --buffer holds more.");
        } else if (!opening.isEmpty()) {
            notes.accept(opening + "Nothing was dropped.");
        }
    }

    private boolean isKafkaAway() {
        return delivery.waited().compareTo(OUTAGE) > 0;
    }

    /** Whether the source has ended, and Kafka has all of it. */
    public boolean hasEnded() {
        return reading.isDone() && delivering.isDone();
    }

    /** Whether the source is connected, and Kafka is taking its input. */
    public boolean isHealthy() {
        return backlog.isConnected() && !isKafkaAway();
    }

    public void bindTo(MeterRegistry meters) {
        counts.bindTo(meters);
        Gauge.builder("kappa.feed.connected", () -> backlog.isConnected() ? 1 : 0)
                .description("Whether the source is connected")
                .register(meters);
        Gauge.builder("kappa.feed.buffered", backlog::size)
                .description("What waits for Kafka")
                .register(meters);
    }

    /**
     * Stops the source, and delivers what it has brought.
     *
     * @throws KappaException if Kafka does not take that. A note then lists every fill that may be missing.
     */
    @Override
    public void close() {
        stopping.countDown();
        source.close();
        try {
            // What the source is still handing over belongs in the last round.
            reading.get(1, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            // check() has told of a failure, and a pipe may stay blocked.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        backlog.close();
        try {
            if (!isDeliveryOver && !await(delivering, PATIENCE)) {
                delivering.cancel(true);
                throw new KappaException("Kafka did not take the last of the input within " + PATIENCE.toSeconds()
                        + " s, so that is lost" + (source.canWait() ? " unless the source is read again." : "."));
            }
        } finally {
            tellOfDrops("");
            noteUnsentFills();
        }
    }

    private void noteUnsentFills() {
        List<String[]> rows = Stream.concat(delivery.underWay().stream(), backlog.drain().stream())
                .flatMap(parcel -> parcel.fills().stream())
                .map(entry -> FillCsv.cells(entry.getKey(), entry.getValue()))
                .toList();
        if (!rows.isEmpty()) {
            notes.accept("Kafka may lack these fills. Save them as a file, and send it with kappa publish --fills:\n"
                    + FillCsv.text(rows));
        }
    }

    /** False if the task is still running by then. */
    private static boolean await(FutureTask<Boolean> task, Duration patience) {
        try {
            return (task.isDone() || !patience.isZero()) && task.get(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (ExecutionException e) {
            throw ExceptionUtils.asRuntimeException(e.getCause());
        }
    }
}
