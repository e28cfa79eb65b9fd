package io.kappa.connect.fix;

import java.util.function.Consumer;

/** Adds up an execution report's commission and its other fees. */
final class Fees {
    private Fees() {}

    /** Whether the report states any. */
    static boolean areStated(Fields report) {
        return report.has(Tag.COMMISSION) || report.has(Tag.NO_MISC_FEES);
    }

    /**
     * In money for the whole fill. A fee in another currency than the trade's is left out.
     *
     * @param quantity what a fee for each unit is multiplied by
     * @param value the money that changed hands, of which a percentage is taken. FIX writes 5% as 0.05.
     */
    static double total(Fields report, double quantity, double value, Consumer<String> notes) {
        double total = 0;
        if (report.number(Tag.COMMISSION, 0) != 0
                && isInTradesCurrency(report.text(Tag.COMM_CURRENCY), report, notes)) {
            total += report.number(Tag.COMMISSION)
                    * switch (report.text(Tag.COMM_TYPE)) {
                        case "", "3" -> 1.0;
                        case "1", "6" -> quantity;
                        case "2" -> value;
                        // These state a share that was waived, and no amount.
                        case "4", "5" -> 0.0;
                        default -> throw report.malformed(Tag.COMM_TYPE, "a kind of commission from 1 to 6");
                    };
        }
        for (Fields fee : report.group(Tag.NO_MISC_FEES)) {
            if (isInTradesCurrency(fee.text(Tag.MISC_FEE_CURR), report, notes)) {
                total += fee.number(Tag.MISC_FEE_AMT)
                        * switch (fee.text(Tag.MISC_FEE_BASIS)) {
                            case "", "0" -> 1.0;
                            case "1" -> quantity;
                            case "2" -> value;
                            default -> throw fee.malformed(Tag.MISC_FEE_BASIS, "0, 1 or 2");
                        };
            }
        }
        return total;
    }

    private static boolean isInTradesCurrency(String currency, Fields report, Consumer<String> notes) {
        // For a pair such as EUR/USD, tag 15 is the currency of the quantity, and the price is in the second.
        String symbol = report.text(Tag.SYMBOL);
        String ofPrice = symbol.matches("[A-Z]{3}/[A-Z]{3}") ? symbol.substring(4) : report.text(Tag.CURRENCY);
        if (currency.isEmpty() || ofPrice.isEmpty() || currency.equals(ofPrice)) {
            return true;
        }
        notes.accept("Fees in " + currency + " are left out of the fills that are priced in " + ofPrice + ".");
        return false;
    }
}
