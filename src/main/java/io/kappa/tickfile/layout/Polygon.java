package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import java.util.Optional;
import java.util.regex.Pattern;

/** The conventions of Polygon's trades, which list their sale conditions by number. */
public final class Polygon {
    /** Those of {@link Taq}'s off-market letters: W, B, C, 4, U, M, Q, N, H, P, R, Z twice, 9, V and 7. */
    private static final Pattern OFF_MARKET =
            Pattern.compile("(?<!\\d)(2|4|7|10|13|15|16|20|21|22|29|32|33|38|52|53)(?!\\d)");

    private Polygon() {}

    /** Whether any of a trade's condition numbers says that its price is not the market's. */
    public static boolean isOffMarket(String conditions) {
        return OFF_MARKET.matcher(conditions.replace(".0", "")).find();
    }

    /** In JSON, each place in the list is a column. */
    static Optional<RowFilter> offMarketTrades(Sample sample) {
        boolean wrote = sample.columns().stream()
                .anyMatch(column -> Cells.key(column.name()).matches("(sip|participant)timestamp"));
        int[] columns = sample.columns().stream()
                .filter(column -> wrote && Cells.key(column.name()).matches("conditions\\d*"))
                .mapToInt(Column::index)
                .toArray();
        return columns.length == 0
                ? Optional.empty()
                : Optional.of(new RowFilter(RowFilter.OFF_MARKET, row -> {
                    for (int column : columns) {
                        if (!row.isEmpty(column) && isOffMarket(row.text(column))) {
                            return true;
                        }
                    }
                    return false;
                }));
    }
}
