package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The columns that the user has named, for one kind of file. */
public final class ColumnChoice {
    public static final ColumnChoice NONE = new ColumnChoice("--columns", Map.of(), Set.of());

    private static final List<String> TICK_PURPOSES = List.of("time", "date", "symbol", "price", "bid", "ask", "type");
    private static final List<String> QUOTE_PURPOSES =
            List.of("time date bid ask id underlying root expiry strike type style spot callBid callAsk putBid putAsk"
                    .split(" "));
    private static final String NO_COLUMN = "none";

    private final String flag;

    /** By purpose, a column's name or its number from 1. */
    private final Map<String, String> references;

    /** Columns that detection has given a purpose, and that no further search may take. */
    private final Set<Integer> takenIndexes;

    private ColumnChoice(String flag, Map<String, String> references, Set<Integer> takenIndexes) {
        this.flag = flag;
        this.references = references;
        this.takenIndexes = takenIndexes;
    }

    /**
     * For tick files. Reads {@code time=1,price=Last}, or {@code time,-,price} for columns in their order.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static ColumnChoice parse(String text) {
        ColumnChoice choice = parse(text, "--columns", TICK_PURPOSES, "time=1,price=Last");
        if (choice.mentions(Role.BID) != choice.mentions(Role.ASK)) {
            throw new IllegalArgumentException("bid and ask go together; to read one side alone, name it as price");
        }
        if (choice.mentions(Role.BID) && choice.mentions(Role.PRICE)) {
            throw new IllegalArgumentException("name either price, or bid and ask");
        }
        return choice;
    }

    public static ColumnChoice parseForQuotes(String text) {
        return parse(text, "--quote-columns", QUOTE_PURPOSES, "time=1,strike=K");
    }

    /** In the same two forms, for any flag and its purposes. */
    public static ColumnChoice parse(String text, String flag, List<String> purposes, String example) {
        Map<String, String> references = new LinkedHashMap<>();
        String[] items = text.split(",", -1);
        for (int i = 0; i < items.length; i++) {
            String[] sides = items[i].split("=", 2);
            String name = sides[0].strip();
            if (name.matches("[-_]?")) {
                continue;
            }
            String purpose = purposes.stream()
                    .filter(known -> Cells.key(known).equals(Cells.key(name)))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "'" + name + "' is not one of " + purposes + "; write, for example, " + example));
            if (references.put(purpose, sides.length > 1 ? sides[1].strip() : Integer.toString(i + 1)) != null) {
                throw new IllegalArgumentException("'" + name + "' is given twice");
            }
        }
        return new ColumnChoice(flag, references, Set.of());
    }

    /** By purpose, a column's name or its number from 1, or {@code none}. */
    public Map<String, String> references() {
        return references;
    }

    ColumnChoice alsoClaiming(Set<Integer> indexes) {
        return new ColumnChoice(flag, references, indexes);
    }

    boolean mentions(Role role) {
        return mentions(purposeOf(role));
    }

    boolean mentions(String purpose) {
        return references.containsKey(purpose);
    }

    /** Whether this column has a purpose already. */
    boolean claims(Column column, Sample sample) {
        return takenIndexes.contains(column.index())
                || references.keySet().stream()
                        .anyMatch(purpose -> find(purpose, sample).equals(Optional.of(column)));
    }

    Optional<Column> find(Role role, Sample sample) {
        return find(purposeOf(role), sample);
    }

    Optional<Column> find(String purpose, Sample sample) {
        String reference = references.getOrDefault(purpose, NO_COLUMN);
        if (reference.equals(NO_COLUMN)) {
            return Optional.empty();
        }
        List<Column> columns = sample.columns();
        int index = Cells.indexOfColumn(
                reference, columns.stream().map(Column::name).toList());
        if (index < 0) {
            throw sample.doubt(
                    "there is no column " + Cells.quote(reference) + " among " + sample.listColumns(),
                    "Correct " + flag + ".");
        }
        return Optional.of(columns.get(index));
    }

    private static String purposeOf(Role role) {
        return role.name().toLowerCase(Locale.ROOT);
    }
}
