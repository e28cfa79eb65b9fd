package io.kappa.pipeline;

import static io.kappa.model.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventsTest {
    private static final double SESSION_VARIANCE = 0.3 * 0.3 / 252;
    private static final Contract BEFORE = MadeMarket.option(PUT, 100, Desk.at("04T16:00"));
    private static final Contract AFTER = MadeMarket.option(PUT, 100, Desk.at("05T16:00"));

    private static InstrumentAction event(String at, double deviation) {
        return new InstrumentAction(InstrumentAction.Type.EVENT, Trader.micros(at), deviation);
    }

    private static Ticks tick(String time, double spot) {
        return Ticks.confirmed(Trader.micros(time), spot);
    }

    private static OptionPrice price(Trader desk, Contract contract) {
        return desk.all(OptionPrice.class).stream()
                .filter(price -> price.contractId().equals(contract.id()))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    private static double put(double spot, double variance) {
        return MadeMarket.black(PUT, spot, 100, Math.sqrt(variance));
    }

    @ParameterizedTest
    @ValueSource(strings = {"04T16:00", "04T16:15", "05T08:00", "05T09:30"})
    void itsVarianceIsInEveryLaterExpiryUntilATickShowsTheMove(String at) {
        Trader desk = new Trader("starting-sigma=30%")
                .send(event(at, 0.07), event(at, 0.07), BEFORE, AFTER, tick("04T09:30", 100));
        assertThat(price(desk, BEFORE).price()).isCloseTo(put(100, SESSION_VARIANCE), within(1e-9));
        assertThat(price(desk, AFTER).price()).isCloseTo(put(100, 2 * SESSION_VARIANCE + 0.0049), within(1e-9));

        desk.send(tick("04T16:00", 100), new Clock(Trader.micros("05T09:00")), AFTER.withPosition(1));
        assertThat(price(desk, AFTER).overnightVarianceToExpiry()).isCloseTo(0.0049, within(1e-15));

        desk.send(tick("05T09:30", 93));
        assertThat(price(desk, AFTER).price()).isCloseTo(put(93, SESSION_VARIANCE), within(1e-9));
        assertThat(desk.rejectReasons()).isEmpty();
    }

    @Test
    void thetaAndRiskHaveItOnlyOnItsOwnDay() {
        Contract far = MadeMarket.option(PUT, 100, Desk.at("31T16:00"));
        Trader desk = new Trader("starting-sigma=30%")
                .send(
                        event("04T16:15", 0.03),
                        far,
                        new Fill("A", null, Trader.micros("03T09:30"), 100, 100, 0),
                        tick("03T09:30", 100));
        assertThat(price(desk, far).thetaPerDay())
                .isCloseTo(
                        put(100, 20 * SESSION_VARIANCE + 0.0009) - put(100, 21 * SESSION_VARIANCE + 0.0009),
                        withinPercentage(2));
        assertThat(desk.last(Portfolio.class).risk()).isCloseTo(10_000 * Math.sqrt(SESSION_VARIANCE), within(1e-6));

        desk.send(tick("04T09:30", 100));
        assertThat(price(desk, far).thetaPerDay())
                .isCloseTo(
                        put(100, 19 * SESSION_VARIANCE) - put(100, 20 * SESSION_VARIANCE + 0.0009),
                        withinPercentage(5));
        assertThat(desk.last(Portfolio.class).risk())
                .isCloseTo(10_000 * Math.sqrt(SESSION_VARIANCE + 0.0009), within(1e-6));
    }

    @Test
    void itCanBeCancelledOrTakenBackAndALateOneIsRejected() {
        Trader desk = new Trader("starting-sigma=30%")
                .send(
                        event("03T16:15", 0.05),
                        event("04T16:15", 0.07),
                        event("03T16:15", 0),
                        AFTER,
                        tick("03T09:30", 100));
        desk.send(
                new Clock(Trader.micros("05T08:00")),
                new Reset(Trader.micros("03T09:30")),
                tick("03T09:31", 100),
                event("03T08:00", 0.1));

        assertThat(price(desk, AFTER).overnightVarianceToExpiry()).isCloseTo(0.0049, within(1e-15));
        assertThat(desk.rejectReasons()).containsExactly("LATE_ACTION");
    }

    @Test
    void withNoSizeItTakesAMultipleOfASessionAndLaterTheEarlierMovesEvenAcrossASplit() {
        Contract far = MadeMarket.option(PUT, 100, Desk.at("31T16:00"));
        Trader desk = new Trader("starting-sigma=30%").send(event("02T16:15", Double.NaN), far, tick("02T16:00", 100));
        assertThat(price(desk, far).overnightVarianceToExpiry()).isCloseTo(3.6 * 3.6 * SESSION_VARIANCE, within(1e-12));
        assertThat(desk.entry(far.id()).warnings())
                .singleElement()
                .asString()
                .contains("6.8%", "3.6 times a session's deviation");

        desk.send(
                new InstrumentAction(InstrumentAction.Type.SPLIT, Trader.micros("03T00:00"), 2),
                tick("03T09:30", 47),
                tick("03T09:35", 45),
                event("20T16:15", Double.NaN),
                tick("03T09:36", 45));
        assertThat(price(desk, far).overnightVarianceToExpiry()).isCloseTo(Math.pow(Math.log(0.9), 2), within(1e-12));
        assertThat(desk.entry(far.id()).warnings()).singleElement().asString().contains("the move of the last event");
    }

    /** Flat smiles at 30%, with 7% more for the expiries after the evening of the 10th, while that lies ahead. */
    private static List<OptionQuote> quotes(String time, int[] sessionsLeft, boolean hasEvent) {
        MadeMarket market = new MadeMarket(time, 100);
        return MadeMarket.chain().stream()
                .filter(option -> option.expiry().isAfter(market.time))
                .map(option -> {
                    int index = MadeMarket.EXPIRIES.indexOf(option.expiry());
                    double variance = sessionsLeft[index] * SESSION_VARIANCE + (index > 0 && hasEvent ? 0.0049 : 0);
                    return market.quote(
                            option, MadeMarket.black(option.type(), 100, option.strike(), Math.sqrt(variance)));
                })
                .toList();
    }

    private static Trader quoted(String volatility, Incoming... more) {
        return new Trader("volatility=" + volatility)
                .sendAll(MadeMarket.chain())
                .send(more)
                .sendAll(quotes("02T16:00", new int[] {4, 9, 21}, true))
                .send(tick("02T16:00", 100));
    }

    @Test
    void theTermStructureSizesItAndPlacesItBetweenTheQuotedExpiries() {
        Contract before = MadeMarket.option(PUT, 100, Desk.at("10T16:00"));
        Contract after = MadeMarket.option(PUT, 100, Desk.at("11T16:00"));
        Trader desk = quoted("surface", event("10T16:15", Double.NaN), before, after);

        assertThat(price(desk, before).price()).isCloseTo(put(100, 6 * SESSION_VARIANCE), within(0.01));
        assertThat(price(desk, after).price()).isCloseTo(put(100, 7 * SESSION_VARIANCE + 0.0049), within(0.01));
        assertThat(price(desk, after).overnightVarianceToExpiry()).isCloseTo(0.0049, withinPercentage(2));
        assertThat(desk.last(Surface.class).warnings())
                .singleElement()
                .asString()
                .contains("7.0%", "term structure");
        assertThat(desk.last(Surface.class).expiries()).allMatch(slice -> slice.shareInsideSpread() == 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"surface", "market"})
    void quotedPricesKeepItAsTimePassesAndLoseItOnceItHasCome(String volatility) {
        Contract option = MadeMarket.option(PUT, 100, MadeMarket.EXPIRIES.get(1));
        Trader desk = quoted(volatility, event("10T16:15", Double.NaN));
        assertThat(price(desk, option).price()).isCloseTo(put(100, 9 * SESSION_VARIANCE + 0.0049), within(0.01));

        desk.send(tick("04T16:00", 100));
        assertThat(price(desk, option).price()).isCloseTo(put(100, 7 * SESSION_VARIANCE + 0.0049), within(0.02));
        desk.send(tick("10T16:00", 100), tick("11T09:30", 100));
        assertThat(price(desk, option).price()).isCloseTo(put(100, 3 * SESSION_VARIANCE), within(0.02));
    }

    @Test
    void aStepThatNobodyDeclaredIsAWarning() {
        Trader even = new Trader("volatility=surface")
                .sendAll(MadeMarket.chain())
                .sendAll(quotes("02T16:00", new int[] {4, 9, 21}, false))
                .send(tick("02T16:00", 100));

        assertThat(quoted("surface").last(Surface.class).warnings())
                .singleElement()
                .asString()
                .contains("7.0% between 2026-03-06T21:00:00Z and 2026-03-13T20:00:00Z");
        assertThat(quoted("surface", event("10T16:15", 0.05))
                        .last(Surface.class)
                        .warnings())
                .isEmpty();
        assertThat(even.last(Surface.class).warnings()).isEmpty();
    }

    @Test
    void aMoveThatTakesMinutesTeachesNeitherTheFitNorTheForecast() {
        DoubleFunction<Trader> withMove = logMove -> {
            Random random = new Random(29);
            long[] times = LongStream.range(0, 2000)
                    .map(i -> Trader.micros("02T09:30") + i * 10 * Micros.PER_SECOND)
                    .toArray();
            double[] prices = new double[times.length];
            double logPrice = Math.log(100);
            for (int i = 0; i < times.length; i++) {
                long secondsSince = (times[i] - Trader.micros("02T14:00")) / Micros.PER_SECOND;
                logPrice += 4e-4 * random.nextGaussian() + (secondsSince >= 0 && secondsSince < 180 ? logMove / 18 : 0);
                prices[i] = Math.exp(logPrice);
            }
            return new Trader("volatility=forecast").send(event("02T14:00", 0.02), Ticks.wrap(times, prices));
        };
        Trader calm = withMove.apply(0);
        Trader moved = withMove.apply(0.02);

        assertThat(moved.last(Calibration.class).sigmaPerSqrtSecond())
                .isCloseTo(calm.last(Calibration.class).sigmaPerSqrtSecond(), withinPercentage(1e-4));
        assertThat(moved.last(Forecast.class).sigmaNow())
                .isCloseTo(calm.last(Forecast.class).sigmaNow(), withinPercentage(1e-4));
    }
}
