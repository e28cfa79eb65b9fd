package io.kappa.streams.topology;

import io.kappa.pipeline.engine.Engine;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;

/**
 * One sub-topology, keyed by symbol: the two input topics, one processor that runs the engine, and the output topics.
 * Sources and sinks carry bytes, so that a record that cannot be decoded is an ordinary reject.
 */
public final class KappaTopology {
    private static final String ENGINE = "engine";

    private KappaTopology() {}

    /** Builds the topology. While it runs, it keeps {@code work} up to date with each partition's progress. */
    public static Topology build(
            Cluster cluster,
            InputTopics inputs,
            InputLog log,
            TopologySettings settings,
            PipelineObserver observer,
            Map<Integer, PartitionProgress> work) {
        WorkerContext worker =
                new WorkerContext(cluster, inputs, log, new ContractWatch(log), settings, Engine::new, observer, work);
        return around(() -> new InstrumentProcessor(worker), cluster.prefix());
    }

    @SuppressWarnings("removal") // The partitioner's one abstract method is the deprecated one.
    static Topology around(ProcessorSupplier<byte[], byte[], String, byte[]> processor, String prefix) {
        Topology topology = new Topology();
        for (Topic input : Topic.INPUTS) {
            topology.addSource(
                    AutoOffsetReset.earliest(),
                    input.toString(),
                    (record, partitionTime) -> InputHeaders.orderingMillisOf(record),
                    new ByteArrayDeserializer(),
                    new ByteArrayDeserializer(),
                    input.under(prefix));
        }
        topology.addProcessor(ENGINE, processor, Topic.TICKS.toString(), Topic.CONTRACTS.toString());
        InstrumentStores.builders().forEach(store -> topology.addStateStore(store, ENGINE));

        topology.addStateStore(CommitHook.storeBuilder(), ENGINE);
        for (Topic output : Topic.OUTPUTS) {
            topology.addSink(
                    output.toString(), output.under(prefix), new StringSerializer(), new ByteArraySerializer(), ENGINE);
        }
        for (Topic input : Topic.INPUTS) {
            topology.addSink(
                    homeSink(input),
                    input.under(prefix),
                    new StringSerializer(),
                    new ByteArraySerializer(),
                    (topic, symbol, value, partitions) -> Optional.of(
                            Set.of(RecordAdmission.homePartition(symbol.getBytes(StandardCharsets.UTF_8), partitions))),
                    ENGINE);
        }
        return topology;
    }

    /** The name of the sink that passes an input topic's strays on to their symbols' partitions. */
    static String homeSink(Topic input) {
        return input + "-home";
    }
}
