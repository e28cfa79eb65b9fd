package io.kappa.tickfile.table;

import io.kappa.tickfile.source.UnreadableCell;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The text of a cell, as it is compared, quoted in messages, and kept from turning into a formula. */
public final class Cells {
    private static final int MAX_QUOTED_CHARS = 60;
    private static final Pattern NOT_LETTER_OR_DIGIT = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final Pattern MISSING = Pattern.compile("(?i)-*|nan|na|#?n/a|null|none");
    private static final Pattern ERROR = Pattern.compile("#(N/A|NAME\\?|(NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC)!)");
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    private Cells() {}

    /** A column's name without case, accents, spaces and punctuation. */
    public static String key(String name) {
        String unaccented = Normalizer.normalize(name, Normalizer.Form.NFKD);
        return NOT_LETTER_OR_DIGIT.matcher(unaccented).replaceAll("").toLowerCase(Locale.ROOT);
    }

    /** The column that a user means by its number from 1 or by its name. -1 if there is none. */
    public static int indexOfColumn(String reference, List<String> names) {
        if (reference.matches("[1-9]\\d{0,5}") && Integer.parseInt(reference) <= names.size()) {
            return Integer.parseInt(reference) - 1;
        }
        return names.contains(reference)
                ? names.indexOf(reference)
                : names.stream().map(Cells::key).toList().indexOf(key(reference));
    }

    /** Whether the cell is empty, or holds what some program writes for no value. */
    public static boolean isMissing(String text) {
        return text.isEmpty() || MISSING.matcher(text).matches();
    }

    /** Whether the cell holds what a spreadsheet shows for a formula that failed. */
    public static boolean isError(String text) {
        return ERROR.matcher(text).matches();
    }

    /** The text in quotes, short enough and safe for a terminal. */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text;
        return '"' + CONTROL.matcher(shown).replaceAll(" ") + '"';
    }

    /** Puts an apostrophe before text that a spreadsheet would run, and before text that already looks so guarded. */
    static String guard(String text) {
        return startsFormula(text) ? "'" + text : text;
    }

    /**
     * The text of a cell that is about to be used, with {@link #guard} undone.
     *
     * @throws io.kappa.KappaException if it stands for an {@link UnreadableCell}
     */
    public static String unguard(String text) {
        UnreadableCell.refuse(text);
        return text.startsWith("'") && startsFormula(text) ? text.substring(1) : text;
    }

    private static boolean startsFormula(String text) {
        int first = 0;
        while (first < text.length() && (text.charAt(first) == '\'' || text.charAt(first) <= ' ')) {
            first++;
        }
        return first < text.length() && "=+-@".indexOf(text.charAt(first)) >= 0;
    }
}
