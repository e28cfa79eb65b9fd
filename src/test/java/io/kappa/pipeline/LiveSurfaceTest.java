package io.kappa.pipeline;

import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static io.kappa.pipeline.MadeMarket.EXPIRIES;
import static io.kappa.pipeline.MadeMarket.option;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kappa.calendar.Micros;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The surface in the running engine. Every {@link Trader} also checks that a restored worker says the same. */
class LiveSurfaceTest {
    private static final MadeMarket NOON = new MadeMarket("02T12:00", 100);
    private static final Instant FAR = EXPIRIES.get(2);
    private static final Contract UNQUOTED = option(PUT, 97, FAR);

    private static Trader listing(String... settings) {
        return new Trader(settings).sendAll(MadeMarket.chain()).send(UNQUOTED);
    }

    private static Trader quoted(Trader desk, MadeMarket market) {
        return desk.sendAll(market.quotes(MadeMarket.chain())).send(market.tick());
    }

    private static Trader tick(Trader desk, String time, double spot) {
        return desk.send(new MadeMarket(time, spot).tick());
    }

    @ParameterizedTest
    @ValueSource(strings = {"volatility=surface", "volatility=market"})
    void aContractWithNoQuoteIsPricedOnItWhateverTauIs(String volatility) {
        BookEntry entry = quoted(listing(volatility, "starting-sigma=90%", "starting-tau=2h"), NOON)
                .entry(UNQUOTED.id());

        assertThat(entry.price()).isCloseTo(NOON.price(UNQUOTED), within(0.005));
        assertThat(entry.blackScholesPrice()).isGreaterThan(entry.price() + 0.005);
        assertThat(entry)
                .extracting(BookEntry::source, BookEntry::fromSmile, BookEntry::tauSeconds, BookEntry::stale)
                .containsExactly(Forecast.Source.MARKET, true, 7200.0, false);
    }

    @Test
    void callsAndPutsImplyOneVolatilityAndOnlyAQuoteThatIsOutOfLineHasAnEdge() {
        Contract cheap = option(CALL, 104, FAR);
        Trader desk = listing("volatility=surface")
                .sendAll(NOON.quotes(MadeMarket.chain()))
                .send(NOON.quote(cheap, NOON.price(cheap) - 0.2), NOON.tick());

        assertThat(desk.entry("C96-31").impliedVolatility())
                .isCloseTo(desk.entry("P96-31").impliedVolatility(), within(1e-4));
        assertThat(desk.all(BookEntry.class))
                .filteredOn(entry -> entry.edge() != null && entry.edge() != 0)
                .singleElement()
                .satisfies(entry -> assertThat(entry.edge()).isCloseTo(0.19, within(0.005)));
    }

    @Test
    void aTickRefitsNothingAndNewQuotesWaitForTheInterval() {
        Trader desk = quoted(listing("volatility=surface"), NOON);
        double sigma = desk.entry(UNQUOTED.id()).sigma();

        assertThat(tick(desk, "02T12:00:10", 100.2).entry(UNQUOTED.id()).sigma())
                .isEqualTo(sigma);
        assertThat(quoted(desk, new MadeMarket("02T12:00:30", 100.2, 1.2))
                        .entry(UNQUOTED.id())
                        .sigma())
                .isEqualTo(sigma);
        // These quotes are half a minute and half a dollar old by the time of their fit.
        assertThat(tick(desk, "02T12:01", 99.7).entry(UNQUOTED.id()).price())
                .isCloseTo(new MadeMarket("02T12:01", 99.7, 1.2).price(UNQUOTED), within(0.03));
        assertThat(desk.last(Surface.class).expiries().get(2).forward())
                .isCloseTo(99.7 * NOON.forward(FAR) / 100, within(0.003));
        tick(desk, "02T12:02:30", 99.8);
        assertThat(desk.all(Surface.class)).extracting(Surface::time).containsExactly(NOON.time, Desk.at("02T12:01"));
    }

