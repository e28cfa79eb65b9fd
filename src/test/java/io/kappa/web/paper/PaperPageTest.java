package io.kappa.web.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kappa.testing.ReferenceTable;
import io.kappa.testing.ReferenceTable.Row;
import io.kappa.web.page.Plot;
import io.kappa.web.page.Plot.Series;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PaperPageTest {
    private static final List<Row> PRINTED = ReferenceTable.rows("paper-table-1.csv");

    @Test
    void everyCellOfTableOneFollowsFromTheCorrectedParameters() {
        assertThat(PRINTED)
                .hasSize(162)
                .allSatisfy(cell -> assertThat(gap(PaperMarket.OF_TABLE, cell)).isLessThan(0.06));
    }

    @Test
    void theStatedParametersMissTheTableByOverAPoint() {
        assertThat(PRINTED.stream()
                        .mapToDouble(cell -> gap(PaperMarket.STATED, cell))
                        .max()
                        .orElseThrow())
                .isCloseTo(1.14, within(0.01));
    }

    @Test
    void thePageShowsThoseCellsInThePapersOrder() {
        List<Double> shown = Pattern.compile("<td>([\\d.]+)</td>")
                .matcher(PaperPage.of(List.of()).html())
                .results()
                .map(cell -> Double.valueOf(cell.group(1)))
                .toList();
        for (int i = 0; i < PRINTED.size(); i++) {
            assertThat(shown.get(i)).isCloseTo(PRINTED.get(i).number("overpricePercent"), within(0.11));
        }
    }

    @Test
    void theTableIsHeadedAsInThePaper() {
        assertThat(PaperPage.of(List.of()).html()).contains(">Table 1. Overpricing D, in percent<");
    }

    @Test
    void theFiguresShowWhatThePaperSaysOfThem() {
        List<Series> bounds = series(PriceFigures.priceByMoneyness());
        assertBelow(bounds.get(2), bounds.get(0));
        assertBelow(bounds.get(0), bounds.get(1));
        assertThat(series(PriceFigures.priceByTau()))
                .allSatisfy(price -> assertThat(price.y()).isSortedAccordingTo(Comparator.reverseOrder()));
        assertThat(series(PriceFigures.overpricingInTheMoney())).allSatisfy(excess -> {
            double peak = Collections.max(excess.y());
            assertThat(peak).isLessThan(0.07);
            assertThat(excess.x().get(excess.y().indexOf(peak))).isBetween(5.0, 14.0);
        });
        assertBelow(
                series(PriceFigures.hedgeRatios()).get(1),
                series(PriceFigures.hedgeRatios()).get(0));
        assertBelow(
                series(PriceFigures.hedgeCosts()).get(0),
                series(PriceFigures.hedgeCosts()).get(1));
    }

    @Test
    void outOfTheMoneyTheOuDeltaIsBelowBlackScholesDespiteThePaper() {
        assertThat(PaperMarket.STATED.hedge(0.9, 20, 0).delta()
                        - PaperMarket.STATED.hedge(0.9, 20, 1).delta())
                .isCloseTo(0.0065, within(5e-5));
    }

    private static double gap(PaperMarket market, Row cell) {
        double percent =
                100 * market.overpricing(cell.number("moneyness"), cell.number("days"), cell.number("tauDays"));
        return Math.abs(percent - cell.number("overpricePercent"));
    }

    private static List<Series> series(Plot plot) {
        return plot.describe().series();
    }

    private static void assertBelow(Series lower, Series upper) {
        assertThat(lower.y())
                .isNotEmpty()
                .zipSatisfy(upper.y(), (low, high) -> assertThat(low).isLessThan(high));
    }
}
