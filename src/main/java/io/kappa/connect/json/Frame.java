package io.kappa.connect.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** What arrived in one piece: a WebSocket's message or a topic's record. It may hold several JSON messages. */
public final class Frame {
    /** Confluent's framing puts a zero and a schema's id before the JSON. */
    private static final int REGISTRY_HEADER_BYTES = 5;

    /** A String or a byte[], as it came, since converting either would cost a good part of parsing it. */
    private final Object content;

    final long arrivalMicros;
    final @Nullable Place place;

    /** Where a record lies on its topic. */
    public record Place(
            int partition, long offset, @Nullable String key) {}

    private Frame(Object content, long arrivalMicros, @Nullable Place place) {
        this.content = content;
        this.arrivalMicros = arrivalMicros;
        this.place = place;
    }

    public static Frame of(String text, long arrivalMicros) {
        return new Frame(text, arrivalMicros, null);
    }

    public static Frame of(byte[] bytes, long arrivalMicros, @Nullable Place place) {
        return new Frame(bytes, arrivalMicros, place);
    }

    JsonParser parser(JsonFactory factory) throws IOException {
        if (content instanceof byte[] bytes) {
            int start =
                    place != null && bytes.length > REGISTRY_HEADER_BYTES && bytes[0] == 0 ? REGISTRY_HEADER_BYTES : 0;
            return factory.createParser(bytes, start, bytes.length - start);
        }
        return factory.createParser((String) content);
    }

    byte[] bytes() {
        return content instanceof byte[] bytes ? bytes : ((String) content).getBytes(StandardCharsets.UTF_8);
    }
}
