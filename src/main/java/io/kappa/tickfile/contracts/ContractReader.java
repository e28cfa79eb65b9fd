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
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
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

    private static final int MAX_WARNINGS = 10;

    /** Other words for columns. Ignoring one of these would quietly put a default in its place. */
    private static final Map<String, String> MISNOMERS = Map.of(
            "quantity", "position",
            "qty", "position",
            "pos", "position",
            "dividend", "yield",
            "div", "yield",
            "r", "rate",
            "q", "yield",
            "expiration", "expiry",
            "maturity", "expiry",
            "effective", "effectiveFrom");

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

    /**
     * The changes in the order of their rows.
     *
     * @throws KappaException if a column is missing or misspelt, or if no row is valid
     */
    public List<ContractChange> read(Path path, Underlyings underlyings, KnownActions actions) {
        NamedTable table = NamedTable.read(path, COLUMNS, settings.charset());
        checkColumns(table);
        List<BadRow> badRows = new ArrayList<>();
        ContractTimes times = new ContractTimes(table, settings, calendars);
        List<String> warnings = new ArrayList<>();
        List<ContractChange> changes =
                readRows(table, entry -> new ContractRow(entry, times, underlyings, actions), badRows, warnings);
        if (changes.isEmpty()) {
            throw new KappaException(
                    badRows.isEmpty()
                            ? table.headerPlace() + ": no contracts follow the header. Add a row for each."
                            : badRows.get(0).message() + " No row of the file is a valid contract.");
        }
        badRows.forEach(listener::skipped);
        listener.note(summary(table, changes.size(), badRows.size()) + times.remark() + underlyings.takeRemark() + ".");
        warnings.forEach(listener::note);
        return changes;
    }

    private List<ContractChange> readRows(
            NamedTable table,
            Function<NamedTable.Entry, ContractRow> rows,
            List<BadRow> badRows,
            List<String> warnings) {
        List<String> shareOptions = new ArrayList<>();
        List<ContractChange> changes = new ArrayList<>();
        Map<Identity, Long> lines = new HashMap<>();
        for (NamedTable.Entry entry : table) {
            try {
                ContractRow row = rows.apply(entry);
                ContractChange change = row.change();
                requireNew(change, entry.line(), lines);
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
            warnings.add(takenAsEuropean(table.name(), shareOptions));
        }
        return changes;
    }

    static String takenAsEuropean(String file, List<String> ids) {
        return file + ": " + Words.some(ids)
                + " taken as European, though listed share options are American. Add a style column.";
    }

    private static void requireNew(ContractChange change, long line, Map<Identity, Long> lines) {
        Long earlier = lines.putIfAbsent(new Identity(change.id(), change.underlying(), change.effectiveFrom()), line);
        if (earlier != null) {
            throw new IllegalArgumentException("id " + Cells.quote(change.id()) + " is already on line " + earlier
                    + "; to change a contract later, give the row an effectiveFrom of its own");
        }
    }

    private static void checkColumns(NamedTable table) {
        for (String unknown : table.unknownColumns()) {
            for (String column : COLUMNS) {
                if (!table.has(column) && resembles(Cells.key(unknown), column)) {
                    throw new KappaException(table.headerPlace() + ": there is no column " + Cells.quote(unknown)
                            + ". Did you mean " + column + "? Rename it, or remove it.");
                }
            }
        }
        if (!hasOsiSymbols(table)) {
            table.require(
                    table.has("withdrawn")
                            ? new String[] {"id", "underlying"}
                            : COLUMNS.subList(0, 5).toArray(String[]::new));
        }
    }

    private static boolean hasOsiSymbols(NamedTable table) {
        for (NamedTable.Entry entry : table) {
            if (List.of("id", "symbol", "osi").stream()
                    .anyMatch(column -> OsiSymbol.parse(entry.text(column)).isPresent())) {
                return true;
            }
        }
        return false;
    }

    private static boolean resembles(String unknown, String column) {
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

    private static String summary(NamedTable table, int changes, int badRows) {
        List<String> ignored = table.unknownColumns().stream().map(Cells::quote).toList();
        return table.name() + ": " + Numbers.count(changes, "contract row") + table.encodingRemark()
                + (badRows == 0 ? "" : "; " + Numbers.count(badRows, "bad row") + " skipped")
                + (table.comments() == 0 ? "" : "; " + Numbers.count(table.comments(), "comment") + " ignored")
                + (ignored.isEmpty() ? "" : "; unknown and ignored: " + String.join(", ", ignored));
    }
}
