package io.kappa.streams.codec;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads {@code schemas/ticks.avsc} field by field. Avro's own reader and writer would box every number of a
 * batch, which costs more than all that the stages do with it.
 */
final class TickWire {
    // The branches of an optional field.
    private static final int ABSENT = 0;
    private static final int PRESENT = 1;

    /** In the order of the schema's symbols, after RESET. */
    private static final List<InstrumentAction.Type> ACTIONS = List.of(InstrumentAction.Type.values());

    private static final int RESET = 0;

    private TickWire() {}

    /** In today's schema. */
    static void writeLatest(SymbolInput record, Encoder out) throws IOException {
        write(record, out);
        out.writeBoolean(record.input() instanceof Ticks ticks && ticks.isConfirmed());
        out.writeIndex(record.input() instanceof Fill ? PRESENT : ABSENT);
        if (record.input() instanceof Fill fill) {
            out.writeString(fill.id());
            out.writeIndex(fill.contractId() == null ? ABSENT : PRESENT);
            if (fill.contractId() != null) {
                out.writeString(fill.contractId());
            }
            out.writeDouble(fill.quantity());
            out.writeDouble(fill.price());
            out.writeDouble(fill.fee());
        }
        out.writeIndex(record.input() instanceof OptionQuote.Batch ? PRESENT : ABSENT);
        if (record.input() instanceof OptionQuote.Batch batch) {
            QuoteWire.write(batch, out);
        }
    }

    /** The fields that release 1.1.0 had. The two methods that take a symbol write only those of release 1.0.0. */
    static void write(SymbolInput record, Encoder out) throws IOException {
        Incoming input = record.input();
        if (input instanceof Reset reset) {
            writeAction(record.symbol(), RESET, reset.toMicros(), 0, out);
        } else if (input instanceof InstrumentAction action) {
            writeAction(record.symbol(), 1 + ACTIONS.indexOf(action.type()), action.atMicros(), action.value(), out);
        } else {
            if (input instanceof Clock clock) {
                write(record.symbol(), clock, out);
            } else if (input instanceof Ticks ticks) {
                write(record.symbol(), ticks, out);
            } else if (input instanceof OptionQuote quote) {
                writeWithoutPrice(record.symbol(), quote.timeMicros(), false, out);
            } else if (input instanceof OptionQuote.Batch batch) {
                writeWithoutPrice(record.symbol(), batch.quotes().get(0).timeMicros(), false, out);
            } else if (input instanceof Fill fill) {
                writeWithoutPrice(record.symbol(), fill.timeMicros(), false, out);
            } else {
                throw new IllegalArgumentException("the ticks topic takes no " + input);
            }
            out.writeIndex(ABSENT);
        }
        out.writeIndex(record.historyId() == null ? ABSENT : PRESENT);
        if (record.historyId() != null) {
            out.writeLong(record.historyId());
        }
        out.writeIndex(input instanceof OptionQuote ? PRESENT : ABSENT);
        if (input instanceof OptionQuote quote) {
            QuoteWire.write(quote, out);
        }
    }

    private static void writeAction(String symbol, int type, long atMicros, double value, Encoder out)
            throws IOException {
        writeWithoutPrice(symbol, atMicros, false, out);
        out.writeIndex(PRESENT);
        out.writeEnum(type);
        out.writeLong(atMicros);
        out.writeDouble(value);
    }

    static void write(String symbol, Clock clock, Encoder out) throws IOException {
        writeWithoutPrice(symbol, clock.timeMicros(), true, out);
    }

    private static void writeWithoutPrice(String symbol, long timeMicros, boolean isClock, Encoder out)
            throws IOException {
        out.writeString(symbol);
        out.writeLong(timeMicros);
        out.writeIndex(ABSENT);
        out.writeIndex(ABSENT);
        out.writeBoolean(isClock);
    }

    static void write(String symbol, Ticks ticks, Encoder out) throws IOException {
        out.writeString(symbol);
        out.writeLong(ticks.timeMicros(0));
        if (ticks.size() == 1) {
            out.writeIndex(PRESENT);
            out.writeDouble(ticks.price(0));
            out.writeIndex(ABSENT);
        } else {
            out.writeIndex(ABSENT);
            out.writeIndex(PRESENT);
            writeBatch(ticks, out);
        }
        out.writeBoolean(false);
    }

    private static void writeBatch(Ticks ticks, Encoder out) throws IOException {
        out.writeArrayStart();
        out.setItemCount(ticks.size());
        for (int i = 0; i < ticks.size(); i++) {
            out.startItem();
            out.writeLong(ticks.timeMicros(i) - ticks.timeMicros(Math.max(i - 1, 0)));
        }
        out.writeArrayEnd();
        out.writeArrayStart();
        out.setItemCount(ticks.size());
        for (int i = 0; i < ticks.size(); i++) {
            out.startItem();
            out.writeDouble(ticks.price(i));
        }
        out.writeArrayEnd();
    }

