package io.kappa.streams.codec;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Encoder;

/**
 * Writes and reads {@code schemas/ticks.avsc} field by field. The generated class would box every number of a batch,
 * which costs more than all that the stages do with it.
 */
final class TickWire {
    // The branches of an optional field.
    private static final int ABSENT = 0;
    private static final int PRESENT = 1;

    private static final int RESET = 0;

    private TickWire() {}

    /** In today's schema. The other two methods write only the fields that release 1.0.0 had. */
    static void write(SymbolInput record, Encoder out) throws IOException {
        if (record.input() instanceof Reset reset) {
            out.writeString(record.symbol());
            out.writeLong(reset.toMicros());
            out.writeIndex(ABSENT);
            out.writeIndex(ABSENT);
            out.writeBoolean(false);
            out.writeIndex(PRESENT);
            out.writeEnum(RESET);
            out.writeLong(reset.toMicros());
        } else {
            if (record.input() instanceof Clock clock) {
                write(record.symbol(), clock, out);
            } else if (record.input() instanceof Ticks ticks) {
                write(record.symbol(), ticks, out);
            } else {
                throw new IllegalArgumentException("the ticks topic takes no " + record.input());
            }
            out.writeIndex(ABSENT);
        }
        out.writeIndex(record.historyId() == null ? ABSENT : PRESENT);
        if (record.historyId() != null) {
            out.writeLong(record.historyId());
        }
    }

    static void write(String symbol, Clock clock, Encoder out) throws IOException {
        out.writeString(symbol);
        out.writeLong(clock.timeMicros());
        out.writeIndex(ABSENT);
        out.writeIndex(ABSENT);
        out.writeBoolean(true);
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

    /** Also reads the schema of release 1.0.0, whose values end after the clock. */
    static SymbolInput read(BinaryDecoder in) throws IOException {
        String symbol = in.readString();
        long timeMicros = in.readLong();
        Input tick = isPresent(in) ? Ticks.of(timeMicros, in.readDouble()) : null;
        Input batch = isPresent(in) ? readBatch(timeMicros, in) : null;
        boolean isClock = in.readBoolean();
        boolean isReleased = in.isEnd();
        Input action = !isReleased && isPresent(in) ? readAction(in) : null;
        Long historyId = !isReleased && isPresent(in) ? in.readLong() : null;
        if ((tick != null ? 1 : 0) + (batch != null ? 1 : 0) + (isClock ? 1 : 0) + (action != null ? 1 : 0) != 1) {
            throw BadRecordException.undecodable(
                    "A tick record needs exactly one of price, batch, clock and instrumentAction.");
        }
        return new SymbolInput(
                symbol,
                tick != null ? tick : batch != null ? batch : action != null ? action : new Clock(timeMicros),
                historyId);
    }

    private static Input readAction(BinaryDecoder in) throws IOException {
        if (in.readEnum() != RESET) {
            throw new IOException("an action has an unknown type");
        }
        return new Reset(in.readLong());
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

    private static boolean isPresent(BinaryDecoder in) throws IOException {
        int branch = in.readIndex();
        if (branch != ABSENT && branch != PRESENT) {
            throw new IOException("an optional field has the branch " + branch);
        }
        return branch == PRESENT;
    }
}
