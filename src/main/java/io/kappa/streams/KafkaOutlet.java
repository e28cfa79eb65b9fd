package io.kappa.streams;

import io.kappa.KappaException;
import io.kappa.connect.Outlet;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.common.errors.RetriableException;

/** Takes a live source's input to the topics, and waits out whatever outage. */
public final class KafkaOutlet implements AutoCloseable {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

    private final Cluster cluster;
    private final TopicAdmin topics;
    private final KafkaFeed feed;

    /** The topics must exist. */
    public KafkaOutlet(Cluster cluster, TopicAdmin topics) {
        this.cluster = cluster;
        this.topics = topics;
        feed = new KafkaFeed(cluster.patient(), new PipelineSurvey(cluster, topics).workersReadQuoteBatches());
    }

    public Outlet outlet() {
        return new Outlet(feed, feed::flush, this::contractIds);
    }

    private Map<String, Set<String>> contractIds() {
        while (true) {
            try {
                return new PipelineSurvey(cluster, topics).allContractIds();
            } catch (KappaException e) {
                if (ExceptionUtils.indexOfType(e, RetriableException.class) < 0) {
                    throw e;
                }
                KafkaFailures.explaining(cluster, () -> {
                    Thread.sleep(RETRY_PAUSE.toMillis());
                    return true;
                });
            }
        }
    }

    @Override
    public void close() {
        feed.close();
    }
}
