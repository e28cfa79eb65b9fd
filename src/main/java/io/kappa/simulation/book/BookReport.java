package io.kappa.simulation.book;

import java.time.Instant;
import java.util.List;

/**
 * The results of holding books, with the words that make sense of them.
 *
 * @param setting what was held, and how it was hedged
 * @param caveats what a reader must know before trusting the figures
 */
public record BookReport(String setting, List<Part> parts, List<String> caveats) {
    /** How to read the figures. */
    public static final String LEGEND =
            "Risk is the root mean square, over the books, of a window's gain before spread."
                    + " The next column is the same for the gains within a window. Tied up is the mean value of the hedges held."
                    + " Amounts are shares of the book's gross premium, and trades are means for one book.";

    /**
     * One underlying's results, in the order of the strategies.
     *
     * @param from when the first book was taken on
     * @param to when the last was valued
     * @param skippedWindows those in which no book could be taken on
     */
    public record Part(
            String name, Instant from, Instant to, int skippedWindows, double riskPrice, List<BookResult> results) {
        public BookResult of(BookStrategy strategy) {
            return results.stream()
                    .filter(result -> result.hedge() == strategy)
                    .findFirst()
                    .orElseThrow();
        }

        public BookResult winner() {
            return results.stream().filter(BookResult::winner).findFirst().orElseThrow();
        }
    }
}
