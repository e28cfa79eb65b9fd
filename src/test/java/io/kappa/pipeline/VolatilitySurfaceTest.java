package io.kappa.pipeline;

import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static io.kappa.pipeline.MadeMarket.EXPIRIES;
import static io.kappa.pipeline.MadeMarket.option;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.testing.MarketData;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One snapshot of quotes, through the library. */
class VolatilitySurfaceTest {
    private static final MadeMarket MARKET = new MadeMarket("02T12:00", 100);
    private static final Instant FAR = EXPIRIES.get(2);

    private static VolatilitySurface fit(List<Contract> contracts, List<OptionQuote> quotes) {
        return VolatilitySurface.fit(CalibrationRig.NYSE, MARKET.time, MARKET.spot, contracts, quotes);
    }

    private static VolatilitySurface fit(List<Contract> contracts) {
        return fit(contracts, MARKET.quotes(contracts));
    }

    @Test
    void findsTheForwardsAndTheRateThatNoContractStatesAndPricesStrikesBetween() {
        VolatilitySurface surface = fit(MadeMarket.chain());

        for (Instant expiry : EXPIRIES) {
            assertThat(surface.forward(expiry)).isCloseTo(MARKET.forward(expiry), within(1e-3));
            assertThat(surface.discountFactor(expiry))
                    .isCloseTo(Math.exp(-MadeMarket.RATE * MARKET.years(expiry)), within(5e-5));
            for (double strike = 81; strike < 120; strike += 0.7) {
                for (OptionType type : OptionType.values()) {
                    assertThat(surface.price(option(type, strike, expiry)).price())
                            .isCloseTo(MARKET.price(type, strike, expiry), within(0.01));
                }
            }
        }
    }

    @Test
    void itsVolatilityIsTheOneThatBlacksFormulaTurnsIntoItsPriceAndItsDensityAddsUpToOne() {
        VolatilitySurface surface = fit(MadeMarket.chain());
        Instant unquoted = Desk.at("23T11:00");

        double deviation = surface.volatility(95, unquoted) * Math.sqrt(MARKET.years(unquoted));
        assertThat(surface.price(option(PUT, 95, unquoted)).price())
                .isCloseTo(
                        surface.discountFactor(unquoted)
                                * MadeMarket.black(PUT, surface.forward(unquoted), 95, deviation),
                        within(1e-9));
        Surface.Slice slice = surface.summary().expiries().get(2);
        List<Surface.Point> smile = slice.smile();
        double mass = IntStream.range(1, smile.size())
                .mapToDouble(i -> (smile.get(i).strike() - smile.get(i - 1).strike())
                        * (smile.get(i).density() + smile.get(i - 1).density())
                        / 2)
                .sum();
        assertThat(mass).isCloseTo(0.99, within(0.015));
        Surface.Point put = slice.byDelta().get(1);
        assertThat(surface.price(option(PUT, put.strike(), FAR)).delta()).isCloseTo(-0.25, within(0.002));
    }

    @ParameterizedTest
    @CsvSource({"96, 0.5", "96, 0.12", "100, -0.2", "110, 1", "80, 2", "120, 0.5"})
    void aBadQuoteCannotBendItHoweverTightItIs(double strike, double error) {
        List<OptionQuote> quotes = new ArrayList<>(MARKET.quotes(MadeMarket.chain()));
        Contract bad = option(strike < 100.3 ? PUT : CALL, strike, FAR);
        quotes.add(new OptionQuote(
                bad.id(), Micros.of(MARKET.time), MARKET.price(bad) + error, MARKET.price(bad) + error + 0.001));
        VolatilitySurface surface = fit(MadeMarket.chain(), quotes);

        assertThat(MadeMarket.chain())
                .allSatisfy(contract ->
                        assertThat(surface.price(contract).price()).isCloseTo(MARKET.price(contract), within(0.01)));
    }

    @Test
    void stubQuotesMoveNeitherTheForwardNorTheSmile() {
        List<OptionQuote> quotes = new ArrayList<>(MARKET.quotes(MadeMarket.chain()));
        IntStream.of(94, 96, 98, 100, 102, 104, 106)
                .forEach(strike ->
                        quotes.add(new OptionQuote(option(PUT, strike, FAR).id(), Micros.of(MARKET.time), 0.05, 15.0)));
        VolatilitySurface surface = fit(MadeMarket.chain(), quotes);

        assertThat(surface.forward(FAR)).isCloseTo(MARKET.forward(FAR), within(0.005));
        assertThat(surface.price(option(PUT, 98, FAR)).price()).isCloseTo(MARKET.price(PUT, 98, FAR), within(0.01));
    }

