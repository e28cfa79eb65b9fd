package io.kappa.web.backtest;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.simulation.BacktestReport.Part;
import io.kappa.simulation.HedgeResult;
import io.kappa.simulation.HedgeStrategy;
import io.kappa.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What one part of a backtest shows, in plain words. */
final class BacktestVerdict {
    /** With fewer options, a deviation is itself uncertain by more than an eighth. */
    private static final int ENOUGH_OPTIONS = 30;

    /** Errors within this share of each other count as the same. */
    private static final double TIE = 0.02;

    private BacktestVerdict() {}

    static String of(Part part) {
        HedgeResult psi = part.finest(HedgeStrategy.PSI);
        HedgeResult delta = part.finest(HedgeStrategy.OU_DELTA);
        return best(part) + " At " + Numbers.count(psi.rebalances()) + " rebalances, the ψ-hedge left the seller "
                + gain(psi)
                + " of the premium, and the delta hedge " + gain(delta) + "."
                + trend(part.resultsOf(HedgeStrategy.PSI).get(0), psi)
                + " The ψ-hedge tied up " + PAGE.significant(psi.tiedUp(), 2) + " times the premium, against "
                + PAGE.significant(delta.tiedUp(), 2) + " times for the delta hedge."
                + (psi.options() < ENOUGH_OPTIONS ? " So few options give only a rough idea." : "");
    }

    /** Judged at the most rebalances by the root mean square error, which counts a steady loss as well as a scatter. */
    private static String best(Part part) {
        List<HedgeResult> byError = Stream.of(HedgeStrategy.values())
                .map(part::finest)
                .sorted(Comparator.comparingDouble(BacktestVerdict::error))
                .toList();
        double least = error(byError.get(0));
        List<String> best = byError.stream()
                .filter(result -> error(result) <= (1 + TIE) * least)
                .map(result -> result.hedge().label())
                .toList();
        String size = " a root mean square error of " + PAGE.percent(least, 1) + " of the premium.";
        if (best.size() == byError.size()) {
            return "No hedge was best: each had" + size;
        }
        return (best.size() == 1 ? "The best hedge was " : "The best hedges were ") + String.join(" and ", best)
                + ", with" + size;
    }

    private static double error(HedgeResult result) {
        return Math.hypot(result.mean(), Objects.requireNonNullElse(result.deviation(), 0.0));
    }

    private static String gain(HedgeResult result) {
        Double deviation = result.deviation();
        return PAGE.percent(result.mean(), 1) + (deviation == null ? "" : " ± " + PAGE.percent(deviation, 1));
    }

    private static String trend(HedgeResult coarse, HedgeResult fine) {
        Double before = coarse.deviation();
        Double after = fine.deviation();
        if (before == null || after == null || coarse.rebalances() == fine.rebalances()) {
            return "";
        }
        double perfect = before * Math.sqrt((double) coarse.rebalances() / fine.rebalances());
        return " From " + PAGE.percent(before, 1) + " at " + Numbers.count(coarse.rebalances())
                + " rebalances, a perfect hedge's deviation would have fallen to about " + PAGE.percent(perfect, 1)
                + ".";
    }
}
