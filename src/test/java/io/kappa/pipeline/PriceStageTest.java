package io.kappa.pipeline;

import static io.kappa.pipeline.Desk.SYMBOL;
import static io.kappa.pipeline.Desk.at;
import static io.kappa.pipeline.Desk.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import java.time.Duration;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class PriceStageTest {
    private static final Contract CALL = call("C", 100, "09T16:00", 0);

    // From Monday 10:00 to the next Monday's close: six hours and five sessions; the clocks go forward in between.
    private static final double TRADING_SECONDS = 6 * 3600 + 5 * 23_400;
    private static final double YEARS = (7 * 24 + 5) / (365.0 * 24);

    /** The textbook formula, with commons-math's normal distribution. */
    private static double textbook(double sigma, double tau, double seconds, double years, double rate, double extra) {
        double memory = tau == 0 ? 0 : tau * (1 - Math.exp(-seconds / tau));
        double variance = sigma * sigma / Desk.SECONDS_PER_YEAR * (seconds - memory) + extra;
        double d1 = (Math.log(1.01) + (rate - 0.02) * years + variance / 2) / Math.sqrt(variance);
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        return 101 * Math.exp(-0.02 * years) * normal.cumulativeProbability(d1)
                - 100 * Math.exp(-rate * years) * normal.cumulativeProbability(d1 - Math.sqrt(variance));
    }

    private static double slope(DoubleUnaryOperator price) {
        return (price.applyAsDouble(1e-3) - price.applyAsDouble(-1e-3)) / 2e-3;
    }

    private static Calibration fit(String time, CalibrationStatus status, double sigma, Double nightVariance) {
        Double perSecond = status.isUsable() ? sigma / Math.sqrt(Desk.SECONDS_PER_YEAR) : null;
        Double tau = status.isUsable() ? 600.0 : null;
        return new Calibration(
                SYMBOL,
                at(time),
                status,
                null,
                perSecond,
                tau,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                nightVariance,
                null,
                null,
                0,
                0,
                Map.of());
    }

    @Test
    void varianceRunsOnTradingTimeAndInterestOnCalendarTime() {
        OptionPrice price = new Desk().send(CALL).tick("02T10:00", 101).lastPrice();

        assertThat(price.tradingSecondsToExpiry()).isEqualTo(TRADING_SECONDS);
        assertThat(price.price())
                .isCloseTo(textbook(0.3, 600, TRADING_SECONDS, YEARS, 0.05, 0), withinPercentage(1e-9));
        assertThat(price.blackScholesPrice())
                .isCloseTo(textbook(0.3, 0, TRADING_SECONDS, YEARS, 0.05, 0), withinPercentage(1e-9));
    }

    @Test
    void greeksAreFiniteDifferencesInDeskUnits() {
        OptionPrice price = new Desk().send(CALL).tick("02T10:00", 101).lastPrice();

        double vega = slope(points -> textbook(0.3 + points / 100, 600, TRADING_SECONDS, YEARS, 0.05, 0));
        double rho = slope(points -> textbook(0.3, 600, TRADING_SECONDS, YEARS, 0.05 + points / 100, 0));
        double theta = slope(days -> textbook(0.3, 600, TRADING_SECONDS - days * 23_400, YEARS - days / 365, 0.05, 0));
        double alpha = slope(seconds -> textbook(0.3, 600 + seconds, TRADING_SECONDS, YEARS, 0.05, 0));
        // Rounding in the differences reaches 1e-6 of alpha, the smallest.
        assertThat(price.vegaPerPoint()).isCloseTo(vega, withinPercentage(1e-3));
        assertThat(price.rhoPerPoint()).isCloseTo(rho, withinPercentage(1e-3));
        assertThat(price.thetaPerDay()).isCloseTo(theta, withinPercentage(1e-3));
        assertThat(price.alphaPerSecond()).isCloseTo(alpha, withinPercentage(1e-3));
    }

    @Test
    void overnightVarianceIsAddedOncePerCloseBeforeExpiry() {
        Desk desk = new Desk(new PricingSettings(Duration.ZERO, 0.01, true, null));
        desk.send(CALL).send(fit("02T09:59", CalibrationStatus.CORRELATED, 0.3, 1e-4));

        OptionPrice price = desk.tick("02T10:00", 101).lastPrice();

        assertThat(price.price())
                .isCloseTo(textbook(0.3, 600, TRADING_SECONDS, YEARS, 0.05, 5e-4), withinPercentage(1e-9));
        double theta = slope(days ->
                textbook(0.3, 600, TRADING_SECONDS - days * 23_400, YEARS - days / 365, 0.05, (5 - days) * 1e-4));
        assertThat(price.thetaPerDay()).isCloseTo(theta, withinPercentage(1e-3));
    }

    @Test
    void pricesWaitForTheFirstFitAndOutliveAnUnusableOne() {
        Desk desk = new Desk(PricingSettings.DEFAULTS).send(CALL).tick("02T10:00", 101);
        desk.send(fit("02T10:00", CalibrationStatus.WARMING_UP, 0, null)).tick("02T10:01", 101);
        assertThat(desk.prices()).isEmpty();

        desk.send(fit("02T10:01", CalibrationStatus.CORRELATED, 0.3, null)).tick("02T10:02", 102);
        desk.send(fit("02T10:02", CalibrationStatus.UNUSABLE, 0, null)).tick("02T10:03", 103);

        assertThat(desk.prices())
                .extracting(OptionPrice::spot, OptionPrice::calibrationTime)
                .containsExactly(
                        tuple(101.0, at("02T10:01")), tuple(102.0, at("02T10:01")), tuple(103.0, at("02T10:01")));
    }

    @Test
    void startingValuesAreMarkedUntilAFitReplacesThem() {
        Desk desk = new Desk().send(CALL).tick("02T10:00", 101);
        desk.send(fit("02T10:00", CalibrationStatus.CORRELATED, 0.2, null)).tick("02T10:01", 101);

        ModelParameters fitted = ModelParameters.ofAnnual(0.2, 600, Desk.SECONDS_PER_YEAR);
        assertThat(desk.prices()).extracting(OptionPrice::provisional).containsExactly(true, false);
        assertThat(desk.lastPrice().sigmaPerSqrtSecond())
                .isCloseTo(fitted.sigmaPerSqrtSecond(), withinPercentage(1e-12));
    }

    @Test
    void conflationLetsTheLatestTickWinAndLosesNoLastTick() {
        Desk desk = new Desk().send(CALL);
        desk.tick("02T10:00:00", 1).tick("02T10:00:00.1", 2).tick("02T10:00:00.3", 3);
        desk.tick("02T10:00:00.4", 4).tick("02T10:00:00.5", 5).tick("02T10:00:09", 6);
        desk.tick("02T10:00:09.1", 7).silence().silence();

        assertThat(desk.prices())
                .extracting(OptionPrice::spot, OptionPrice::time)
                .containsExactly(
                        tuple(1.0, at("02T10:00:00")),
                        tuple(3.0, at("02T10:00:00.3")),
                        tuple(5.0, at("02T10:00:00.55")),
                        tuple(6.0, at("02T10:00:09")),
                        tuple(7.0, at("02T10:00:09.25")));
    }

    @Test
    void silenceDoesNotCarryTimePastAnExpiry() {
        Desk desk = new Desk().send(call("C", 100, "02T16:00", 0));
        desk.tick("02T15:59:59.8", 101).tick("02T15:59:59.9", 102).silence();
        desk.tick("02T16:00", 103);

        assertThat(desk.prices()).extracting(OptionPrice::spot).containsExactly(101.0, 102.0, 103.0);
        assertThat(desk.lastPrice().price()).isEqualTo(3);
    }

    @Test
    void anExpiredContractGetsItsPayoffOnceFromTheLastSpotBeforeExpiry() {
        Desk desk = new Desk().send(call("C", 100, "02T16:00", 0));
        desk.tick("02T15:59", 104).tick("03T09:30", 90).tick("03T09:31", 91).clock("04T09:00");

        assertThat(desk.prices())
                .extracting(OptionPrice::state)
                .containsExactly(ContractState.LIVE, ContractState.EXPIRED);
        assertThat(desk.lastPrice())
                .extracting(OptionPrice::time, OptionPrice::price, OptionPrice::delta, OptionPrice::thetaPerDay)
                .containsExactly(at("02T16:00"), 4.0, 1.0, 0.0);
    }

    @Test
    void anExpiryAtTheOpenSettlesOnTheSessionsFirstTick() {
        Desk desk = new Desk().send(call("AM", 100, "03T09:30", 0));
        desk.tick("02T15:59", 104).clock("03T09:30").tick("03T09:30:02", 107);

        assertThat(desk.prices()).hasSize(2);
        assertThat(desk.lastPrice())
                .extracting(OptionPrice::state, OptionPrice::price)
                .containsExactly(ContractState.EXPIRED, 7.0);
    }

    @Test
    void aPayoffNeedsNoCalibration() {
        Desk desk = new Desk(PricingSettings.DEFAULTS).send(call("C", 100, "02T16:00", -1));
        desk.tick("02T15:59", 104).clock("02T16:00");

        assertThat(desk.prices())
                .extracting(OptionPrice::price, OptionPrice::sigmaPerSqrtSecond)
                .containsExactly(tuple(4.0, null));
        assertThat(desk.signals()).isEmpty();
    }

    @Test
    void aContractThatExpiredBeforeItsDataOrItsArrivalIsRejected() {
        Desk desk = new Desk().send(call("early", 100, "02T16:00", 0)).tick("03T10:00", 101);
        desk.send(call("late", 100, "03T09:45", 0));

        assertThat(desk.prices()).isEmpty();
        assertThat(desk.rejects()).extracting(Reject::reason).containsExactly("EXPIRED_CONTRACT", "EXPIRED_CONTRACT");
    }

    @Test
    void aNewContractIsPricedAtOnceAndAPostponedOneAtItsTime() {
        Desk desk = new Desk().tick("02T10:00", 101).send(CALL).send(from("02T10:30"));
        desk.tick("02T11:00", 102);

        assertThat(desk.prices())
                .extracting(OptionPrice::contractId, OptionPrice::time, OptionPrice::spot)
                .containsExactly(
                        tuple("C", at("02T10:00"), 101.0),
                        tuple("P", at("02T10:30"), 101.0),
                        tuple("C", at("02T11:00"), 102.0),
                        tuple("P", at("02T11:00"), 102.0));
    }

    @Test
    void aWithdrawalEndsALiveContractAndCancelsAPostponedOne() {
        Desk desk = new Desk().tick("02T10:00", 101).send(CALL).send(from("02T10:30"));
        desk.send(new Withdrawal("C", SYMBOL, null)).send(new Withdrawal("P", SYMBOL, null));
        desk.send(new Withdrawal("typo", SYMBOL, null)).tick("02T11:00", 102);

        assertThat(desk.prices())
                .extracting(OptionPrice::state)
                .containsExactly(ContractState.LIVE, ContractState.WITHDRAWN);
        assertThat(desk.rejects()).singleElement().satisfies(reject -> {
            assertThat(reject.reason()).isEqualTo("UNKNOWN_CONTRACT");
            assertThat(reject.detail()).contains("typo");
        });
    }

    @Test
    void aCorrectionIsNotOverriddenByAnEarlierRecordThatStillWaits() {
        Desk desk = new Desk().tick("02T15:59", 101).send(from("03T08:00")).send(call("P", 95, "09T16:00", 0));

        assertThat(desk.tick("03T09:30", 101).prices())
                .extracting(OptionPrice::strike)
                .containsOnly(95.0);
    }

    private static Contract from(String time) {
        return new Contract("P", SYMBOL, OptionType.PUT, 100, at("09T16:00"), 0, 0, 0, null, null, at(time));
    }
}
