package io.kappa.web.summary;

import io.kappa.pipeline.Reject;
import io.kappa.text.Numbers;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts rejects by reason and keeps the latest of each, so that a flood of one kind hides no other. Not thread-safe. */
public final class RejectLog {
    private static final int LATEST_PER_REASON = 20;
    private static final int MAX_REASONS = 50;
    private static final int MAX_TEXT_LENGTH = 500;

    private final Map<String, Long> counts = new TreeMap<>();
    private final Map<String, Deque<Entry>> latest = new TreeMap<>();
    private final Map<String, Reject> first = new TreeMap<>();
    private long total;

    /** A reject without its raw bytes, and with its text cut short. */
    public record Entry(
            String reason,
            String detail,
            @Nullable String symbol,
            @Nullable Instant time,
            @Nullable String source,
            @Nullable Integer partition,
            @Nullable Long offset) {}

    /** The rejects so far. {@code latest} is by reason, then newest first. */
    public record Summary(long total, Map<String, Long> byReason, List<Entry> latest) {}

    public void add(Reject reject) {
        String given = shortened(reject.reason());
        String reason = counts.size() < MAX_REASONS || counts.containsKey(given) ? given : "OTHER";
        total++;
        first.putIfAbsent(reason, reject);
        counts.merge(reason, 1L, Long::sum);
        Deque<Entry> entries = latest.computeIfAbsent(reason, unused -> new ArrayDeque<>());
        entries.addFirst(new Entry(
                given,
                shortened(reject.detail()),
                reject.symbol() == null ? null : shortened(reject.symbol()),
                reject.time(),
                reject.source() == null ? null : shortened(reject.source()),
                reject.partition(),
                reject.offset()));
        if (entries.size() > LATEST_PER_REASON) {
            entries.removeLast();
        }
    }

    public long total() {
        return total;
    }

    /** One line for each kind of reject, with its first example. */
    public List<String> lines() {
        return first.values().stream()
                .map(reject -> reject.reason() + ": " + Numbers.count(counts.getOrDefault(reject.reason(), 0L))
                        + " rejected. The first" + (reject.symbol() == null ? "" : ", of " + reject.symbol())
                        + (reject.time() == null ? "" : " at " + reject.time()) + ": " + reject.detail())
                .toList();
    }

    public Summary summary() {
        return new Summary(
                total,
                new TreeMap<>(counts),
                latest.values().stream().flatMap(Deque::stream).toList());
    }

    private static String shortened(String text) {
        return text.length() <= MAX_TEXT_LENGTH ? text : text.substring(0, MAX_TEXT_LENGTH) + "…";
    }
}