    @Test
    void aChainThatIsStillArrivingIsFittedAgainWithoutWaiting() {
        Contract first = option(CALL, 110, FAR);
        Trader desk = listing("volatility=surface").send(NOON.quote(first, NOON.price(first)), NOON.tick());

        assertThat(quoted(desk, new MadeMarket("02T12:00:02", 100))
                        .entry(UNQUOTED.id())
                        .price())
                .isCloseTo(NOON.price(UNQUOTED), within(0.005));
    }

    @Test
    void whenQuotesStopItHoldsItsShapeFollowsTheSpotAndIsStale() {
        Trader desk = quoted(listing("volatility=surface", "starting-sigma=90%"), NOON);
        double sigma = desk.entry(UNQUOTED.id()).sigma();
        double atTheMoney = desk.entry("P100-31").sigma();

        tick(desk, "02T12:06", 101);
        assertThat(desk.entry(UNQUOTED.id()).sigma()).isCloseTo(sigma, within(1e-6));
        assertThat(desk.entry(UNQUOTED.id()).stale()).isTrue();
        assertThat(desk.last(Surface.class).stale()).isTrue();

        // The money has moved to where the smile had its wild wing, and the smile has gone with it.
        tick(desk, "02T12:07", 84);
        assertThat(desk.entry("P84-31").sigma()).isCloseTo(atTheMoney, within(0.02));
        List<Double> puts = IntStream.rangeClosed(40, 60)
                .mapToObj(half -> desk.entry("P" + 2 * half + "-31").price())
                .toList();
        IntStream.range(2, puts.size())
                .forEach(i -> assertThat(puts.get(i) - 2 * puts.get(i - 1) + puts.get(i - 2))
                        .isPositive());

        assertThat(quoted(desk, new MadeMarket("02T12:08", 84))
                        .last(Surface.class)
                        .stale())
                .isFalse();
    }

