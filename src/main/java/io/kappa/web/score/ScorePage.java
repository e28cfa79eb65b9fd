package io.kappa.web.score;

import io.kappa.score.Horizon;
import io.kappa.score.Score;
import io.kappa.score.ScoreCard;
import io.kappa.web.fit.HistoryPlots;
import io.kappa.web.page.Axis;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.page.Plot;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** Score cards as one page: for each symbol, a verdict, the figures, and each horizon by time of day. */
public final class ScorePage {
    /** More symbols than this start folded away, so that the page opens quickly. */
    private static final int OPEN_SECTIONS = 3;

    private ScorePage() {}

    /** {@code source} says in a few words what was read. */
    public static Page of(String source, List<ScoreCard> cards) {
        Page page = new Page("Score of " + source).note(ScoreWords.LEGEND);
        for (int i = 0; i < cards.size(); i++) {
            ScoreCard card = cards.get(i);
            page.section("symbol-" + (i + 1), card.symbol(), i < OPEN_SECTIONS, () -> append(page, card));
        }
        return page;
    }

    private static void append(Page page, ScoreCard card) {
        HtmlTable table = new HtmlTable(ScoreWords.headings("Horizon"));
        card.byHorizon().forEach(row -> table.row(ScoreWords.cells(row)));
        HtmlTable strangles = new HtmlTable(ScoreWords.strangleHeadings());
        card.byHorizon().forEach(row -> strangles.row(ScoreWords.strangleCells(row)));
        page.lead(ScoreWords.verdict(card))
                .text(ScoreWords.sample(card))
                .table(table)
                .table(strangles);
        for (ScoreCard.Row overall : card.byHorizon()) {
            Horizon horizon = overall.forecast().horizon();
            List<ScoreCard.Row> rows = card.byTimeOfDay(horizon);
            page.plots(
                    plot(horizon.label() + ": payoff over premium", "Payoff / premium", rows, Score::payoffOverPremium)
                            .reference("Fair", minutes(rows), HistoryPlots.values(rows, row -> 1)),
                    plot(horizon.label() + ": loss", "Loss", rows, Score::loss));
        }
    }

    private static Plot plot(String title, String label, List<ScoreCard.Row> rows, ToDoubleFunction<Score> figure) {
        return new Plot(
                        title,
                        Axis.linear("Sold this many minutes of trading after the open"),
                        Axis.linear(label).from(0))
                .line("Forecast", minutes(rows), HistoryPlots.values(rows, row -> figure.applyAsDouble(row.forecast())))
                .dashed(
                        "Constant σ",
                        minutes(rows),
                        HistoryPlots.values(rows, row -> figure.applyAsDouble(row.constant())));
    }

    private static double[] minutes(List<ScoreCard.Row> rows) {
        return HistoryPlots.values(
                rows, row -> Objects.requireNonNull(row.forecast().minutesAfterOpen()));
    }
}
