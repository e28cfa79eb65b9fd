package io.kappa.web.backtest;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.simulation.BacktestReport.Part;
import io.kappa.simulation.HedgeResult;
import io.kappa.simulation.HedgeStrategy;
import io.kappa.text.Numbers;

/** What one part of a backtest shows, in plain words. */
final class BacktestVerdict {
    /** With fewer options, a deviation is itself uncertain by more than an eighth. */
    private static final int ENOUGH_OPTIONS = 30;

    private BacktestVerdict() {}

    static String of(Part part) {
        HedgeResult psi = part.finest(HedgeStrategy.PSI);
        HedgeResult delta = part.finest(HedgeStrategy.OU_DELTA);
        return "At " + Numbers.count(psi.rebalances()) + " rebalances, the ψ-hedge left the seller " + gain(psi)
                + " of the premium, and the delta hedge " + gain(delta) + "."
                + trend(part.resultsOf(HedgeStrategy.PSI).get(0), psi)
                + " The ψ-hedge tied up " + PAGE.significant(psi.tiedUp(), 2) + " times the premium, against "
                + PAGE.significant(delta.tiedUp(), 2) + " times for the delta hedge."
                + (psi.options() < ENOUGH_OPTIONS ? " So few options give only a rough idea." : "");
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
