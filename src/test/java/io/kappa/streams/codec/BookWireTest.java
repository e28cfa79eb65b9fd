package io.kappa.streams.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.streams.Topic;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class BookWireTest {
    private static final Schema SCHEMA = Schemas.of(Topic.BOOK);

    private final SplittableRandom random = new SplittableRandom(1);
    private final RecordComponents<BookEntry> fields = new RecordComponents<>(BookEntry.class);

    @Test
    void randomEntriesGetTheBytesThatTheirFieldsNamesGive() {
        Framing framing = new SingleObjectFraming();
        RecordCodec codec = new RecordCodec("t", framing);
        AvroCodec framed = new AvroCodec("t.book", SCHEMA, framing);
        RecordWriter<BookEntry> byName = new RecordWriter<>(BookEntry.class, SCHEMA);

        for (int i = 0; i < 200; i++) {
            BookEntry entry = fields.create(this::randomValue);

            assertThat(codec.encode(entry)).isEqualTo(framed.encode(out -> byName.write(entry, out)));
            assertThat(codec.decodeOutput(Topic.BOOK, codec.encode(entry))).isEqualTo(entry);
        }
    }

    private Object randomValue(String field) {
        Class<?> type = fields.named(field).getType();
        if (SCHEMA.getField(field).schema().isUnion() && random.nextInt(4) == 0) {
            return null;
        } else if (type.isEnum()) {
            return type.getEnumConstants()[random.nextInt(type.getEnumConstants().length)];
        } else if (type == List.class) {
            return Collections.nCopies(random.nextInt(3), "A warning.");
        } else if (type == Instant.class) {
            return Micros.toInstant(random.nextLong(1L << 51));
        } else if (type == String.class) {
            return field + random.nextInt();
        } else if (type == boolean.class) {
            return random.nextBoolean();
        }
        return random.nextDouble();
    }
}
