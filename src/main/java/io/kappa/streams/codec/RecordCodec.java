package io.kappa.streams.codec;

import io.kappa.config.OutputFormat;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.Topic;
import io.kappa.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericRecord;

/** Encodes and decodes the values of every topic. A bad value throws {@link BadRecordException}. Not thread-safe. */
public final class RecordCodec {
    private static final Map<Topic, RecordWriter<?>> WRITERS = new EnumMap<>(Topic.class);
    private static final Map<Topic, RecordReader<? extends Publication>> READERS = new EnumMap<>(Topic.class);

    static {
        for (Topic topic : Topic.OUTPUTS) {
            WRITERS.put(topic, new RecordWriter<>(topic.type(), Schemas.of(topic)));
            READERS.put(topic, new RecordReader<>(topic.type().asSubclass(Publication.class), Schemas.of(topic)));
        }
    }

    private final Map<Topic, AvroCodec> codecs = new EnumMap<>(Topic.class);
    private final AvroCodec ticks;
    private final AvroCodec contracts;
    private final AvroCodec ticksOfFirstSchema;
    private final AvroCodec ticksOfSecondSchema;
    private final List<AvroCodec> earlierTicks;
    private final IdentityHashMap<Schema, AvroCodec> contractWriters = new IdentityHashMap<>();
    private final boolean writesJson;

    public RecordCodec(String prefix, Framing framing) {
        this(prefix, framing, OutputFormat.AVRO);
    }

    /** {@code format} is how outputs are written. Both formats are read, whichever it is. */
    public RecordCodec(String prefix, Framing framing, OutputFormat format) {
        writesJson = format == OutputFormat.JSON;
        ticksOfFirstSchema = new AvroCodec(Topic.TICKS.under(prefix), Schemas.TICKS_1_0_0, framing);
        ticksOfSecondSchema = new AvroCodec(Topic.TICKS.under(prefix), Schemas.TICKS_1_1_0, framing);
        for (Topic topic : Topic.TYPED) {
            codecs.put(topic, new AvroCodec(topic.under(prefix), Schemas.of(topic), framing));
        }
        earlierTicks = List.of(ticksOfFirstSchema, ticksOfSecondSchema);
        ticks = codec(Topic.TICKS);
        contracts = codec(Topic.CONTRACTS);
    }

    /** Gets the output topics' headers now, so that a registry's refusal shows before any work is done. */
    public void prepareOutputs() {
        if (!writesJson) {
            Topic.OUTPUTS.forEach(topic -> codec(topic).header());
        }
    }

    /** Each schema's text, by its fingerprint: the hex of the eight bytes that a value's header has. */
    public static Map<String, String> schemasByFingerprint() {
        return Schemas.ALL.stream()
                .collect(Collectors.toMap(
                        schema -> HexFormat.of()
                                .toHexDigits(Long.reverseBytes(SchemaNormalization.parsingFingerprint64(schema))),
                        Schema::toString));
    }

    /** Whether a schema's text, as the {@code schemas} topic holds it, has the field for a batch of quotes. */
    public static boolean hasQuoteBatches(String schemaText) {
        return schemaText.contains('"' + QuoteWire.BATCH_FIELD + '"');
    }

    /** For actions, quotes, fills and history, which release 1.0.0 had no fields for. */
    public byte[] encode(SymbolInput record) {
        boolean needsLatestSchema = record.input() instanceof InstrumentAction action
                ? action.type() == InstrumentAction.Type.SPECIAL_DIVIDEND
                        || action.type() == InstrumentAction.Type.EVENT
                : record.input() instanceof Fill
                        || record.input() instanceof OptionQuote.Batch
                        || (record.input() instanceof Ticks some && some.isConfirmed());
        return needsLatestSchema
                ? ticks.encode(out -> TickWire.writeLatest(record, out))
                : ticksOfSecondSchema.encode(out -> TickWire.write(record, out));
    }

    public byte[] encode(String symbol, Ticks someTicks) {
        return someTicks.isConfirmed()
                ? encode(new SymbolInput(symbol, someTicks))
                : ticksOfFirstSchema.encode(out -> TickWire.write(symbol, someTicks, out));
    }

    public byte[] encode(String symbol, Clock clock) {
        return ticksOfFirstSchema.encode(out -> TickWire.write(symbol, clock, out));
    }

    public byte[] encode(ContractChange change) {
        return contractWriters
                .computeIfAbsent(ContractMapping.schemaFor(change), contracts::inSchema)
                .encode(out -> ContractMapping.write(change, out));
    }

    public byte[] encode(Publication output) {
        if (writesJson) {
            return Json.write(output).getBytes(StandardCharsets.UTF_8);
        }
        if (output instanceof OptionPrice price) {
            return codec(Topic.PRICES).encode(out -> PriceWire.write(price, out));
        }
        if (output instanceof BookEntry entry) {
            return codec(Topic.BOOK).encode(out -> BookWire.write(entry, out));
        }
        Topic topic = Topic.of(output);
        return codec(topic)
                .encode(out -> Objects.requireNonNull(WRITERS.get(topic)).write(output, out));
    }

    public SymbolInput decodeTicks(byte[] value) {
        return JsonFields.looksLikeJson(value)
                ? ticks.reread(JsonInputs.tick(value), TickWire::read)
                : ticks.decode(value, earlierTicks, TickWire::read);
    }

    /** The records that a batch's quotes would be if they were sent one by one, whether or not each is valid. */
    public List<byte[]> splitQuotes(byte[] batch) {
        return QuoteWire.split(tickRecord(batch)).stream()
                .map(ticksOfSecondSchema::encode)
                .toList();
    }

    public ContractChange decodeContract(byte[] value) {
        return ContractMapping.fromAvro(contractRecord(value), contracts);
    }

    public Publication decodeOutput(Topic topic, byte[] value) {
        if (!JsonFields.looksLikeJson(value)) {
            RecordReader<? extends Publication> reader =
                    Objects.requireNonNull(READERS.get(topic), "an input topic holds no outputs");
            return codec(topic).decode(value, List.of(), reader::read);
        }
        try {
            return Json.read(value, topic.type().asSubclass(Publication.class));
        } catch (IOException e) {
            throw BadRecordException.undecodable(
                    "The value is not one of kappa's " + topic + " records. Check who else writes to that topic.");
        }
    }

    /** A value of any topic, as one line of JSON. */
    public String toJson(Topic topic, byte[] value) {
        return Json.write(
                switch (topic) {
                    case TICKS -> JsonInputs.fields(tickRecord(value));
                    case CONTRACTS -> JsonInputs.fields(contractRecord(value));
                    case SCHEMAS -> JsonFields.parse(value).object();
                    default -> decodeOutput(topic, value);
                });
    }

    private AvroCodec codec(Topic topic) {
        return Objects.requireNonNull(codecs.get(topic));
    }

    private GenericRecord tickRecord(byte[] value) {
        return JsonFields.looksLikeJson(value) ? JsonInputs.tick(value) : ticks.decode(value);
    }

    private GenericRecord contractRecord(byte[] value) {
        return JsonFields.looksLikeJson(value) ? JsonInputs.contract(value) : contracts.decode(value);
    }
}
