package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.CellStrings;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.Row;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the symbols. Missing their column would blend several instruments into one, so unnamed columns are tried too. */
final class SymbolDetection {
    private static final Pattern NOT_A_SYMBOL =
            Pattern.compile("buy|sell|bid|ask|trade|quote|true|false|null|none|nan|n/a|\\W*", Pattern.CASE_INSENSITIVE);
    private static final Pattern LISTING_CODE = Pattern.compile("\\d{4,6}");

    private static final int ROWS_TO_TELL_LETTERS = 10;

    private final Sample sample;
    private final Hints hints;
    private final List<Column> free;

    /** {@code free} are the columns that the time has left. */
    SymbolDetection(Sample sample, Hints hints, List<Column> free) {
        this.sample = sample;
        this.hints = hints;
        this.free = free;
    }

    Optional<Column> find() {
        if (hints.columns().mentions(Role.SYMBOL)) {
            return hints.columns().find(Role.SYMBOL, sample);
        }
        Optional<Column> named = sample.named(Role.SYMBOL)
                .filter(column -> free.contains(column) && !column.holds(Content.EMPTY))
                .filter(SymbolDetection::livesUpToItsName)
                .findFirst();
        if (named.isPresent()) {
            refuseBlend(named.get());
            return named;
        }
        Optional<Column> unnamed = unnamed();
        return divider(unnamed).or(() -> unnamed).or(this::sortedBeyondSample);
    }

    /** In a long file that is sorted by symbol, the first rows show only one. The price leaps where the next begins. */
    private Optional<Column> sortedBeyondSample() {
        List<Column> steady = possibleSymbols()
                .filter(column -> column.isConstant() && !column.holds(Content.DATE))
                .toList();
        Optional<Column> price = price();
        if (steady.isEmpty() || price.isEmpty()) {
            return Optional.empty();
        }
        DecimalMark mark = price.get().shownMark().orElse(DecimalMark.POINT);
        double[] lastPrice = {Double.NaN};
        return sample.search(row -> {
            double next = mark.parse(row, price.get().index());
            boolean leaps = next > 0 && Math.abs(Math.log(next / lastPrice[0])) > Series.NEAR;
            lastPrice[0] = next > 0 ? next : lastPrice[0];
            return leaps
                    ? steady.stream().filter(column -> hasNewValue(column, row)).findFirst()
                    : Optional.empty();
        });
    }

    private boolean hasNewValue(Column steady, Row row) {
        String value = row.text(steady.index());
        return !value.isEmpty()
                && !steady.values().contains(value)
                && !sample.shape().isProse(row);
    }

    private Stream<Column> possibleSymbols() {
        return free.stream()
                .filter(column -> !column.hasKnownName() || column.isNamed(Role.SYMBOL) || column.isNamed(Role.TERMS))
                .filter(column ->
                        isName(column) || column.holds(Content.DATE) || isListingCode(column, Integer.MAX_VALUE))
                .filter(column ->
                        !Events.mentionsQuotes(column) && !hints.columns().claims(column, sample));
    }

    SymbolLayout layout(Optional<Column> found, @Nullable String stated) {
        if (found.isPresent()) {
            int suffix = sample.named(Role.SYMBOL_SUFFIX)
                    .mapToInt(Column::index)
                    .findFirst()
                    .orElse(-1);
            return new SymbolLayout.InColumn(
                    found.get().index(),
                    suffix,
                    new CellStrings(),
                    "symbol from " + found.get().label());
        }
        if (stated != null) {
            return new SymbolLayout.Fixed(stated, false, "symbol " + stated);
        }
        if (sample.name().deniesSymbol()) {
            throw sample.doubt(
                    "the rows have no symbol, as their folder is the one for nulls",
                    "Leave that folder out, or read it alone with --symbol.");
        }
        String inName = sample.name().symbol();
        return new Titles(sample)
                .symbol()
                .map(symbol ->
                        new SymbolLayout.Fixed(symbol, false, "symbol " + Cells.quote(symbol) + " from the title"))
                .orElseGet(() -> new SymbolLayout.Fixed(inName, true, "symbol " + inName + " by the file's name"));
    }

