package io.kappa.streams;

import io.kappa.pipeline.ContractChange;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** Counts the contracts that a running pipeline may hold, so that a publisher can size its batches. */
public final class ContractCensus {
    private ContractCensus() {}

    /** For each underlying, how many different ids its contracts topic names. */
    public static Map<String, Integer> take(Cluster cluster, Topics topics) {
        RecordCodec codec = cluster.codec();
        Set<List<String>> seen = new HashSet<>();
        Map<String, Integer> counts = new HashMap<>();
        try (TopicReader reader = new TopicReader(cluster, topics, List.of(Topic.CONTRACTS))) {
            Map<TopicPartition, Long> end = reader.committedEnd();
            while (!reader.hasReached(end)) {
                reader.poll((topic, place, value) -> {
                    try {
                        ContractChange change = codec.decodeContract(value);
                        if (seen.add(List.of(change.underlying(), change.id()))) {
                            counts.merge(change.underlying(), 1, Integer::sum);
                        }
                    } catch (BadRecordException e) {
                        // The pipeline has rejected it, so it does not count.
                    }
                });
            }
        }
        return counts;
    }
}
