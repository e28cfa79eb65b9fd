package io.kappa.tickfile.contracts;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Works out which split each digit of a root stands for. The clearing house gives the options that a split adjusts the
 * lowest digit that is free, and they keep it through later splits.
 */
final class AdjustedRoots {
    /** No listed option lives longer, so an earlier split has adjusted none that is quoted, and its digit is free again. */
    private static final Duration LONGEST_LIFE = Duration.ofDays(39 * 31);

    private final TermChanges changes;
    private final SortedMap<Integer, Integer> firstPeriodByDigit = new TreeMap<>();
    private Instant earliestExpiry = Instant.MAX;
    private int lastPeriod;

    AdjustedRoots(TermChanges changes) {
        this.changes = changes;
    }

    /** Notes an option that has this digit in this period. */
    AdjustedRoots see(int digit, int period, Instant expiry) {
        firstPeriodByDigit.merge(digit, period, Math::min);
        lastPeriod = Math.max(lastPeriod, period);
        earliestExpiry = expiry.isBefore(earliestExpiry) ? expiry : earliestExpiry;
        return this;
    }

    /**
     * For each digit, the period that its split begins. A digit that was in use before every split is left out, since
     * something else gave it, such as a merger.
     *
     * @throws IllegalArgumentException if the digits do not fit the splits
     */
    Map<Integer, Integer> periodsByDigit() {
        List<Integer> splits = changes.rootAdjustments().stream()
                .filter(period -> period <= lastPeriod
                        && changes.start(period).plus(LONGEST_LIFE).isAfter(earliestExpiry))
                .toList();
        List<Integer> digits = firstPeriodByDigit.entrySet().stream()
                .filter(seen -> !splits.isEmpty() && seen.getValue() >= splits.get(0))
                .map(Map.Entry::getKey)
                .toList();
        if (digits.size() == 1 && splits.size() == 1) {
            return Map.of(digits.get(0), splits.get(0));
        }
        List<Integer> freeDigits = IntStream.rangeClosed(1, 9)
                .filter(digit -> digits.contains(digit) || !firstPeriodByDigit.containsKey(digit))
                .boxed()
                .toList();
        Map<Integer, Integer> periods = new TreeMap<>();
        for (int digit : digits) {
            int place = freeDigits.indexOf(digit);
            if (place >= splits.size() || splits.get(place) > firstPeriodByDigit.getOrDefault(digit, 0)) {
                throw new IllegalArgumentException("no declared split accounts for the root that ends in " + digit);
            }
            periods.put(digit, splits.get(place));
        }
        return periods;
    }
}
