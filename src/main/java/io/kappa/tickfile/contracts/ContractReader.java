package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.OptionColumn;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Reads a contracts file. Bad rows go to the listener, and the others are kept. */
public final class ContractReader {
    private static final List<String> COLUMNS = Stream.concat(
                    new RecordComponents<>(Contract.class).names().stream(),
                    Stream.concat(Stream.of("withdrawn", "symbol", "osi"), Stream.of(ContractRow.STYLE_COLUMNS)))
            .distinct()
            .toList();

    /** Files from before these had their columns may have others of like names. */
    private static final Set<String> LATER_COLUMNS =
            Set.of("style", "exercise", "exerciseStyle", "exerciseType", "multiplier", "underlyingKind", "sigma");

    private static final String VOLATILITY = "volatility";
    private static final int MAX_WARNINGS = 10;

    /** The columns that vendors name otherwise. A file that has kappa's own name for one keeps that. */
    private static final Map<String, OptionColumn> RENAMED = Map.of(
            "underlying", OptionColumn.UNDERLYING,
            "strike", OptionColumn.STRIKE,
            "expiry", OptionColumn.EXPIRY,
            "type", OptionColumn.TYPE,
            "position", OptionColumn.POSITION);

    /** Other words for columns. Ignoring one of these would quietly put a default in its place. */
    private static final Map<String, String> MISNOMERS =
            Map.of("dividend", "yield", "div", "yield", "r", "rate", "q", "yield", "effective", "effectiveFrom");

    private record Identity(
            String id, String underlying, @Nullable Instant effectiveFrom) {}

    private final TickFileSettings settings;
    private final Function<String, TradingCalendar> calendars;
    private final ReadListener listener;

    /** {@code calendars} gives an underlying's calendar, which turns a bare date into an instant. */
    public ContractReader(
            TickFileSettings settings, Function<String, TradingCalendar> calendars, ReadListener listener) {
        this.settings = settings;
        this.calendars = calendars;
        this.listener = listener;
    }

    /** Reads the value of {@code --contract-columns}. Throws an {@link IllegalArgumentException} that shows the form. */
    public static ColumnChoice parseColumns(String text) {
        return ColumnChoice.parse(text, "--contract-columns", COLUMNS, "id=Symbol,position=Held");
    }

    /** Throws a {@link KappaException} if columns are missing or misspelt, or if no row is valid. */
    public ContractFile read(Path path, ColumnChoice columns, Underlyings underlyings, KnownActions actions) {
        List<String> otherNames = Stream.concat(
                        RENAMED.values().stream().flatMap(column -> column.names().stream()),
                        columns.references().values().stream())
                .toList();
        NamedTable table = NamedTable.read(path, COLUMNS, otherNames, settings.charset());
        boolean hasOwnPositions = table.has("position");
        renameColumns(table, columns);
        boolean isExport = table.has("position")
                && !table.has("effectiveFrom")
                && (!hasOwnPositions || (!table.has("id") && !hasOsiSymbols(table)));
        if (!isExport) {
            checkColumns(table);
        }
        List<String> warnings = new ArrayList<>();
        if (table.has(VOLATILITY) && !columns.references().containsKey(VOLATILITY)) {
            warnings.add(settleVolatilityColumn(table, isExport));
        }
        List<BadRow> badRows = new ArrayList<>();
        ContractTimes times = new ContractTimes(table, settings, calendars);
        PositionExport export = isExport ? new PositionExport(table, times, underlyings) : null;
        List<ContractChange> changes = readRows(
                table, export, entry -> new ContractRow(entry, times, underlyings, actions), badRows, warnings);
        if (changes.isEmpty()) {
            throw new KappaException(
                    badRows.isEmpty()
                            ? table.headerPlace() + ": no " + (isExport ? "options" : "contracts")
                                    + " follow the header. Add a row for each"
                                    + (isExport ? ", or name their columns with --contract-columns." : ".")
                            : badRows.get(0).message() + " No row of the file is a valid contract.");
        }
        badRows.forEach(listener::skipped);
        listener.note(summary(table, changes.size(), badRows.size(), export) + times.remark() + underlyings.takeRemark()
                + ".");
        warnings.forEach(listener::note);
        return new ContractFile(changes, export == null ? Map.of() : export.shares);
    }

