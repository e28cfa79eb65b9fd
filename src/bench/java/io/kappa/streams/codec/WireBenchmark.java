package io.kappa.streams.codec;

import io.kappa.bench.Figures;
import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Instrument;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Output;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.streams.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.apache.avro.generic.GenericRecord;

/** Whether the hand-written encodings still pay, against going by the fields' names. */
public final class WireBenchmark {
    private static final int RECORDS = 1_000_000;

    private WireBenchmark() {}

    public static void main(String[] args) {
        List<Output> outputs = new ArrayList<>();
        Instrument instrument =
                new Instrument("A", Settings.of("starting-sigma=25%").instrument("A"));
        Instant now = Instant.parse("2026-03-02T15:00:00Z");
        Ticks batch = Ticks.wrap(
                LongStream.range(0, 500).map(i -> Micros.of(now) + i).toArray(),
                DoubleStream.generate(() -> 100).limit(500).toArray());
        instrument.accept(batch, outputs::add);

        instrument.accept(Contract.of("C", "A", OptionType.CALL, 100, now.plusSeconds(3600)), outputs::add);
        OptionPrice price = (OptionPrice) outputs.get(outputs.size() - 1);
        BookEntry entry = quotedEntry(batch, now);

        Framing framing = new SingleObjectFraming();
        RecordCodec codec = new RecordCodec("bench", framing);
        AvroCodec prices = new AvroCodec("prices", Schemas.of(Topic.PRICES), framing);
        AvroCodec ticks = new AvroCodec("ticks", Schemas.of(Topic.TICKS), framing);

        RecordWriter<OptionPrice> mapping = new RecordWriter<>(OptionPrice.class, Schemas.of(Topic.PRICES));
        AvroCodec book = new AvroCodec("book", Schemas.of(Topic.BOOK), framing);
        RecordWriter<BookEntry> entries = new RecordWriter<>(BookEntry.class, Schemas.of(Topic.BOOK));
        byte[] encodedEntry = codec.encode(entry);
        byte[] encoded = codec.encode("A", batch);
        byte[] single = codec.encode("A", batch.slice(0, 1));

        Figures figures = new Figures();
        for (int run = 0; run <= 5; run++) {
            Figures kept = run == 0 ? new Figures() : figures;
            kept.add("write a price by hand, ns", nanos(RECORDS, () -> codec.encode(price)));
            kept.add(
                    "write a price by name, ns", nanos(RECORDS, () -> prices.encode(out -> mapping.write(price, out))));
            kept.add("write a book entry by hand, ns", nanos(RECORDS, () -> codec.encode(entry)));
            kept.add(
                    "write a book entry by name, ns",
                    nanos(RECORDS, () -> book.encode(out -> entries.write(entry, out))));
            kept.add("read a book entry, ns", nanos(RECORDS, () -> codec.decodeOutput(Topic.BOOK, encodedEntry)));
            kept.add("read a tick by hand, ns", nanos(RECORDS, () -> codec.decodeTicks(single)));
            kept.add("read a tick by name, ns", nanos(RECORDS, () -> byName(ticks.decode(single))));
            kept.add("read 500 ticks by hand, ns", nanos(RECORDS / 50, () -> codec.decodeTicks(encoded)));
            kept.add("read 500 ticks by name, ns", nanos(RECORDS / 50, () -> byName(ticks.decode(encoded))));
        }
        figures.print();
        figures.printRatio("write a price by name, ns", "write a price by hand, ns");
        figures.printRatio("write a book entry by name, ns", "write a book entry by hand, ns");
        figures.printRatio("read a tick by name, ns", "read a tick by hand, ns");
        figures.printRatio("read 500 ticks by name, ns", "read 500 ticks by hand, ns");
    }

    private static BookEntry quotedEntry(Ticks ticks, Instant now) {
        List<Publication> outputs = new ArrayList<>();
        Engine engine = new Engine("A", Settings.of("starting-sigma=25%").instrument("A"), outputs::add);
        engine.accept(Contract.of("C", "A", OptionType.CALL, 100, now.plusSeconds(3600)));
        engine.accept(ticks);
        engine.accept(new OptionQuote("C", Micros.of(now.plusSeconds(1)), 0.2, 0.3));
        engine.accept(Ticks.confirmed(Micros.of(now.plusSeconds(2)), 100));
        return (BookEntry) outputs.get(outputs.size() - 1);
    }

    private static SymbolInput byName(GenericRecord tick) {
        long timeMicros = (Long) tick.get("time");
        if (!(tick.get("batch") instanceof GenericRecord batch)) {
            return new SymbolInput(tick.get("symbol").toString(), Ticks.of(timeMicros, (Double) tick.get("price")));
        }
        List<?> steps = (List<?>) batch.get("stepsMicros");
        List<?> prices = (List<?>) batch.get("prices");
        long[] timesMicros = new long[steps.size()];
        double[] values = new double[steps.size()];
        for (int i = 0; i < steps.size(); i++) {
            timeMicros += (Long) steps.get(i);
            timesMicros[i] = timeMicros;
            values[i] = (Double) prices.get(i);
        }
        return new SymbolInput(tick.get("symbol").toString(), Ticks.wrap(timesMicros, values));
    }

    private static double nanos(int times, Supplier<Object> work) {
        long startNanos = System.nanoTime();
        for (int i = 0; i < times; i++) {
            Objects.requireNonNull(work.get());
        }
        return (double) (System.nanoTime() - startNanos) / times;
    }
}
