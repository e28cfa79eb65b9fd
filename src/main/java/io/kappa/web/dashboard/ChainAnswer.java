package io.kappa.web.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.http.Context;
import io.kappa.pipeline.BookEntry;
import io.kappa.text.Numbers;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A page of one underlying's options. The totals of part of a chain would mislead, so they are null unless it is {@code complete}.
 *
 * @param totals over the positions alone
 * @param heldTotals over the positions and the fills
 * @param matchedValue the sum of {@code heldValue} over the rows that matched, on every page
 */
record ChainAnswer(
        @JsonUnwrapped Listing.Slice<ChainRow> slice,
        boolean complete,
        @Nullable PositionTotals totals,
        int unpriced,
        List<String> warnings,
        @Nullable PositionTotals heldTotals,
        double matchedValue,
        List<ExpiryCount> expiries) {

    private static final int MOST_WARNINGS = 10;

    private static final Listing<ChainRow> ROWS = new Listing<>(
                    new ContractSearch<ChainRow>(
                            row -> ContractSearch.Terms.of(row.entry().contractId(), row.entry())),
                    Comparator.comparing(
                            ChainRow::entry,
                            Comparator.comparing(BookEntry::expiry)
                                    .thenComparingDouble(BookEntry::strike)
                                    .thenComparing(BookEntry::type)
                                    .thenComparing(BookEntry::contractId)))
            .sortableByAll(BookEntry.class, ChainRow::entry)
            .sortable("held", ChainRow::held)
            .sortable("heldValue", ChainRow::heldValue)
            .sortable("sigmaFrom", ChainRow::sigmaFrom)
            .sortable(
                    "difference",
                    row -> Objects.requireNonNull(row.entry().price())
                            - Objects.requireNonNull(row.entry().blackScholesPrice()))
            .sortable(
                    "edgeSize",
                    row -> row.entry().edge() == null
                            ? null
                            : Math.abs(row.entry().edge()));

    /** {@code belowSpot} of the expiry's contracts have a strike under the spot, so a page can start near the money. */
    record ExpiryCount(Instant expiry, int contracts, long held, long belowSpot) {

        static ExpiryCount of(List<ChainRow> rows) {
            return new ExpiryCount(
                    rows.get(0).entry().expiry(),
                    rows.size(),
                    rows.stream().filter(row -> row.held() != 0).count(),
                    rows.stream()
                            .map(ChainRow::entry)
                            .filter(entry -> entry.spot() != null && entry.strike() < entry.spot())
                            .count());
        }
    }

    /** With an {@code expiry}, the rows are that expiry's alone. */
    static ChainAnswer of(LiveInstrument.Chain chain, @Nullable Instant expiry, boolean isHeldOnly, Context request) {
        List<ChainRow> priced = chain.entries().stream()
                .filter(entry -> entry.price() != null)
                .map(entry -> ChainRow.of(entry, chain.filled().getOrDefault(entry.contractId(), 0.0)))
                .toList();
        List<ChainRow> matched = ROWS.matching(priced, request).stream()
                .filter(row ->
                        (expiry == null || expiry.equals(row.entry().expiry())) && (!isHeldOnly || row.held() != 0))
                .toList();
        int unpriced = chain.entries().size() - priced.size();
        boolean isComplete = chain.complete() && unpriced == 0;
        return new ChainAnswer(
                ROWS.slice(priced, matched, request),
                isComplete,
                isComplete ? PositionTotals.of(priced, row -> row.entry().position()) : null,
                unpriced,
                warnings(chain.entries()),
                isComplete ? PositionTotals.of(priced, ChainRow::held) : null,
                matched.stream().mapToDouble(ChainRow::heldValue).sum(),
                priced.stream()
                        .collect(Collectors.groupingBy(row -> row.entry().expiry(), TreeMap::new, Collectors.toList()))
                        .values()
                        .stream()
                        .map(ExpiryCount::of)
                        .toList());
    }

    private static List<String> warnings(List<BookEntry> entries) {
        List<String> all = entries.stream()
                .flatMap(entry -> entry.warnings().stream())
                .distinct()
                .toList();
        return all.size() <= MOST_WARNINGS
                ? all
                : Stream.concat(
                                all.stream().limit(MOST_WARNINGS),
                                Stream.of("Each contract's row has the rest of these " + Numbers.count(all.size())
                                        + " warnings."))
                        .toList();
    }
}
