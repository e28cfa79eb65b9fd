package io.kappa.pipeline;

import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static io.kappa.pipeline.MadeMarket.EXPIRIES;
import static io.kappa.pipeline.MadeMarket.option;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The orders that hedge a whole book, on a made market. */
class BookHedgeTest {
    private static final MadeMarket NOON = new MadeMarket("02T12:00", 100);
    private static final Instant FAR = EXPIRIES.get(2);
    private static final List<Contract> POSITIONS = List.of(
            option(CALL, 104, FAR).withPosition(-40),
            option(PUT, 94, FAR).withPosition(-25),
            option(CALL, 100, FAR).withPosition(-30),
            option(PUT, 98, EXPIRIES.get(1)).withPosition(15));

    private static Trader desk(String... settings) {
        String[] all = Stream.concat(Stream.of("preset=desk", "order-fills=reported"), Stream.of(settings))
                .toArray(String[]::new);
        return quoted(new Trader(all).sendAll(MadeMarket.chain()).sendAll(POSITIONS), NOON);
    }

    private static Trader quoted(Trader desk, MadeMarket market) {
        List<Contract> live = MadeMarket.chain().stream()
                .filter(one -> one.expiry().isAfter(market.time))
                .toList();
        return desk.sendAll(market.quotes(live)).send(market.tick());
    }

    private static Fill fill(String id, Orders.Leg leg, double quantity) {
        return new Fill(id, leg.contractId(), Micros.of(NOON.time), quantity, leg.price(), 0);
    }

    private static List<Orders.Leg> legs(Trader desk) {
        return desk.last(Orders.class).legs();
    }

    /** By the made market's own prices, a day later. */
    private static double gain(List<Orders.Leg> legs, double spot, double wildness) {
        MadeMarket later = new MadeMarket("03T12:00", spot, wildness);
        ToDoubleFunction<Contract> ofOne = contract -> 100 * (later.price(contract) - NOON.price(contract));
        Map<String, Contract> byId = MadeMarket.chain().stream().collect(Collectors.toMap(Contract::id, one -> one));
        return POSITIONS.stream()
                        .mapToDouble(held -> held.position() * ofOne.applyAsDouble(held))
                        .sum()
                + legs.stream()
                        .mapToDouble(leg -> leg.quantity()
                                * (leg.contractId() == null
                                        ? spot - 100
                                        : ofOne.applyAsDouble(byId.get(leg.contractId()))))
                        .sum();
    }

    @Test
    void aFewWholeLotsLeaveFarLessRiskThanSharesAloneInASimulatedDay() {
        Trader desk = desk();
        Orders orders = desk.last(Orders.class);
        List<Orders.Leg> shares = legs(desk("hedge-with=shares"));
        Random random = new Random(27);
        double[] squares = new double[3];
        for (int day = 0; day < 1000; day++) {
            double spot = 100 * Math.exp(0.016 * random.nextGaussian());
            double wildness = Math.exp(0.05 * random.nextGaussian());
            squares[0] += Math.pow(gain(List.of(), spot, wildness), 2) / 1000;
            squares[1] += Math.pow(gain(shares, spot, wildness), 2) / 1000;
            squares[2] += Math.pow(gain(orders.legs(), spot, wildness), 2) / 1000;
        }

        // The made smile moves with the spot, where kappa's delta has each strike keep its sigma.
        assertThat(orders.riskBefore()).isCloseTo(Math.sqrt(squares[0]), withinPercentage(30));
        assertThat(Math.sqrt(squares[2] / squares[1])).isLessThan(0.2);
        assertThat(shares)
                .singleElement()
                .satisfies(leg -> assertThat(leg.quantity())
                        .isEqualTo(Math.rint(-desk.last(Portfolio.class).delta())));
        assertThat(orders.legs()).hasSizeBetween(2, 6).allSatisfy(leg -> {
            assertThat(leg.quantity()).isEqualTo(Math.rint(leg.quantity())).isEqualTo(leg.target() - leg.held());
            assertThat(leg.reason()).startsWith(leg.quantity() > 0 ? "Buy to offset" : "Sell to offset");
            assertThat(POSITIONS).noneMatch(held -> held.id().equals(leg.contractId()));
        });
        Orders.Leg first = orders.legs().get(0);
        assertThat(first.price())
                .isEqualTo(
                        first.quantity() > 0
                                ? desk.entry(first.contractId()).ask()
                                : desk.entry(first.contractId()).bid());
        assertThat(orders.spreadCost())
                .isCloseTo(
                        orders.legs().stream()
                                .mapToDouble(leg -> Math.abs(leg.quantity()) * (leg.contractId() == null ? 0.005 : 1))
                                .sum(),
                        within(1e-6));
        assertThat(desk.all(HedgeSignal.class)).isEmpty();
    }

