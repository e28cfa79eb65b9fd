package io.kappa.connect;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.lang3.StringUtils;

/** The keys that a source was given. A server may echo them, so all that it says passes through here before it is shown or kept. */
public final class Secrets {
    public static final String HIDDEN = "[hidden]";
    private static final int MAX_SHOWN_CHARS = 200;

    /** The longest first, since one may be a part of another. */
    private final Set<String> spellings =
            new TreeSet<>(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    /** Returns the secret. Call it before the source is read. */
    public String add(String secret) {
        if (!secret.isBlank()) {
            String inJson = inJson(secret);
            spellings.addAll(List.of(secret, inJson, inJson.replace("/", "\\/"), inUrl(secret)));
        }
        return secret;
    }

    /** As it is written between a JSON string's quotes. */
    public static String inJson(String text) {
        return new String(JsonStringEncoder.getInstance().quoteAsString(text));
    }

    public static String inUrl(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    public String hide(String text) {
        String hidden = text;
        for (String spelling : spellings) {
            hidden = hidden.replace(spelling, HIDDEN);
        }
        return hidden;
    }

    /** Leaves all other bytes as they are, whether they are text or not. */
    public byte[] hide(byte[] bytes) {
        String hidden = new String(bytes, StandardCharsets.ISO_8859_1);
        for (String spelling : spellings) {
            hidden = hidden.replace(
                    new String(spelling.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1), HIDDEN);
        }
        return hidden.getBytes(StandardCharsets.ISO_8859_1);
    }

    /** A server's words, fit for a terminal. They are cut only after hiding, which half a key would escape. */
    public String show(String text) {
        return StringUtils.abbreviate(hide(text), MAX_SHOWN_CHARS).replaceAll("\\p{Cc}", " ");
    }
}
