package io.kappa.web.score;

import static io.kappa.text.Numbers.TERMINAL;

import io.kappa.score.Score;
import io.kappa.score.ScoreCard;
import io.kappa.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A score card's tables and verdict, as the terminal and the page both show them. */
public final class ScoreWords {
    public static final String LEGEND =
            "Every half hour, a straddle at the money is sold for each horizon, with only the past to go on. Loss is the mean of u - ln u - 1, where u is the realised variance over the priced one: lower is better. Paid is the payoff over the premium: above 1 the price was too low. Under Gaussian tails it is a little under 1 when the variance is right. A strangle is a put and a call, each so many of the forecast's deviations out of the money. Its cells give what it paid, and in brackets its put and its call apart.";

    private static final double LOWEST_FAIR = 0.85;
    private static final double HIGHEST_FAIR = 1.1;

    /** Losses closer than this share are a tie. */
    private static final double TIE = 0.02;

    private static final int FEW_SESSIONS = 20;

    private ScoreWords() {}

    public static String[] headings(String first) {
        return new String[] {first, "Options", "Loss, constant", "Loss, forecast", "Paid, constant", "Paid, forecast"};
    }

    public static String[] cells(ScoreCard.Row row) {
        Score forecast = row.forecast();
        return new String[] {
            forecast.minutesAfterOpen() == null ? forecast.horizon().label() : forecast.minutesAfterOpen() + " min",
            Numbers.count(forecast.options()),
            TERMINAL.fixed(row.constant().loss(), 3),
            TERMINAL.fixed(forecast.loss(), 3),
            TERMINAL.fixed(row.constant().payoffOverPremium(), 2),
            TERMINAL.fixed(forecast.payoffOverPremium(), 2)
        };
    }

    public static String[] strangleHeadings() {
        return new String[] {"Strangles at the forecast", "1 deviation out", "2 deviations", "3 deviations"};
    }

    public static String[] strangleCells(ScoreCard.Row row) {
        return Stream.concat(
                        Stream.of(row.forecast().horizon().label()),
                        row.forecast().strangles().stream()
                                .map(strangle -> TERMINAL.fixed(strangle.payoffOverPremium(), 2) + " ("
                                        + TERMINAL.fixed(strangle.puts(), 2) + ", "
                                        + TERMINAL.fixed(strangle.calls(), 2) + ")"))
                .toArray(String[]::new);
    }

    public static String sample(ScoreCard card) {
        return Numbers.count(card.sessionsScored(), "session") + " scored, after " + card.warmUpSessions()
                + " to learn from."
                + (card.sessionsScored() < FEW_SESSIONS ? " That is few, so much of this is chance." : "");
    }

    public static String verdict(ScoreCard card) {
        List<ScoreCard.Row> rows = card.byHorizon();
        long wins = rows.stream()
                .filter(row ->
                        row.forecast().loss() < (1 - TIE) * row.constant().loss())
                .count();
        long defeats = rows.stream()
                .filter(row ->
                        row.constant().loss() < (1 - TIE) * row.forecast().loss())
                .count();
        String ofAll = " of " + Numbers.count(rows.size(), "horizon") + ". ";
        if (wins > defeats) {
            return "The forecast did better at " + wins + ofAll + fairness(rows, ScoreCard.Row::forecast);
        }
        return (defeats == 0
                        ? "The constant model did as well as the forecast. "
                        : "The constant model did better at " + defeats + ofAll)
                + fairness(rows, ScoreCard.Row::constant);
    }

    private static String fairness(List<ScoreCard.Row> rows, Function<ScoreCard.Row, Score> model) {
        String unfair = rows.stream()
                .map(model)
                .filter(score -> score.payoffOverPremium() < LOWEST_FAIR || score.payoffOverPremium() > HIGHEST_FAIR)
                .map(score -> score.horizon().label().toLowerCase(Locale.ROOT) + " ("
                        + TERMINAL.fixed(score.payoffOverPremium(), 2) + ")")
                .collect(Collectors.joining(", "));
        return unfair.isEmpty()
                ? "Its straddles paid about what they cost."
                : "Its straddles' payoff was well off their premium for: " + unfair + ".";
    }
}