    /**
     * A broker's export shows the volatility of the moment, which must not fix a price for good, so there the column is
     * dropped. Returns a note on what the column does, since files had such columns before kappa read them.
     */
    private static String settleVolatilityColumn(NamedTable table, boolean isExport) {
        if (isExport) {
            table.rename(VOLATILITY, "none");
            return table.name() + ": the volatility column of a broker's positions is ignored. To price at it, add"
                    + " --contract-columns volatility=volatility.";
        }
        return table.name() + ": a contract with a volatility is priced at it, whatever the ticks and quotes say. To"
                + " ignore that column, add --contract-columns volatility=none.";
    }

    private static void renameColumns(NamedTable table, ColumnChoice columns) {
        RENAMED.forEach((column, vendors) -> vendors.names().stream()
                .filter(name ->
                        !table.has(column) && table.has(name) && !(column.equals("type") && hasOsiSymbols(table)))
                .findFirst()
                .ifPresent(name -> table.rename(column, name)));
        columns.references().forEach((column, reference) -> {
            if (!table.rename(column, reference) && !reference.equals("none")) {
                throw new KappaException(table.headerPlace() + ": there is no column " + Cells.quote(reference)
                        + ". Correct --contract-columns.");
            }
        });
    }

    private List<ContractChange> readRows(
            NamedTable table,
            @Nullable PositionExport export,
            Function<NamedTable.Entry, ContractRow> rows,
            List<BadRow> badRows,
            List<String> warnings) {
        List<String> shareOptions = new ArrayList<>();
        List<ContractChange> changes = new ArrayList<>();
        Map<Identity, Long> lines = new HashMap<>();
        for (NamedTable.Entry entry : export == null ? table : export.entries().toList()) {
            try {
                Optional<NamedTable.Entry> ofOption = export == null ? Optional.of(entry) : export.asContractRow(entry);
                if (ofOption.isEmpty()) {
                    continue;
                }
                ContractRow row = rows.apply(ofOption.get());
                ContractChange change = row.change();
                if (export == null) {
                    requireNew(change, entry.line(), lines);
                }
                changes.add(change);
                row.doubtfulFractions()
                        .limit(MAX_WARNINGS - warnings.size())
                        .forEach(doubt -> warnings.add("Warning: " + table.name() + ":" + entry.line() + ": " + doubt));
                if (row.isShareOptionWithoutStyle()) {
                    shareOptions.add(change.id());
                }
            } catch (IllegalArgumentException e) {
                BadRow bad = new BadRow(table.name(), entry.line(), String.valueOf(e.getMessage()), entry.raw());
                if (settings.strict()) {
                    throw bad.asError();
                }
                badRows.add(bad);
            }
        }
        if (!shareOptions.isEmpty()) {
            warnings.add(takenAsEuropean(table.name(), shareOptions, "Add a style column."));
        }
        return export == null ? changes : addedUp(changes);
    }

    /** A broker lists an option once for each account or lot. */
    private static List<ContractChange> addedUp(List<ContractChange> rows) {
        Map<List<String>, ContractChange> byId = new LinkedHashMap<>();
        rows.forEach(row -> byId.merge(
                List.of(row.underlying(), row.id()),
                row,
                (first, next) -> first instanceof Contract one && next instanceof Contract other
                        ? one.withPosition(one.position() + other.position())
                        : next));
        return List.copyOf(byId.values());
    }

    static String takenAsEuropean(String file, List<String> ids, String remedy) {
        return file + ": " + Words.some(ids) + " taken as European, though listed share options are American. "
                + remedy;
    }

