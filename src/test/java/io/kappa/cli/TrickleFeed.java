package io.kappa.cli;

import io.kappa.pipeline.feed.Playback;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Sends ticks in the background: a head start at once, then a trickle, and the last of them only when told to. */
final class TrickleFeed {
    static final int HEAD_START = 1_500;

    private static final int HELD_BACK = 500;

    private final Cluster cluster;
    private final Undisturbed market;
    private final long pauseMillis;
    private final CountDownLatch released = new CountDownLatch(1);
    private CompletableFuture<Void> sending = CompletableFuture.completedFuture(null);

    TrickleFeed(Cluster cluster, Undisturbed market, long pauseMillis) {
        this.pauseMillis = pauseMillis;
        this.cluster = cluster;
        this.market = market;
    }

    void start() {
        sending = CompletableFuture.runAsync(this::send, task -> new Thread(task).start());
    }

    /** Sends the rest, and waits until the broker has it. */
    void finish() {
        released.countDown();
        sending.join();
    }

    private void send() {
        try (KafkaFeed feed = new KafkaFeed(cluster)) {
            Playback playback = new Playback(feed, symbol -> 1);
            for (int i = 0; i < market.tickCount(); i++) {
                if (i >= market.tickCount() - HELD_BACK) {
                    released.await();
                } else if (i >= HEAD_START) {
                    var unused = released.await(pauseMillis, TimeUnit.MILLISECONDS);
                }
                market.play(i, playback);
            }
            market.end(playback);
            feed.flush();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
