package io.kappa.streams.codec;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.RecordComponents;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Writes a Java record as the Avro record whose fields have its components' names. Thread-safe. */
final class RecordWriter<R> {
    private final Schema schema;
    private final RecordComponents<R> components;
    private final List<ValueWriter> fieldWriters = new ArrayList<>();

    private interface ValueWriter {
        void write(Object value, Encoder out) throws IOException;
    }

    RecordWriter(Class<R> type, Schema schema) {
        this(type, schema, Map.of());
    }

    /**
     * {@code others} holds values for the schema's fields that the Java record lacks. Any that it leaves out get their
     * defaults.
     */
    RecordWriter(Class<R> type, Schema schema, Map<String, Object> others) {
        this.schema = schema;
        components = new RecordComponents<>(type);
        for (Schema.Field field : schema.getFields()) {
            String name = field.name();
            Object constant = others.containsKey(name) || !field.hasDefaultValue()
                    ? others.get(name)
                    : GenericData.get().getDefaultValue(field);
            Function<Object, @Nullable Object> accessor =
                    components.names().contains(name) ? components.accessor(name) : record -> constant;
            ValueWriter writer = writer(name, Schemas.whenPresent(field));
            boolean isOptional = field.schema().isUnion();
            fieldWriters.add((record, out) -> {
                Object value = accessor.apply(record);
                if (isOptional) {
                    out.writeIndex(value == null ? 0 : 1);
                }
                if (value != null || !isOptional) {
                    writer.write(Objects.requireNonNull(value, name), out);
                }
            });
        }
    }

    Schema schema() {
        return schema;
    }

    void write(Object record, Encoder out) throws IOException {
        for (ValueWriter field : fieldWriters) {
            field.write(record, out);
        }
    }

    private ValueWriter writer(String name, Schema type) {
        return switch (type.getType()) {
            case DOUBLE -> (value, out) -> out.writeDouble((Double) value);
            case LONG -> (value, out) -> out.writeLong(value instanceof Instant time ? Micros.of(time) : (Long) value);
            case FLOAT -> (value, out) -> out.writeFloat((Float) value);
            case BOOLEAN -> (value, out) -> out.writeBoolean((Boolean) value);
            case STRING -> (value, out) -> out.writeString((String) value);
            case ENUM -> (value, out) -> out.writeEnum(type.getEnumOrdinal(value.toString()));
            case INT, BYTES -> new GenericDatumWriter<>(type)::write;
            case MAP -> (value, out) -> new GenericDatumWriter<>(type).write(new TreeMap<>((Map<?, ?>) value), out);
            case ARRAY -> listWriter(writer(name, type.getElementType()));
            case RECORD -> {
                Type declared = components.named(name).getGenericType();
                Type item = declared instanceof ParameterizedType list ? list.getActualTypeArguments()[0] : declared;
                yield new RecordWriter<>((Class<?>) item, type)::write;
            }
            default -> throw new IllegalStateException(name + " has a type that kappa does not write");
        };
    }

    private static ValueWriter listWriter(ValueWriter items) {
        return (list, out) -> {
            out.writeArrayStart();
            out.setItemCount(((List<?>) list).size());
            for (Object item : (List<?>) list) {
                out.startItem();
                items.write(item, out);
            }
            out.writeArrayEnd();
        };
    }
}
