package io.kappa.streams;

import io.kappa.streams.topology.PipelineObserver;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.apache.kafka.common.TopicPartition;

/** A whole pipeline in this process, as a replay or the demo needs it: a feed, one worker, and its output read back. */
public final class PipelineRun implements AutoCloseable {
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final TopicAdmin topics;
    private final Worker worker;
    private final KafkaFeed feed;
    private final OutputFollower follower;

    public PipelineRun(
            Cluster cluster, WorkerSettings settings, PipelineObserver observer, OutputFollower.Listener outputs)
            throws IOException {
        try {
            topics = new TopicAdmin(cluster);
            closers.push(topics::close);
            worker = Worker.start(cluster, topics, settings, observer);
            closers.push(worker::close);
            feed = new KafkaFeed(cluster);
            closers.push(feed::close);
            follower = OutputFollower.start(cluster, topics, Long.MAX_VALUE, outputs);
            closers.push(follower::close);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    public KafkaFeed feed() {
        return feed;
    }

    public Worker worker() {
        return worker;
    }

    /** Throws if the worker or the reader of its output has failed. */
    public void requireHealthy() {
        worker.requireHealthy();
        follower.requireHealthy();
    }

    /**
     * Waits until all that was sent has been processed, and its results have been handed over.
     *
     * @param pause is told the share that is done; it waits a moment, or throws to give up
     */
    public void drain(DoubleConsumer pause) {
        feed.flush();
        Map<TopicPartition, Long> inputEnds = topics.endOffsets(Topic.INPUTS);
        long sent = inputEnds.values().stream().mapToLong(Long::longValue).sum();
        for (long left = topics.unprocessed(inputEnds);
                left > 0 || worker.hasBacklog();
                left = topics.unprocessed(inputEnds)) {
            requireHealthy();
            pause.accept(1 - (double) left / sent);
        }
        follower.catchUpTo(topics.endOffsets(Topic.OUTPUTS));
        while (!follower.hasCaughtUp()) {
            requireHealthy();
            pause.accept(1);
        }
    }

    @Override
    public void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
