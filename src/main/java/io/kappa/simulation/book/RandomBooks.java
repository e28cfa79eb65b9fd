package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Seeded books like a market maker's, drawn from the options that are quoted when a window starts.
 *
 * @param booksPerWindow asking for more leaves the first ones as they were
 * @param sessions the length of a window
 */
public record RandomBooks(int booksPerWindow, int positions, int sessions, int startEverySessions, long seed) {
    public static final int FEWEST_LOTS = 5;
    public static final int MOST_LOTS = 49;
    public static final double LEAST_DELTA = 0.15;
    public static final double MOST_DELTA = 0.6;
    public static final int MOST_DAYS = 110;

    private static final double SHARE_SHORT = 0.75;

    /** Empty if too few options qualify. They must expire after {@code endMicros}. */
    List<List<Contract>> draw(QuotedPrices prices, long endMicros) {
        long latestExpiryMicros = prices.timeMicros() + Micros.of(Duration.ofDays(MOST_DAYS));
        List<Contract> candidates = prices.quotedIds().stream()
                .filter(id -> Math.abs(prices.delta(id)) >= LEAST_DELTA && Math.abs(prices.delta(id)) <= MOST_DELTA)
                .map(prices::terms)
                .filter(terms ->
                        Micros.of(terms.expiry()) > endMicros && Micros.of(terms.expiry()) <= latestExpiryMicros)
                .toList();
        if (candidates.size() < positions) {
            return List.of();
        }
        SplittableRandom ofWindow = new SplittableRandom(new SplittableRandom(seed).nextLong() ^ prices.timeMicros());
        return Stream.generate(() -> drawOne(candidates, ofWindow.split()))
                .limit(booksPerWindow)
                .toList();
    }

    private List<Contract> drawOne(List<Contract> candidates, SplittableRandom random) {
        List<Contract> left = new ArrayList<>(candidates);
        List<Contract> book = new ArrayList<>();
        while (book.size() < positions) {
            int lots = random.nextInt(FEWEST_LOTS, MOST_LOTS + 1);
            book.add(left.remove(random.nextInt(left.size()))
                    .withPosition(random.nextDouble() < SHARE_SHORT ? -lots : lots));
        }
        return book;
    }
}
