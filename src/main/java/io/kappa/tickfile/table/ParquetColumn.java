package io.kappa.tickfile.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.fasterxml.jackson.core.io.NumberOutput;
import io.kappa.calendar.Micros;
import io.kappa.tickfile.source.UnreadableCell;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.EnumUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** One column of a Parquet file, and its value in one row. A list's values are joined by commas. */
final class ParquetColumn {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long MICROS_PER_DAY = 86_400_000_000L;
    private static final long FAR_OFF = Long.MAX_VALUE / 1001;
    private static final int MAX_LIST_CHARS = 256;
    private static final char NOT_UTF_8 = '\uFFFD';

    final String name;
    final boolean isUtc;
    final Optional<Int96Clock> int96Clock;

    private final ColumnDescriptor descriptor;
    private final PrimitiveType.PrimitiveTypeName type;
    private final Kind kind;
    private final int scale;
    private final boolean isUnsigned;

    /** Bytes that are not declared as text may still be text, as older writers leave the declaration out. */
    private final boolean mayBeRawBytes;

    private final String rawBytesText;

    /** Of a time or a timestamp. */
    private final long nanosPerUnit;

    private final Value value = new Value();
    private Supplier<ColumnReader> opener = () -> {
        throw new IllegalStateException("no row group has started");
    };
    private @Nullable ColumnReader reader;
    private long row;
    private long valuesLeft;
    private boolean isPresent;
    private String list = "";

    private enum Kind {
        NUMBER,
        DECIMAL,
        TIMESTAMP,
        DATE,
        TIME,
        TEXT
    }

    /** Takes what the library decodes. Each entry of a dictionary of text is made a string once. */
    private final class Value extends PrimitiveConverter {
        long whole;
        double real;
        String text = "";
        private String[] texts = {};

        @Override
        public boolean hasDictionarySupport() {
            return kind == Kind.TEXT && type == PrimitiveType.PrimitiveTypeName.BINARY;
        }

        @Override
        public void setDictionary(Dictionary dictionary) {
            texts = IntStream.rangeClosed(0, dictionary.getMaxId())
                    .mapToObj(id -> textOf(dictionary.decodeToBinary(id)))
                    .toArray(String[]::new);
        }

        @Override
        public void addValueFromDictionary(int id) {
            text = texts[id];
        }

        @Override
        public void addBoolean(boolean flag) {
            text = Boolean.toString(flag);
        }

        @Override
        public void addInt(int number) {
            addLong(isUnsigned ? Integer.toUnsignedLong(number) : number);
        }

        @Override
        public void addLong(long number) {
            whole = number;
            if (isUnsigned && number < 0) {
                real = Double.parseDouble(Long.toUnsignedString(number));
            } else {
                real = scale == 0
                        ? (double) number
                        : BigDecimal.valueOf(number, scale).doubleValue();
            }
        }

        /** The float nearest to 100.01 stands for 100.01. */
        @Override
        public void addFloat(float number) {
            real = JavaDoubleParser.parseDouble(NumberOutput.toString(number, true));
        }

        @Override
        public void addDouble(double number) {
            real = number;
        }

        @Override
        public void addBinary(Binary bytes) {
            if (kind == Kind.TIMESTAMP) {
                ByteBuffer nanosAndDay = bytes.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
                whole = nanosAndDay.getLong() / 1000 + (nanosAndDay.getInt() - JULIAN_DAY_OF_1970) * MICROS_PER_DAY;
            } else if (kind == Kind.DECIMAL) {
                real = new BigDecimal(new BigInteger(bytes.getBytesUnsafe()), scale).doubleValue();
            } else {
                text = textOf(bytes);
            }
        }

        private String textOf(Binary bytes) {
            String decoded = bytes.toStringUsingUTF8();
            boolean isRaw = mayBeRawBytes && decoded.chars().anyMatch(c -> c < ' ' || c == NOT_UTF_8);
            return isRaw ? rawBytesText : decoded;
        }
    }

