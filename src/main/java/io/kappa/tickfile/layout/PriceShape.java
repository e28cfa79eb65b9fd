package io.kappa.tickfile.layout;

import io.kappa.KappaException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the prices in columns whose names say nothing, by how their numbers move and how they lie to each other. */
final class PriceShape {
    private static final int BAR_PRICES = 4;

    /** As a share of the price: a cent on 100,000. */
    private static final double FINEST_TICK = 1e-7;

    private static final Pattern TIME_OR_ID_NAME =
            Pattern.compile("(?i)^(?!.*(price|px|close|last)).*(?<![a-z])(id|seq|sequence|ts|time|timestamp)(?![a-z])");

    private final Sample sample;
    private final List<String> symbols;
    private final List<Series> numbers;

    /** {@code symbols} has one entry for each row of the sample. */
    PriceShape(Sample sample, List<Column> free, int timeIndex, List<String> symbols) {
        this.sample = sample;
        this.symbols = symbols;
        List<Series> all = free.stream()
                .filter(column -> !column.hasKnownName() && column.content().isNumber())
                .map(Series::new)
                .toList();
        // Whole numbers ahead of the time are ids and row numbers.
        List<Series> likely = all.stream()
                .filter(series ->
                        series.column().index() > timeIndex || !series.column().isWhole())
                .toList();
        numbers = likely.isEmpty()
                ? all.stream().filter(series -> !series.column().isOrdered()).toList()
                : likely;
    }

    /** One column for trades and bars, or the bid and the ask for quotes. */
    List<Column> find() {
        List<Column> prices = likeliest();
        if (isTimeOrId(prices.get(0))) {
            throw doubt(prices.get(0).label() + " holds times or ids, and no other column looks like a price");
        }
        return prices;
    }

    /** Such numbers move as gently as prices do, but they run one way, and in steps finer than any tick. */
    private boolean isTimeOrId(Column column) {
        if (!column.isWhole() && !column.holds(Content.EPOCH)) {
            return false;
        }
        double step = new Series(column).typicalStep(symbols);
        boolean isLongEpoch = column.holds(Content.EPOCH) && column.mostly(value -> value.matches("\\d{13,}"));
        return TIME_OR_ID_NAME.matcher(RankedRole.spaced(column.name())).find()
                || (column.isOrdered() && (step > 0 ? step < FINEST_TICK : isLongEpoch));
    }

    private List<Column> likeliest() {
        if (numbers.size() == 1) {
            return List.of(numbers.get(0).column());
        }
        Series first = firstPrice().orElseThrow(() -> doubt("no column looks like a price"));
        if (couldBeFraction(first)) {
            throw doubt("the price could be one column, or two that a decimal comma has split,");
        }
        List<Series> prices = numbers.stream()
                .filter(other -> other.equals(first) || first.isNear(other) || first.alternatesWith(other))
                .toList();
        if (sample.hasNames()) {
            return byPartOfName(prices, first);
        }
        return (prices.size() >= BAR_PRICES ? bars(prices) : ticks(prices))
                .orElseThrow(() -> doubt("several columns look like prices")).stream()
                        .map(Series::column)
                        .toList();
    }

    static boolean hasTellingName(Column column) {
        return column.name().matches("(?i).*(price|close|last)\\W*");
    }

    /** Sizes jump, counters only climb, and codes stand still, so a column that does none of these comes first. */
    private Optional<Series> firstPrice() {
        return numbers.stream()
                .filter(series -> series.movesLikeAPrice(symbols))
                .min(Comparator.comparing(series -> isCodeOrCounter(series.column())));
    }

    /** As the 64 in {@code 41,64}. */
    private boolean couldBeFraction(Series price) {
        int place = numbers.indexOf(price);
        return place > 0
                && price.column().isWhole()
                && numbers.get(place - 1).column().isWhole()
                && numbers.get(place - 1).movesLikeAPrice(symbols);
    }

    private static boolean isCodeOrCounter(Column column) {
        return column.isWhole() && column.isOrdered();
    }

    /** Unknown names over several prices may be those of several instruments, so only a telling word or a bar decides. */
    private List<Column> byPartOfName(List<Series> prices, Series first) {
        List<Column> telling = numbers.stream()
                .map(Series::column)
                .filter(PriceShape::hasTellingName)
                .toList();
        if (telling.size() == 1) {
            return telling;
        }
        Optional<Series> close = prices.size() == BAR_PRICES && interleave(prices) ? close(prices) : Optional.empty();
        if (close.isPresent()) {
            return List.of(close.get().column());
        }
        boolean rivals = numbers.stream()
                .anyMatch(other -> !other.equals(first) && !other.column().isWhole() && other.movesLikeAPrice(symbols));
        if (prices.size() > 1 || rivals) {
            throw doubt("several columns look like prices");
        }
        return List.of(first.column());
    }

    /** A bar's open and close pass each other, which the levels of a book and unrelated instruments seldom do. */
    private static boolean interleave(List<Series> prices) {
        return prices.stream()
                .anyMatch(one -> prices.stream().anyMatch(other -> !one.isAtMost(other) && !other.isAtMost(one)));
    }

    private static Optional<List<Series>> ticks(List<Series> prices) {
        Series first = prices.get(0);
        if (prices.size() == 1) {
            return Optional.of(prices);
        }
        Series second = prices.get(1);
        if (prices.size() == 2) {
            if (first.alternatesWith(second) || first.isAtMost(second)) {
                return Optional.of(prices);
            }
            return second.isAtMost(first) ? Optional.of(List.of(second, first)) : Optional.empty();
        }
        // A trade with its quote, on whichever side of it.
        Series third = prices.get(2);
        if (second.isAtMost(third) && !third.isAtMost(second)) {
            return Optional.of(List.of(first));
        }
        return first.isAtMost(second) ? Optional.of(List.of(third)) : Optional.empty();
    }

    /** A bar, or a bar of bids followed by one of asks. */
    private static Optional<List<Series>> bars(List<Series> prices) {
        Optional<Series> close = close(prices.subList(0, BAR_PRICES));
        Optional<Series> askClose =
                prices.size() == 2 * BAR_PRICES ? close(prices.subList(BAR_PRICES, prices.size())) : Optional.empty();
        return close.map(bid -> Stream.concat(Stream.of(bid), askClose.stream()).toList());
    }

    /** Vendors move the high and the low about, but keep the open ahead of the close. */
    private static Optional<Series> close(List<Series> bar) {
        int[][] highLowClose = {{1, 2, 3}, {2, 3, 1}, {1, 0, 3}, {0, 1, 3}, {2, 1, 3}};
        for (int[] order : highLowClose) {
            if (bar.stream()
                    .allMatch(price -> price.isAtMost(bar.get(order[0]))
                            && bar.get(order[1]).isAtMost(price))) {
                return Optional.of(bar.get(order[2]));
            }
        }
        return Optional.empty();
    }

    private KappaException doubt(String cause) {
        return sample.doubt(
                cause + " among " + sample.listColumns(),
                "Name it with --columns, such as --columns price=2 or --columns bid=2,ask=3.");
    }
}
