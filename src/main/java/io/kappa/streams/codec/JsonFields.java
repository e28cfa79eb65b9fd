package io.kappa.streams.codec;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.kappa.calendar.Micros;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The fields of a JSON object, by type. A missing or mistyped one throws an {@link IllegalArgumentException}. */
record JsonFields(JsonNode object) {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            // Python writes NaN; it should be rejected as a price, not as broken JSON.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private static final Pattern EPOCH_TEXT = Pattern.compile("\\d{10,19}(\\.\\d{1,9})?");

    /** Whether the value starts as a JSON object does, which neither Avro framing can. */
    static boolean looksLikeJson(byte[] value) {
        boolean hasByteOrderMark = value.length > 3 && value[0] == (byte) 0xEF;
        int first = hasByteOrderMark ? 3 : 0;
        while (first < value.length && Character.isWhitespace(value[first])) {
            first++;
        }
        return first < value.length && value[first] == '{';
    }

    static JsonFields parse(byte[] value) {
        try {
            return new JsonFields(MAPPER.readTree(value));
        } catch (IOException e) {
            String cause = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            throw BadRecordException.undecodable("The value is not one whole JSON object: " + cause);
        }
    }

    boolean has(String name) {
        return object.hasNonNull(name);
    }

    String text(String name) {
        JsonNode value = required(name);
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw mistyped(name, value, "text");
        }
        return value.asText();
    }

    /** Text is allowed, because exchanges' feeds often quote their numbers. */
    double number(String name) {
        return toNumber(name, required(name));
    }

    boolean flag(String name) {
        if (has(name) && !object.get(name).isBoolean()) {
            throw mistyped(name, object.get(name), "true or false");
        }
        return object.path(name).asBoolean();
    }

    Instant time(String name) {
        JsonNode value = required(name);
        try {
            Instant time = value.isNumber()
                            || EPOCH_TEXT.matcher(value.asText()).matches()
                    ? fromEpoch(new BigDecimal(value.asText()))
                    : OffsetDateTime.parse(value.asText().replace(' ', 'T')).toInstant();
            return Micros.toInstant(Micros.of(time));
        } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
            throw mistyped(name, value, "an epoch number, or a time with an offset such as 2026-03-02T14:30:00Z");
        }
    }

    JsonFields object(String name) {
        return new JsonFields(required(name));
    }

    List<JsonFields> objects(String name) {
        return list(name, JsonFields::new);
    }

    List<Double> numbers(String name) {
        return list(name, item -> toNumber(name, item));
    }

    List<Long> wholeNumbers(String name) {
        return list(name, item -> toWholeNumber(name, item));
    }

    long wholeNumber(String name) {
        return toWholeNumber(name, required(name));
    }

    private static long toWholeNumber(String name, JsonNode value) {
        if (!value.canConvertToExactIntegral() || !value.canConvertToLong()) {
            throw mistyped(name, value, "a whole number");
        }
        return value.longValue();
    }

    private <T> List<T> list(String name, Function<JsonNode, T> convert) {
        JsonNode array = required(name);
        if (!array.isArray()) {
            throw mistyped(name, array, "an array");
        }
        List<T> items = new ArrayList<>(array.size());
        array.forEach(item -> items.add(convert.apply(item)));
        return items;
    }

    private JsonNode required(String name) {
        if (!has(name)) {
            throw new IllegalArgumentException(name + " is missing");
        }
        return object.get(name);
    }

    private static double toNumber(String name, JsonNode value) {
        try {
            return value.isNumber() ? value.doubleValue() : new BigDecimal(value.asText()).doubleValue();
        } catch (NumberFormatException e) {
            throw mistyped(name, value, "a number");
        }
    }

    /** From 1973 on, a time's size shows whether it counts seconds, milliseconds, microseconds or nanoseconds. */
    private static Instant fromEpoch(BigDecimal count) {
        double size = Math.abs(count.doubleValue());
        int digitsToMicros = size < 1e11 ? 6 : size < 1e14 ? 3 : size < 1e17 ? 0 : -3;
        return Micros.toInstant(
                count.scaleByPowerOfTen(digitsToMicros).toBigInteger().longValueExact());
    }

    private static IllegalArgumentException mistyped(String name, JsonNode value, String expected) {
        return new IllegalArgumentException(name + " must be " + expected + ", was " + value);
    }
}
