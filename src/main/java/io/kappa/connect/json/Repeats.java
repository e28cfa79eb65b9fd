package io.kappa.connect.json;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.connect.Intake;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the messages that a source repeats or leaves out. It forgets the oldest, so its memory is bounded. Not thread-safe. */
final class Repeats {
    private static final int MOST_SERIES = 100_000;

    private final RecentIds ids = new RecentIds();
    private final Map<String, Latest> latestBySeries = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Latest> eldest) {
            return size() > MOST_SERIES;
        }
    };

    private static final class Latest {
        long number;
        long timeMicros;
    }

    /** A series is a symbol's messages, or a contract's. A message that lacks its id's first part is never a repeat. */
    boolean isRepeatedId(String series, JsonNode message, List<JsonPointer> parts) {
        if (parts.isEmpty() || FieldValues.isEmpty(message.at(parts.get(0)))) {
            return false;
        }
        long id = RecentIds.fingerprint(0, series);
        for (JsonPointer part : parts) {
            JsonNode value = message.at(part);
            id = value.isInt() || value.isLong()
                    ? RecentIds.fingerprint(id, value.longValue())
                    : RecentIds.fingerprint(id, value.isTextual() ? value.textValue() : value.toString());
        }
        return !ids.add(id);
    }

    /** Also counts a gap before the number. A lower number at a later time means that the numbering has started afresh. */
    boolean isRepeatedNumber(String series, long number, long timeMicros, Intake intake) {
        Latest latest = latestBySeries.get(series);
        if (latest == null) {
            latest = new Latest();
            latestBySeries.put(series, latest);
        } else if (number == latest.number || (number < latest.number && timeMicros <= latest.timeMicros)) {
            return true;
        } else if (number - latest.number > 1) {
            intake.countGap(number - latest.number - 1);
        }
        latest.number = number;
        latest.timeMicros = timeMicros;
        return false;
    }
}
