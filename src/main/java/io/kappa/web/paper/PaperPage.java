package io.kappa.web.paper;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.model.PsiHedge;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import java.util.ArrayList;
import java.util.List;

/** The paper's eight figures and its table, on one page. */
public final class PaperPage {
    private static final int[] TABLE_DAYS = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 30, 40, 50, 100, 150, 200, 250};
    private static final double[] TABLE_MONEYNESS = {0.95, 1, 1.05};
    private static final int[] TABLE_TAU_DAYS = {1, 2, 5};

    private PaperPage() {}

    public static Page of(List<VarianceFigure> varianceFigures) {
        Page page = new Page("Option pricing and perfect hedging on correlated stocks")
                .text("The results of Jaume Masoliver and Josep Perelló's paper (arXiv cond-mat/0012014), recomputed by"
                        + " kappa. Returns stay correlated for a time τ, so their variance κ(t) falls short of"
                        + " Black-Scholes's σ²t, and options are worth less.")
                .heading("The variance of returns");
        varianceFigures.forEach(figure -> figure.addTo(page));
        addPrices(page);
        addTables(page);
        addHedges(page);
        return page;
    }

    private static void addPrices(Page page) {
        page.heading("Prices")
                .text("Figures 2 to 8 take σ = 30% and r = 5% a year, over 250 trading days. The overpricing D is the"
                        + " share of the Black-Scholes price that correlation takes away.")
                .plots(
                        PriceFigures.priceByMoneyness(),
                        PriceFigures.priceByTau(),
                        PriceFigures.overpricingByMoneyness(),
                        PriceFigures.overpricingOutOfTheMoney(),
                        PriceFigures.overpricingInTheMoney());
    }

    private static void addTables(Page page) {
        page.heading("Table 1. Overpricing D, in percent")
                .text(
                        "The printed table does not follow from the r = 5% in its caption. It follows from σ = 0.019 per"
                                + " √day and r = 0.00002 a day, which are used here. Each column is one moneyness and one τ, in days.")
                .table(table(PaperMarket.OF_TABLE))
                .section(
                        "stated-table",
                        "The same table at σ = 30% and r = 5%",
                        false,
                        () -> page.table(table(PaperMarket.STATED)));
    }

    private static void addHedges(Page page) {
        PsiHedge hedge = PaperMarket.STATED.hedge(1, 20, 1);
        page.heading("Hedges")
                .text("The ψ-hedge holds a second call in place of the shares. At the money, ψ = "
                        + PAGE.fixed(hedge.psi().orElseThrow(), 5) + ", and the delta hedge ties up "
                        + PAGE.fixed(hedge.deltaCost() / hedge.psiCost().orElseThrow(), 2) + " times as much money.")
                .plots(PriceFigures.hedgeRatios(), PriceFigures.hedgeCosts())
                .warning("The hedge is perfect on the paper's projected process, or where options are quoted given the"
                        + " velocity of the price. On correlated paths whose velocity is hidden, an error remains"
                        + " however often it is rebalanced. The command kappa backtest measures it.");
    }

    private static HtmlTable table(PaperMarket market) {
        List<String> headings = new ArrayList<>(List.of("Days left"));
        for (double moneyness : TABLE_MONEYNESS) {
            for (int tau : TABLE_TAU_DAYS) {
                headings.add("S/K " + PAGE.fixed(moneyness, 2) + ", τ " + tau);
            }
        }
        HtmlTable table = new HtmlTable(headings.toArray(String[]::new));
        for (int days : TABLE_DAYS) {
            table.row(row(market, days));
        }
        return table;
    }

    private static String[] row(PaperMarket market, int days) {
        List<String> cells = new ArrayList<>(List.of(String.valueOf(days)));
        for (double moneyness : TABLE_MONEYNESS) {
            for (int tau : TABLE_TAU_DAYS) {
                cells.add(PAGE.fixed(100 * market.overpricing(moneyness, days, tau), 1));
            }
        }
        return cells.toArray(String[]::new);
    }
}
