package io.kappa.cli.price;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.kappa.cli.flags.DayCount;
import io.kappa.model.ContractPricer;
import io.kappa.model.PsiHedge;
import io.kappa.model.Valuation;
import io.kappa.model.VelocityPricer;
import io.kappa.text.Numbers;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What {@code price} says of one option, under its JSON names. Greeks without a unit in their names are raw, annual
 * derivatives.
 *
 * @param givenVelocity null unless a velocity was given
 */
record PricedOption(
        @JsonUnwrapped OneClockOption option,
        double tauSeconds,
        double variance,
        double price,
        double blackScholesPrice,
        double deterministicPrice,
        double overpricing,
        double delta,
        double gamma,
        double vega,
        double theta,
        double rho,
        double alpha,
        double vegaPerPoint,
        double thetaPerDay,
        double rhoPerPoint,
        double alphaPerSecond,
        @JsonUnwrapped Hedge hedge,
        @Nullable GivenVelocity givenVelocity,
        double earlyExercisePremium,
        boolean exerciseNow) {

    static final String TOO_WEAK = "The secondary option's delta is too small to hedge with: it would take more than "
            + Numbers.asFlag(PsiHedge.MAX_PSI) + " of them for each option.";

    private static final double POINT = 0.01;

    /** Psi and what follows from it are null when the secondary option is too weak to hedge with. */
    record Hedge(
            @Nullable Double psi,
            @Nullable Double bondValue,
            double hedgePrice,
            @Nullable Double psiCost,
            double deltaCost) {
        static Hedge of(PsiHedge hedge) {
            return new Hedge(
                    orNull(hedge.psi()),
                    orNull(hedge.bondValue()),
                    hedge.secondaryPrice(),
                    orNull(hedge.psiCost()),
                    hedge.deltaCost());
        }

        private static @Nullable Double orNull(OptionalDouble value) {
            return value.isPresent() ? value.getAsDouble() : null;
        }
    }

    /** The price and its hedge in a market that knows the velocity, which is a log return per year. */
    record GivenVelocity(
            double velocity,
            double price,
            double delta,
            double velocitySlope,
            @JsonUnwrapped Hedge hedge) {
        static GivenVelocity of(
                OneClockOption option, double velocity, VelocityPricer pricer, VelocityPricer secondary) {
            PsiHedge hedge = pricer.hedge(
                    option.type(), option.spot(), option.strike(), velocity, secondary, option.hedgeStrike());
            double slope = pricer.velocitySlope(option.type(), option.spot(), option.strike(), velocity);
            return new GivenVelocity(velocity, hedge.price(), hedge.delta(), slope, Hedge.of(hedge));
        }
    }

    static PricedOption of(OneClockOption option, DayCount days, @Nullable GivenVelocity givenVelocity) {
        ContractPricer pricer = option.pricer();
        Valuation value = pricer.value(option.type(), option.spot(), option.strike());
        double upper = pricer.blackScholesPrice(option.type(), option.spot(), option.strike());
        double theta = value.thetaPerTradingSecond() + value.thetaPerCalendarYear();
        return new PricedOption(
                option,
                option.tauYears() * days.secondsPerYear(),
                pricer.plain().variance(),
                value.price(),
                upper,
                pricer.deterministicPrice(option.type(), option.spot(), option.strike()),
                option.hasClosedForm() || upper == 0
                        ? pricer.plain().overpricing(option.type(), option.spot(), option.strike())
                        : Math.max(0, 1 - value.price() / upper),
                value.delta(),
                value.gamma(),
                value.vega(),
                theta,
                value.rho(),
                value.alphaPerSecond(),
                value.vega() * POINT,
                theta / days.daysPerYear(),
                value.rho() * POINT,
                value.alphaPerSecond() / days.secondsPerYear(),
                Hedge.of(option.hedge(pricer)),
                givenVelocity,
                pricer.earlyExercisePremium(option.type(), option.spot(), option.strike()),
                pricer.isBestExercised(option.type(), option.spot(), option.strike()));
    }
}
