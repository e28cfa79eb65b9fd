package io.kappa.cli.backtest;

import io.kappa.simulation.book.BookReport.Part;
import io.kappa.simulation.book.BookResult;
import io.kappa.simulation.book.RandomBooks;
import io.kappa.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What a reader must know before trusting the figures of a backtest of books. */
final class BookCaveats {
    private BookCaveats() {}

    static List<String> of(List<Part> parts, @Nullable RandomBooks random) {
        List<String> caveats = new ArrayList<>();
        if (random != null) {
            caveats.add("The books of one window share one path of prices"
                    + (random.startEverySessions() < random.sessions() ? ", and the windows overlap" : "")
                    + ". So the sample is smaller than the number of books suggests.");
        }
        for (Part part : parts) {
            if (part.skippedWindows() > 0) {
                caveats.add(part.name() + ": " + Numbers.count(part.skippedWindows(), "window")
                        + " began with too few suitable options for a book.");
            }
            count(part, BookResult::modelMarks, result -> " of " + Numbers.count(result.marks()))
                    .ifPresent(counts -> caveats.add(part.name()
                            + ": marks at the engine's price, for want of a two-sided quote: " + counts + "."));
            count(part, BookResult::unquotedTrades, result -> "")
                    .ifPresent(counts -> caveats.add(part.name()
                            + ": trades with no two-sided quote, at the engine's price and the last spread seen: "
                            + counts + "."));
            count(part, BookResult::roughSettlements, result -> "")
                    .ifPresent(counts -> caveats.add(part.name()
                            + ": expiries with no spot at their time, settled at the nearest: " + counts + "."));
        }
        return caveats;
    }

    /** Empty if no strategy has any. */
    private static Optional<String> count(
            Part part, ToLongFunction<BookResult> count, Function<BookResult, String> outOf) {
        return part.results().stream()
                .filter(result -> count.applyAsLong(result) > 0)
                .map(result -> Numbers.count(count.applyAsLong(result)) + outOf.apply(result) + " under "
                        + result.hedge().label())
                .reduce((first, second) -> first + "; " + second);
    }
}
