package io.kappa.streams.codec;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.commons.io.output.UnsynchronizedByteArrayOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes and reads one topic's framed Avro values. Not thread-safe: it reuses its buffers. */
final class AvroCodec {
    private static final int MAX_WRITER_SCHEMAS = 100;
    private static final byte[] NO_HEADER = {};

    private final String topic;
    private final Schema schema;
    private final Framing framing;
    private final DatumWriter<GenericRecord> writer;
    private final IdentityHashMap<Schema, DatumReader<GenericRecord>> readers = new IdentityHashMap<>();
    private final UnsynchronizedByteArrayOutputStream bytes =
            UnsynchronizedByteArrayOutputStream.builder().get();
    private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
    private @Nullable BinaryDecoder decoder;
    private byte @Nullable [] header;
    private @Nullable Schema ownInstance;

    interface FieldWriter {
        void write(Encoder out) throws IOException;
    }

    interface FieldReader<R> {
        R read(BinaryDecoder in) throws IOException;
    }

    AvroCodec(String topic, Schema schema, Framing framing) {
        this.topic = topic;
        this.schema = schema;
        this.framing = framing;
        this.writer = new GenericDatumWriter<>(schema);
    }

    /** A codec for the same topic in another of its schemas. */
    AvroCodec inSchema(Schema other) {
        return new AvroCodec(topic, other, framing);
    }

    byte[] header() {
        if (header == null) {
            header = framing.header(topic, schema);
        }
        return header;
    }

    byte[] encode(FieldWriter fields) {
        return write(header(), fields);
    }

    /** The record must be in this codec's schema. */
    byte[] encode(GenericRecord record) {
        return encode(out -> writer.write(record, out));
    }

    GenericRecord decode(byte[] value) {
        ByteBuffer framed = ByteBuffer.wrap(value);
        return resolve(framing.writerSchema(framed), framed);
    }

    /**
     * Decodes with a reader that takes the fields straight from the bytes. It must understand this codec's schema and
     * those of the earlier codecs. A value in any other schema is first rewritten in this one.
     */
    <R> R decode(byte[] value, List<AvroCodec> earlier, FieldReader<R> fields) {
        ByteBuffer framed = ByteBuffer.wrap(value);
        Schema writerSchema = framing.writerSchema(framed);
        boolean isUnderstood = false;
        for (int i = 0; i < earlier.size() && !isUnderstood; i++) {
            isUnderstood = earlier.get(i).isOwn(writerSchema);
        }
        return isUnderstood || isOwn(writerSchema)
                ? read(framed, fields)
                : reread(resolve(writerSchema, framed), fields);
    }

    /** Writes a generic record in this schema, and decodes those bytes with the reader. */
    <R> R reread(GenericRecord record, FieldReader<R> fields) {
        return read(ByteBuffer.wrap(write(NO_HEADER, out -> writer.write(record, out))), fields);
    }

    private GenericRecord resolve(Schema writerSchema, ByteBuffer body) {
        return read(body, in -> readerFor(writerSchema).read(null, in));
    }

    @SuppressWarnings("ReferenceEquality") // Comparing schemas is slow, and a framing repeats its instances.
    private boolean isOwn(Schema writerSchema) {
        if (writerSchema != ownInstance && writerSchema.equals(schema)) {
            ownInstance = writerSchema;
        }
        return writerSchema == ownInstance;
    }

    private byte[] write(byte[] start, FieldWriter fields) {
        try {
            bytes.reset();
            bytes.write(start);
            fields.write(encoder);
            encoder.flush();
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private <R> R read(ByteBuffer body, FieldReader<R> fields) {
        try {
            int start = body.arrayOffset() + body.position();
            decoder = DecoderFactory.get().binaryDecoder(body.array(), start, body.remaining(), decoder);
            R result = fields.read(decoder);
            if (!decoder.isEnd()) {
                throw BadRecordException.undecodable("Bytes follow the Avro record. Send one record in each value.");
            }
            return result;
        } catch (BadRecordException e) {
            throw e;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            // Avro meets broken bytes with many kinds of exception, and a recursive schema with the last.
            throw BadRecordException.undecodable("The value is not a whole " + schema.getName() + " ("
                    + Objects.requireNonNullElse(e.getMessage(), "it ends too soon")
                    + "). Check the producer's topic and schema.");
        }
    }

    private DatumReader<GenericRecord> readerFor(Schema writerSchema) {
        DatumReader<GenericRecord> reader = readers.get(writerSchema);
        if (reader == null) {
            requireSameMeaning(writerSchema);
            if (readers.size() == MAX_WRITER_SCHEMAS) {
                readers.clear();
            }
            reader = new GenericDatumReader<>(writerSchema, schema);
            readers.put(writerSchema, reader);
        }
        return reader;
    }

    /** Avro's resolution is too forgiving: it reads milliseconds as microseconds, and a calibration as a tick. */
    private void requireSameMeaning(Schema writerSchema) {
        if (!writerSchema.getName().equals(schema.getName())
                && Schemas.ALL.stream().anyMatch(own -> own.getFullName().equals(writerSchema.getFullName()))) {
            throw BadRecordException.undecodable("The value is a " + writerSchema.getName() + ", but " + topic
                    + " takes a " + schema.getName() + ". Send it to its own topic.");
        }
        Map<String, LogicalType> expected = logicalTypes(schema);
        logicalTypes(writerSchema).forEach((field, written) -> {
            LogicalType wanted = expected.get(field);
            if (wanted != null && !wanted.getName().equals(written.getName())) {
                throw BadRecordException.undecodable("The writer's schema gives " + field + " as " + written.getName()
                        + ". Write it as " + wanted.getName() + ".");
            }
        });
    }

    private static Map<String, LogicalType> logicalTypes(Schema record) {
        Map<String, LogicalType> types = new HashMap<>();
        for (Schema.Field field : record.getFields()) {
            Schema type = field.schema();
            for (Schema branch : type.isUnion() ? type.getTypes() : List.of(type)) {
                if (branch.getLogicalType() != null) {
                    types.put(field.name(), branch.getLogicalType());
                }
            }
        }
        return types;
    }
}
