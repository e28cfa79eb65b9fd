package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Rows that are sound, but hold no price to use.
 *
 * @param reason follows their number in the summary
 */
public record RowFilter(String reason, Predicate<Row> matches) {
    static final String OFF_MARKET = "with an off-market sale condition";

    /** The filters for the marks that vendors put on trades. */
    static List<RowFilter> ofFlags(Sample sample, PriceLayout prices) {
        List<RowFilter> filters = new ArrayList<>();
        Lean.suspiciousFlag(sample).ifPresent(flag -> filters.add(ofFlag("suspicious", flag.index())));
        sample.named(Role.FLAG).forEach(flag -> filters.add(ofFlag(Cells.key(flag.name()), flag.index())));
        sample.named(Role.CORRECTION)
                .findFirst()
                .map(Column::index)
                .ifPresent(code -> filters.add(new RowFilter("cancelled or corrected", row -> Taq.isVoid(row, code))));
        sample.named(Role.SALE_CONDITION)
                .findFirst()
                // A quote's conditions use the same letters for other things.
                .filter(codes -> prices.columns() instanceof PriceLayout.Single && Taq.holdsSaleConditions(codes))
                .map(Column::index)
                .ifPresent(code -> filters.add(new RowFilter(OFF_MARKET, row -> Taq.isOffMarket(row, code))));
        Polygon.offMarketTrades(sample)
                .filter(unused -> prices.columns() instanceof PriceLayout.Single)
                .ifPresent(filters::add);
        return filters;
    }

    private static RowFilter ofFlag(String meaning, int column) {
        return new RowFilter(
                "flagged " + meaning,
                row -> !row.isEmpty(column) && "1tTyY".indexOf(row.chars()[row.start(column)]) >= 0);
    }
}
