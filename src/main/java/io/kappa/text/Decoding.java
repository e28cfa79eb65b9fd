package io.kappa.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** From the bytes of a user's file to its text. */
public final class Decoding {
    /** What text that is not Unicode is taken for. */
    public static final Charset WESTERN = Charset.forName("windows-1252");

    private static final int TELLING_BYTES = 2048;

    private Decoding() {}

    /** UTF-16 or UTF-32, if a file starts with that form's byte-order mark, or reads mostly as ASCII in it. */
    public static Optional<Charset> wideForm(byte[] head) {
        return Stream.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE)
                .filter(form -> startsWithMark(head, form) || isMostlyAscii(head, form))
                .findFirst();
    }

    /** Under UTF-8, stray bytes are read as {@link #WESTERN}, since a file that two editors touched may hold both. */
    public static Reader reader(InputStream bytes, Charset charset) {
        return charset.equals(UTF_8) ? new LenientUtf8Reader(bytes) : new InputStreamReader(bytes, charset);
    }

    private static boolean startsWithMark(byte[] head, Charset form) {
        byte[] mark = "\uFEFF".getBytes(form);
        return Arrays.equals(mark, Arrays.copyOf(head, mark.length));
    }

    private static boolean isMostlyAscii(byte[] head, Charset form) {
        String text = new String(head, 0, Math.min(head.length, TELLING_BYTES), form);
        return 2 * text.chars().filter(c -> c > 0 && c < 0x80).count() > text.length();
    }
}
