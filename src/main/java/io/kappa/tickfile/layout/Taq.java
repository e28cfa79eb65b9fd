package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Row;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;

/** The conventions of the NYSE's Trade and Quote files. */
public final class Taq {
    /** Trades that were cancelled or in error, and the records that say so. Code 1 holds corrected data, and stays. */
    private static final Set<String> VOID_CODES = Set.of("7", "07", "8", "08", "10", "11", "12");

    /**
     * Conditions under which a price is not the market's at that time: late, averaged, derived, contingent, settled on
     * special terms, or an official open or close. Odd lots and extended hours are real prices, and stay.
     */
    private static final String OFF_MARKET_CONDITIONS = "ZUPWB4V7CNRHMQ9";

    private static final int MAX_CONDITIONS = 4;

    private Taq() {}

    /** Such files are American, so a date in their name is month first. */
    static boolean isInName(FileName name) {
        return name.path().toLowerCase(Locale.ROOT).matches("(.*[^a-z])?taq[^a-z].*");
    }

    static boolean isVoid(Row row, int correctionColumn) {
        return VOID_CODES.contains(row.text(correctionColumn));
    }

    /** Other vendors number their conditions or spell them out, and mean other things by them. */
    static boolean holdsSaleConditions(Column column) {
        return column.values().stream().allMatch(value -> value.length() <= MAX_CONDITIONS)
                && !column.mostly(value -> value.matches("\\p{L}{3,}") && !value.matches("[EFIT]+.?"))
                && !(column.content().isNumber()
                        && column.values().size() == column.cells().size());
    }

    /** Whether any of a trade's condition letters says that its price is not the market's. */
    public static boolean isOffMarket(String conditions) {
        return StringUtils.containsAny(conditions, OFF_MARKET_CONDITIONS.toCharArray());
    }

    static boolean isOffMarket(Row row, int conditionColumn) {
        for (int at = row.start(conditionColumn); at < row.end(conditionColumn); at++) {
            if (OFF_MARKET_CONDITIONS.indexOf(row.chars()[at]) >= 0) {
                return true;
            }
        }
        return false;
    }
}
