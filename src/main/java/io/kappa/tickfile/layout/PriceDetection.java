package io.kappa.tickfile.layout;

import io.kappa.tickfile.layout.PriceLayout.BidAndAsk;
import io.kappa.tickfile.layout.PriceLayout.OneSide;
import io.kappa.tickfile.layout.PriceLayout.Single;
import io.kappa.tickfile.source.UnreadableCell;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.Row;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the prices: a list of one column for trades and bars, or of the bid and the ask for quotes. */
final class PriceDetection {
    /** Whole prices of this many digits are as often in cents or ten-thousandths as in yen or won. */
    private static final int SUSPECT_DIGITS = 5;

    private final Sample sample;
    private final Hints hints;
    private final List<Column> free;
    private final List<String> symbols;

    /** {@code free} are the columns that the time and the symbol have left; {@code symbols} are the sample's, by row. */
    PriceDetection(Sample sample, Hints hints, List<Column> free, List<String> symbols) {
        this.sample = sample;
        this.hints = hints;
        this.free = free;
        this.symbols = symbols;
    }

    PriceLayout detect(int timeIndex) {
        return layout(find(timeIndex));
    }

    private List<Column> find(int timeIndex) {
        return stated().or(
                        () -> Objects.requireNonNullElseGet(hints.wantsMids(), () -> Databento.wroteBookUpdates(sample))
                                ? quotes()
                                : Optional.empty())
                .or(() -> filled(Role.PRICE).map(List::of))
                .or(this::quotes)
                .or(() -> filled(Role.LESSER_PRICE).filter(this::hasNoRival).map(List::of))
                .or(() -> filled(Role.BID).or(() -> filled(Role.ASK)).map(List::of))
                .or(() -> named(Role.PRICE).findFirst().map(List::of))
                .or(() -> Lean.tickPrices(sample))
                .or(() -> Lobster.prices(sample))
                .orElseGet(() -> byShape(timeIndex));
    }

    /** Prices that are named but cannot be read are no reason to take some other column for them. */
    private List<Column> byShape(int timeIndex) {
        Stream.of(Role.BID, Role.ASK, Role.LESSER_PRICE)
                .flatMap(this::named)
                .flatMap(column -> column.values().stream())
                .forEach(UnreadableCell::refuse);
        return new PriceShape(sample, free, timeIndex, symbols).find();
    }

    private PriceLayout layout(List<Column> prices) {
        Column first = prices.get(0);
        List<String> notes = new ArrayList<>();
        DecimalMark mark = DecimalMarks.settle(sample, prices, hints.decimalMark(), notes::add);
        double scale = hints.priceScale() != null ? hints.priceScale() : scale(first);
        if (scale != 1) {
            notes.add("divided by "
                    + BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString());
        } else if (hints.priceScale() == null
                && first.isWhole()
                && first.mostly(value -> value.length() >= SUSPECT_DIGITS)) {
            notes.add(first.example() + " taken as it stands, which --price-scale changes");
        }
        String how = notes.isEmpty() ? "" : " (" + String.join(", ", notes) + ")";
        if (prices.size() == 2) {
            String description =
                    "mid of " + first.label() + " and " + prices.get(1).label() + how;
            BidAndAsk sides = new BidAndAsk(first.index(), prices.get(1).index());
            RowFilter trades = new RowFilter(
                    "without a quote", row -> isBlank(row, sides.bid(), mark) && isBlank(row, sides.ask(), mark));
            boolean mayHaveTrades = Boolean.TRUE.equals(hints.wantsMids());
            return new PriceLayout(sides, mark, scale, mayHaveTrades ? List.of(trades) : List.of(), description);
        }
        Optional<Column> events = hints.columns().mentions(Role.TYPE)
                ? hints.columns().find(Role.TYPE, sample)
                : new Events(sample, first, symbols).find(free);
        if (events.isPresent() && Objects.requireNonNullElseGet(hints.wantsMids(), () -> !hasTrades(events.get()))) {
            int side = events.get().index();
            RowFilter others = new RowFilter(
                    "with neither bid nor ask",
                    row -> !EventKind.of(row.text(side)).isSide());
            String description = "mid of the bids and asks in " + first.label() + how;
            return new PriceLayout(new OneSide(first.index(), side), mark, scale, List.of(others), description);
        }
        return new PriceLayout(
                new Single(first.index()),
                mark,
                scale,
                nonTrades(first, mark, events),
                "price from " + first.label() + how);
    }

