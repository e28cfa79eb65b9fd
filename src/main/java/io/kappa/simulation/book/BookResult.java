package io.kappa.simulation.book;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one strategy fared over one underlying's books. Counts of trades are means over the books. Every amount but the
 * premium itself is a share of the book's gross premium.
 *
 * @param grossPremium the mean over the books, in money
 * @param risk the root mean square of {@code gains}
 * @param periodRisk the root mean square of the gains from one {@code period} to the next
 * @param periods the mean number of them in a window
 * @param judgedRisk {@code risk}; but for a single book, where that is one number, {@code periodRisk} times the root of
 *     {@code periods}
 * @param spread what trades lost against the mids
 * @param tiedUp the mean value of the shares and options held as hedges
 * @param aim the risk's price times {@code judgedRisk}, plus {@code spread}
 * @param winner whether no other strategy has a lower aim; closing the book does not compete
 * @param riskOverDelta {@code judgedRisk} over the delta hedge's; null if that is 0
 * @param spreadOverClosing {@code spread} over that of closing the book; null if that is 0
 * @param modelMarks how many of all books' {@code marks} were the engine's price, for want of a two-sided quote
 * @param unquotedTrades all books' option trades that had no such quote, and paid the last spread seen
 * @param roughSettlements all books' expiries that had no spot at their time, and settled at the nearest
 * @param gains each book's over its window, before spread
 */
public record BookResult(
        String underlying,
        BookStrategy hedge,
        int books,
        int windows,
        double grossPremium,
        double risk,
        double periodRisk,
        Period period,
        double periods,
        double judgedRisk,
        double spread,
        double optionTrades,
        double shareTrades,
        double tiedUp,
        double aim,
        boolean winner,
        @Nullable Double riskOverDelta,
        @Nullable Double spreadOverClosing,
        long marks,
        long modelMarks,
        long unquotedTrades,
        long roughSettlements,
        List<Double> gains) {
    /** An interval where the books are held within one session. */
    public enum Period {
        SESSION,
        INTERVAL
    }
}
