package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.Row;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the depth of an order book, and its orders, from quotes. Only the top of a book is the market's price. */
record Books(Sample sample, List<Column> free, PriceLayout prices, List<String> symbols, TimeLayout time) {
    private static final Pattern LEVEL = Pattern.compile("(book|price|depth)?(level|lvl|depth)(no|num|index|idx)?");
    private static final Pattern ORDER_ENDS =
            Pattern.compile("(?i)(order_?)?(delete|remove|cancell?|cancelle|cancele)d?|done");
    private static final Pattern ORDER_CHANGES =
            Pattern.compile("(?i)(order_?)?(create|add|adde|new|insert|open|change|modify|modifie|update|replace)d?");
    private static final String REMEDY = "Give the trades, or the best bid and ask.";

    /** With two levels, half of the rows step away from the one before at the same time. Quotes step both ways alike. */
    private static final double LADDER_SHARE = 0.45;

    /**
     * The filter for a book whose rows give their level.
     *
     * @throws io.kappa.KappaException for orders, and for a book whose top cannot be told
     */
    Optional<RowFilter> topLevel() {
        boolean isOnePrice = prices.columns() instanceof PriceLayout.Single;
        if (isOnePrice && !prices.filters().isEmpty()) {
            return Optional.empty();
        }
        if (!(prices.columns() instanceof PriceLayout.BidAndAsk)) {
            free.stream()
                    .filter(column -> namesOrderEvents(column, isOnePrice ? 0.1 : 0))
                    .findFirst()
                    .ifPresent(column -> {
                        throw sample.doubt(
                                "by " + column.label() + ", these are order events, not quotes or trades", REMEDY);
                    });
        }
        Optional<Column> level = free.stream()
                .filter(column -> LEVEL.matcher(Cells.key(column.name())).matches()
                        && column.isWhole()
                        && !column.isConstant()
                        && column.index() != prices.columns().last()
                        && top(column) <= 1)
                .findFirst();
        if (level.isPresent() ? isOnePrice && hasLadders() : !isOnePrice && hasLadders()) {
            throw sample.doubt(
                    "this is an order book with one row for each level, whose best bid and ask are not marked", REMEDY);
        }
        return level.filter(column -> !isOnePrice).map(column -> {
            double top = top(column);
            return new RowFilter(
                    "below the top of the book", row -> DecimalMark.POINT.parse(row, column.index()) != top);
        });
    }

    private static double top(Column level) {
        return Arrays.stream(level.numbers()).filter(Double::isFinite).min().orElse(Double.NaN);
    }

    private static boolean namesOrderEvents(Column column, double leastEndingShare) {
        long endings =
                column.values().stream().filter(ORDER_ENDS.asMatchPredicate()).count();
        return Cells.key(column.name()).equals("issnapshot")
                || (column.mostly(ORDER_ENDS.asMatchPredicate().or(ORDER_CHANGES.asMatchPredicate()))
                        && endings >= leastEndingShare * column.values().size()
                        && (endings > 0 || !column.mostly(value -> value.matches("(?i)new|update|open"))));
    }

    private boolean hasLadders() {
        Map<List<Object>, Double> lastPrices = new HashMap<>();
        double[] drifts = new double[2];
        int[] counts = new int[2];
        for (int i = 0; i < sample.rows().size(); i++) {
            Row row = sample.rows().get(i);
            for (int side = 0; side < 2; side++) {
                double price = price(row, side == 0);
                Double before = price > 0 ? lastPrices.put(List.of(symbols.get(i), time.text(row), side), price) : null;
                drifts[side] += before == null ? 0 : Math.signum(price - before);
                counts[side] += price > 0 ? 1 : 0;
            }
        }
        return prices.columns() instanceof PriceLayout.Single
                ? 2 * lastPrices.size() <= counts[0] + counts[1]
                : IntStream.of(0, 1)
                        .allMatch(side -> Math.abs(drifts[side]) >= Math.max(2, LADDER_SHARE * counts[side]));
    }

    private double price(Row row, boolean ofBid) {
        if (prices.columns() instanceof PriceLayout.BidAndAsk quote) {
            return prices.read(row, ofBid ? quote.bid() : quote.ask());
        }
        if (prices.columns() instanceof PriceLayout.OneSide side) {
            return side.isBid(row) == ofBid ? prices.read(row, side.price()) : 0;
        }
        return prices.read(row, prices.columns().last());
    }
}
