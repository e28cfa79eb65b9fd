package io.kappa.streams.codec;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.RecordComponents;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Java record from the bytes of an Avro record whose fields have its components' names. Other fields are passed
 * over. The names are matched once, here, since a replay reads back millions of records. Thread-safe.
 */
final class RecordReader<R> {
    private final RecordComponents<R> components;
    private final ValueReader[] fieldReaders;

    /** For each field, the number of its component, or -1. */
    private final int[] places;

    private interface ValueReader {
        @Nullable
        Object read(BinaryDecoder in) throws IOException;
    }

    RecordReader(Class<R> type, Schema schema) {
        components = new RecordComponents<>(type);
        List<String> names = List.copyOf(components.names());
        places = schema.getFields().stream()
                .mapToInt(field -> names.indexOf(field.name()))
                .toArray();
        fieldReaders = schema.getFields().stream()
                .map(field -> reader(
                        field.schema(),
                        names.contains(field.name())
                                ? components.named(field.name()).getGenericType()
                                : Object.class))
                .toArray(ValueReader[]::new);
    }

    /** What the record's constructor throws is thrown as it is. */
    R read(BinaryDecoder in) throws IOException {
        @Nullable Object[] values = new Object[components.names().size()];
        for (int field = 0; field < places.length; field++) {
            Object value = fieldReaders[field].read(in);
            if (places[field] >= 0) {
                values[places[field]] = value;
            }
        }
        return components.construct(values);
    }

    private static ValueReader reader(Schema schema, Type wanted) {
        return switch (schema.getType()) {
            case DOUBLE -> BinaryDecoder::readDouble;
            case FLOAT -> BinaryDecoder::readFloat;
            case INT -> BinaryDecoder::readInt;
            case LONG -> wanted.equals(Instant.class) ? in -> Micros.toInstant(in.readLong()) : BinaryDecoder::readLong;
            case BOOLEAN -> BinaryDecoder::readBoolean;
            case STRING -> BinaryDecoder::readString;
            case BYTES -> in -> in.readBytes(null);
            case ENUM -> enumReader(schema.getEnumSymbols(), (Class<?>) wanted);
            case UNION -> optionalReader(reader(schema.getTypes().get(1), wanted));
            case ARRAY -> listReader(reader(schema.getElementType(), lastArgumentOf(wanted)));
            case MAP -> mapReader(reader(schema.getValueType(), lastArgumentOf(wanted)));
            case RECORD -> new RecordReader<>((Class<?>) wanted, schema)::read;
            default -> throw new IllegalStateException(schema + " is a type that kappa does not read");
        };
    }

    private static Type lastArgumentOf(Type collection) {
        Type[] arguments = ((ParameterizedType) collection).getActualTypeArguments();
        return arguments[arguments.length - 1];
    }

    private static ValueReader enumReader(List<String> symbols, Class<?> wanted) {
        Object[] constants = symbols.stream()
                .map(symbol -> wanted.isEnum() ? constantNamed(symbol, wanted) : symbol)
                .toArray();
        return in -> constants[in.readEnum()];
    }

    private static Object constantNamed(String symbol, Class<?> type) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.toString().equals(symbol))
                .findFirst()
                .orElseThrow();
    }

    private static ValueReader optionalReader(ValueReader whenPresent) {
        return in -> TickWire.isPresent(in) ? whenPresent.read(in) : null;
    }

    private static ValueReader listReader(ValueReader items) {
        return in -> {
            List<@Nullable Object> list = new ArrayList<>();
            for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
                for (long i = 0; i < block; i++) {
                    list.add(items.read(in));
                }
            }
            return list.isEmpty() ? List.of() : Collections.unmodifiableList(list);
        };
    }

    private static ValueReader mapReader(ValueReader values) {
        return in -> {
            Map<String, @Nullable Object> map = new TreeMap<>();
            for (long block = in.readMapStart(); block > 0; block = in.mapNext()) {
                for (long i = 0; i < block; i++) {
                    map.put(in.readString(), values.read(in));
                }
            }
            return map;
        };
    }
}
