package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * The two input topics, as a worker found them at its start.
 *
 * @param ids tell a topic from a later one of the same name
 * @param committed the workers' offsets
 */
public record InputTopics(int partitions, Map<Topic, Uuid> ids, Map<TopicPartition, Long> committed) {
    /** For topics of which nothing else is known. */
    public static InputTopics of(int partitions) {
        return new InputTopics(partitions, Map.of(), Map.of());
    }
}
