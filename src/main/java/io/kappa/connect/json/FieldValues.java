package io.kappa.connect.json;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.calendar.Micros;
import io.kappa.connect.Secrets;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.time.NumericTime;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimeFormat;
import io.kappa.tickfile.time.TimeText;
import io.kappa.tickfile.time.WallClock;
import java.time.ZoneOffset;
import org.apache.commons.lang3.math.NumberUtils;

/** Reads a message's names, times and numbers, in whichever way it writes them. Not thread-safe. */
final class FieldValues {
    private final TimeText timeText = new TimeText(null);
    private final WallClock clock = new WallClock(null, ZoneOffset.UTC, false);
    private final Stamp stamp = new Stamp();
    private final Secrets secrets;

    /** A value that cannot be used. The message is a whole sentence with the cause. */
    static final class BadValue extends RuntimeException {
        final RejectReason reason;

        BadValue(RejectReason reason, String message) {
            super(message, null, false, false);
            this.reason = reason;
        }
    }

    FieldValues(Secrets secrets) {
        this.secrets = secrets;
    }

    /** A symbol or a contract's id. */
    String name(JsonNode message, JsonPointer field, String role) {
        JsonNode value = message.at(field);
        if ((value.isTextual() || value.isIntegralNumber()) && isName(value.asText())) {
            return value.asText();
        }
        throw bad(
                RejectReason.INVALID_SYMBOL,
                role,
                field,
                value,
                "a name of 1 to " + Checks.MAX_NAME_LENGTH + " characters");
    }

    static boolean isName(String text) {
        try {
            Checks.requireName("name", text);
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** A time that states no zone is in UTC. */
    long timeMicros(JsonNode message, JsonPointer field) {
        JsonNode value = message.at(field);
        char[] text = (value.isDouble() && Double.isFinite(value.doubleValue())
                        ? value.decimalValue().toPlainString()
                        : value.asText())
                .toCharArray();
        boolean looksIso = text.length > 4 && text[4] == '-';
        if ((!looksIso && parse(NumericTime.EPOCH, text)) || (value.isTextual() && parse(timeText, text))) {
            try {
                long timeMicros = clock.toMicros(stamp);
                if (Micros.isInRange(timeMicros)) {
                    return timeMicros;
                }
            } catch (IllegalArgumentException e) {
                // Its zone has no such time, which the reject below covers.
            }
        }
        throw bad(RejectReason.INVALID_TIME, "time", field, value, "an ISO 8601 time or an epoch time");
    }

    private boolean parse(TimeFormat format, char[] text) {
        stamp.clear();
        return format.parse(text, 0, text.length, stamp) && stamp.hasDate() && stamp.hasClock();
    }

    double price(JsonNode message, JsonPointer field) {
        JsonNode value = message.at(field);
        double price = number(value);
        if (price >= Checks.MIN_PRICE && price <= Checks.MAX_PRICE) {
            return price;
        }
        throw bad(RejectReason.INVALID_PRICE, "price", field, value, "a positive number");
    }

    /** A bid or an ask. It is 0 where that side is empty. */
    double side(JsonNode message, JsonPointer field, String role) {
        JsonNode value = message.at(field);
        double price = isEmpty(value) ? 0 : number(value);
        if (price >= 0 && price <= Checks.MAX_PRICE) {
            return price;
        }
        throw bad(RejectReason.INVALID_PRICE, role, field, value, "a number of 0 or more");
    }

    long sequence(JsonNode message, JsonPointer field) {
        JsonNode value = message.at(field);
        long number = value.isIntegralNumber() && value.canConvertToLong()
                ? value.longValue()
                : NumberUtils.toLong(value.textValue(), -1);
        if (number >= 0) {
            return number;
        }
        throw bad(RejectReason.UNDECODABLE, "sequence", field, value, "a whole number");
    }

    static boolean isEmpty(JsonNode value) {
        return value.isMissingNode() || value.isNull() || "".equals(value.textValue());
    }

    private static double number(JsonNode value) {
        if (value.isNumber()) {
            return value.doubleValue();
        }
        return value.isTextual() ? DecimalMark.POINT.parse(value.textValue()) : Double.NaN;
    }

    private BadValue bad(RejectReason reason, String role, JsonPointer field, JsonNode value, String expected) {
        return new BadValue(
                reason,
                value.isMissingNode()
                        ? "The message has no " + role + " at " + field + "."
                        : "The " + role + " at " + field + " is " + secrets.show(value.toString()) + ", and not "
                                + expected + ".");
    }
}
