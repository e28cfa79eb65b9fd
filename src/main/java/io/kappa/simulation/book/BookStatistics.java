package io.kappa.simulation.book;

import io.kappa.simulation.book.BookAccount.Outcome;
import io.kappa.simulation.book.BookResult.Period;
import io.kappa.simulation.book.ContractHedgesPlay.HeldBook;
import io.kappa.simulation.book.MarketTape.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums up how one underlying's books fared. */
final class BookStatistics {
    private final MarketTape tape;
    private final List<HeldBook> books;
    private final Period period;

    BookStatistics(MarketTape tape, List<HeldBook> books) {
        this.tape = tape;
        this.books = books;
        boolean isWithinSessions = books.stream()
                .allMatch(book -> tape.steps()
                        .get(book.start())
                        .session()
                        .equals(tape.steps().get(book.window().last()).session()));
        period = isWithinSessions ? Period.INTERVAL : Period.SESSION;
    }

    /** In the order of the strategies. Of equal aims, the simpler strategy's wins. */
    List<BookResult> results() {
        BookStrategy winner = Stream.of(BookStrategy.values())
                .filter(strategy -> strategy != BookStrategy.CLOSE)
                .min(Comparator.comparingDouble(this::aim))
                .orElseThrow();
        return Stream.of(BookStrategy.values())
                .map(strategy -> result(strategy, strategy == winner))
                .toList();
    }

    private BookResult result(BookStrategy strategy, boolean isWinner) {
        return new BookResult(
                tape.symbol(),
                strategy,
                books.size(),
                (int) books.stream().map(HeldBook::window).distinct().count(),
                mean(strategy, Outcome::grossPremium),
                rootMeanSquare(gains(strategy)),
                rootMeanSquare(periodGains(strategy)),
                period,
                (double) periodGains(strategy).size() / books.size(),
                judgedRisk(strategy),
                spread(strategy),
                mean(strategy, Outcome::optionTrades),
                mean(strategy, Outcome::shareTrades),
                mean(strategy, outcome -> outcome.tiedUp() / outcome.grossPremium()),
                aim(strategy),
                isWinner,
                ratio(judgedRisk(strategy), judgedRisk(BookStrategy.DELTA)),
                ratio(spread(strategy), spread(BookStrategy.CLOSE)),
                outcomes(strategy).mapToLong(Outcome::marks).sum(),
                outcomes(strategy).mapToLong(Outcome::modelMarks).sum(),
                outcomes(strategy).mapToLong(Outcome::unquotedTrades).sum(),
                outcomes(strategy).mapToLong(Outcome::roughSettlements).sum(),
                gains(strategy));
    }

    private double aim(BookStrategy strategy) {
        return tape.settings().hedging().riskPrice() * judgedRisk(strategy) + spread(strategy);
    }

    /** The spread is paid over the whole window, so the periods' risk is scaled to that too. */
    private double judgedRisk(BookStrategy strategy) {
        List<Double> periodGains = periodGains(strategy);
        return books.size() > 1
                ? rootMeanSquare(gains(strategy))
                : rootMeanSquare(periodGains) * Math.sqrt(periodGains.size());
    }

    private double spread(BookStrategy strategy) {
        return mean(strategy, outcome -> outcome.spread() / outcome.grossPremium());
    }

    private List<Double> gains(BookStrategy strategy) {
        return outcomes(strategy)
                .map(outcome -> outcome.gains().get(outcome.gains().size() - 1) / outcome.grossPremium())
                .toList();
    }

    private List<Double> periodGains(BookStrategy strategy) {
        List<Double> periodGains = new ArrayList<>();
        for (HeldBook book : books) {
            Outcome outcome = outcome(book, strategy);
            List<Step> steps = tape.steps().subList(book.start(), book.window().last() + 1);
            double before = 0;
            for (int i = 1; i < steps.size(); i++) {
                if (period == Period.INTERVAL
                        || i + 1 == steps.size()
                        || !steps.get(i).session().equals(steps.get(i + 1).session())) {
                    periodGains.add((outcome.gains().get(i) - before) / outcome.grossPremium());
                    before = outcome.gains().get(i);
                }
            }
        }
        return periodGains;
    }

    private double mean(BookStrategy strategy, ToDoubleFunction<Outcome> figure) {
        return outcomes(strategy).mapToDouble(figure).average().orElseThrow();
    }

    private Stream<Outcome> outcomes(BookStrategy strategy) {
        return books.stream().map(book -> outcome(book, strategy));
    }

    private static Outcome outcome(HeldBook book, BookStrategy strategy) {
        return Objects.requireNonNull(book.outcomes().get(strategy));
    }

    private static double rootMeanSquare(List<Double> values) {
        return Math.sqrt(
                values.stream().mapToDouble(value -> value * value).average().orElseThrow());
    }

    private static @Nullable Double ratio(double figure, double yardstick) {
        return yardstick > 0 ? figure / yardstick : null;
    }
}
