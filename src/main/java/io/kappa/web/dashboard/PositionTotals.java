package io.kappa.web.dashboard;

import io.kappa.pipeline.BookEntry;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The sums of quantity times multiplier times price and Greeks, over the {@code contracts} whose quantity is not 0. */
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

    static PositionTotals of(List<ChainRow> chain, ToDoubleFunction<ChainRow> quantity) {
        List<ChainRow> held =
                chain.stream().filter(row -> quantity.applyAsDouble(row) != 0).toList();
        ToDoubleFunction<Function<BookEntry, @Nullable Double>> sum = perUnit -> held.stream()
                .mapToDouble(row -> quantity.applyAsDouble(row)
                        * row.entry().multiplier()
                        * Objects.requireNonNull(perUnit.apply(row.entry())))
                .sum();
        return new PositionTotals(
                held.size(),
                sum.applyAsDouble(BookEntry::price),
                sum.applyAsDouble(BookEntry::blackScholesPrice),
                sum.applyAsDouble(BookEntry::delta),
                sum.applyAsDouble(BookEntry::gamma),
                sum.applyAsDouble(BookEntry::vegaPerPoint),
                sum.applyAsDouble(BookEntry::thetaPerDay),
                sum.applyAsDouble(BookEntry::rhoPerPoint),
                sum.applyAsDouble(BookEntry::alphaPerSecond),
                held.stream().anyMatch(row -> row.entry().provisional()));
    }
}
