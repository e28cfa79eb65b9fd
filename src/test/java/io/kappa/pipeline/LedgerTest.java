package io.kappa.pipeline;

import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holdings and gains, against sums of cash worked out here. Every {@link Trader} also checks that a restore changes nothing. */
class LedgerTest {
    private static final Instant EXPIRY = Desk.at("06T16:00");
    private static final Contract CALL_100 =
            MadeMarket.option(CALL, 100, EXPIRY).withVolatility(0.3);
    private static final String ID = CALL_100.id();

    private final Trader desk = tick(new Trader("starting-sigma=30%").send(CALL_100), "02T12:00", 100);

    private static Trader tick(Trader desk, String time, double spot) {
        return desk.send(Ticks.confirmed(Trader.micros(time), spot));
    }

    private static Fill fill(String id, String contractId, String time, double quantity, double price, double fee) {
        return new Fill(id, contractId, Trader.micros(time), quantity, price, fee);
    }

    private static double call(String time, double spot, double volatility) {
        return MadeMarket.black(CALL, spot, 100, volatility * Math.sqrt(new MadeMarket(time, spot).years(EXPIRY)));
    }

    private static InstrumentAction action(InstrumentAction.Type type, String time, double value) {
        return new InstrumentAction(type, Trader.micros(time), value);
    }

    private Portfolio portfolio() {
        return desk.last(Portfolio.class);
    }

    @Test
    void nothingIsPublishedWhileNothingIsHeld() {
        assertThat(tick(desk, "02T12:05", 101).all(Portfolio.class)).isEmpty();
    }

    @Test
    void partialFillsRepeatsCorrectionsAndBustsComeOutRight() {
        Fill first = fill("A", ID, "02T12:00", 3, 1.2, 2);
        desk.send(first, fill("B", ID, "02T12:00", 4, 1.3, 2), fill("S", null, "02T12:00", -300, 100.1, 1));
        int records = desk.all(Portfolio.class).size();
        assertThat(desk.send(first).all(Portfolio.class)).hasSize(records);

        desk.send(fill("B", ID, "02T12:00", 5, 1.25, 3), fill("A", ID, "02T12:00", 0, 1.2, 2));
        tick(desk, "02T13:00", 101);

        assertThat(portfolio().holdings())
                .extracting(Portfolio.Holding::quantity)
                .containsExactly(5.0);
        assertThat(portfolio())
                .extracting(Portfolio::shares, Portfolio::lastFillId)
                .containsExactly(-300.0, "A");
        assertThat(portfolio().value()).isCloseTo(500 * call("02T13:00", 101, 0.3) - 30_300, within(1e-8));
        assertThat(portfolio().gain()).isCloseTo(portfolio().value() - 500 * 1.25 - 3 + 30_030 - 1, within(1e-8));
        assertThat(desk.all(HedgeSignal.class)).isEmpty();
    }

    @Test
    void aPositionGainsFromItsFirstPriceAndSendingItAgainLeavesTheFills() {
        desk.send(CALL_100.withPosition(-10), fill("A", ID, "02T12:00", 2, call("02T12:00", 100, 0.3), 0));
        tick(desk, "02T13:00", 101).send(CALL_100.withPosition(-20));
        tick(desk, "02T14:00", 99);

        assertThat(portfolio().holdings())
                .extracting(Portfolio.Holding::quantity, Portfolio.Holding::filled)
                .containsExactly(tuple(-18.0, 2.0));
        assertThat(portfolio().gain())
                .isCloseTo(
                        -800 * (call("02T13:00", 101, 0.3) - call("02T12:00", 100, 0.3))
                                - 1800 * (call("02T14:00", 99, 0.3) - call("02T13:00", 101, 0.3)),
                        within(1e-8));
        assertThat(desk.last(HedgeSignal.class).position()).isEqualTo(-20);
    }

