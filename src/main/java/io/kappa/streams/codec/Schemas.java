package io.kappa.streams.codec;

import io.kappa.streams.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The schemas that kappa can read without a registry. When one changes, its released form must stay in the list. */
final class Schemas {
    /** Ordinary ticks are still written in this schema, so that readers who know only its fingerprint keep working. */
    static final Schema TICKS_1_0_0 = read("1.0.0/ticks.avsc");

    /** Still used, for the same reason, for contracts that have none of the later terms. */
    static final Schema CONTRACTS_1_0_0 = read("1.0.0/contracts.avsc");

    /** Still used, for the same reason, for quotes, history, and the actions that release 1.1.0 knew. */
    static final Schema TICKS_1_1_0 = read("1.1.0/ticks.avsc");

    /** Still used, for the same reason, for the other contracts that have no {@code volatility}. */
    static final Schema CONTRACTS_1_1_0 = read("1.1.0/contracts.avsc");

    /** The build copies the project's {@code schemas} folder to {@code current}, beside this class. */
    private static final Map<Topic, Schema> CURRENT = Topic.TYPED.stream()
            .collect(Collectors.toUnmodifiableMap(topic -> topic, topic -> read("current/" + topic + ".avsc")));

    static final List<Schema> ALL = Stream.concat(
                    Stream.of(TICKS_1_0_0, CONTRACTS_1_0_0, TICKS_1_1_0, CONTRACTS_1_1_0),
                    Topic.TYPED.stream().map(Schemas::of))
            .toList();

    private Schemas() {}

    static Schema of(Topic topic) {
        Schema schema = CURRENT.get(topic);
        if (schema == null) {
            throw new IllegalArgumentException(topic + " holds plain text, and has no schema");
        }
        return schema;
    }

    private static Schema read(String name) {
        try (InputStream text = Objects.requireNonNull(Schemas.class.getResourceAsStream(name), name)) {
            return new Schema.Parser().parse(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A field's type, without the null of an optional one. */
    static Schema whenPresent(Schema.Field field) {
        return field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema();
    }
}