    /** Also reads the schemas of earlier releases, whose values end after the clock or after the quote. */
    static SymbolInput read(BinaryDecoder in) throws IOException {
        String symbol = in.readString();
        long timeMicros = in.readLong();
        Incoming input = isPresent(in) ? Ticks.of(timeMicros, in.readDouble()) : null;
        input = isPresent(in) ? only(input, readBatch(timeMicros, in)) : input;
        input = in.readBoolean() ? only(input, new Clock(timeMicros)) : input;
        Long historyId = null;
        if (!in.isEnd()) {
            try {
                input = isPresent(in) ? only(input, readAction(in)) : input;
                historyId = isPresent(in) ? in.readLong() : null;
                input = isPresent(in) ? only(input, QuoteWire.read(timeMicros, in)) : input;
            } catch (IllegalArgumentException e) {
                throw BadRecordException.undecodable(
                        "In this action or quote, " + e.getMessage() + ". Correct it and send it again.");
            }
        }
        boolean isConfirmed = !in.isEnd() && in.readBoolean();
        if (!in.isEnd() && isPresent(in)) {
            input = only(input, readFill(symbol, timeMicros, in));
            // A load of history is thrown away at its end, and a trade must not go with it.
            historyId = null;
            isConfirmed = false;
        }
        if (!in.isEnd() && isPresent(in)) {
            // This is checked before any quote is, because a batch with a bad quote is split and not rejected.
            if (input != null || isConfirmed) {
                throw notOneInput();
            }
            input = QuoteWire.readBatch(timeMicros, in);
        }
        if (input == null) {
            throw notOneInput();
        }
        if (isConfirmed) {
            if (!(input instanceof Ticks ticks && ticks.size() == 1)) {
                throw BadRecordException.undecodable("Only a single price can be confirmed.");
            }
            input = Ticks.confirmed(ticks.timeMicros(0), ticks.price(0));
        }
        return new SymbolInput(symbol, input, historyId);
    }

    /** Returns the input, unless the record has already given another. */
    private static Incoming only(@Nullable Incoming earlier, Incoming input) {
        if (earlier != null) {
            throw notOneInput();
        }
        return input;
    }

    private static BadRecordException notOneInput() {
        return BadRecordException.undecodable(
                "A tick record needs exactly one of price, batch, clock, instrumentAction, optionQuote, tradeFill and optionQuotes.");
    }

    private static Fill readFill(String symbol, long timeMicros, BinaryDecoder in) throws IOException {
        String id = in.readString();
        String contractId = isPresent(in) ? in.readString() : null;
        try {
            return new Fill(id, contractId, timeMicros, in.readDouble(), in.readDouble(), in.readDouble());
        } catch (IllegalArgumentException e) {
            throw BadRecordException.invalidFill(symbol, id, e.getMessage());
        }
    }

    private static Input readAction(BinaryDecoder in) throws IOException {
        int type = in.readEnum();
        long atMicros = in.readLong();
        double value = in.readDouble();
        if (type < RESET || type > ACTIONS.size()) {
            throw new IOException("an action has an unknown type");
        }
        return type == RESET ? new Reset(atMicros) : new InstrumentAction(ACTIONS.get(type - 1), atMicros, value);
    }

    /** An array comes in blocks, nearly always one. */
    private static Ticks readBatch(long startMicros, BinaryDecoder in) throws IOException {
        long[] timesMicros = {};
        long timeMicros = startMicros;
        int size = 0;
        for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
            if (block > in.remainingBytes()) {
                throw new IOException("an array is longer than the value");
            }
            if (size + block > timesMicros.length) {
                timesMicros = Arrays.copyOf(timesMicros, 2 * size + (int) block);
            }
            for (long i = 0; i < block; i++) {
                timeMicros += in.readLong();
                timesMicros[size++] = timeMicros;
            }
        }
        double[] prices = new double[timesMicros.length];
        int priced = 0;
        for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
            requireOnePricePerStep(priced + block <= size);
            for (long i = 0; i < block; i++) {
                prices[priced++] = in.readDouble();
            }
        }
        requireOnePricePerStep(priced == size && size > 0);
        return Ticks.wrap(timesMicros, prices).slice(0, size);
    }

    private static void requireOnePricePerStep(boolean holds) {
        if (!holds) {
            throw BadRecordException.undecodable("A batch needs at least one tick, and as many prices as steps.");
        }
    }

    static boolean isPresent(BinaryDecoder in) throws IOException {
        int branch = in.readIndex();
        if (branch != ABSENT && branch != PRESENT) {
            throw new IOException("an optional field has the branch " + branch);
        }
        return branch == PRESENT;
    }
}
