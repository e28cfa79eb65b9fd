package io.kappa.pipeline.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.calendar.Micros;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Writes and reads the values that {@link ByteBuffer} has no methods for: flags, text, optional times and arrays. */
public final class StateBytes {
    private static final long NO_TIME = Long.MIN_VALUE;

    private StateBytes() {}

    public static ByteBuffer putFlag(ByteBuffer out, boolean flag) {
        return out.put((byte) (flag ? 1 : 0));
    }

    public static boolean flag(ByteBuffer in) {
        return in.get() != 0;
    }

    public static void putText(ByteBuffer out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.putInt(bytes.length).put(bytes);
    }

    public static String text(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }

    public static void putTime(ByteBuffer out, @Nullable Instant time) {
        out.putLong(time == null ? NO_TIME : Micros.of(time));
    }

    public static @Nullable Instant time(ByteBuffer in) {
        long micros = in.getLong();
        return micros == NO_TIME ? null : Micros.toInstant(micros);
    }

    public static void put(ByteBuffer out, double[] values) {
        out.asDoubleBuffer().put(values);
        out.position(out.position() + values.length * Double.BYTES);
    }

    public static void put(ByteBuffer out, int[] values) {
        out.asIntBuffer().put(values);
        out.position(out.position() + values.length * Integer.BYTES);
    }

    public static void fill(double[] values, ByteBuffer in) {
        for (int i = 0; i < values.length; i++) {
            values[i] = in.getDouble();
        }
    }

    public static void fill(int[] values, ByteBuffer in) {
        for (int i = 0; i < values.length; i++) {
            values[i] = in.getInt();
        }
    }
}