    /** The letter s may stand for the size or the side as well, and "underlying" for a price. */
    private static boolean livesUpToItsName(Column column) {
        if (column.name().matches("(.*\\.)?.")) {
            return isName(column);
        }
        return !column.content().isNumber() || column.isWhole() || column.name().equalsIgnoreCase("symbol");
    }

    /** Futures of several months, say, under the name of their product. */
    private void refuseBlend(Column symbol) {
        divider(Optional.of(symbol)).ifPresent(other -> {
            throw sample.doubt(
                    "the prices of one symbol in " + symbol.label() + " jump back and forth with " + other.label()
                            + ", as those of several instruments do",
                    "Choose the symbol with --columns symbol=" + (other.index() + 1) + " or --columns symbol="
                            + (symbol.index() + 1) + ".");
        });
    }

    /** A column whose values take turns under one symbol, each with prices at a level of its own. */
    private Optional<Column> divider(Optional<Column> symbol) {
        List<String> symbols = symbol.map(Column::cells)
                .orElseGet(() -> Collections.nCopies(sample.rows().size(), ""));
        return price().map(Series::new)
                .flatMap(prices -> possibleSymbols()
                        .filter(column -> prices.isDividedBy(column.cells(), symbols))
                        .findFirst());
    }

    /** A rough choice, as the prices are found only once the symbols are known. */
    private Optional<Column> price() {
        return Stream.of(Role.PRICE, Role.BID, Role.LESSER_PRICE)
                .flatMap(sample::named)
                .filter(Column::hasPositiveNumber)
                .findFirst()
                .or(() -> free.stream()
                        .filter(column -> column.holds(Content.NUMBER) && !column.isWhole())
                        .findFirst());
    }

    private Optional<Column> unnamed() {
        List<Column> open = free.stream()
                .filter(column -> !column.hasKnownName() && !hints.columns().claims(column, sample))
                .toList();
        Optional<Column> price = price();
        int priceIndex = price.or(() -> open.stream()
                        .filter(column -> column.content().isNumber())
                        .findFirst())
                .map(Column::index)
                .orElse(0);
        return open.stream()
                .filter(column -> isName(column) || isListingCode(column, priceIndex))
                .filter(column -> price.isEmpty() || !isCodeLetter(column, new Series(price.get())))
                .filter(column -> (!sample.hasNames() && isInSymbolsPlace(column, priceIndex))
                        || (price.isPresent() && new Series(price.get()).jumpsBetween(column.cells())))
                .findFirst()
                .or(() -> codeBeforeWholePrices(open));
    }

    /** Where prices are whole numbers too, only the way that they jump from code to code tells the two apart. */
    private static Optional<Column> codeBeforeWholePrices(List<Column> open) {
        List<Column> numbers =
                open.stream().filter(column -> column.content().isNumber()).toList();
        if (numbers.size() < 2 || !isListingCode(numbers.get(0), numbers.get(1).index())) {
            return Optional.empty();
        }
        Series prices = new Series(numbers.get(1));
        return Optional.of(numbers.get(0))
                .filter(code -> prices.typicalStep(code.cells()) > 0 && prices.jumpsBetween(code.cells()));
    }

    /** Ahead of the price. Behind it come exchanges and conditions, unless the row has nothing else. */
    private boolean isInSymbolsPlace(Column column, int priceIndex) {
        if (column.index() < priceIndex) {
            return isName(column) || column.index() == 0 || column.mostly(value -> value.startsWith("0"));
        }
        return free.size() == 2 && column.mostly(value -> value.length() > 1);
    }

    /** A side or an exchange: letters that change while the price runs on. */
    private static boolean isCodeLetter(Column column, Series prices) {
        return !column.isConstant()
                && column.values().size() >= ROWS_TO_TELL_LETTERS
                && column.values().stream().allMatch(value -> value.length() == 1)
                && !prices.jumpsBetween(column.cells());
    }

    static boolean isName(Column column) {
        return column.holds(Content.TEXT)
                && column.mostly(value -> !NOT_A_SYMBOL.matcher(value).matches());
    }

    /** Asian exchanges number their listings. Unlike ids, the numbers recur. */
    private static boolean isListingCode(Column column, int priceIndex) {
        return column.index() < priceIndex
                && column.mostly(value -> LISTING_CODE.matcher(value).matches())
                && 2 * column.values().stream().distinct().count()
                        <= column.values().size();
    }
}
