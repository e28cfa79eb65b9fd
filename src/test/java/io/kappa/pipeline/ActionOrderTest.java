package io.kappa.pipeline;

import static io.kappa.pipeline.InstrumentAction.Type.DIVIDEND;
import static io.kappa.pipeline.InstrumentAction.Type.SPECIAL_DIVIDEND;
import static io.kappa.pipeline.InstrumentAction.Type.SPLIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Actions, the move of the price and the contracts' new terms, in every order and sent more than once. */
class ActionOrderTest {
    private static final String EVE = "02T15:59:50";
    private static final String OPEN = "03T09:30";
    private static final String LATER = "03T09:31";

    private final Trader desk = new Trader("starting-sigma=30%");

    private static Contract call(double strike, double position, double multiplier, String effectiveFrom) {
        Instant from = effectiveFrom == null ? null : Desk.at(effectiveFrom);
        return new Contract(
                        "C",
                        Desk.SYMBOL,
                        OptionType.CALL,
                        strike,
                        Desk.at("20T16:00"),
                        0,
                        0,
                        position,
                        null,
                        null,
                        from)
                .withMultiplier(multiplier);
    }

    private static Contract held() {
        return call(100, -10, 100, null);
    }

    private static InstrumentAction at(String time, InstrumentAction.Type type, double value) {
        return new InstrumentAction(type, Trader.micros(time), value);
    }

    private void assertHoldsWithNoTradeSinceTheOpening(double strike, double position) {
        assertThat(desk.entry("C").strike()).isCloseTo(strike, within(1e-12));
        assertThat(desk.entry("C"))
                .extracting(BookEntry::position, BookEntry::stale)
                .containsExactly(position, false);
        assertThat(desk.trades()).hasSize(1);
        List<HedgeSignal> signals = desk.all(HedgeSignal.class);
        assertThat(signals.get(signals.size() - 1).targetQuantity())
                .isEqualTo(desk.entry("C").targetQuantity());
    }

    @ParameterizedTest
    @ValueSource(strings = {"tick", "clock", "reset"})
    void aSplitThatIsSentTwiceIsTakenOnce(String between) {
        InstrumentAction split = at("03T00:00", SPLIT, 1.25);
        desk.send(held(), split).ticks(EVE, 100);
        desk.send(
                between.equals("tick")
                        ? Ticks.of(Trader.micros("03T08:00"), 80)
                        : new Clock(Trader.micros("03T08:00")));
        if (between.equals("reset")) {
            desk.ticks(OPEN, 80).send(new Reset(Trader.micros("02T16:00")));
        }
        desk.send(split).ticks(LATER, 80);

        assertHoldsWithNoTradeSinceTheOpening(80, -10);
        assertThat(desk.rejectReasons()).isEmpty();
    }