    /** The path runs from the top of the schema down to the column. */
    ParquetColumn(String fileName, List<SchemaElement> path, Supplier<Int96Clock> clockIfInt96) {
        SchemaElement leaf = path.get(path.size() - 1);
        name = path.stream()
                .takeWhile(element -> element.getRepetition_type() != FieldRepetitionType.REPEATED || path.size() == 1)
                .map(SchemaElement::getName)
                .collect(Collectors.joining("."));
        type = PrimitiveType.PrimitiveTypeName.valueOf(leaf.getType().name().replaceFirst("^BYTE_ARRAY", "BINARY"));
        descriptor = new ColumnDescriptor(
                new String[] {name},
                new PrimitiveType(Type.Repetition.OPTIONAL, type, leaf.getType_length(), name),
                (int) path.stream()
                        .filter(element -> element.getRepetition_type() == FieldRepetitionType.REPEATED)
                        .count(),
                (int) path.stream()
                        .filter(element -> element.getRepetition_type() != FieldRepetitionType.REQUIRED)
                        .count());
        // Older writers give only the converted type, and only newer ones have nanoseconds and local times.
        LogicalType logical = leaf.isSetLogicalType() ? leaf.getLogicalType() : new LogicalType();
        String converted = leaf.isSetConverted_type() ? leaf.getConverted_type().name() : "";
        kind = kindOf(logical.isSet() ? logical.getSetField().name() : converted.replaceFirst("_.*", ""));
        scale = kind != Kind.DECIMAL
                ? 0
                : logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : leaf.getScale();
        String unit = logical.isSetTIMESTAMP()
                ? logical.getTIMESTAMP().getUnit().getSetField().name()
                : logical.isSetTIME()
                        ? logical.getTIME().getUnit().getSetField().name()
                        : converted;
        nanosPerUnit = unit.endsWith("MILLIS") ? 1_000_000 : unit.endsWith("NANOS") ? 1 : 1000;
        int96Clock = type == PrimitiveType.PrimitiveTypeName.INT96 ? Optional.of(clockIfInt96.get()) : Optional.empty();
        isUtc = int96Clock
                .map(clock -> clock == Int96Clock.UTC)
                .orElse(!logical.isSetTIMESTAMP() || logical.getTIMESTAMP().isIsAdjustedToUTC());
        isUnsigned = logical.isSetINTEGER() ? !logical.getINTEGER().isIsSigned() : converted.startsWith("UINT");
        mayBeRawBytes = !logical.isSetSTRING() && !converted.equals("UTF8");
        rawBytesText = UnreadableCell.RAW_BYTES.at(fileName + ": in the column " + Cells.quote(name));
    }

    private Kind kindOf(String annotation) {
        return switch (type) {
            case INT96 -> Kind.TIMESTAMP;
            case BOOLEAN -> Kind.TEXT;
            case BINARY, FIXED_LEN_BYTE_ARRAY -> annotation.equals("DECIMAL") ? Kind.DECIMAL : Kind.TEXT;
            default -> EnumUtils.getEnum(Kind.class, annotation, Kind.NUMBER);
        };
    }

    void start(FileChannel file, RowGroup group, int index, ParquetCodecs codecs) {
        opener = () -> {
            ColumnMetaData chunk = group.getColumns().get(index).getMeta_data();
            valuesLeft = chunk.getNum_values();
            return new ColumnReaderImpl(descriptor, new ParquetPages(file, chunk, codecs), value, null);
        };
        reader = null;
        row = -1;
    }

    void moveTo(long rowInGroup) {
        if (reader == null) {
            reader = opener.get();
        }
        for (; row < rowInGroup; row++) {
            readValue(reader);
            if (descriptor.getMaxRepetitionLevel() > 0) {
                for (list = valueText(); valuesLeft > 0 && reader.getCurrentRepetitionLevel() > 0; ) {
                    readValue(reader);
                    list = list.length() < MAX_LIST_CHARS ? list + "," + valueText() : list;
                }
            }
        }
    }

    private void readValue(ColumnReader from) {
        isPresent = from.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel();
        if (isPresent) {
            from.writeCurrentValueToConverter();
            // Feeds write the largest unsigned number where they have no value.
            isPresent =
                    !isUnsigned || value.whole != (type == PrimitiveType.PrimitiveTypeName.INT32 ? 0xFFFF_FFFFL : -1);
        }
        valuesLeft--;
        from.consume();
    }

    double number() {
        return isPresent && (kind == Kind.NUMBER || kind == Kind.DECIMAL) && descriptor.getMaxRepetitionLevel() == 0
                ? value.real
                : Double.NaN;
    }

    /** A time too far off for microseconds stays out of every range. */
    long micros() {
        if (!isPresent || kind != Kind.TIMESTAMP) {
            return TypedCells.NO_TIME;
        }
        return nanosPerUnit == 1
                ? Math.floorDiv(value.whole, 1000)
                : Math.max(-FAR_OFF, Math.min(value.whole, FAR_OFF)) * (nanosPerUnit / 1000);
    }

    String text() {
        return descriptor.getMaxRepetitionLevel() > 0 ? list : valueText();
    }

    private String valueText() {
        if (!isPresent) {
            return "";
        }
        return switch (kind) {
            case TEXT -> value.text;
            case DATE -> LocalDate.ofEpochDay(value.whole).toString();
            case TIME ->
                DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plusNanos(value.whole * nanosPerUnit));
            case TIMESTAMP -> Micros.toInstant(micros()).toString().replace("Z", isUtc ? "Z" : "");
            case NUMBER, DECIMAL ->
                kind == Kind.NUMBER && type.name().startsWith("INT")
                        ? (isUnsigned ? Long.toUnsignedString(value.whole) : Long.toString(value.whole))
                        : Double.isFinite(value.real) ? CsvOutput.digits(value.real) : "";
        };
    }
}