    @Test
    void aSessionsGainRunsFromTheLastCloseAndEachPartIsWhatItsCauseAloneWouldBring() {
        Contract held =
                MadeMarket.option(CALL, 100, Desk.at("31T16:00")).withSigma(0.3).withPosition(10);
        tick(tick(desk.send(held), "02T15:59:30", 100.5), "02T16:00", 101);
        BookEntry atClose = desk.entry(held.id());
        tick(desk.send(held.withSigma(0.31)), "03T09:40", 102);
        tick(desk, "03T09:41", 102);
        Portfolio.GainParts parts = portfolio().sessionGainParts();
        double afterNewSigma = desk.all(OptionPrice.class).stream()
                .filter(price ->
                        price.contractId().equals(held.id()) && price.time().equals(Desk.at("02T16:00")))
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .price();

        assertThat(portfolio().sessionGain())
                .isCloseTo(1000 * (desk.entry(held.id()).price() - afterNewSigma), within(1e-8));
        assertThat(parts.delta() + parts.gamma() + parts.vega() + parts.theta() + parts.trading() + parts.rest())
                .isEqualTo(portfolio().sessionGain());
        assertThat(parts.delta()).isCloseTo(1000 * atClose.delta(), withinPercentage(1));
        assertThat(parts.gamma()).isCloseTo(500 * atClose.gamma(), withinPercentage(4));
        assertThat(parts.theta()).isCloseTo(1000 * atClose.thetaPerDay() * 11 / 390, withinPercentage(4));
        assertThat(Math.abs(parts.rest())).isLessThan(1);
        assertThat(desk.all(Portfolio.class))
                .anySatisfy(record -> assertThat(record.sessionGainParts().vega())
                        .isCloseTo(1000 * atClose.vegaPerPoint(), withinPercentage(1)));
    }

    @Test
    void greeksAndScenariosAreThoseOfAllThatIsHeld() {
        desk.send(fill("A", ID, "02T12:00", -10, 1.2, 0), fill("S", null, "02T12:00", 400, 100, 0));
        DoubleBinaryOperator value = (spot, volatility) -> 400 * spot - 1000 * call("02T12:00", spot, volatility);
        double rootOfClocks = Math.sqrt(desk.entry(ID).tradingSecondsToExpiry()
                / Desk.SECONDS_PER_YEAR
                / new MadeMarket("02T12:00", 100).years(EXPIRY));

        assertThat(portfolio().delta())
                .isCloseTo(
                        (value.applyAsDouble(100.001, 0.3) - value.applyAsDouble(99.999, 0.3)) / 0.002, within(1e-3));
        assertThat(portfolio().scenarios())
                .hasSize(35)
                .allSatisfy(scenario -> assertThat(scenario.gain())
                        .isCloseTo(
                                value.applyAsDouble(
                                                100 * (1 + scenario.spotMove()),
                                                0.3 + scenario.volatilityMove() * rootOfClocks)
                                        - value.applyAsDouble(100, 0.3),
                                within(1e-7)));
    }

    @Test
    void theRiskOfSharesIsTheirValueTimesASessionsDeviation() {
        desk.send(fill("S", null, "02T12:00", 400, 100, 0));

        assertThat(portfolio().risk()).isCloseTo(40_000 * 0.3 / Math.sqrt(252), within(1e-6));
    }

    @Test
    void anExpirySettlesAtThePayoffAndAFillMayStillBeReportedOrBustedAfterIt() {
        Contract put = MadeMarket.option(PUT, 105, EXPIRY).withStyle(ExerciseStyle.AMERICAN);
        desk.send(put, fill("A", put.id(), "02T12:00", 2, 5.5, 1), fill("B", ID, "02T12:00", -1, 1.2, 0));
        tick(desk, "06T16:00", 102);
        assertThat(portfolio().holdings()).isEmpty();
        assertThat(portfolio().gain()).isCloseTo(200 * (3 - 5.5) - 1 - 100 * (2 - 1.2), within(1e-9));
        assertThat(portfolio().warnings()).singleElement().asString().contains("would be delivered");

        desk.send(fill("C", ID, "06T15:59", 5, 1.9, 0), fill("A", put.id(), "02T12:00", 0, 0, 0));
        assertThat(portfolio().gain()).isCloseTo(-100 * (2 - 1.2) + 500 * (2 - 1.9), within(1e-9));
    }