    @Test
    void aResetTakesBackTheActionsThatAWrongClockHadPassed() {
        desk.send(held(), at(OPEN, SPLIT, 2), at("04T09:30", DIVIDEND, 0.5)).ticks("02T15:59:40", 100);
        double price = desk.entry("C").price();
        desk.send(new Clock(Trader.micros("05T12:00")), new Reset(Trader.micros("02T15:59:45")))
                .ticks(EVE, 100);

        assertHoldsWithNoTradeSinceTheOpening(100, -10);
        assertThat(desk.entry("C").price()).isCloseTo(price, withinPercentage(0.01));
        desk.ticks(OPEN, 50);
        assertHoldsWithNoTradeSinceTheOpening(50, -20);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 4})
    void aSplitCanBeCorrectedOrCancelledUntilATickRestsOnIt(double ratio) {
        desk.send(held(), at("03T00:00", SPLIT, 2))
                .ticks(EVE, 100)
                .send(new Clock(Trader.micros("03T08:00")), at("03T00:00", SPLIT, ratio))
                .ticks(OPEN, 100 / ratio);

        assertHoldsWithNoTradeSinceTheOpening(100 / ratio, -10 * ratio);
        assertThat(desk.rejectReasons()).isEmpty();
    }

    @Test
    void aRecordFromBeforeASplitIsBroughtIntoTheNewTerms() {
        desk.send(held(), at(OPEN, SPLIT, 2)).ticks(EVE, 100).ticks(OPEN, 50).send(held());
        assertHoldsWithNoTradeSinceTheOpening(50, -20);

        desk.send(call(100, -12, 100, null));
        assertThat(desk.entry("C").position()).isEqualTo(-24);
        assertThat(desk.trades().get(1)).isCloseTo(0.4 * desk.trades().get(0), withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource({"100, -12", "50, -24"})
    void aScheduledChangeMayBeWrittenInEitherTerms(double strike, double position) {
        desk.send(held(), call(strike, position, 100, LATER), at(OPEN, SPLIT, 2))
                .ticks(EVE, 100)
                .ticks(OPEN, 50)
                .ticks(LATER, 50);

        assertThat(desk.entry("C"))
                .extracting(BookEntry::strike, BookEntry::position)
                .containsExactly(50.0, -24.0);
        assertThat(desk.reasons()).doesNotContain(HedgeSignal.Reason.UNWIND);
    }

    @Test
    void aScheduledChangeDoesNotVouchForTermsThatAreInDoubt() {
        desk.send(held(), call(100, -12, 100, LATER))
                .ticks(EVE, 100)
                .ticks(OPEN, 50)
                .ticks(LATER, 50);
        assertThat(desk.trades()).hasSize(1);

        desk.send(at(OPEN, SPLIT, 2)).ticks("03T09:32", 50);
        assertThat(desk.entry("C").position()).isEqualTo(-24);
        assertThat(desk.trades().get(1)).isCloseTo(0.4 * desk.trades().get(0), withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource({
        "7, 14.29, -70, 100",
        "1.5, 66.67, -10, 150",
        "1.5, 66.67, -15, 100",
        "0.1, 1000, -1, 100",
    })
    void newTermsTradeNothingWheneverTheyComeAndHoweverTheyAreRounded(
            double ratio, double strike, double position, double multiplier) {
        for (boolean isDeclared : List.of(true, false)) {
            for (boolean isBeforeTheMove : List.of(true, false)) {
                Trader each = new Trader("starting-sigma=30%").send(held()).ticks(EVE, 100);
                Contract restated = call(strike, position, multiplier, null);
                if (isDeclared) {
                    each.send(at(OPEN, SPLIT, ratio));
                }
                if (isBeforeTheMove) {
                    each.send(restated).ticks(OPEN, 100 / ratio);
                } else {
                    each.ticks(OPEN, 100 / ratio).send(restated);
                }
                each.ticks(LATER, 100 / ratio);

                assertThat(each.trades())
                        .as("declared %s, early %s", isDeclared, isBeforeTheMove)
                        .hasSize(1);
                assertThat(each.entry("C"))
                        .extracting(BookEntry::strike, BookEntry::stale)
                        .containsExactly(strike, false);
                assertThat(each.entry("C").targetQuantity() * multiplier)
                        .isCloseTo(each.trades().get(0) * 100 * ratio, withinPercentage(1e-9));
            }
        }
    }

    @Test
    void theNewTermsOfASmallSplitThatCameTooLateKeepTheHedge() {
        desk.send(held()).ticks(EVE, 100).ticks(OPEN, 80).send(at(OPEN, SPLIT, 1.25), call(80, -10, 125, null));

        assertThat(desk.rejectReasons()).containsExactly("LATE_ACTION");
        assertThat(desk.reasons()).doesNotContain(HedgeSignal.Reason.UNWIND);
    }

    @Test
    void aListedHedgeIsKeptWhileItsOwnContractStillHasTheOldTerms() {
        Contract listed = Contract.of("L", Desk.SYMBOL, OptionType.CALL, 95, Desk.at("20T16:00"))
                .withMultiplier(100);
        desk.send(listed).quote("L", EVE, 6.0, 6.1).ticks(EVE, 100).send(held());
        desk.ticks(OPEN, 50).send(call(50, -20, 100, null)).ticks(LATER, 50);
        desk.send(listed.afterSplit(2)).ticks("03T09:32", 50);

        assertHoldsWithNoTradeSinceTheOpening(50, -20);
        assertThat(desk.entry("C"))
                .extracting(BookEntry::hedgeContractId, BookEntry::hedgeStrike)
                .containsExactly("L", 47.5);
        assertThat(desk.entry("L").bid()).isEqualTo(3);
    }

    @Test
    void aQuoteFromAfterASplitDoesNotLookCheapBeforeIt() {
        for (int strike : List.of(90, 95)) {
            desk.send(Contract.of("L" + strike, Desk.SYMBOL, OptionType.CALL, strike, Desk.at("20T16:00"))
                    .withMultiplier(100));
        }
        desk.send(at(OPEN, SPLIT, 10)).ticks(EVE, 100).quote("L90", EVE, 10.0, 10.1);
        desk.send(new Clock(Trader.micros("03T09:00"))).quote("L90", "02T16:10", 10.0, 10.1);

        assertThat(desk.quote("L95", OPEN, 0.6, 0.62).send(held()).entry("C").hedgeContractId())
                .isEqualTo("L90");
    }

    @ParameterizedTest
    @EnumSource(ExerciseStyle.class)
    void aSpecialDividendLowersTheStrikesAndMovesNoValue(ExerciseStyle style) {
        double before = desk.send(held().withStyle(style), at(OPEN, SPECIAL_DIVIDEND, 10))
                .ticks(EVE, 100)
                .entry("C")
                .price();
        BookEntry after = desk.ticks(OPEN, 90).entry("C");

        // Black's formula at the money, over 14 sessions.
        assertThat(after.price()).isCloseTo(90 * Erf.value(0.3 * Math.sqrt(14.0 / 252 / 8)), withinPercentage(0.01));
        assertThat(after.price()).isCloseTo(before, withinPercentage(0.01));
        assertThat(after.hedgeStrike()).isEqualTo(80);
        assertHoldsWithNoTradeSinceTheOpening(90, -10);
    }

    @Test
    void anOrdinaryDividendThatLooksSpecialBringsAWarning() {
        desk.send(held(), at(OPEN, DIVIDEND, 10)).ticks(EVE, 100);
        assertThat(desk.entry("C").warnings()).singleElement().asString().contains("SPECIAL_DIVIDEND");
        assertThat(desk.ticks(OPEN, 90).entry("C").warnings()).anyMatch(warning -> warning.contains("looks special"));
        assertThat(desk.entry("C").strike()).isEqualTo(100);
    }

    @ParameterizedTest
    @EnumSource(names = {"DIVIDEND", "SPECIAL_DIVIDEND"})
    void aDividendAboveThePriceIsRejectedBeforeAnyPriceRestsOnIt(InstrumentAction.Type type) {
        Trader without = new Trader("starting-sigma=30%").send(held()).ticks(EVE, 100);
        desk.send(held(), at("10T09:30", type, 145), at("27T09:30", type, 145)).ticks(EVE, 100);

        assertThat(desk.all(OptionPrice.class)).isEqualTo(without.all(OptionPrice.class));
        assertThat(desk.all(Reject.class))
                .singleElement()
                .extracting(Reject::detail)
                .asString()
                .contains("145", "pence");
        assertThat(desk.send(new Clock(Trader.micros("27T12:00"))).rejectReasons())
                .containsExactly("INVALID_ACTION", "INVALID_ACTION");
    }

    @ParameterizedTest
    @EnumSource
    void aLateActionIsRejectedUnlessItWasTaken(InstrumentAction.Type type) {
        InstrumentAction taken = at(OPEN, type, 0.999);
        desk.send(taken).ticks(EVE, 100).ticks(LATER, 100).send(taken);
        assertThat(desk.rejectReasons()).doesNotContain("LATE_ACTION");

        assertThat(desk.send(at("03T09:30:30", type, 0.999)).rejectReasons()).containsOnlyOnce("LATE_ACTION");
    }

    @Test
    void signalsResumeWhenThePriceHasCreptBackFromACrash() {
        desk.send(held()).ticks(EVE, 100).ticks(OPEN, 66.7);
        IntStream.range(10, 30).forEach(minute -> desk.ticks("03T10:" + minute, 66.7 * Math.pow(1.01, minute - 10)));
        assertThat(desk.trades()).hasSize(1);

        IntStream.range(30, 45).forEach(minute -> desk.ticks("03T10:" + minute, 66.7 * Math.pow(1.01, minute - 10)));
        assertThat(desk.trades()).hasSizeGreaterThan(1);
        assertThat(desk.entry("C").stale()).isFalse();
    }

    @Test
    void aContractThatCannotBeHedgedOrIsOnAnotherUnderlyingIsRefused() {
        desk.send(call(1e-99, -10, 100, null), Contract.of("O", "OTHER", OptionType.CALL, 100, Desk.at("20T16:00")))
                .ticks(EVE, 100);

        assertThat(desk.rejectReasons()).containsExactly("INVALID_CONTRACT", "INVALID_CONTRACT");
        assertThat(desk.all(OptionPrice.class)).isEmpty();
    }
}
