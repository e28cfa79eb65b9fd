package io.kappa.pipeline.surface;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.pipeline.VolatilitySurface;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The surface on real chains. It tries a few days, or with {@code -Dkappa.everyDay} all, and prints their means. */
class RealSurfacesTest {
    private static final boolean TRIES_EVERY_DAY = System.getProperty("kappa.everyDay") != null;

    @ParameterizedTest
    @CsvSource({
        "SPX, 1, 0.99, 0.98", "BTC, 25, 0.98, 0.93", "AAPL, 3, 0.98, 0.93",
        "MSFT, 3, 0.98, 0.93", "NVDA, 3, 0.98, 0.93", "ORCL, 3, 0.98, 0.93"
    })
    void pricesLieInsideTheSpread(String underlying, int days, double ofAll, double ofHidden) {
        List<RealChain.Hidden> trials = TRIES_EVERY_DAY
                ? List.of(RealChain.Hidden.values())
                : List.of(RealChain.Hidden.NONE, RealChain.Hidden.TWO_STRIKES_IN_THREE);
        Map<RealChain.Hidden, DoubleSummaryStatistics> shares = new EnumMap<>(RealChain.Hidden.class);
        Map<RealChain.Hidden, DoubleSummaryStatistics> errors = new EnumMap<>(RealChain.Hidden.class);
        RealChain.days(underlying)
                .limit(TRIES_EVERY_DAY ? Long.MAX_VALUE : days)
                .forEach(chain -> {
                    VolatilitySurface surface = chain.fit(chain.options());
                    for (RealChain.Hidden hidden : trials) {
                        RealChain.Trial trial = chain.trial(surface, hidden);
                        shares.computeIfAbsent(hidden, unused -> new DoubleSummaryStatistics())
                                .accept(trial.shareInside());
                        errors.computeIfAbsent(hidden, unused -> new DoubleSummaryStatistics())
                                .accept(trial.medianVolatilityError());
                    }
                });

        if (TRIES_EVERY_DAY) {
            shares.forEach((hidden, share) -> System.out.printf(
                    "%s, %d days, %s hidden: %.2f%% inside (%.2f%% on the worst day), off by %.2f points%n",
                    underlying,
                    share.getCount(),
                    hidden,
                    100 * share.getAverage(),
                    100 * share.getMin(),
                    errors.get(hidden).getAverage()));
        }
        assertThat(shares.get(RealChain.Hidden.NONE).getAverage()).isGreaterThan(ofAll);
        assertThat(shares.get(RealChain.Hidden.TWO_STRIKES_IN_THREE).getAverage())
                .isGreaterThan(ofHidden);
    }
}
