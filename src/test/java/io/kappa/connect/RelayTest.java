package io.kappa.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.kappa.KappaException;
import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.fields.RejectReason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RelayTest {
    private static final Contract LISTED =
            Contract.of("C100", "XYZ", OptionType.CALL, 100, Instant.parse("2027-01-15T21:00:00Z"));

    private final List<Object> sent = new CopyOnWriteArrayList<>();
    private final List<String> notes = new CopyOnWriteArrayList<>();
    private final Map<String, Set<String>> desksIds = new ConcurrentHashMap<>();
    private final CountDownLatch flushing = new CountDownLatch(1);
    private volatile Runnable kafka = () -> {};

    private Relay relay(boolean canWait, int bufferSize, ScriptedSource.Script script) {
        Feed feed = new Feed() {
            @Override
            public void send(String symbol, Incoming input) {
                sent.add(
                        input instanceof Ticks ticks
                                ? IntStream.range(0, ticks.size())
                                        .mapToObj(ticks::price)
                                        .toList()
                                : input);
            }

            @Override
            public void reject(Reject reject) {
                sent.add(reject);
            }

            @Override
            public void barrier() {}
        };
        Runnable flush = () -> {
            flushing.countDown();
            kafka.run();
        };
        return new Relay(
                new ScriptedSource(canWait, script),
                new Outlet(feed, flush, () -> new HashMap<>(desksIds)),
                bufferSize,
                Settings.of()::instrument,
                notes::add);
    }

    private static void runToEnd(Relay relay) {
        try (relay) {
            await().pollInterval(Duration.ofMillis(10)).until(relay::hasEnded);
            relay.check();
        }
    }

    /** Kafka answers nothing until the semaphore is released. */
    private Semaphore outage() {
        Semaphore back = new Semaphore(0);
        kafka = () -> {
            back.acquireUninterruptibly();
            back.release();
        };
        return back;
    }

    private static Fill fill(int number) {
        return new Fill("F" + number, null, number, 1, 100, 0);
    }

    /** Batches are taken apart. */
    private List<Object> inOrder() {
        return sent.stream()
                .filter(item -> !(item instanceof Clock))
                .<Object>flatMap(item -> item instanceof List<?> batch ? batch.stream() : Stream.of(item))
                .toList();
    }

    @Test
    void ticksThatComeDuringARoundShareABatchAndKeepTheirOrderWithFills() {
        Semaphore back = outage();
        runToEnd(relay(false, 1000, intake -> {
            intake.tick("XYZ", 1, 1);
            flushing.await();
            intake.tick("XYZ", 2, 2);
            intake.tick("ABC", 2, 20);
            intake.tick("XYZ", 3, 3);
            intake.send("XYZ", fill(3));
            intake.tick("XYZ", 4, 4);
            back.release();
        }));

        assertThat(sent).startsWith(List.of(1.0), List.of(2.0, 3.0), fill(3), List.of(4.0), List.of(20.0));
    }

    @Test
    void aFullBufferLosesItsOldestTicksAndSaysSoButKeepsEveryFill() {
        Semaphore back = outage();
        runToEnd(relay(false, 160, intake -> {
            intake.tick("XYZ", 0, 0);
            flushing.await();
            for (int i = 1; i <= 1000; i++) {
                intake.tick("XYZ", i, i);
                if (i % 100 == 0) {
                    intake.send("XYZ", fill(i));
                }
            }
            back.release();
        }));

        List<Object> ticks =
                inOrder().stream().filter(Double.class::isInstance).skip(1).toList();
        assertThat(inOrder())
                .filteredOn(Fill.class::isInstance)
                .isEqualTo(IntStream.rangeClosed(1, 10)
                        .mapToObj(i -> fill(100 * i))
                        .toList());
        assertThat(ticks)
                .hasSizeBetween(140, 160)
                .isEqualTo(IntStream.rangeClosed(1001 - ticks.size(), 1000)
                        .mapToObj(i -> (double) i)
                        .toList());
        assertThat(notes).singleElement().asString().contains("oldest " + (1000 - ticks.size()) + " ticks");
    }

    @Test
    void aSourceThatCanWaitLosesNothingAndLearnsOfItsPlaceOnlyAfterDelivery() {
        Semaphore back = outage();
        AtomicInteger read = new AtomicInteger();
        AtomicInteger delivered = new AtomicInteger();
        Relay relay = relay(true, 16, intake -> {
            while (read.incrementAndGet() <= 100) {
                intake.tick("XYZ", read.get(), read.get());
                intake.afterDelivery(delivered::incrementAndGet);
            }
        });
        await().during(Duration.ofMillis(200)).until(() -> read.get() > 8 && read.get() < 20 && delivered.get() == 0);
        back.release();
        runToEnd(relay);

        assertThat(inOrder()).hasSize(100);
        assertThat(delivered).hasValue(100);
    }

    @Test
    void aLostConnectionIsMadeAgainAfterGrowingPausesAndARefusalEndsTheFeed() {
        AtomicInteger attempts = new AtomicInteger();
        Relay relay = relay(false, 1000, intake -> {
            intake.tick("XYZ", attempts.incrementAndGet(), attempts.get());
            if (attempts.get() < 3) {
                throw new IOException("The socket was closed.");
            }
            throw new KappaException("The login was refused.");
        });

        assertThatThrownBy(() -> {
                    try (relay) {
                        await().untilAsserted(() -> assertThat(attempts).hasValue(3));
                        while (true) {
                            relay.check();
                        }
                    }
                })
                .hasMessage("The login was refused.");
        assertThat(inOrder()).containsExactly(1.0, 2.0, 3.0);
        assertThat(notes)
                .containsExactly(
                        "venue: The socket was closed. Connecting again in 0.25 s.",
                        "venue: The socket was closed. Connecting again in 0.5 s.");
    }

    @Test
    void aListingLeavesAloneWhatTheDeskHasSentEvenAMomentAgo() {
        Contract other = Contract.of("P100", "XYZ", OptionType.PUT, 100, LISTED.expiry());
        runToEnd(relay(false, 1000, intake -> {
            desksIds.put("XYZ", new HashSet<>(Set.of("C100")));
            intake.list(List.of(LISTED, other));
            intake.list(List.of(other));
        }));

        assertThat(sent).containsExactly(other);
    }

    @Test
    void fillsThatKafkaRefusedAreListedAsAFileToPublish() {
        kafka = () -> {
            throw new KappaException("Kafka refused access.");
        };

        assertThatThrownBy(() -> runToEnd(relay(false, 1000, intake -> intake.send("XYZ", fill(7)))))
                .hasMessage("Kafka refused access.");
        assertThat(notes).singleElement().asString().endsWith("1970-01-01T00:00:00.000007Z,XYZ,F7,,1.0,100.0,0.0");
    }

    @Test
    void whatKafkaCouldNotHoldIsCutShort() {
        runToEnd(relay(false, 1000, intake -> {
            intake.tick("X".repeat(2_000_000), 1, 1);
            intake.reject(RejectReason.UNDECODABLE
                    .reject("Bad.", null)
                    .from("venue", null, null, ByteBuffer.allocate(2_000_000)));
        }));

        assertThat(sent)
                .hasSize(2)
                .allSatisfy(reject -> assertThat(reject.toString()).hasSizeLessThan(1000));
        assertThat(((Reject) sent.get(1)).raw().remaining()).isLessThan(100_000);
    }
}