    @Test
    void anExpiryThatContradictsTheOthersIsPassedOverAndSaysSo() {
        List<Contract> contracts = new ArrayList<>(MadeMarket.chain());
        List<OptionQuote> quotes = new ArrayList<>(MARKET.quotes(contracts));
        contracts.add(option(CALL, 100, Desk.at("10T16:00")));
        quotes.add(MARKET.quote(contracts.get(contracts.size() - 1), 9));
        VolatilitySurface surface = fit(contracts, quotes);

        assertThat(surface.price(option(CALL, 100, FAR)).price()).isCloseTo(MARKET.price(CALL, 100, FAR), within(0.01));
        assertThat(surface.summary().warnings())
                .anyMatch(warning -> warning.contains("contradict") && warning.contains("03-10"));
    }

    @Test
    void oneQuoteGivesALevelSmileThroughItself() {
        Contract lone = option(CALL, 103, FAR);
        double price = MadeMarket.black(CALL, 100, 103, 0.3 * Math.sqrt(MARKET.years(FAR)));
        VolatilitySurface surface = fit(List.of(lone), List.of(MARKET.quote(lone, price)));

        assertThat(surface.price(lone).price()).isCloseTo(price, within(0.002));
        IntStream.of(80, 90, 100, 110, 125)
                .forEach(strike -> assertThat(surface.volatility(strike, FAR)).isCloseTo(0.3, within(0.003)));
    }

