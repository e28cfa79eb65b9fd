package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.model.OptionType;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.layout.OptionColumn;
import io.kappa.tickfile.layout.OptionWords;
import io.kappa.tickfile.layout.OptionWords.Asset;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Reads a broker's list of positions as a contracts file. Such a list names its quantities otherwise, has shares, cash and
 * totals among its options, and leaves unsaid that an American share option covers 100 shares.
 */
final class PositionExport {
    /** Interactive Brokers' statements hold many tables, and start each row with its table's name. */
    private static final String POSITIONS_SECTION = "Open Positions";

    private static final Pattern SHARE_SYMBOL = Pattern.compile("[A-Z0-9]{1,6}([./ -][A-Z]{1,2})?");
    private static final String STANDARD_MULTIPLIER = "100";

    final Map<String, Double> shares = new TreeMap<>();

    private final NamedTable table;
    private final ContractTimes times;
    private final Underlyings underlyings;
    private final Map<OptionColumn, List<String>> namesInHeader = new EnumMap<>(OptionColumn.class);
    private final boolean listsWholePositions;
    private final String lastReportDate;
    private int passedOver;
    private boolean assumesStandardTerms;

    PositionExport(NamedTable table, ContractTimes times, Underlyings underlyings) {
        this.table = table;
        this.times = times;
        this.underlyings = underlyings;
        for (OptionColumn column : OptionColumn.values()) {
            namesInHeader.put(column, column.names().stream().filter(table::has).toList());
        }
        if (table.has("Header") && !table.has(POSITIONS_SECTION)) {
            throw new KappaException(table.headerPlace() + ": this table of the statement is not its "
                    + POSITIONS_SECTION + ". Save that section as a file of its own.");
        }
        listsWholePositions =
                entries().anyMatch(entry -> first(entry, OptionColumn.DETAIL).equalsIgnoreCase("summary"));
        lastReportDate = entries()
                .map(entry -> first(entry, OptionColumn.REPORT_DATE))
                .filter(text -> !text.isEmpty())
                .reduce((earlier, later) -> later)
                .orElse("");
    }

    /** The rows that may be positions. */
    Stream<NamedTable.Entry> entries() {
        return StreamSupport.stream(table.spliterator(), false)
                .filter(entry -> !table.has(POSITIONS_SECTION)
                        || (entry.text(POSITIONS_SECTION).equals(POSITIONS_SECTION)
                                && entry.text("Header").equals("Data")));
    }

    /**
     * An option's row as a contracts file would have it. Empty for any other row, of which shares are kept.
     *
     * @throws IllegalArgumentException if the row is an option's or a share's, and a cell is wrong
     */
    Optional<NamedTable.Entry> asContractRow(NamedTable.Entry entry) {
        String reportDate = first(entry, OptionColumn.REPORT_DATE);
        if ((listsWholePositions && first(entry, OptionColumn.DETAIL).equalsIgnoreCase("lot"))
                || !(reportDate.isEmpty() || reportDate.equals(lastReportDate))) {
            return passOver();
        }
        List<String> names = Stream.of(OptionColumn.ID, OptionColumn.SYMBOL)
                .flatMap(column -> texts(entry, column))
                .toList();
        Optional<String> symbol = names.stream()
                .filter(name -> OptionSymbol.parseAnyForm(name).isPresent())
                .findFirst();
        Optional<OptionType> type = texts(entry, OptionColumn.TYPE)
                .flatMap(text -> OptionWords.type(text).stream())
                .findFirst();
        Asset asset = texts(entry, OptionColumn.ASSET_CLASS)
                .flatMap(text -> OptionWords.asset(text).stream())
                .findFirst()
                .orElse(
                        symbol.isPresent()
                                        || type.isPresent()
                                        || names.stream().anyMatch(PositionExport::looksLikeOption)
                                ? Asset.OPTION
                                : Asset.SHARES);
        String name = Stream.concat(names.stream(), texts(entry, OptionColumn.UNDERLYING))
                .findFirst()
                .orElse("");
        if (asset == Asset.OTHER
                || (asset == Asset.SHARES && !(SHARE_SYMBOL.matcher(name).matches() && entry.has("position")))) {
            return passOver();
        }
        entry.requireAligned();
        if (asset == Asset.SHARES) {
            shares.merge(underlyings.spelling(name), position(entry), Double::sum);
            return Optional.empty();
        }
        Map<String, String> cells =
                new HashMap<>(Map.of("symbol", "", "osi", "", "type", "", "strike", "", "expiry", ""));
        OptionSymbol option;
        if (symbol.isPresent()) {
            option = OptionSymbol.parseAnyForm(symbol.get()).orElseThrow();
            cells.put(
                    "id",
                    option.isOnCoin() || OptionSymbol.parse(symbol.get()).isPresent() ? symbol.get() : option.text());
            // An adjusted root such as XYZ1 does not deliver what the column names.
            cells.put(
                    "underlying",
                    OptionSymbol.withoutRootDigit(option.root()).isPresent()
                            ? ""
                            : first(entry, OptionColumn.UNDERLYING));
        } else {
            option = byTerms(entry, type, name, cells);
        }
        // With an exponent, no mark in it can be taken for one that groups digits.
        cells.put("position", String.format(Locale.ROOT, "%.17E", position(entry)));
        fillInStandardTerms(entry, option, asset, symbol.isPresent(), cells);
        return Optional.of(entry.with(cells));
    }

