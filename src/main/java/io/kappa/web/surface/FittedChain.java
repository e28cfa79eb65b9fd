package io.kappa.web.surface;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Surface;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An underlying's surface, and the contracts that were priced on it, in order of expiry, strike and type. */
public record FittedChain(Surface surface, Collection<BookEntry> book) {
    static final double DAYS_PER_YEAR = 365;

    public FittedChain {
        book = book.stream()
                .sorted(Comparator.comparing(BookEntry::expiry)
                        .thenComparingDouble(BookEntry::strike)
                        .thenComparing(BookEntry::type)
                        .thenComparing(BookEntry::contractId))
                .toList();
    }

    /** The volatility behind an entry's price, as a broker's screen gives it: annual, over calendar time. */
    public static @Nullable Double volatility(BookEntry entry) {
        Instant time = entry.time();
        Double sigma = entry.sigmaPerSqrtSecond();
        Double tau = entry.tauSeconds();
        Double tradingSeconds = entry.tradingSecondsToExpiry();
        Double nights = entry.overnightVarianceToExpiry();
        if (time == null
                || sigma == null
                || tau == null
                || tradingSeconds == null
                || nights == null
                || !time.isBefore(entry.expiry())) {
            return null;
        }
        double variance = new ModelParameters(sigma, tau).returnVariance(tradingSeconds) + nights;
        return Math.sqrt(variance * DAYS_PER_YEAR / daysBetween(time, entry.expiry()));
    }

    /** Calendar days, with their fraction. */
    double daysTo(Surface.Slice slice) {
        return daysBetween(surface.time(), slice.expiry());
    }

    private static double daysBetween(Instant from, Instant to) {
        return Duration.between(from, to).toMillis()
                / (double) Duration.ofDays(1).toMillis();
    }
}