    private static void requireNew(ContractChange change, long line, Map<Identity, Long> lines) {
        Long earlier = lines.putIfAbsent(new Identity(change.id(), change.underlying(), change.effectiveFrom()), line);
        if (earlier != null) {
            throw new IllegalArgumentException("id " + Cells.quote(change.id()) + " is already on line " + earlier
                    + "; to change a contract later, give the row an effectiveFrom of its own");
        }
    }

    /** One message lists all that is misspelt or missing. */
    private static void checkColumns(NamedTable table) {
        Map<String, String> misspelt = new LinkedHashMap<>();
        for (String unknown : table.unknownColumns()) {
            COLUMNS.stream()
                    .filter(column -> !table.has(column) && resembles(Cells.key(unknown), column))
                    .findFirst()
                    .ifPresent(column -> misspelt.put(unknown, column));
        }
        List<String> needed = hasOsiSymbols(table) || hasCoinSymbols(table)
                ? List.of()
                : COLUMNS.subList(0, table.has("withdrawn") ? 2 : 5);
        if (misspelt.isEmpty()) {
            table.require(needed.toArray(String[]::new));
            return;
        }
        List<String> missing = needed.stream()
                .filter(column -> !table.has(column) && !misspelt.containsValue(column))
                .toList();
        throw new KappaException(table.headerPlace() + ": "
                + misspelt.entrySet().stream()
                        .map(slip -> "there is no column " + Cells.quote(slip.getKey()) + ". Did you mean "
                                + slip.getValue() + "?")
                        .collect(Collectors.joining(" And "))
                + " Rename it, or remove it, or name it with --contract-columns."
                + (missing.isEmpty() ? "" : " The header also lacks " + String.join(", ", missing) + "."));
    }

    private static boolean hasCoinSymbols(NamedTable table) {
        return hasSymbols(
                table,
                text -> OptionSymbol.parseAnyForm(text)
                        .filter(OptionSymbol::isOnCoin)
                        .isPresent());
    }

    private static boolean hasOsiSymbols(NamedTable table) {
        return hasSymbols(table, text -> OptionSymbol.parse(text).isPresent());
    }

    private static boolean hasSymbols(NamedTable table, Predicate<String> isSymbol) {
        for (NamedTable.Entry entry : table) {
            if (List.of("id", "symbol", "osi").stream().anyMatch(column -> isSymbol.test(entry.text(column)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean resembles(String unknown, String column) {
        if (column.equals(VOLATILITY)) {
            return false;
        }
        String known = Cells.key(column);
        if (LATER_COLUMNS.contains(column)) {
            return new LevenshteinDistance(1).apply(unknown, known) >= 0;
        }
        if (column.equals(MISNOMERS.get(unknown))) {
            return true;
        }
        if (known.length() < 4 || column.equals("symbol") || unknown.equals("date")) {
            return false;
        }
        int allowedSlips = known.length() == 4 && !sameLetters(unknown, known) ? 1 : 2;
        return unknown.startsWith(known)
                || unknown.endsWith(known)
                || new LevenshteinDistance(allowedSlips).apply(unknown, known) >= 0;
    }

    private static boolean sameLetters(String one, String other) {
        return one.length() == other.length() && one.chars().allMatch(letter -> other.indexOf(letter) >= 0);
    }

    private static String summary(NamedTable table, int changes, int badRows, @Nullable PositionExport export) {
        List<String> ignored = table.unknownColumns().stream().map(Cells::quote).toList();
        return table.name() + ": " + Numbers.count(changes, "contract row") + table.encodingRemark()
                + (badRows == 0 ? "" : "; " + Numbers.count(badRows, "bad row") + " skipped")
                + (table.comments() == 0 ? "" : "; " + Numbers.count(table.comments(), "comment") + " ignored")
                + (export != null
                        ? export.remark()
                        : ignored.isEmpty() ? "" : "; unknown and ignored: " + String.join(", ", ignored));
    }
}
