package io.kappa.connect.json;

import io.kappa.connect.Intake;
import java.util.LinkedHashMap;
import java.util.Map;

/** Finds the messages that a source repeats or leaves out. It forgets the oldest, so its memory is bounded. Not thread-safe. */
final class Repeats {
    static final int MOST_REMEMBERED = 100_000;

    private final Map<Id, Boolean> ids = boundedMap();
    private final Map<String, Latest> latestBySeries = boundedMap();

    private record Id(String series, String id) {}

    private static final class Latest {
        long number;
        long timeMicros;
    }

    private static <K, V> Map<K, V> boundedMap() {
        return new LinkedHashMap<>(16, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
                return size() > MOST_REMEMBERED;
            }
        };
    }

    /** A series is a symbol's messages, or a contract's. */
    boolean isRepeatedId(String series, String id) {
        return ids.put(new Id(series, id), true) != null;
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
