package io.kappa.pipeline;

import static io.kappa.pipeline.HedgeSignal.Reason.ADJUST;
import static io.kappa.pipeline.HedgeSignal.Reason.OPEN;
import static io.kappa.pipeline.HedgeSignal.Reason.REBALANCE;
import static io.kappa.pipeline.InstrumentAction.Type.DIVIDEND;
import static io.kappa.pipeline.InstrumentAction.Type.SPLIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionLife;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.feed.Tick;
import io.kappa.testing.Scenario;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ActionsTest {
    private static final Contract PUT = new Contract(
                    "P", Desk.SYMBOL, OptionType.PUT, 400, Desk.at("20T16:00"), 0.05, 0, -10, null, null, null)
            .withMultiplier(100);

    private final Trader desk = new Trader("starting-sigma=30%");

    private static InstrumentAction atOpen(InstrumentAction.Type type, String day, double value) {
        return new InstrumentAction(type, Trader.micros(day + "T09:30"), value);
    }

    @ParameterizedTest
    @CsvSource({"4, -40, 100", "1.5, -10, 150", "0.1, -10, 10"})
    void aSplitRestatesTheContractAndItsHedgeAndTradesNothing(double ratio, double position, double multiplier) {
        BookEntry before = desk.send(PUT, atOpen(SPLIT, "03", ratio))
                .ticks("02T15:59:50", 400)
                .entry("P");
        BookEntry after = desk.ticks("03T09:30", 400 / ratio).entry("P");

        assertThat(after)
                .extracting(BookEntry::strike, BookEntry::position, BookEntry::multiplier, BookEntry::stale)
                .containsExactly(400 / ratio, position, multiplier, false);
        assertThat(after.value()).isCloseTo(before.value(), withinPercentage(0.5));
        assertThat(after.targetQuantity() / after.position())
                .isCloseTo(before.targetQuantity() / before.position(), within(1e-12));
        assertThat(desk.reasons()).containsExactly(OPEN, ADJUST);
        assertThat(desk.all(HedgeSignal.class).get(1))
                .extracting(
                        HedgeSignal::tradeQuantity,
                        HedgeSignal::targetQuantity,
                        HedgeSignal::position,
                        HedgeSignal::time)
                .containsExactly(0.0, after.targetQuantity(), position, Desk.at("03T09:30"));
        assertThat(desk.all(Reject.class)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUndeclaredSplitHoldsSignalsBackUntilItIsDeclaredOrTheContractComesAgain(boolean isDeclared) {
        desk.send(PUT).ticks("02T15:59:50", 400).ticks("03T09:30", 100);
        assertThat(desk.entry("P").warnings()).contains(BookEntry.SIGNALS_HELD_BACK);

        desk.send(isDeclared ? atOpen(SPLIT, "03", 4) : PUT.afterSplit(4)).ticks("03T09:30:10", 100);
        assertThat(desk.entry("P"))
                .extracting(BookEntry::strike, BookEntry::stale)
                .containsExactly(100.0, false);
        assertThat(desk.trades()).hasSize(1);

        desk.send(new Withdrawal("P", Desk.SYMBOL, null));
        assertThat(desk.all(HedgeSignal.class).get(2).tradeQuantity())
                .isCloseTo(-4 * desk.all(HedgeSignal.class).get(0).tradeQuantity(), within(1e-9));
    }

    @Test
    void aCrashIsTradedOnUnlessItLooksLikeASplitAndThenOnceTheContractIsConfirmed() {
        assertThat(new Trader("starting-sigma=30%")
                        .send(PUT)
                        .ticks("02T15:59:50", 400)
                        .ticks("03T09:30", 240)
                        .reasons())
                .containsExactly(OPEN, REBALANCE);
        assertThat(desk.send(PUT)
                        .ticks("02T15:59:50", 400)
                        .ticks("03T09:30", 200)
                        .reasons())
                .containsExactly(OPEN);
        assertThat(desk.send(PUT).reasons()).containsExactly(OPEN, REBALANCE);
    }

    @Test
    void aSplitThatIsDeclaredAgainIsNotTakenAgain() {
        desk.send(PUT, atOpen(SPLIT, "03", 4))
                .ticks("02T15:59:50", 400)
                .ticks("03T09:30", 100)
                .send(atOpen(SPLIT, "03", 4))
                .ticks("03T09:31", 100);

        assertThat(desk.entry("P").strike()).isEqualTo(100);
        assertThat(desk.all(Reject.class)).isEmpty();
    }

    @Test
    void aSmallSplitThatComesLateIsRejected() {
        desk.send(PUT).ticks("02T15:59:50", 400).ticks("03T09:30", 320).send(atOpen(SPLIT, "03", 1.25));

        assertThat(desk.all(Reject.class)).extracting(Reject::reason).containsExactly("LATE_ACTION");
    }

    @Test
    void aEuropeanPriceRunsOnAcrossTheExDateAndACancelledDividendCountsForNothing() {
        double plain = desk.send(PUT).ticks("02T15:59:30", 400).entry("P").price();
        double cum = desk.send(atOpen(DIVIDEND, "03", 8), atOpen(DIVIDEND, "10", 5), atOpen(DIVIDEND, "10", 0))
                .ticks("02T15:59:50", 400)
                .entry("P")
                .price();

        assertThat(cum).isGreaterThan(plain + 3);
        // A night's interest on the strike's leg is 0.02.
        assertThat(desk.ticks("03T09:30", 392).entry("P").price()).isCloseTo(cum, within(0.04));
    }

    @Test
    void hundredsOfDividendsLowerTheForwardByTheirValue() {
        Instant expiry = Instant.parse("2027-12-17T21:00:00Z");
        long nowMicros = Trader.micros("02T12:00:04");
        double yearMicros = 365 * 86_400e6;
        double presentValue = 0;
        EngineRun run = new EngineRun(new ArrayList<>(), List.of());
        Engine engine = new Engine("A", Settings.of("starting-sigma=30%").instrument("A"), run.published()::add);
        for (int day = 1; day <= 500; day++) {
            long atMicros = nowMicros + day * 86_400_000_000L;
            engine.accept(new InstrumentAction(DIVIDEND, atMicros, 0.01 + 0.01 * (day % 3)));
            presentValue += (0.01 + 0.01 * (day % 3)) * Math.exp(-0.05 * (atMicros - nowMicros) / yearMicros);
        }
        IntStream.range(0, 5).forEach(second -> engine.accept(Ticks.of(Trader.micros("02T12:00:0" + second), 100)));
        for (OptionType type : OptionType.values()) {
            engine.accept(new Contract(type.name(), "A", type, 100, expiry, 0.05, 0, 0, null, null, null));
        }

        List<OptionPrice> prices = run.all(OptionPrice.class);
        double strikeToday = 100 * Math.exp(-0.05 * (Micros.of(expiry) - nowMicros) / yearMicros);
        // Put-call parity, to the lattice's accuracy.
        assertThat(prices.get(0).price() - prices.get(1).price())
                .isCloseTo(100 - presentValue - strikeToday, within(0.002));
    }

    @Test
    void theBookSaysToExerciseADeepPutNowAndADeepCallOnTheEveOfItsExDate() {
        Contract call = Contract.of("C", Desk.SYMBOL, OptionType.CALL, 240, Desk.at("20T16:00"))
                .withStyle(ExerciseStyle.AMERICAN);
        desk.send(call, atOpen(DIVIDEND, "04", 3)).ticks("02T12:00", 300);
        assertThat(desk.entry("C").earlyExercisePremium()).isCloseTo(3, within(0.02));

        desk.send(
                new Contract("C", Desk.SYMBOL, OptionType.CALL, 240, Desk.at("20T16:00"), 0.05, 0, 0, null, null, null)
                        .withStyle(ExerciseStyle.AMERICAN),
                PUT.withStyle(ExerciseStyle.AMERICAN));
        assertThat(List.of(desk.entry("C"), desk.entry("P"))).noneMatch(BookEntry::exerciseNow);
        assertThat(desk.ticks("03T12:00", 300).entry("C").exerciseNow()).isTrue();
        assertThat(desk.ticks("04T12:00", 297).entry("C").exerciseNow()).isFalse();
        assertThat(desk.entry("P"))
                .extracting(BookEntry::exerciseNow, BookEntry::price, BookEntry::value)
                .containsExactly(true, 103.0, -103_000.0);
    }

    @Test
    void aContractsOwnSigmaNeedsNoFitAndAFutureHasNoCarry() {
        Trader unfitted = new Trader()
                .send(PUT.withSigma(0.2).withUnderlyingKind(UnderlyingKind.FUTURE), Desk.call("C", 400, "20T16:00", 0))
                .ticks("02T15:59:55", 400);

        // Black's formula at the money, over 14 sessions and 18 days.
        double price = 400 * Erf.value(0.2 * Math.sqrt(14.0 / 252 / 8)) * Math.exp(-0.05 * 18 / 365);
        assertThat(unfitted.entry("P").price()).isCloseTo(price, withinPercentage(0.01));
        assertThat(unfitted.entry("P").rhoPerPoint()).isCloseTo(-price * 18 / 365 / 100, withinPercentage(0.5));
        assertThat(unfitted.entry("P").source()).isEqualTo(Forecast.Source.GIVEN);
        assertThat(unfitted.entry("C").price()).isNull();
    }

    /** Each move is too small to be left out as outsize, and comes at noon, where no night hides it. */
    @ParameterizedTest
    @CsvSource({"DIVIDEND, 0.5, 0.995", "SPLIT, 1.005, 0.995025", "ROLL, 0, 1.005"})
    void noActionCountsAsVolatility(InstrumentAction.Type type, double value, double factor) {
        long atMicros = Trader.micros("04T12:00:01");
        List<Tick> plain = Scenario.ticks("A", Duration.ofSeconds(30), 3).stream()
                .filter(tick -> tick.timeMicros() < atMicros + 30 * Micros.PER_MINUTE)
                .toList();
        List<Tick> moved = plain.stream()
                .map(tick ->
                        new Tick("A", tick.timeMicros(), tick.price() * (tick.timeMicros() < atMicros ? 1 : factor)))
                .toList();
        InstrumentAction action = new InstrumentAction(type, atMicros, value);

        assertThat(sigmas(moved, List.of(action)))
                .containsExactly(
                        sigmas(plain, List.of(new InstrumentAction(InstrumentAction.Type.ROLL, atMicros, 0))),
                        within(1e-7));
        assertThat(sigmas(moved, List.of())[1]).isGreaterThan(1.02 * sigmas(moved, List.of(action))[1]);
    }

    /** The fit's and the forecast's. */
    private static double[] sigmas(List<Tick> ticks, List<InstrumentAction> actions) {
        EngineRun run = new EngineRun(new ArrayList<>(), List.of());
        Engine engine = new Engine("A", Settings.of("volatility=forecast").instrument("A"), run.published()::add);
        actions.forEach(engine::accept);
        ticks.forEach(tick -> engine.accept(Ticks.of(tick.timeMicros(), tick.price())));
        return new double[] {
            run.last(Calibration.class).sigma(), run.last(Forecast.class).sigmaNow()
        };
    }

    @Test
    void anAmericanPutUnderTheForecastHasAPremiumOfAboutTheConstantModels() {
        Contract put = new Contract(
                        "P",
                        "A",
                        OptionType.PUT,
                        102,
                        Instant.parse("2026-09-18T20:00:00Z"),
                        0.05,
                        0,
                        0,
                        null,
                        null,
                        null)
                .withStyle(ExerciseStyle.AMERICAN);
        BookEntry entry = EngineRun.of(
                        EngineRun.settings(CalibrationRig.NYSE, Volatility.FORECAST),
                        Scenario.ticks("A", Duration.ofMinutes(1), 2),
                        put)
                .last(BookEntry.class);
        double years = Duration.between(entry.time(), entry.expiry()).toSeconds() / (365 * 86_400.0);
        double sigma = entry.sigma() * Math.sqrt(entry.tradingSecondsToExpiry() / Desk.SECONDS_PER_YEAR / years);
        ContractPricer even = new ContractPricer(
                OptionLife.even(
                        new ModelParameters(sigma, 0),
                        new Expiry(years, years, 0.05, 0),
                        UnderlyingKind.SPOT,
                        List.of()),
                ExerciseStyle.AMERICAN);

        assertThat(entry.source()).isEqualTo(Forecast.Source.FORECAST);
        assertThat(entry.earlyExercisePremium())
                .isCloseTo(even.earlyExercisePremium(OptionType.PUT, entry.spot(), 102), withinPercentage(5));
    }
}
