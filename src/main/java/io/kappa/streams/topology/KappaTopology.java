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

    /** {@code work} is filled with what each partition has in hand. */
    public static Topology build(
            Cluster cluster,
            InputTopics inputs,
            InputLog log,
            TopologySettings settings,
            PipelineObserver observer,
            Map<Integer, WorkInHand> work) {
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
                    (record, partitionTime) -> InputTimes.millisOf(record),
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
                    (topic, symbol, value, partitions) ->
                            Optional.of(Set.of(Admission.home(symbol.getBytes(StandardCharsets.UTF_8), partitions))),
                    ENGINE);
        }
        return topology;
    }

    /** Takes the records that came in the wrong partition of an input topic. */
    static String homeSink(Topic input) {
        return input + "-home";
    }
}
