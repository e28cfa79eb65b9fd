package io.kappa.web.dashboard;

import io.kappa.pipeline.BookEntry;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The sums of position times multiplier times value and Greeks, over the {@code contracts} that are held. Hedges are not counted. */
record PositionTotals(
        int contracts,
        double value,
        double blackScholesValue,
        double delta,
        double gamma,
        double vegaPerPoint,
        double thetaPerDay,
        double rhoPerPoint,
        double alphaPerSecond,
        boolean provisional) {

    static PositionTotals of(List<BookEntry> chain) {
        List<BookEntry> held =
                chain.stream().filter(price -> price.position() != 0).toList();
        return new PositionTotals(
                held.size(),
                sum(held, BookEntry::price),
                sum(held, BookEntry::blackScholesPrice),
                sum(held, BookEntry::delta),
                sum(held, BookEntry::gamma),
                sum(held, BookEntry::vegaPerPoint),
                sum(held, BookEntry::thetaPerDay),
                sum(held, BookEntry::rhoPerPoint),
                sum(held, BookEntry::alphaPerSecond),
                held.stream().anyMatch(BookEntry::provisional));
    }

    private static double sum(List<BookEntry> held, Function<BookEntry, @Nullable Double> perOption) {
        return held.stream()
                .mapToDouble(
                        price -> price.position() * price.multiplier() * Objects.requireNonNull(perOption.apply(price)))
                .sum();
    }
}