    /** The quotes are a binomial tree's, on a share with a yield that no contract states. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.05})
    void americanQuotesGiveTheForwardOnceTheirExercisePremiumIsOff(double statedRate) {
        Instant expiry = Desk.at("02T16:00").plus(Duration.ofDays(364));
        double years = MARKET.years(expiry);
        List<Contract> contracts = new ArrayList<>();
        List<OptionQuote> quotes = new ArrayList<>();
        for (int strike = 60; strike <= 140; strike += 5) {
            for (OptionType type : OptionType.values()) {
                Contract contract = new Contract(
                                type + "" + strike,
                                Desk.SYMBOL,
                                type,
                                strike,
                                expiry,
                                statedRate,
                                0,
                                0,
                                null,
                                null,
                                null)
                        .withStyle(ExerciseStyle.AMERICAN);
                contracts.add(contract);
                quotes.add(MARKET.quote(contract, onATree(type, strike, years)));
            }
        }
        VolatilitySurface surface = fit(contracts, quotes);

        // Left in, the puts' premium of 0.4 at the money would lower the forward by as much.
        assertThat(surface.forward(expiry)).isCloseTo(100 * Math.exp(0.04 * years), within(0.04));
        assertThat(surface.discountFactor(expiry)).isCloseTo(Math.exp(-0.05 * years), within(0.002));
        assertThat(surface.volatility(90, expiry)).isCloseTo(0.25, within(0.001));
        assertThat(contracts)
                .allSatisfy(contract -> assertThat(surface.price(contract).price())
                        .isCloseTo(onATree(contract.type(), contract.strike(), years), within(0.04)));
    }

    private static double onATree(OptionType type, double strike, double years) {
        int steps = 801;
        double up = Math.exp(0.25 * Math.sqrt(years / steps));
        double chance = (Math.exp(0.04 * years / steps) - 1 / up) / (up - 1 / up);
        double discount = Math.exp(-0.05 * years / steps);
        double[] values = new double[steps + 2];
        for (int step = steps; step >= 0; step--) {
            double spot = 100 * Math.pow(up, -step);
            for (int node = 0; node <= step; node++, spot *= up * up) {
                values[node] = Math.max(
                        type.payoff(spot, strike),
                        discount * (chance * values[node + 1] + (1 - chance) * values[node]));
            }
        }
        return values[0];
    }

    @Test
    void anOptionOnAnotherMonthsFutureTakesThatFuturesPrice() {
        List<Contract> contracts = MadeMarket.chain().stream()
                .map(contract -> contract.withUnderlyingKind(UnderlyingKind.FUTURE))
                .toList();
        VolatilitySurface surface =
                VolatilitySurface.fit(CalibrationRig.NYSE, MARKET.time, 96, contracts, MARKET.quotes(contracts));

        assertThat(contracts)
                .allSatisfy(contract ->
                        assertThat(surface.price(contract).price()).isCloseTo(MARKET.price(contract), within(0.01)));
    }

    @Test
    void aSpotThatLagsTheQuotesDoesNotSpoilTheta() {
        List<Contract> chain = MadeMarket.chain();
        Contract call = option(CALL, 100, EXPIRIES.get(0));
        VolatilitySurface lagging =
                VolatilitySurface.fit(CalibrationRig.NYSE, MARKET.time, 100.3, chain, MARKET.quotes(chain));

        assertThat(lagging.price(call).thetaPerDay())
                .isCloseTo(fit(chain).price(call).thetaPerDay(), withinPercentage(0.5));
    }

    @Test
    void fitsTheWOfAppleBeforeItsEarnings() throws IOException {
        Instant expiry = MARKET.time.plus(Duration.ofDays(4));
        Map<Contract, Double> volatilities = new LinkedHashMap<>();
        Files.readAllLines(MarketData.file("chains/aapl-2013-10-28-4d.csv")).stream()
                .skip(1)
                .map(line -> Stream.of(line.split(",", -1)).map(Double::valueOf).toList())
                .forEach(row ->
                        volatilities.put(option(row.get(0) < 1 ? PUT : CALL, 100 * row.get(0), expiry), row.get(1)));
        DoubleBinaryOperator price = (strike, volatility) ->
                MadeMarket.black(strike < 100 ? PUT : CALL, 100, strike, volatility * Math.sqrt(4 / 365.0));
        List<OptionQuote> quotes = new ArrayList<>();
        volatilities.forEach((contract, volatility) -> quotes.add(new OptionQuote(
                contract.id(),
                Micros.of(MARKET.time),
                price.applyAsDouble(contract.strike(), volatility - 0.005),
                price.applyAsDouble(contract.strike(), volatility + 0.005))));
        VolatilitySurface surface = fit(List.copyOf(volatilities.keySet()), quotes);

        assertThat(volatilities.keySet().stream()
                        .mapToDouble(contract ->
                                Math.abs(surface.volatility(contract.strike(), expiry) - volatilities.get(contract)))
                        .average()
                        .orElseThrow())
                .isLessThan(0.0025);
        assertThat(surface.volatility(99, expiry))
                .isGreaterThan(surface.volatility(92, expiry) + 0.02)
                .isGreaterThan(surface.volatility(107, expiry) + 0.05);
    }

    /** The quotes are noisy, some are wild, and each expiry has a level of its own, so they are full of arbitrage. */
    @Property(tries = 25, seed = "26")
    void whateverTheQuotesNoButterflyOrCalendarSpreadIsNegativeAndCallsAgreeWithPuts(@ForAll long seed) {
        Random random = new Random(seed);
        double kept = 0.05 + random.nextDouble();
        List<Contract> contracts = new ArrayList<>(MadeMarket.chain());
        contracts.removeIf(contract -> contract.strike() != 100 && random.nextDouble() > kept);
        List<OptionQuote> quotes = new ArrayList<>();
        for (Instant expiry : EXPIRIES) {
            MadeMarket market = new MadeMarket("02T12:00", 100, Math.exp(0.4 * random.nextGaussian()));
            contracts.stream()
                    .filter(contract -> contract.expiry().equals(expiry))
                    .forEach(contract -> quotes.add(market.quote(
                            contract,
                            market.price(contract) + random.nextGaussian() * (random.nextInt(10) == 0 ? 1 : 0.02))));
        }
        VolatilitySurface surface = fit(contracts, quotes);

        double[] earlier = new double[120];
        for (int hours : new int[] {1, 30, 100, 101, 150, 200, 267, 400, 690, 699, 1500, 20_000}) {
            Instant expiry = MARKET.time.plus(Duration.ofHours(hours));
            double forward = surface.forward(expiry);
            double money = forward * surface.discountFactor(expiry);
            double[] calls = new double[earlier.length];
            for (int i = 0; i < calls.length; i++) {
                double strike = 0.4 + 0.01 * i;
                calls[i] = surface.price(option(CALL, strike * forward, expiry)).price() / money;
                assertThat(calls[i]
                                - surface.price(option(PUT, strike * forward, expiry))
                                                .price()
                                        / money)
                        .isCloseTo(1 - strike, within(1e-11));
                assertThat(calls[i] - earlier[i]).isGreaterThan(-1e-11);
                assertThat(i < 2 ? 0 : calls[i] - 2 * calls[i - 1] + calls[i - 2])
                        .isGreaterThan(-1e-11);
            }
            earlier = calls;
        }
    }

    @Test
    void saysWhyNothingCanBeFittedOrPriced() {
        List<Contract> chain = MadeMarket.chain();

        assertThatThrownBy(() -> fit(chain, new MadeMarket("02T10:00", 100).quotes(chain)))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining("five trading minutes");
        assertThatThrownBy(() -> fit(chain).volatility(100, Desk.at("02T10:00")))
                .hasMessageStartingWith("expiry must lie after");
    }
}
