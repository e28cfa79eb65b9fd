package io.kappa.streams;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Playback;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** What a publisher can learn from the topics about a running pipeline. */
public record PipelineSurvey(Cluster cluster, Topics topics) {
    /** Enough of each partition's calibrations to hold the latest of every symbol that ticks. */
    private static final int RECENT_CALIBRATIONS = 20_000;

    /** A feed's clock and the broker's differ by less than this. */
    private static final Duration CLOCK_LEEWAY = Duration.ofMinutes(10);

    /** For each underlying, the ids that its contracts topic names. */
    public Map<String, Set<String>> contractIds() {
        RecordCodec codec = cluster.codec();
        Map<String, Set<String>> ids = new HashMap<>();
        read(Topic.CONTRACTS, reader -> {}, value -> {
            ContractChange change = codec.decodeContract(value);
            ids.computeIfAbsent(change.underlying(), unused -> new HashSet<>()).add(change.id());
        });
        return ids;
    }

    /** The time of the last tick that each symbol's latest calibration had. */
    public Map<String, Instant> timesReached() {
        RecordCodec codec = cluster.codec();
        Map<String, Instant> times = new HashMap<>();
        read(Topic.CALIBRATIONS, reader -> reader.startBeforeEnd(RECENT_CALIBRATIONS, false), value -> {
            if (codec.decodeOutput(Topic.CALIBRATIONS, value) instanceof Calibration fit && fit.spotTime() != null) {
                times.put(fit.symbol(), fit.spotTime());
            }
        });
        return times;
    }

    /** Plays the live ticks on the topic that are later than each symbol's given time. */
    public void playTicksAfter(Map<String, Long> lastMicros, Playback playback) {
        RecordCodec codec = cluster.codec();
        Instant earliest = Micros.toInstant(Collections.min(lastMicros.values()));
        // A simulation that runs ahead of the clock may have been sent at any time.
        Instant from = Collections.max(lastMicros.values()) > Micros.of(Instant.now())
                ? Instant.EPOCH
                : earliest.minus(CLOCK_LEEWAY);
        read(Topic.TICKS, reader -> reader.startAt(from), value -> {
            SymbolInput record = codec.decodeTicks(value);
            Long afterMicros = lastMicros.get(record.symbol());
            if (afterMicros != null && record.historyId() == null && record.input() instanceof Ticks ticks) {
                for (int i = 0; i < ticks.size(); i++) {
                    if (ticks.timeMicros(i) > afterMicros
                            && Micros.isInRange(ticks.timeMicros(i))
                            && ticks.price(i) > 0) {
                        playback.tick(record.symbol(), ticks.timeMicros(i), ticks.price(i));
                    }
                }
            }
        });
    }

    private void read(Topic topic, Consumer<TopicReader> start, Consumer<byte[]> values) {
        try (TopicReader reader = new TopicReader(cluster, topics, List.of(topic))) {
            start.accept(reader);
            reader.readToEnd((unused, place, value) -> {
                try {
                    values.accept(value);
                } catch (BadRecordException e) {
                    // The pipeline has rejected it, so it does not count.
                }
            });
        }
    }
}
