package io.kappa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuotesTest {
    private static final String EXPIRY = "20T16:00";
    private static final String NOON = "02T12:00";

    /** From noon on the 2nd: 14 sessions and four hours of trading, and 18 days and three hours. */
    private static final double TRADING_YEARS = (14 + 4 / 6.5) / 252;

    private static final double YEARS = (18 + 3 / 24.0) / 365;

    private static double blackScholesCall(double spot, double strike, double sigma) {
        NormalDistribution normal = new NormalDistribution();
        double deviation = sigma * Math.sqrt(TRADING_YEARS);
        double d1 = (Math.log(spot / strike) + 0.03 * YEARS) / deviation + deviation / 2;
        return spot * Math.exp(-0.02 * YEARS) * normal.cumulativeProbability(d1)
                - strike * Math.exp(-0.05 * YEARS) * normal.cumulativeProbability(d1 - deviation);
    }

    private static Trader listing(String... settings) {
        Trader desk = new Trader(settings);
        IntStream.of(90, 95, 100, 105)
                .forEach(strike ->
                        desk.send(Desk.call("C" + strike, strike, EXPIRY, 0).withMultiplier(100)));
        return desk.ticks("02T11:59:55", 100);
    }

    private static void quote(Trader desk, int strike, double sigma, double spread) {
        double mid = blackScholesCall(100, strike, sigma);
        desk.quote("C" + strike, NOON, mid - spread / 2, mid + spread / 2);
    }

    @Test
    void theBookSaysWhatAQuoteImplies() {
        Trader desk = listing("starting-sigma=30%");
        quote(desk, 100, 0.25, 0.1);
        quote(desk, 105, 0.31, 0.5);
        BookEntry entry = desk.send(Ticks.of(Trader.micros(NOON), 100)).entry("C100");

        assertThat(entry.impliedSigma())
                .isCloseTo(0.25, within(1e-10))
                .isStrictlyBetween(entry.bidSigma(), entry.askSigma());
        assertThat(entry.impliedVolatility()).isCloseTo(0.25 * Math.sqrt(TRADING_YEARS / YEARS), within(1e-10));
        assertThat(entry.edge()).isCloseTo(blackScholesCall(100, 100, 0.3) - entry.ask(), within(1e-9));
        double tauYears = entry.impliedTauSeconds() / Desk.SECONDS_PER_YEAR;
        assertThat(0.09 * (TRADING_YEARS + tauYears * Math.expm1(-TRADING_YEARS / tauYears)))
                .isCloseTo(0.0625 * TRADING_YEARS, within(1e-12));
        assertThat(desk.entry("C105"))
                .extracting(BookEntry::edge, BookEntry::impliedTauSeconds)
                .containsExactly(0.0, null);
    }

    @ParameterizedTest
    @CsvSource({
        "02T12:00, , 11, ONE_SIDED",
        "02T12:00, NaN, 11, ONE_SIDED",
        "02T12:00, 0, 11, ONE_SIDED",
        "02T12:00, 11, 10.5, CROSSED",
        "02T11:50, 10.5, 11, STALE",
        "30T12:00, 10.5, 11, STALE",
        "02T12:00, 9, 9.5, BELOW_INTRINSIC",
        "02T12:00, 101, 102, TOO_HIGH"
    })
    void anUnusableQuoteGivesAReasonAndLeavesThePriceToTheModel(
            String time, Double bid, Double ask, OptionQuote.Problem problem) {
        for (ExerciseStyle style : ExerciseStyle.values()) {
            Trader desk = listing("starting-sigma=30%", "volatility=market")
                    .send(Desk.call("C90", 90, EXPIRY, 0).withStyle(style))
                    .quote("C90", time, bid, ask)
                    .ticks(NOON, 100);

            assertThat(desk.entry("C90"))
                    .extracting(BookEntry::quoteProblem, BookEntry::impliedSigma, BookEntry::source, BookEntry::state)
                    .containsExactly(problem, null, Forecast.Source.CONSTANT, ContractState.LIVE);
        }
    }

    @Test
    void marketPricesNeedNoFitAndFollowTheSpotBetweenQuotes() {
        Trader desk = listing("volatility=market");
        quote(desk, 95, 0.28, 0.1);
        quote(desk, 105, 0.22, 0.1);
        desk.send(Ticks.of(Trader.micros(NOON), 100)).ticks("02T12:00:01", 100.5);

        assertThat(desk.entry("C95"))
                .extracting(BookEntry::source, BookEntry::fromSmile)
                .containsExactly(Forecast.Source.MARKET, false);
        assertThat(desk.entry("C95").price()).isCloseTo(blackScholesCall(100.5, 95, 0.28), within(1e-4));
        assertThat(desk.entry("C100").fromSmile()).isTrue();
        assertThat(desk.entry("C100").sigma()).isCloseTo(0.25, within(0.005));
    }

    @Test
    void aPositionIsHedgedWithTheCheapestListedDeltaUntilThatLosesItsMarket() {
        Trader desk = listing("starting-sigma=30%");
        quote(desk, 90, 0.3, 0.4);
        quote(desk, 95, 0.3, 0.2);
        quote(desk, 100, 0.3, 0.01);
        quote(desk, 105, 0.3, 0.1); // The narrowest other spread, but on a quarter of a delta.
        BookEntry opened = desk.send(Desk.call("C100", 100, EXPIRY, -10).withMultiplier(100))
                .entry("C100");
        assertThat(opened.hedgeContractId()).isEqualTo("C95");
        assertThat(opened.nextTradeCost())
                .isCloseTo(opened.targetQuantity() * 100 * (blackScholesCall(100, 95, 0.3) + 0.1), within(1e-6));

        quote(desk, 90, 0.3, 0.01);
        assertThat(desk.ticks(NOON, 100).entry("C100").hedgeContractId()).isEqualTo("C95");

        desk.quote("C95", "02T12:00:05", null, 7.0).ticks("02T12:00:05", 100);
        assertThat(desk.all(HedgeSignal.class))
                .extracting(signal -> signal.reason() + " " + signal.hedgeStrike())
                .containsExactly("OPEN 95.0", "UNWIND 95.0", "OPEN 90.0");
    }

    @Test
    void aLateQuoteIsPairedWithTheSpotOfItsOwnTime() {
        Trader desk = listing("starting-sigma=30%").send(Ticks.of(Trader.micros(NOON), 100));
        IntStream.rangeClosed(1, 70)
                .forEach(
                        second -> desk.send(Ticks.of(Trader.micros(NOON) + second * 1_000_000L, 100 + second / 100.0)));
        quote(desk, 100, 0.25, 0.1);

        assertThat(desk.ticks("02T12:01:11", 100.7).entry("C100").impliedSigma())
                .isCloseTo(0.25, within(1e-10));
    }

    @Test
    void aQuoteFromBeforeAnySpotThatWasKeptImpliesNothing() {
        Trader desk = new Trader("starting-sigma=30%").ticks(NOON, 100).send(Desk.call("C100", 100, EXPIRY, 0));
        quote(desk, 100, 0.25, 0.1);

        assertThat(desk.ticks("02T12:00:05", 100).entry("C100").quoteProblem()).isEqualTo(OptionQuote.Problem.STALE);
    }

    /** The twin, which is restored before every input, has solved nothing before. */
    @ParameterizedTest
    @CsvSource({"EUROPEAN", "AMERICAN"})
    void aQuoteThatStandsImpliesWhatARestoredWorkerFinds(ExerciseStyle style) {
        Trader desk = new Trader("starting-sigma=30%")
                .send(Desk.call("C100", 100, EXPIRY, 0).withStyle(style))
                .ticks("02T11:59:55", 100);
        quote(desk, 100, 0.25, 0.1);
        Double atFirst = desk.ticks("02T12:00:01", 100.1).entry("C100").bidSigma();

        desk.ticks("02T12:01:01", 100.2).ticks("02T12:02:01", 100.1);

        // An American quote is read through each minute's own lattice.
        assertThat(desk.entry("C100").bidSigma())
                .isCloseTo(atFirst, within(style == ExerciseStyle.EUROPEAN ? 0 : 1e-4));
    }

    @Test
    void aQuoteThatReplacesOneAheadOfTheTicksIsPairedWithItsOwnSpot() {
        Trader desk = listing("starting-sigma=30%").quote("C100", "09T12:00", 2.0, 2.1);
        quote(desk, 100, 0.25, 0.1);

        assertThat(desk.ticks("02T12:00:01", 100.2).entry("C100").impliedSigma())
                .isCloseTo(0.25, within(1e-10));
    }

    @Test
    void sharedLatticesGiveARestoredWorkerTheSamePricesAcrossASplit() {
        List<Double> prices = Stream.of("false", "true")
                .map(areShared -> new Trader("starting-sigma=30%", "shared-lattices=" + areShared)
                        .send(new InstrumentAction(InstrumentAction.Type.DIVIDEND, Trader.micros("10T09:30"), 0.8))
                        .send(new InstrumentAction(InstrumentAction.Type.SPLIT, Trader.micros("03T09:30"), 2))
                        .send(Desk.call("C95", 95, EXPIRY, -1).withStyle(ExerciseStyle.AMERICAN))
                        .ticks(NOON, 100)
                        .send(Desk.call("C90", 90, EXPIRY, 0).withStyle(ExerciseStyle.AMERICAN))
                        .ticks("03T09:30", 50)
                        .entry("C90")
                        .price())
                .toList();

        assertThat(prices.get(1)).isNotEqualTo(prices.get(0)).isCloseTo(prices.get(0), within(0.001));
    }

    @Test
    void anOlderQuoteReplacesOnlyOneWithAWrongTime() {
        Trader desk = listing("starting-sigma=30%")
                .quote("C100", "02T11:59:59", 3.0, 3.1)
                .quote("C100", "02T11:59:58", 2.0, 2.1)
                .quote("C105", "09T12:00", 2.0, 2.1)
                .quote("C105", "02T11:59:58", 1.0, 1.1)
                .ticks(NOON, 100);

        assertThat(desk.entry("C100").bid()).isEqualTo(3);
        assertThat(desk.entry("C105").bid()).isEqualTo(1);
    }

    @Test
    void yesterdaysQuotePricesNoTradeButKeepsItsOptionAsTheHedge() {
        Trader desk = listing("starting-sigma=30%")
                .ticks("02T15:59:50", 100)
                .quote("C95", "02T15:59:55", 6.0, 6.1)
                .send(Desk.call("C100", 100, EXPIRY, -10).withMultiplier(100));
        assertThat(desk.entry("C100").nextTradeCost()).isPositive();

        desk.quote("C90", "03T09:30", 11.0, 11.01).ticks("03T09:30", 100.5);
        assertThat(desk.entry("C100"))
                .extracting(BookEntry::hedgeContractId, BookEntry::nextTradeCost)
                .containsExactly("C95", null);
        assertThat(desk.entry("C95").quoteProblem()).isEqualTo(OptionQuote.Problem.STALE);
        assertThat(desk.reasons()).doesNotContain(HedgeSignal.Reason.UNWIND);
    }

    @Test
    void aQuoteAfterTheCloseIsNotPairedWithTheClosingSpot() {
        Trader desk = listing("starting-sigma=30%")
                .ticks("02T15:59:55", 100)
                .quote("C100", "02T16:00:01", 3.0, 3.1)
                .quote("C105", "02T16:10", 0.5, 0.6)
                .send(Ticks.of(Trader.micros("02T16:11"), 97));

        assertThat(desk.entry("C100").quoteProblem()).isNull();
        assertThat(desk.entry("C105"))
                .extracting(BookEntry::quoteProblem, BookEntry::impliedSigma, BookEntry::edge)
                .containsExactly(OptionQuote.Problem.STALE, null, null);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aQuoteBeforeTheDaysFirstTickIsPairedWithThatTick(boolean isLate) {
        Trader desk = new Trader("starting-sigma=30%")
                .send(Desk.call("C", 100, EXPIRY, 0))
                .ticks("02T15:59:55", 100);
        Trader withoutGap = new Trader("starting-sigma=30%").send(Desk.call("C", 100, EXPIRY, 0));
        for (Trader each : List.of(desk, withoutGap)) {
            if (isLate && each == desk) {
                each.ticks("03T09:30:02", 101).quote("C", "03T09:30:01", 3.0, 3.1);
            } else {
                each.quote("C", "03T09:30:01", 3.0, 3.1).ticks("03T09:30:02", 101);
            }
            each.ticks("03T09:30:10", 101.1);
        }

        assertThat(desk.entry("C").impliedSigma())
                .isNotNull()
                .isEqualTo(withoutGap.entry("C").impliedSigma());
    }

    @Test
    void aQuoteWaitsForAContractThatIsInEffectButHasSeenNoTick() {
        Contract scheduled = new Contract(
                "C",
                Desk.SYMBOL,
                OptionType.CALL,
                100,
                Desk.at(EXPIRY),
                0.05,
                0.02,
                0,
                null,
                null,
                Desk.at("02T09:30"));
        double mid = blackScholesCall(100, 100, 0.25);
        Trader desk = new Trader("starting-sigma=30%")
                .send(scheduled)
                .quote("C", NOON, mid - 0.1, mid + 0.1)
                .send(scheduled)
                .ticks(NOON, 100);

        assertThat(desk.all(Reject.class)).isEmpty();
        assertThat(desk.entry("C").impliedSigma()).isCloseTo(0.25, within(1e-10));
    }

    @Test
    void aHedgeIsKnownByItsIdAmongOptionsOfOneStrike() {
        Trader desk = new Trader("starting-sigma=30%")
                .send(Desk.call("A-mini", 95, EXPIRY, 0).withMultiplier(10))
                .send(Desk.call("B-wide", 95, EXPIRY, 0).withMultiplier(100))
                .send(Desk.call("C-tight", 95, EXPIRY, 0).withMultiplier(100))
                .ticks("02T11:59:55", 100)
                .quote("A-mini", NOON, 6.0, 6.01)
                .quote("B-wide", NOON, 5.0, 8.0)
                .quote("C-tight", NOON, 6.0, 6.1)
                .send(Desk.call("HELD", 100, EXPIRY, -10).withMultiplier(100));

        assertThat(desk.entry("HELD").nextTradeCost())
                .isCloseTo(desk.entry("HELD").targetQuantity() * 610, within(1e-9));
        assertThat(desk.ticks(NOON, 100).entry("HELD").hedgeContractId()).isEqualTo("C-tight");
    }

    @Test
    void whenQuotesStopTheMarketsLastSigmasAreKeptAndMarkedStale() {
        Trader desk = listing("starting-sigma=50%", "volatility=market");
        quote(desk, 95, 0.28, 0.1);
        desk.send(Ticks.of(Trader.micros(NOON), 100)).quote("C105", "02T12:00:40", 0.5, 0.6);
        desk.ticks("02T12:00:40", 100).send(Desk.call("C95", 95, EXPIRY, -10).withMultiplier(100));
        BookEntry between = desk.entry("C100");
        IntStream.rangeClosed(1, 9).forEach(minute -> desk.ticks("02T12:0" + minute + ":20", 100));

        assertThat(desk.trades()).hasSize(1);
        assertThat(desk.entry("C95").sigma()).isCloseTo(0.28, within(1e-10));
        assertThat(desk.entry("C100").sigma()).isCloseTo(between.sigma(), within(1e-4));
        assertThat(between.stale()).isFalse();
        assertThat(List.of(desk.entry("C95"), desk.entry("C100"))).allSatisfy(entry -> {
            assertThat(entry.stale()).isTrue();
            assertThat(entry.warnings()).singleElement().asString().contains("last sigma");
        });

        // Once the expiry is quoted again, a contract that is not takes the smile.
        desk.quote("C105", "02T12:10", 0.5, 0.6).ticks("02T12:10", 100);
        assertThat(desk.entry("C95"))
                .extracting(BookEntry::fromSmile, BookEntry::stale)
                .containsExactly(true, false);
    }

    @Test
    void theBookSaysForAWhileThatSigmasSourceHasChanged() {
        Trader desk = listing("starting-sigma=50%", "volatility=market");
        assertThat(desk.entry("C100").warnings()).isEmpty();

        quote(desk, 100, 0.25, 0.1);
        assertThat(desk.ticks(NOON, 100).entry("C100").warnings())
                .singleElement()
                .asString()
                .contains("from a constant to the market's quotes");
        IntStream.rangeClosed(1, 6)
                .forEach(minute ->
                        desk.quote("C100", "02T12:0" + minute, 2.5, 2.6).ticks("02T12:0" + minute, 100));
        assertThat(desk.entry("C100").warnings()).isEmpty();
    }

    @Test
    void aPremiumInCoinsIsTurnedIntoMoneyAtTheSpotOfItsTime() {
        Trader desk = listing("volatility=market", "premium-unit=underlying");
        double coins = blackScholesCall(100.5, 100, 0.25) / 100.5;
        desk.quote("C100", NOON, 0.99 * coins, 1.01 * coins).send(Ticks.of(Trader.micros(NOON), 100.5));
        assertThat(desk.entry("C100").impliedSigma()).isCloseTo(0.25, within(1e-10));

        assertThat(desk.ticks("02T12:00:01", 100.6).entry("C100").ask()).isCloseTo(1.01 * coins * 100.5, within(1e-12));
    }

    @Test
    void confirmedClosesArePricedOneByOneWithTheirOwnDaysQuotes() {
        Trader desk = new Trader("volatility=market").send(Desk.call("C", 100, EXPIRY, 0));
        double[] closes = {100, 88, 101};
        for (int day = 0; day < closes.length; day++) {
            String close = "0" + (2 + day) + "T16:00";
            desk.quote("C", close, 3.0 + day, 3.2 + day).send(Ticks.confirmed(Trader.micros(close), closes[day]));

            assertThat(desk.entry("C").spot()).isEqualTo(closes[day]);
            assertThat(desk.entry("C").price()).isCloseTo(3.1 + day, within(1e-9));
        }
        assertThat(desk.rejectReasons()).isEmpty();
    }

    @Test
    void quotesOfUnknownContractsAreDroppedWithOneReject() {
        Trader desk = listing("starting-sigma=30%");
        IntStream.range(0, 100).forEach(id -> desk.quote("X" + id, NOON, 1.0, 2.0));

        assertThat(desk.all(Reject.class)).extracting(Reject::reason).containsExactly("UNKNOWN_CONTRACT");
        assertThat(desk.send(Desk.call("X1", 100, EXPIRY, 0)).entry("X1").bid()).isNull();
    }
}
