package io.kappa.streams.topology;

import io.kappa.streams.Cluster;
import java.util.Map;

/**
 * What all of one worker's partitions share.
 *
 * @param work is filled with what each partition has in hand
 */
record WorkerContext(
        Cluster cluster,
        InputTopics inputs,
        InputLog log,
        ContractWatch contractWatch,
        TopologySettings settings,
        EngineMaker engines,
        PipelineObserver observer,
        Map<Integer, WorkInHand> work) {}
