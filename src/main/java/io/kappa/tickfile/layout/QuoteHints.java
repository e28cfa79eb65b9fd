package io.kappa.tickfile.layout;

import io.kappa.model.ExerciseStyle;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about files of quotes. Whatever is null is left to the files.
 *
 * @param time that of a snapshot which states none, as it was written
 * @param spot the underlying's price, where neither the chain nor a tick file has it
 * @param expiry that of a chain which states none, as it was written
 * @param strikeScale what strikes are divided by
 * @param premiumScale what bids and asks are divided by
 * @param rate with the yield and the style, for the contracts that only the quotes name
 * @param isForOneSurface whether {@code time} also chooses among the rows' own times, and forwards come from the quotes
 */
public record QuoteHints(
        ColumnChoice columns,
        @Nullable String time,
        @Nullable Double spot,
        @Nullable String expiry,
        @Nullable Double strikeScale,
        double premiumScale,
        @Nullable Double rate,
        @Nullable Double dividendYield,
        @Nullable ExerciseStyle style,
        boolean isForOneSurface) {
    public QuoteHints forOneSurface() {
        return new QuoteHints(columns, time, spot, expiry, strikeScale, premiumScale, rate, dividendYield, style, true);
    }
}
