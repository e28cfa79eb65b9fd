package io.kappa.bench;

import io.kappa.pipeline.Ticks;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import java.time.Duration;
import java.util.Collections;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.TimeWindows;

/** The applications that kappa is measured against. Those that decode use kappa's own decoder. */
final class Baselines {
    /** Keeps the compiler from dropping the decoding. */
    static Object lastDecoded = "";

    private Baselines() {}

    static Topology decodeOnly(Cluster input) {
        RecordCodec codec = input.codec();
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(input.topic(Topic.TICKS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .foreach((key, value) -> lastDecoded = codec.decodeTicks(value));
        return builder.build();
    }

    /** Hourly windows of event time on RocksDB. It keeps kappa's sums, but neither cleans, fits nor publishes. */
    static Topology textbook(Cluster input) {
        RecordCodec codec = input.codec();
        Serde<SymbolInput> ticks = Serdes.serdeFrom(
                (topic, tick) -> codec.encode(tick.symbol(), (Ticks) tick.input()),
                (topic, value) -> codec.decodeTicks(value));
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(
                        input.topic(Topic.TICKS),
                        Consumed.with(Serdes.String(), ticks)
                                .withTimestampExtractor((record, previous) ->
                                        ((Ticks) ((SymbolInput) record.value()).input()).timeMicros(0) / 1_000))
                .groupByKey()
                .windowedBy(TimeWindows.ofSizeWithNoGrace(Duration.ofHours(1)))
                .aggregate(
                        TextbookSums::new,
                        (symbol, tick, sums) -> sums.add((Ticks) tick.input()),
                        Materialized.with(Serdes.String(), TextbookSums.SERDE));
        return builder.build();
    }

    /** Copies each tick to the prices topic, as it came. */
    static Topology passThrough(Cluster cluster, int copies) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(cluster.topic(Topic.TICKS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .flatMapValues(value -> Collections.nCopies(copies, value))
                .to(cluster.topic(Topic.PRICES), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        return builder.build();
    }
}