    private Optional<List<Column>> stated() {
        List<Column> stated = Stream.of(Role.PRICE, Role.BID, Role.ASK)
                .flatMap(role -> hints.columns().find(role, sample).stream())
                .toList();
        return stated.isEmpty() ? Optional.empty() : Optional.of(stated);
    }

    private Optional<List<Column>> quotes() {
        if (filled(Role.BID).isEmpty() && filled(Role.ASK).isEmpty()) {
            return Optional.empty();
        }
        return side(Role.BID).flatMap(bid -> side(Role.ASK).map(ask -> List.of(bid, ask)));
    }

    /** Terse feeds write b for the bid and B for its size. */
    private Optional<Column> side(Role role) {
        return named(role)
                .min(Comparator.comparingInt(Column::rank)
                        .thenComparing(column -> column.name().matches("(.*\\.)?[AB]")));
    }

    /** The likeliest column of this role that holds prices. Two that are equally likely must agree. */
    private Optional<Column> filled(Role role) {
        List<Column> columns =
                named(role).filter(Column::hasPositiveNumber).limit(2).toList();
        if (columns.size() == 2
                && role == Role.PRICE
                && columns.get(0).rank() == columns.get(1).rank()
                && !columns.get(0).cells().equals(columns.get(1).cells())) {
            throw sample.doubt(
                    "columns " + (columns.get(0).index() + 1) + " and "
                            + (columns.get(1).index() + 1) + " could each be the price",
                    "Choose one with --columns price=" + (columns.get(0).index() + 1) + ".");
        }
        return columns.stream().findFirst();
    }

    /** "value" may be a trade's worth and "level" a place in the book, beside a price under an unknown name. */
    private boolean hasNoRival(Column lesser) {
        return !List.of("value", "level", "rate").contains(Cells.key(lesser.name()))
                || free.stream()
                        .filter(column -> !column.hasKnownName() && column.holds(Content.NUMBER))
                        .noneMatch(column -> PriceShape.hasTellingName(column)
                                || (lesser.isConstant() && !column.isConstant() && !column.isWhole()));
    }

    private Stream<Column> named(Role role) {
        return sample.named(role).filter(free::contains);
    }

    private double scale(Column price) {
        if (Databento.wrote(sample) && price.isWhole()) {
            return Databento.PRICE_SCALE;
        }
        return Lobster.wrote(sample) ? Lobster.PRICE_SCALE : Lean.priceScale(sample, price);
    }

    /** Quotes outnumber trades by far, so the first trade may lie beyond the sample. */
    private boolean hasTrades(Column events) {
        return sample.search(events, value -> EventKind.of(value) == EventKind.TRADE)
                .isPresent();
    }

    private List<RowFilter> nonTrades(Column price, DecimalMark mark, Optional<Column> events) {
        String reason = "without a trade";
        if (Lobster.wrote(sample)) {
            return List.of(new RowFilter(reason, row -> !Lobster.isTrade(row)));
        }
        if (events.isPresent()) {
            int kind = events.get().index();
            return List.of(new RowFilter(
                    reason, row -> !row.isEmpty(kind) && EventKind.of(row.text(kind)) != EventKind.TRADE));
        }
        int[] sides = Stream.concat(named(Role.BID), named(Role.ASK))
                .mapToInt(Column::index)
                .toArray();
        if (sides.length == 0) {
            return List.of();
        }
        return List.of(new RowFilter(
                reason,
                row -> isBlank(row, price.index(), mark)
                        && Arrays.stream(sides).anyMatch(side -> !isBlank(row, side, mark))));
    }

    private static boolean isBlank(Row row, int column, DecimalMark mark) {
        return row.isEmpty(column) || mark.parse(row, column) == 0;
    }
}
