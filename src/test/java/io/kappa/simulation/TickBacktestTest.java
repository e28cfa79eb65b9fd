package io.kappa.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.TickBacktest.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TickBacktestTest {
    private static final TradingCalendar NYSE = Calendars.named("nyse");
    private static final ModelParameters TRUE = new ModelParameters(1e-4, 0);
    private static final int SESSION_TICKS = 391;
    private static final long SESSION = 390 * Micros.PER_MINUTE;
    private static final long NEVER_AGAIN = 1000 * SESSION;
    private static final List<Tick> TICKS = TickSimulator.of("A", NYSE, TRUE)
            .spacing(Duration.ofMinutes(1))
            .overnight(0.01)
            .build()
            .sessions(6)
            .toList();

    @Test
    void whatHappensAfterExpiryChangesNothing() {
        List<Tick> wildLater = new ArrayList<>(TICKS.subList(0, 2 * SESSION_TICKS));
        for (Tick tick : TICKS.subList(2 * SESSION_TICKS, TICKS.size())) {
            wildLater.add(new Tick("A", tick.timeMicros(), Math.pow(tick.price() / 100, 5) * 100));
        }
        assertThat(backtest(wildLater, PricingSettings.DEFAULTS, NEVER_AGAIN).run(20))
                .isEqualTo(
                        backtest(TICKS, PricingSettings.DEFAULTS, NEVER_AGAIN).run(20));
    }

    @Test
    void anOptionHedgedOnceGainsWhatAHandCalculationSays() {
        HedgeResult result =
                backtest(TICKS, startingAtTheTruth(false), NEVER_AGAIN).run(1).get(1);

        // It is sold at the first open, and expires at that day's close, before the night's jump.
        double deviation = 1e-4 * Math.sqrt(390 * 60);
        double premium = 100 * deviation / Math.sqrt(2 * Math.PI);
        double delta = 0.5 + premium / 200;
        double move = TICKS.get(SESSION_TICKS - 1).price() - 100;
        assertThat(result.options()).isEqualTo(1);
        assertThat(result.deviation()).isNull();
        assertThat(result.mean()).isCloseTo((premium + delta * move - Math.max(move, 0)) / premium, within(1e-4));
    }

    @Test
    void aLoneBadPrintReachesNoHedge() {
        List<Tick> dirty = new ArrayList<>(TICKS);
        Tick hit = TICKS.get(300);
        dirty.set(300, new Tick("A", hit.timeMicros(), 1.2 * hit.price()));
        assertThat(backtest(dirty, PricingSettings.DEFAULTS, NEVER_AGAIN)
                        .run(390)
                        .get(1)
                        .mean())
                .isCloseTo(
                        backtest(TICKS, PricingSettings.DEFAULTS, NEVER_AGAIN)
                                .run(390)
                                .get(1)
                                .mean(),
                        within(0.05));
    }

    @Test
    void anOptionThatExpiresInAnOutageIsLeftOut() {
        List<Tick> gappy = new ArrayList<>(TICKS);
        gappy.subList(2 * SESSION_TICKS - 100, 2 * SESSION_TICKS).clear();
        assertThat(backtest(TICKS, startingAtTheTruth(false), SESSION).leftOut())
                .isZero();
        assertThat(backtest(gappy, startingAtTheTruth(false), SESSION).leftOut())
                .isEqualTo(1);
    }

    @Test
    void overnightVarianceRaisesThePremiumOnRequest() {
        TickBacktest without = backtest(TICKS, startingAtTheTruth(false), SESSION);
        TickBacktest with = backtest(TICKS, startingAtTheTruth(true), SESSION);
        assertThat(without.hasUnpricedNights()).isTrue();
        assertThat(with.run(5).get(0).premium())
                .isGreaterThan(1.02 * without.run(5).get(0).premium());
    }

    private static PricingSettings startingAtTheTruth(boolean overnight) {
        return new PricingSettings(Duration.ZERO, 0.01, overnight, TRUE);
    }

    private static TickBacktest backtest(List<Tick> ticks, PricingSettings pricing, long sellEveryMicros) {
        InstrumentSettings settings = new InstrumentSettings(NYSE, CalibrationSettings.DEFAULTS, pricing);
        MarketHistory history = new MarketHistory("A", NYSE);
        Playback playback = new Playback(new DirectFeed(symbol -> settings, output -> {}, history::add), symbol -> 100);
        ticks.forEach(tick -> playback.tick(tick.symbol(), tick.timeMicros(), tick.price()));
        playback.end(symbol -> settings);
        return new TickBacktest(
                history,
                new Plan(
                        spot -> new SoldOption(OptionType.CALL, spot, 0.9 * spot),
                        SESSION,
                        sellEveryMicros,
                        0,
                        0,
                        TradingCosts.NONE));
    }
}
