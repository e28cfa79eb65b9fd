package io.kappa.tickfile.table;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;

/** The clock of a Parquet column of the old type INT96. The type has no zone, so only the footer can tell. */
public enum Int96Clock {
    /** Spark converts to UTC, and so does Arrow if the column has a zone. */
    UTC,
    /** Impala writes the wall clock, and so does Arrow if the column has no zone. */
    LOCAL,
    /** Most other writers, such as Hive, convert to UTC, but their files do not say so. */
    UNSTATED;

    // Arrow's schema is a FlatBuffers message. These are the numbers of its fields, and of the type Timestamp.
    private static final int MESSAGE_HEADER = 2;
    private static final int SCHEMA_FIELDS = 1;
    private static final int FIELD_TYPE_TAG = 2;
    private static final int FIELD_TYPE = 3;
    private static final int TIMESTAMP_ZONE = 1;
    private static final int TIMESTAMP_TAG = 10;

    /** {@code field} counts from 0 among those at the top of the schema. */
    static Int96Clock of(FileMetaData footer, int field) {
        for (KeyValue entry : Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of())) {
            if (entry.getKey().startsWith("org.apache.spark.")) {
                return UTC;
            }
            if (entry.getKey().equals("ARROW:schema") && entry.isSetValue()) {
                try {
                    return inArrowSchema(Base64.getDecoder().decode(entry.getValue()), field);
                } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
                    return UNSTATED;
                }
            }
        }
        return footer.isSetCreated_by() && footer.getCreated_by().startsWith("impala") ? LOCAL : UNSTATED;
    }

    private static Int96Clock inArrowSchema(byte[] bytes, int index) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        // The message follows its length, and since Arrow 0.15 a marker before that.
        int message = follow(buffer, buffer.getInt(0) == -1 ? 8 : 4);
        int schema = follow(buffer, slot(buffer, message, MESSAGE_HEADER));
        int fields = follow(buffer, slot(buffer, schema, SCHEMA_FIELDS));
        int field = follow(buffer, fields + Integer.BYTES * (1 + index));
        if (buffer.get(slot(buffer, field, FIELD_TYPE_TAG)) != TIMESTAMP_TAG) {
            return UNSTATED;
        }
        int zone = slot(buffer, follow(buffer, slot(buffer, field, FIELD_TYPE)), TIMESTAMP_ZONE);
        return zone >= 0 && buffer.getInt(follow(buffer, zone)) > 0 ? UTC : LOCAL;
    }

    private static int follow(ByteBuffer buffer, int reference) {
        return reference + buffer.getInt(reference);
    }

    /** Where a table keeps this field, or -1 if it has none. A table starts with the way back to its list of offsets. */
    private static int slot(ByteBuffer buffer, int table, int field) {
        int offsets = table - buffer.getInt(table);
        int entry = Short.BYTES * (2 + field);
        int offset = entry < buffer.getShort(offsets) ? buffer.getShort(offsets + entry) : 0;
        return offset == 0 ? -1 : table + offset;
    }
}
