package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import io.kappa.streams.codec.Framing;
import io.kappa.streams.codec.RecordCodec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;

/**
 * One sub-topology, keyed by symbol: the two input topics, one processor that runs the engine, and the output topics.
 * Sources and sinks carry bytes, so that a record that cannot be decoded is an ordinary reject.
 */
public final class KappaTopology {
    private static final String ENGINE = "engine";

    private KappaTopology() {}

    /** Both input topics must have {@code partitions} partitions. */
    public static Topology build(
            String prefix, Framing framing, int partitions, TopologySettings settings, PipelineObserver observer) {
        Topology topology = new Topology();
        for (Topic input : Topic.INPUTS) {
            topology.addSource(
                    AutoOffsetReset.earliest(),
                    input.toString(),
                    KappaTopology::brokerTime,
                    new ByteArrayDeserializer(),
                    new ByteArrayDeserializer(),
                    input.under(prefix));
        }
        topology.addProcessor(
                ENGINE,
                () -> {
                    RecordCodec codec = new RecordCodec(prefix, framing);
                    Admission admission = new Admission(prefix, codec, partitions, settings.limits());
                    return new InstrumentProcessor(admission, codec, settings, observer);
                },
                Topic.TICKS.toString(),
                Topic.CONTRACTS.toString());
        InstrumentStores.builders().forEach(store -> topology.addStateStore(store, ENGINE));

        for (Topic output : Topic.OUTPUTS) {
            topology.addSink(
                    output.toString(), output.under(prefix), new StringSerializer(), new ByteArraySerializer(), ENGINE);
        }
        return topology;
    }

    /** Event time is in the value. This time only orders the two topics, so a missing one must not stop the stream. */
    private static long brokerTime(ConsumerRecord<Object, Object> record, long partitionTime) {
        return Math.max(record.timestamp(), 0);
    }
}
