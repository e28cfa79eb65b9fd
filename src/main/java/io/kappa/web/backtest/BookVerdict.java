package io.kappa.web.backtest;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.simulation.book.BookReport.Part;
import io.kappa.simulation.book.BookResult;
import io.kappa.simulation.book.BookStrategy;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import java.util.Locale;

/** What holding one underlying's books shows, in plain words. */
public final class BookVerdict {
    private BookVerdict() {}

    /** The size of the sample. */
    public static String sample(Part part) {
        BookResult any = part.winner();
        return Numbers.count(any.books(), "book") + " in " + Numbers.count(any.windows(), "window") + " of "
                + Numbers.count(Math.round(any.periods()), periodOf(any)) + ", from " + Words.time(part.from()) + " to "
                + Words.time(part.to()) + " UTC, with a mean gross premium of " + PAGE.fixed(any.grossPremium(), 0);
    }

    public static String of(Part part) {
        BookResult winner = part.winner();
        BookResult book = part.of(BookStrategy.BOOK);
        BookResult closing = part.of(BookStrategy.CLOSE);
        String basis = winner.books() > 1
                ? ""
                : " One book's gain is one number, so its risk is judged by the gains of its "
                        + Numbers.count(Math.round(winner.periods()), periodOf(winner))
                        + ", scaled to the whole window.";
        return "The winner is " + winner.hedge().label() + ": its spread plus " + Numbers.asFlag(part.riskPrice())
                + " times its risk is the least, at " + PAGE.percent(winner.aim(), 2) + " of the premium." + basis
                + (closing.aim() < winner.aim()
                        ? " Closing the book at once would have cost less, at " + PAGE.percent(closing.aim(), 2) + "."
                        : "")
                + " The book's hedge left " + PAGE.fixed(book.riskOverDelta(), 2)
                + " times the delta hedge's risk, for " + PAGE.fixed(book.spreadOverClosing(), 2)
                + " times the spread of closing the book, in " + PAGE.fixed(book.optionTrades(), 1) + " option trades.";
    }

    static String periodOf(BookResult result) {
        return result.period().name().toLowerCase(Locale.ROOT);
    }
}
