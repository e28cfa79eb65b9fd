package io.kappa.simulation;

import java.util.List;
import java.util.stream.Stream;

/**
 * A backtest's results, with the words that make sense of them.
 *
 * @param setting what was sold, and in what market
 * @param caveats what a reader must know before trusting the figures
 */
public record BacktestReport(String setting, List<Part> parts, List<String> caveats) {
    /** How to read the figures. */
    public static final String LEGEND = "The error is the seller's gain in the end, net of costs. Tied up is the mean"
            + " value of the shares or secondary options held. All amounts are multiples of the mean premium.";

    private static final String TOO_WEAK = "At times the secondary option's delta was too small to hedge with. The psi"
            + " hedge then kept the holding that it had.";

    /** Adds a caveat if psi could not always be followed. */
    public BacktestReport {
        if (parts.stream().flatMap(part -> part.results().stream()).anyMatch(result -> result.weakRebalances() > 0)) {
            caveats = Stream.concat(caveats.stream(), Stream.of(TOO_WEAK)).toList();
        }
    }

    /** The results for one kind of path or one symbol, from the fewest rebalances to the most. */
    public record Part(String name, String description, List<HedgeResult> results) {
        public List<HedgeResult> resultsOf(HedgeStrategy strategy) {
            return results.stream().filter(result -> result.hedge() == strategy).toList();
        }

        /** The strategy's result with the most rebalances. */
        public HedgeResult finest(HedgeStrategy strategy) {
            List<HedgeResult> own = resultsOf(strategy);
            return own.get(own.size() - 1);
        }
    }
}
