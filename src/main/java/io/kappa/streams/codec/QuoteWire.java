package io.kappa.streams.codec;

import io.kappa.pipeline.OptionQuote;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** The part of {@link TickWire} that writes and reads options' quotes, alone and in batches. */
final class QuoteWire {
    static final String BATCH_FIELD = "optionQuotes";

    private QuoteWire() {}

    static void write(OptionQuote quote, Encoder out) throws IOException {
        out.writeString(quote.contractId());
        PriceWire.writeOptional(quote.bid(), out);
        PriceWire.writeOptional(quote.ask(), out);
    }

    /** The record's time is that of the first quote. */
    static void write(OptionQuote.Batch batch, Encoder out) throws IOException {
        out.writeArrayStart();
        out.setItemCount(batch.quotes().size());
        for (OptionQuote quote : batch.quotes()) {
            out.startItem();
            out.writeLong(quote.timeMicros() - batch.quotes().get(0).timeMicros());
            write(quote, out);
        }
        out.writeArrayEnd();
    }

    static OptionQuote read(long timeMicros, BinaryDecoder in) throws IOException {
        return new OptionQuote(in.readString(), timeMicros, readSide(in), readSide(in));
    }

    static OptionQuote.Batch readBatch(long startMicros, BinaryDecoder in) throws IOException {
        List<OptionQuote> quotes = new ArrayList<>();
        for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
            for (long i = 0; i < block; i++) {
                try {
                    quotes.add(read(startMicros + in.readLong(), in));
                } catch (IllegalArgumentException e) {
                    throw new BadRecordException.InQuoteBatch(e.getMessage());
                }
            }
        }
        if (quotes.isEmpty()) {
            throw BadRecordException.undecodable("A batch needs at least one quote.");
        }
        return new OptionQuote.Batch(quotes);
    }

    private static @Nullable Double readSide(BinaryDecoder in) throws IOException {
        return TickWire.isPresent(in) ? in.readDouble() : null;
    }

    /** Makes a record of each quote in a batch, in the schema of release 1.1.0. Nothing is checked. */
    static List<GenericRecord> split(GenericRecord batch) {
        Schema quoteSchema = Schemas.whenPresent(Schemas.TICKS_1_1_0.getField("optionQuote"));
        List<GenericRecord> singles = new ArrayList<>();
        for (Object each : (List<?>) batch.get(BATCH_FIELD)) {
            GenericRecord item = (GenericRecord) each;
            GenericRecord quote = new GenericData.Record(quoteSchema);
            quoteSchema.getFields().forEach(field -> quote.put(field.pos(), item.get(field.name())));
            singles.add(new GenericRecordBuilder(Schemas.TICKS_1_1_0)
                    .set("symbol", batch.get("symbol"))
                    .set("time", (Long) batch.get("time") + (Long) item.get("afterMicros"))
                    .set("historyId", batch.get("historyId"))
                    .set("optionQuote", quote)
                    .build());
        }
        return singles;
    }
}