    private static boolean looksLikeOption(String description) {
        return description.matches("(?i).*\\d.*\\b(call|put)\\b.*|\\b(call|put)\\b.*\\d.*");
    }

    private OptionSymbol byTerms(
            NamedTable.Entry entry, Optional<OptionType> type, String name, Map<String, String> cells) {
        if (type.isEmpty() || !entry.has("strike") || !entry.has("expiry")) {
            throw new IllegalArgumentException(
                    Cells.quote(name) + " is no option symbol that kappa knows, and the row lacks"
                            + " its type, strike or expiry; name those columns with --contract-columns");
        }
        String written = texts(entry, OptionColumn.UNDERLYING).findFirst().orElse(name);
        String underlying = underlyings.spelling(written);
        Instant expiry = Objects.requireNonNull(times.expiry(entry.text("expiry"), "expiry", underlying, false));
        OptionSymbol option = new OptionSymbol(
                written, times.dateOf(expiry.minusNanos(1), underlying), type.get(), entry.number("strike"));
        // The root of such an id is a guess, so it must not decide whether the option expires at the open.
        cells.putAll(Map.of(
                "id", name.equals(written) ? option.text() : name,
                "underlying", written,
                "type", type.get().name(),
                "strike", entry.text("strike"),
                "expiry", expiry.toString()));
        return option;
    }

    private void fillInStandardTerms(
            NamedTable.Entry entry,
            OptionSymbol option,
            Asset asset,
            boolean hasListedSymbol,
            Map<String, String> cells) {
        if (asset == Asset.OPTION_ON_FUTURE && !entry.has("underlyingKind")) {
            cells.put("underlyingKind", "future");
        }
        Optional<String> multiplier = texts(entry, OptionColumn.MULTIPLIER).findFirst();
        boolean isUsListed = hasListedSymbol && !option.isOnCoin();
        multiplier
                .or(() -> Optional.of(STANDARD_MULTIPLIER).filter(standard -> isUsListed))
                .ifPresent(text -> cells.put("multiplier", text));
        if (isUsListed && option.isOnShare() && first(entry, OptionColumn.STYLE).isEmpty()) {
            cells.put("style", "american");
        }
        assumesStandardTerms |= isUsListed && (multiplier.isEmpty() || cells.containsKey("style"));
    }

    /** Some brokers write every quantity as positive, and the side beside it. */
    private double position(NamedTable.Entry entry) {
        double quantity = entry.number("position");
        boolean isShort = texts(entry, OptionColumn.SIDE)
                .anyMatch(text -> OptionWords.sign(text).equals(Optional.of(-1)));
        return isShort ? -Math.abs(quantity) : quantity;
    }

    private Optional<NamedTable.Entry> passOver() {
        passedOver++;
        return Optional.empty();
    }

    private Stream<String> texts(NamedTable.Entry entry, OptionColumn column) {
        return namesInHeader.getOrDefault(column, List.of()).stream()
                .filter(entry::has)
                .map(entry::text)
                .map(String::strip);
    }

    private String first(NamedTable.Entry entry, OptionColumn column) {
        return texts(entry, column).findFirst().orElse("");
    }

    /** For the file's summary. */
    String remark() {
        List<String> held = shares.entrySet().stream()
                .map(position -> Numbers.asFlag(position.getValue()) + " shares of " + position.getKey())
                .toList();
        return "; a broker's positions"
                + (assumesStandardTerms
                        ? "; unless the file says otherwise, an option covers 100 units, and one on a share is American"
                        : "")
                + (held.isEmpty()
                        ? ""
                        : "; " + Words.some(held)
                                + ", which count in the portfolio and its orders, but not in hedge signals")
                + (passedOver == 0
                        ? ""
                        : "; " + Numbers.count(passedOver, "other row")
                                + " passed over, such as cash, totals, lots and earlier days");
    }
}
