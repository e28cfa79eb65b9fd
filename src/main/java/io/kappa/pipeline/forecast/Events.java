package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Scheduled news, each piece with the variance that it brings to the log price, in the order of time. */
public record Events(List<Event> all) {
    public static final Events NONE = new Events(List.of());

    /** The greatest share of a quoted variance that is put down to events, however large they are declared. */
    private static final double MOST_SHARE = 0.95;

    /** {@code basis} says where its size comes from, in words that follow "from". It is null if the user gave the size. */
    public record Event(
            long atMicros, double variance, @Nullable String basis) {}

    public boolean isEmpty() {
        return all.isEmpty();
    }

    /** Of those that a price of the first time does not show yet, and an expiry at the second will. */
    public double variance(long afterMicros, long throughMicros) {
        double sum = 0;
        for (int i = 0; i < all.size() && all.get(i).atMicros() <= throughMicros; i++) {
            sum += all.get(i).atMicros() > afterMicros ? all.get(i).variance() : 0;
        }
        return sum;
    }

    /** How much of a variance that the market gives for the same stretch is theirs. */
    public double shareOf(double marketVariance, long afterMicros, long throughMicros) {
        double variance = variance(afterMicros, throughMicros);
        return variance == 0 ? 0 : Math.min(MOST_SHARE, variance / marketVariance);
    }

    /** The time of the last one up to this time, or the least of all times. */
    public long lastMicrosBy(long timeMicros) {
        long last = Long.MIN_VALUE;
        for (int i = 0; i < all.size() && all.get(i).atMicros() <= timeMicros; i++) {
            last = all.get(i).atMicros();
        }
        return last;
    }

    public Optional<Event> firstAfter(long timeMicros) {
        return all.isEmpty()
                ? Optional.empty()
                : all.stream().filter(event -> event.atMicros() > timeMicros).findFirst();
    }

    /** Says how the next one was sized, if kappa had to do that. */
    public Optional<String> warning(long spotMicros) {
        return firstAfter(spotMicros)
                .filter(event -> event.basis() != null)
                .map(event -> String.format(
                        Locale.ROOT,
                        "The event of %s has no size, so kappa takes a deviation of %.1f%% from %s.",
                        Micros.toInstant(event.atMicros()).truncatedTo(ChronoUnit.SECONDS),
                        100 * Math.sqrt(event.variance()),
                        event.basis()));
    }
}
