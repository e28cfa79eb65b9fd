package io.kappa.streams;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Playback;
import io.kappa.streams.TopicReader.Place;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Reads the topics to find out what a running pipeline already has, such as its contracts and how far each symbol's
 * time has come. Commands use it before they send more input.
 */
public record PipelineSurvey(Cluster cluster, TopicAdmin topics) {
    /** Enough of each partition's calibrations to hold the latest of every symbol that ticks. */
    private static final int RECENT_CALIBRATIONS = 20_000;

    /** A feed's clock and the broker's differ by less than this. */
    private static final Duration CLOCK_LEEWAY = Duration.ofMinutes(10);

    /**
     * False if only workers of an earlier release have run here, which would reject a batch of quotes. A worker shows
     * which schemas it knows by publishing them when it starts.
     */
    public boolean workersReadQuoteBatches() {
        List<String> published = new ArrayList<>();
        read(Topic.SCHEMAS, reader -> {}, (place, value) -> published.add(new String(value, StandardCharsets.UTF_8)));
        return published.isEmpty() || published.stream().anyMatch(RecordCodec::hasQuoteBatches);
    }

    /** For each underlying, the ids that its contracts topic names. */
    public Map<String, Set<String>> contractIds() {
        RecordCodec codec = cluster.codec();
        Map<String, Set<String>> ids = new HashMap<>();
        read(Topic.CONTRACTS, reader -> {}, (place, value) -> {
            ContractChange change = codec.decodeContract(value);
            ids.computeIfAbsent(change.underlying(), unused -> new HashSet<>()).add(change.id());
        });
        return ids;
    }

    /** As {@link #contractIds}, with the live contracts whose records the topic no longer keeps. */
    public Map<String, Set<String>> allContractIds() {
        Map<String, Set<String>> ids = contractIds();
        strikesInBook()
                .forEach((symbol, live) ->
                        ids.computeIfAbsent(symbol, unused -> new HashSet<>()).addAll(live.keySet()));
        return ids;
    }

    /** For each underlying, the strike that each live contract has now, by its id. */
    public Map<String, Map<String, Double>> strikesInBook() {
        RecordCodec codec = cluster.codec();
        Map<String, Map<String, Double>> strikes = new HashMap<>();
        read(Topic.BOOK, reader -> {}, (place, value) -> {
            if (codec.decodeOutput(Topic.BOOK, value) instanceof BookEntry entry) {
                strikes.computeIfAbsent(entry.underlying(), unused -> new HashMap<>())
                        .compute(
                                entry.contractId(),
                                (id, before) -> entry.state() == ContractState.LIVE ? entry.strike() : null);
            }
        });
        return strikes;
    }

    /** For each symbol, the time of the last tick before its latest calibration. */
    public Map<String, Instant> timesReached() {
        RecordCodec codec = cluster.codec();
        Map<String, Instant> times = new HashMap<>();
        read(Topic.CALIBRATIONS, reader -> reader.startBeforeEnd(RECENT_CALIBRATIONS, false), (place, value) -> {
            if (codec.decodeOutput(Topic.CALIBRATIONS, value) instanceof Calibration fit && fit.spotTime() != null) {
                times.put(fit.symbol(), fit.spotTime());
            }
        });
        return times;
    }

    /**
     * Each symbol's past. An action may be declared long before its time, so this reads the whole of the ticks topic.
     */
    public Function<String, SymbolPast> pasts() {
        Map<String, SymbolPast> pasts = new HashMap<>();
        Function<String, SymbolPast> pastOf = symbol -> pasts.computeIfAbsent(symbol, unused -> new SymbolPast());
        RecordCodec codec = cluster.codec();
        read(Topic.CONTRACTS, reader -> {}, (place, value) -> {
            ContractChange change = codec.decodeContract(value);
            pastOf.apply(change.underlying()).add(place, change);
        });
        readLive(reader -> {}, (place, record) -> pastOf.apply(record.symbol()).add(place, record.input()));
        return pastOf;
    }

    /**
     * Plays the live ticks on the topic that are later than each symbol's given time, but for those that a reset took
     * back. The caller declares the actions of {@code pasts}; any that have arrived since are played in their place.
     */
    public void playTicksAfter(Map<String, Long> lastMicros, Function<String, SymbolPast> pasts, Playback playback) {
        Instant earliest = Micros.toInstant(Collections.min(lastMicros.values()));
        // A simulation that runs ahead of the clock may have been sent at any time.
        Instant from = Collections.max(lastMicros.values()) > Micros.of(Instant.now())
                ? Instant.EPOCH
                : earliest.minus(CLOCK_LEEWAY);
        Map<String, Long> playedMicros = new HashMap<>(lastMicros);
        readLive(reader -> reader.startAt(from), (place, record) -> {
            Long afterMicros = lastMicros.get(record.symbol());
            if (afterMicros == null) {
                return;
            }
            SymbolPast past = pasts.apply(record.symbol());
            Incoming input = record.input();
            if (input instanceof Ticks ticks) {
                long latestMicros = past.latestKeptMicros(place);
                for (int i = 0; i < ticks.size(); i++) {
                    long timeMicros = ticks.timeMicros(i);
                    if (timeMicros > afterMicros
                            && timeMicros <= latestMicros
                            && Micros.isInRange(timeMicros)
                            && ticks.price(i) > 0) {
                        playback.tick(record.symbol(), timeMicros, ticks.price(i));
                        playedMicros.put(record.symbol(), timeMicros);
                    }
                }
            } else if ((input instanceof InstrumentAction || input instanceof Reset) && !past.includes(place)) {
                playback.inOrder(record.symbol(), input);
            }
        });
        playedMicros.forEach((symbol, timeMicros) -> {
            // A clock record may have taken the live instrument past an action that the history does not reach. Sending
            // a roll makes the history leave out the next move too, as the live instrument does.
            if (pasts.apply(symbol).hasPassedActionAfter(timeMicros)) {
                playback.inOrder(symbol, new InstrumentAction(InstrumentAction.Type.ROLL, timeMicros + 1, 0));
            }
        });
    }

    /** Reads the ticks topic, without the loads of history on it. */
    private void readLive(Consumer<TopicReader> start, BiConsumer<Place, SymbolInput> records) {
        RecordCodec codec = cluster.codec();
        read(Topic.TICKS, start, (place, value) -> {
            SymbolInput record = codec.decodeTicks(value);
            if (record.historyId() == null) {
                records.accept(place, record);
            }
        });
    }

    private void read(Topic topic, Consumer<TopicReader> start, BiConsumer<Place, byte[]> values) {
        try (TopicReader reader = new TopicReader(cluster, topics, List.of(topic))) {
            start.accept(reader);
            reader.readToEnd((unused, place, value) -> {
                try {
                    values.accept(place, value);
                } catch (BadRecordException e) {
                    // The pipeline has rejected it, so it does not count.
                }
            });
        }
    }
}