    /** Whether a fill comes on time, before the action's first tick, or long after, the result is the same. */
    @ParameterizedTest
    @CsvSource({"2, 20, false", "2, 20, true", "1.5, 10, false", "1.5, 10, true"})
    void splitsAndDividendsRestateWhatIsHeld(double ratio, double optionsAfter, boolean isReportedLate) {
        double spot = 100 / ratio - 1;
        Fill options = fill("A", ID, "02T12:00", 10, 1.2, 0);
        Fill shares = fill("S", null, "02T12:00", -600, 100, 0);
        desk.send(
                action(InstrumentAction.Type.SPLIT, "03T09:30", ratio),
                action(InstrumentAction.Type.DIVIDEND, "03T09:30", 1));
        desk.sendAll(isReportedLate ? List.of() : List.of(options, shares));
        desk.send(fill("T", null, "03T09:30:01", 50, spot, 0));
        tick(desk, "03T09:30:02", spot).send(options, shares);

        assertThat(portfolio().shares()).isEqualTo(50 - 600 * ratio);
        assertThat(portfolio().holdings().get(0).quantity()).isEqualTo(optionsAfter);
        assertThat(portfolio().gain()).isCloseTo(1000 * (ratio * desk.entry(ID).price() - 1.2), within(1e-8));

        desk.send(fill("S", null, "02T12:00", 0, 0, 0), fill("A", ID, "02T12:00", 0, 0, 0));
        assertThat(portfolio())
                .extracting(Portfolio::shares, Portfolio::holdings)
                .containsExactly(50.0, List.of());
        assertThat(portfolio().gain()).isCloseTo(0, within(1e-8));
    }

    @Test
    void aSplitThatNobodyDeclaredIsNoLossAndIsMadeGoodWhenItIs() {
        desk.send(fill("S", null, "02T12:00", 600, 100, 0));
        tick(desk, "03T09:31", 50).send(fill("T", null, "03T09:31", 7, 50, 0));
        assertThat(portfolio()).extracting(Portfolio::stale, Portfolio::gain).containsExactly(true, 0.0);

        tick(desk.send(action(InstrumentAction.Type.SPLIT, "03T09:30", 2)), "03T09:31:01", 51);
        assertThat(portfolio())
                .extracting(Portfolio::stale, Portfolio::shares, Portfolio::gain)
                .containsExactly(false, 1207.0, 1207.0);
    }

    @Test
    void aTrueCrashOfASplitsSizeIsConfirmedByASplitOfOne() {
        desk.send(fill("S", null, "02T12:00", 600, 100, 0));
        tick(desk, "03T09:31", 50).send(action(InstrumentAction.Type.SPLIT, "03T09:30", 1));
        tick(desk, "03T09:31:01", 50);

        assertThat(portfolio()).extracting(Portfolio::stale, Portfolio::gain).containsExactly(false, -30_000.0);
    }

    @Test
    void aResetTakesADividendBack() {
        desk.send(fill("S", null, "02T12:00", 600, 100, 0), action(InstrumentAction.Type.DIVIDEND, "04T09:30", 1));
        desk.send(new Clock(Trader.micros("04T10:00")), new Reset(Trader.micros("02T12:01")));

        assertThat(tick(desk, "02T12:02", 100.5).last(Portfolio.class).gain()).isCloseTo(300, within(1e-9));
    }

    @Test
    void aFillForAnUnknownContractIsReportedAndKeptUntilThatComes() {
        Contract late = MadeMarket.option(CALL, 101, EXPIRY);
        desk.send(fill("A", late.id(), "02T12:00", 3, 1, 0));
        assertThat(desk.rejectReasons()).containsExactly("UNKNOWN_CONTRACT");
        assertThat(portfolio().stale()).isTrue();

        tick(desk.send(late), "02T12:00:01", 100);
        assertThat(portfolio().stale()).isFalse();
        assertThat(portfolio().gain()).isCloseTo(300 * (desk.entry(late.id()).price() - 1), within(1e-9));
    }

    @Test
    void fillsOutliveTheWithdrawalOfTheirContractAndStillSplitAndExpire() {
        desk.send(
                fill("A", ID, "02T12:00", 3, 1, 0),
                new Withdrawal(ID, Desk.SYMBOL, null),
                action(InstrumentAction.Type.SPLIT, "03T09:30", 2));
        tick(desk, "03T10:00", 51);
        assertThat(portfolio().holdings())
                .extracting(Portfolio.Holding::quantity)
                .containsExactly(6.0);
        assertThat(portfolio().warnings()).singleElement().asString().contains("withdrawn");

        assertThat(tick(desk, "06T16:00", 52).last(Portfolio.class).gain()).isCloseTo(600 * 2 - 300, within(1e-9));
    }

    @Test
    void aFillThatMayBeAForgottenOneIsRefusedAloud() {
        Fill old = fill("S", null, "02T12:00", 600, 100, 0);
        long laterMicros = Trader.micros("31T12:00") + Micros.of(Duration.ofDays(7));
        desk.send(old, Ticks.confirmed(laterMicros, 100), new Fill("T", null, laterMicros, 1, 100, 0), old);

        assertThat(portfolio().shares()).isEqualTo(601);
        assertThat(desk.rejectReasons()).containsExactly("INVALID_FILL");
    }
}