    @Test
    void theFirstQuoteOfTheMorningDoesNotReplaceYesterdaysShape() {
        Trader desk = quoted(listing("volatility=surface"), new MadeMarket("02T15:59", 100));
        double sigma = desk.entry(UNQUOTED.id()).sigma();
        MadeMarket open = new MadeMarket("03T09:30:01", 100);
        Contract first = option(CALL, 104, FAR);

        assertThat(desk.send(open.quote(first, open.price(first)), open.tick()).entry(UNQUOTED.id()))
                .extracting(BookEntry::sigma, BookEntry::stale)
                .containsExactly(sigma, true);
        assertThat(quoted(desk, new MadeMarket("03T09:30:05", 100))
                        .entry(UNQUOTED.id())
                        .stale())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"SPLIT, 2, 50, 2", "DIVIDEND, 1.5, 98.5, 1", "SPECIAL_DIVIDEND, 10, 90, 1"})
    void anActionMovesNoValueAndTradesNothing(
            InstrumentAction.Type type, double value, double spotAfter, double units) {
        Trader desk = listing("volatility=surface")
                .send(UNQUOTED.withPosition(-10), new InstrumentAction(type, Trader.micros("02T12:00:20"), value));
        double before = quoted(desk, NOON).entry(UNQUOTED.id()).price();
        int trades = desk.trades().size();

        assertThat(before).isCloseTo(NOON.price(UNQUOTED), within(0.005));
        assertThat(units
                        * tick(desk, "02T12:00:30", spotAfter)
                                .entry(UNQUOTED.id())
                                .price())
                .isCloseTo(before, within(0.004));
        assertThat(desk.trades()).hasSize(trades);
    }

    @Test
    void aDividendThatIsDeclaredAfterTheFitIsNotCountedTwice() {
        Trader desk = quoted(listing("volatility=surface"), NOON)
                .send(new InstrumentAction(InstrumentAction.Type.DIVIDEND, Trader.micros("20T09:30"), 2));
        tick(desk, "02T12:00:05", 100);

        assertThat(desk.entry("C100-31").price() - desk.entry("P100-31").price())
                .isCloseTo(NOON.price(CALL, 100, FAR) - NOON.price(PUT, 100, FAR), within(0.003));
    }

    @Test
    void aSplitThatIsDeclaredLateRestatesTheSurfaceToo() {
        Trader desk = quoted(listing("volatility=surface"), NOON);
        tick(desk, "02T12:00:30", 50)
                .send(new InstrumentAction(InstrumentAction.Type.SPLIT, Trader.micros("02T12:00:20"), 2));

        assertThat(2 * tick(desk, "02T12:00:35", 50).entry(UNQUOTED.id()).price())
                .isCloseTo(NOON.price(UNQUOTED), within(0.005));
    }

    @Test
    void anOptionThatExpiresAtTheNextOpenKeepsTheNightsValue() {
        MadeMarket close = new MadeMarket("02T16:00", 100);
        List<Contract> chain = Stream.of(99, 100, 101)
                .flatMap(strike -> Stream.of(CALL, PUT).map(type -> option(type, strike, Desk.at("03T09:30"))))
                .toList();
        Trader desk = new Trader("volatility=surface")
                .sendAll(chain)
                .sendAll(close.quotes(chain))
                .send(close.tick());

        assertThat(chain)
                .allSatisfy(contract ->
                        assertThat(desk.entry(contract.id()).price()).isCloseTo(close.price(contract), within(0.01)));
    }

    /** The wrong clock has brought wilder quotes with it, or only a tick. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void afterAResetTheNextQuotesGiveTheSurface(boolean hadQuotes) {
        Trader desk = quoted(listing("volatility=surface"), NOON);
        MadeMarket ahead = new MadeMarket("03T12:00", 100, 2);
        desk.sendAll(hadQuotes ? ahead.quotes(MadeMarket.chain()) : List.of()).send(ahead.tick());
        MadeMarket now = new MadeMarket("02T12:02", 100.1, 1.2);

        quoted(desk.send(new Reset(Trader.micros("02T12:01"))), now);

        assertThat(desk.entry(UNQUOTED.id()).price()).isCloseTo(now.price(UNQUOTED), within(0.005));
        assertThat(desk.last(Surface.class).stale()).isFalse();
        assertThat(desk.last(Surface.class).expiries())
                .extracting(Surface.Slice::fitTime)
                .containsOnly(now.time);
    }

    @Test
    void anExpiryFarBeyondTheQuotesSaysSo() {
        Contract leap = option(CALL, 100, FAR.plus(Duration.ofDays(370)));
        Trader desk = quoted(listing("volatility=surface").send(leap), NOON);

        assertThat(desk.entry(leap.id()).warnings())
                .singleElement()
                .asString()
                .contains("beyond the last that is quoted");
        assertThat(desk.entry(UNQUOTED.id()).warnings()).isEmpty();
    }

    @Test
    void aBrokersVolatilityGivesTheBrokersPriceAndTheta() {
        Contract call = option(CALL, 100, EXPIRIES.get(1)).withVolatility(0.3);
        BookEntry entry = new Trader("starting-sigma=10%", "starting-tau=1h")
                .send(call, NOON.tick())
                .entry(call.id());
        DoubleUnaryOperator price = years -> MadeMarket.black(CALL, 100, 100, 0.3 * Math.sqrt(years));
        double years = NOON.years(call.expiry());

        assertThat(entry.price()).isCloseTo(price.applyAsDouble(years), within(1e-9));
        assertThat(entry.thetaPerDay())
                .isCloseTo((price.applyAsDouble(years - 1e-6) - price.applyAsDouble(years)) / 1e-6 / 365, within(1e-5));
        assertThat(entry.source()).isEqualTo(Forecast.Source.GIVEN);
    }

    @Test
    void aForecastWarnsOfAnExpiryFarBeyondItsHistory() {
        Trader desk = new Trader("volatility=forecast")
                .send(option(CALL, 100, EXPIRIES.get(0)), option(CALL, 101, FAR.plus(Duration.ofDays(300))));
        Random random = new Random(26);
        double[] spots = DoubleStream.iterate(100, spot -> spot * Math.exp(3e-4 * random.nextGaussian()))
                .limit(2000)
                .toArray();
        desk.sendAll(IntStream.range(0, spots.length)
                .mapToObj(i -> Ticks.of(Trader.micros("02T09:30") + 10L * i * Micros.PER_SECOND, spots[i]))
                .toList());

        assertThat(desk.entry("C100-6").warnings()).isEmpty();
        assertThat(desk.entry("C101-25").warnings()).singleElement().asString().contains("beyond the history");
    }
}
