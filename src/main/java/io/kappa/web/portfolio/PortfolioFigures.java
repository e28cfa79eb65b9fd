package io.kappa.web.portfolio;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.Portfolio;
import io.kappa.web.fit.HistoryPlots;
import io.kappa.web.page.Axis;
import io.kappa.web.page.FigureTable;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.PortfolioSummary.GainPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Where one underlying's gain came from, and what it would be if the market moved.
 *
 * @param gainPlot the session's gain and its parts over time
 * @param gainParts the same parts as they stand now
 * @param scenarios a grid of gains, to be shown as a heat map
 */
public record PortfolioFigures(Plot gainPlot, FigureTable gainParts, FigureTable scenarios) {

    private record Part(String label, ToDoubleFunction<Portfolio.GainParts> amount) {}

    private static final List<Part> PARTS = List.of(
            new Part("From delta", Portfolio.GainParts::delta),
            new Part("From gamma", Portfolio.GainParts::gamma),
            new Part("From vega", Portfolio.GainParts::vega),
            new Part("From theta", Portfolio.GainParts::theta),
            new Part("From trading", Portfolio.GainParts::trading),
            new Part("Unexplained", Portfolio.GainParts::rest));

    public static PortfolioFigures of(Portfolio portfolio, List<GainPoint> sessionGains) {
        return new PortfolioFigures(gainPlot(sessionGains), gainParts(portfolio), scenarios(portfolio));
    }

    private static Plot gainPlot(List<GainPoint> gains) {
        double[] times = HistoryPlots.indices(gains);
        Plot plot = new Plot(
                        "The session's gain, by its causes",
                        HistoryPlots.eventTimeAxis(
                                gains.stream().map(GainPoint::time).toList()),
                        Axis.linear("Money"))
                .caption("Each line counts from the last close. The parts add up to the gain.");
        if (gains.size() < 2) {
            return plot.whenEmpty("The session has had only one mark so far, so there is no line to draw.");
        }
        for (Part part : PARTS) {
            plot.line(
                    part.label(),
                    times,
                    HistoryPlots.values(gains, point -> part.amount().applyAsDouble(point.parts())));
        }
        return plot.reference("Session gain", times, HistoryPlots.values(gains, GainPoint::gain));
    }

    private static FigureTable gainParts(Portfolio portfolio) {
        List<String> headings = new ArrayList<>(List.of("Session gain"));
        List<String> cells = new ArrayList<>(List.of(PAGE.money(portfolio.sessionGain())));
        for (Part part : PARTS) {
            headings.add(part.label());
            cells.add(PAGE.money(part.amount().applyAsDouble(portfolio.sessionGainParts())));
        }
        return new FigureTable("The gain's parts now", headings, List.of(cells));
    }

    /** The spot rises to the right, and sigma upwards. */
    private static FigureTable scenarios(Portfolio portfolio) {
        List<String> headings = new ArrayList<>(List.of("σ moves by"));
        Map<Double, List<String>> rows = new TreeMap<>(Comparator.reverseOrder());
        List<Portfolio.Scenario> bySpot = portfolio.scenarios().stream()
                .sorted(Comparator.comparingDouble(Portfolio.Scenario::spotMove))
                .toList();
        bySpot.stream()
                .map(scenario -> "Spot " + signedHundredths(scenario.spotMove()) + "%")
                .distinct()
                .forEach(headings::add);
        for (Portfolio.Scenario scenario : bySpot) {
            rows.computeIfAbsent(
                            scenario.volatilityMove(),
                            move -> new ArrayList<>(List.of(signedHundredths(move) + " points")))
                    .add(PAGE.money(scenario.gain()));
        }
        return new FigureTable("The gain if the market moved at once", headings, List.copyOf(rows.values()));
    }

    private static String signedHundredths(double fraction) {
        return (fraction > 0 ? "+" : "") + PAGE.exact(100 * fraction);
    }
}
