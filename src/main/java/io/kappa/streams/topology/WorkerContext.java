package io.kappa.streams.topology;

import io.kappa.streams.Cluster;
import java.util.Map;

/**
 * What all of one worker's partitions share.
 *
 * @param work each partition's progress, by its number, which the partition keeps up to date
 */
record WorkerContext(
        Cluster cluster,
        InputTopics inputs,
        InputLog log,
        ContractWatch contractWatch,
        TopologySettings settings,
        EngineMaker engines,
        PipelineObserver observer,
        Map<Integer, PartitionProgress> work) {}
