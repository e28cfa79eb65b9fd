package io.kappa.tickfile.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.KappaException;
import io.kappa.text.Decoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes spell its text.
 *
 * @param assumed whether nothing in the file speaks for this legacy code page over another
 * @param start the first characters of the text
 */
public record Encoding(Charset charset, boolean assumed, String start) {

    private static final int HEAD_BYTES = 1 << 16;
    private static final double MAX_CONTROL_SHARE = 0.03;

    /** A code page leaves no mark, but a header that reads as "date" or "time" in it gives it away. */
    private record CodePage(String name, List<String> tellingWords) {}

    private static final List<CodePage> CODE_PAGES = List.of(
            new CodePage("GB18030", List.of("时间", "日期")),
            new CodePage("Big5", List.of("時間", "日期")),
            new CodePage("windows-31j", List.of("日付", "時刻", "日時")),
            new CodePage("x-windows-949", List.of("시간", "일자")),
            new CodePage("windows-1251", List.of("дата", "время")));

    /**
     * Finds the encoding, unless the user stated it.
     *
     * @throws KappaException if the file is not text
     */
    public static Encoding of(Source source, @Nullable Charset stated) throws IOException {
        byte[] head = source.head(HEAD_BYTES);
        if (stated == null && isPlainAscii(head)) {
            return new Encoding(UTF_8, false, new String(head, UTF_8));
        }
        Charset charset = stated != null ? stated : Decoding.wideForm(head).orElseGet(() -> narrowForm(head));
        String text = new String(head, charset);
        long controls = text.chars().filter(Encoding::isBinary).count();
        if (controls > 2 + MAX_CONTROL_SHARE * text.length()) {
            throw new KappaException(source.name() + ":1: this is binary data, not text. Export it as CSV or,"
                    + " if it is text, name its encoding with --encoding.");
        }
        return new Encoding(charset, stated == null && charset.equals(Decoding.WESTERN), text);
    }

    /** For a file's summary. Empty for UTF-8, which goes without saying. */
    public String remark() {
        return charset.equals(UTF_8) ? "" : " in " + charset + (assumed ? " (assumed; --encoding names another)" : "");
    }

    public Reader decode(InputStream bytes) {
        return Decoding.reader(bytes, charset);
    }

    /** As most files are. Telling the other forms apart takes longer than reading a small file does. */
    private static boolean isPlainAscii(byte[] head) {
        for (byte code : head) {
            if (code < ' ' && code != '\n' && code != '\r' && code != '\t') {
                return false;
            }
        }
        return head.length > 0;
    }

    private static Charset narrowForm(byte[] head) {
        if (!UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
                .isError()) {
            return UTF_8;
        }
        return CODE_PAGES.stream()
                .filter(page -> Charset.isSupported(page.name()))
                .flatMap(page -> ifTelling(page, head))
                .findFirst()
                .orElse(isMostlyUtf8(head) ? UTF_8 : Decoding.WESTERN);
    }

    /** Legacy text is hardly ever valid UTF-8 by chance, so a few stray bytes among valid letters do not count. */
    private static boolean isMostlyUtf8(byte[] head) {
        String text = new String(head, UTF_8);
        long broken = text.chars().filter(c -> c == 0xFFFD).count();
        return text.startsWith("\uFEFF") || text.chars().filter(c -> c >= 0x80).count() > 3 * broken;
    }

    private static Stream<Charset> ifTelling(CodePage page, byte[] head) {
        Charset charset = Charset.forName(page.name());
        String text = new String(head, charset).toLowerCase(Locale.ROOT);
        return page.tellingWords().stream().anyMatch(text::contains) ? Stream.of(charset) : Stream.empty();
    }

    private static boolean isBinary(int c) {
        return c < ' ' && !Character.isWhitespace(c);
    }
}