    @Test
    void anOrderStaysPutAndIsNeverDoubledWhileItIsUnfilledOrPartlyFilled() {
        Trader desk = desk();
        List<Orders.Leg> first = legs(desk);
        quoted(desk, new MadeMarket("02T12:01", 100.02))
                .send(fill("A", first.get(0), Math.signum(first.get(0).quantity())));
        assertThat(desk.last(Orders.class).lastFillId()).isEqualTo("A");
        assertThat(Math.abs(legs(desk).get(0).quantity()))
                .isEqualTo(Math.abs(first.get(0).quantity()) - 1);
        quoted(desk, new MadeMarket("02T12:02", 99.98));
        assertThat(legs(desk))
                .extracting(Orders.Leg::target)
                .isEqualTo(first.stream().map(Orders.Leg::target).toList());

        legs(desk).forEach(leg -> desk.send(fill("rest of " + leg.contractId(), leg, leg.quantity())));
        quoted(desk, new MadeMarket("02T12:03", 100.01));
        assertThat(legs(desk)).isEmpty();
        assertThat(desk.last(Portfolio.class).risk())
                .isCloseTo(desk.all(Orders.class).get(0).riskAfter(), withinPercentage(5));
        assertThat(desk.all(Orders.class))
                .extracting(Orders::sequence)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aProposalGivesWayToOneThatIsClearlyBetter() {
        Trader desk = desk();
        List<Double> targets = legs(desk).stream().map(Orders.Leg::target).toList();

        assertThat(legs(quoted(desk.send(POSITIONS.get(0).withPosition(40)), new MadeMarket("02T12:00:05", 100))))
                .extracting(Orders.Leg::target)
                .isNotEmpty()
                .isNotEqualTo(targets);
    }

    @Test
    void assumedOrdersFillAtOnceAndCostTheirSpread() {
        Trader desk = desk("order-fills=assumed");
        Orders orders = desk.all(Orders.class).get(0);

        assertThat(legs(desk)).isEmpty();
        assertThat(desk.last(Portfolio.class).risk()).isCloseTo(orders.riskAfter(), within(1e-6));
        assertThat(desk.last(Portfolio.class).gain()).isCloseTo(-orders.spreadCost(), withinPercentage(15));
    }

    @Test
    void oneContractAndOneSecondaryOptionGiveThePapersPsi() {
        Contract sold = Desk.call("C", 100, "03T16:00", -1000);
        Contract secondary = Desk.call("S", 97, "03T16:00", 0);
        Function<String, Trader> run =
                hedging -> new Trader("starting-sigma=30%", "starting-tau=3h", "hedge-with=options", hedging)
                        .send(sold, secondary, NOON.quote(secondary, 3.2), NOON.tick());

        assertThat(run.apply("hedging=book").all(Orders.class).get(0).legs())
                .extracting(Orders.Leg::contractId, Orders.Leg::target)
                .containsExactly(tuple(
                        "S",
                        Math.rint(run.apply("hedging=contract")
                                .last(HedgeSignal.class)
                                .targetQuantity())));
    }

    @Test
    void withNoFreshQuotesItHedgesWithShares() {
        Trader desk = new Trader("starting-sigma=30%", "hedging=book", "order-fills=reported")
                .sendAll(MadeMarket.chain())
                .sendAll(POSITIONS)
                .sendAll(new MadeMarket("02T11:50", 100).quotes(MadeMarket.chain()))
                .send(NOON.tick());

        assertThat(legs(desk)).extracting(Orders.Leg::contractId).containsExactly((String) null);
        assertThat(desk.last(Orders.class).warnings())
                .singleElement()
                .asString()
                .contains("fresh quote");
    }

    @Test
    void nothingIsOrderedOnAStaleBookOrBelowTheLimit() {
        assertThat(legs(desk().send(new MadeMarket("02T12:06", 100).tick()))).isEmpty();
        assertThat(legs(desk().send(new Clock(Trader.micros("02T12:04"))))).isEmpty();
        assertThat(legs(desk().send(new Fill("A", "unheard of", Micros.of(NOON.time), 1, 1, 0))))
                .isEmpty();
        assertThat(legs(desk("risk-limit=1000000"))).isEmpty();
    }

    @Test
    void oneExpiryThatHasLostItsQuotesIsAWarningAndTheRestIsStillHedged() {
        MadeMarket later = new MadeMarket("02T12:10", 100);
        List<Contract> farOnly = MadeMarket.chain().stream()
                .filter(one -> one.expiry().equals(FAR))
                .toList();
        Trader desk = desk().sendAll(later.quotes(farOnly)).send(later.tick());

        assertThat(desk.last(Portfolio.class).stale()).isFalse();
        assertThat(desk.last(Portfolio.class).warnings())
                .singleElement()
                .asString()
                .contains("P98-13", "stopped");
        assertThat(legs(desk))
                .hasSizeGreaterThan(1)
                .allMatch(leg -> leg.contractId() == null || leg.contractId().endsWith("-31"));
    }

    @Test
    void aHedgeThatNearsItsExpiryIsRolled() {
        Contract near = option(CALL, 100, EXPIRIES.get(0));
        Trader desk = desk().send(new Fill("A", near.id(), Micros.of(NOON.time), 7, 1, 0));
        quoted(desk, new MadeMarket("05T12:00", 100));

        assertThat(legs(desk))
                .filteredOn(leg -> near.id().equals(leg.contractId()))
                .singleElement()
                .satisfies(
                        leg -> assertThat(leg.target()).isZero(),
                        leg -> assertThat(leg.reason()).contains("roll"));
        assertThat(legs(desk))
                .filteredOn(leg -> leg.contractId() != null && leg.target() != 0)
                .isNotEmpty()
                .noneMatch(leg -> leg.contractId().endsWith("-6"));
    }

    @Test
    void aSplitWithdrawsTheOrdersThatAreInItsOldUnits() {
        Trader desk = desk().send(new InstrumentAction(InstrumentAction.Type.SPLIT, Trader.micros("02T12:00:10"), 2));
        double shares = legs(desk).get(legs(desk).size() - 1).target();
        desk.send(new MadeMarket("02T12:00:11", 50).tick());

        assertThat(desk.last(Orders.class).time()).isEqualTo(Desk.at("02T12:00:11"));
        assertThat(legs(desk)).noneMatch(leg -> leg.target() == shares);
    }

    @ParameterizedTest
    @CsvSource({"contract, book", "book, contract"})
    void switchingTheWayOfHedgingTradesNothingUntilTheDeskSendsAPosition(String from, String to) {
        Trader desk =
                desk("hedging=" + from).restartedWith("volatility=surface", "order-fills=reported", "hedging=" + to);
        quoted(desk, new MadeMarket("02T12:01", 101));
        assertThat(desk.all(HedgeSignal.class)).isEmpty();
        assertThat(legs(desk)).isEmpty();
        assertThat(desk.last(Portfolio.class).warnings())
                .singleElement()
                .asString()
                .contains("paused");

        quoted(desk.send(POSITIONS.get(0)), new MadeMarket("02T12:01:05", 101));
        assertThat(legs(desk).isEmpty()).isEqualTo(to.equals("contract"));
        assertThat(desk.all(HedgeSignal.class)).hasSize(to.equals("contract") ? POSITIONS.size() : 0);
    }
}
