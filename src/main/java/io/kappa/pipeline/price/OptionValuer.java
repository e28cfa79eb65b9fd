package io.kappa.pipeline.price;

import io.kappa.model.ContractPricer;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.Valuation;
import java.util.OptionalDouble;

/**
 * One option at one spot, ready to be valued.
 *
 * <p>A special dividend that lies ahead will lower the spot and the strike alike. So both are given here without it, and
 * the price runs on across its date.
 */
record OptionValuer(ContractPricer pricer, OptionType type, double spot, double strike) {
    /** Leaves out special dividends that would use up the spot or the strike. */
    static OptionValuer of(
            ContractPricer pricer, OptionType type, double spot, double strike, double specialDividends) {
        double cash = specialDividends < Math.min(spot, strike) ? specialDividends : 0;
        return new OptionValuer(pricer, type, spot - cash, strike - cash);
    }

    Valuation value() {
        return pricer.value(type, spot, strike);
    }

    double price() {
        return pricer.price(type, spot, strike);
    }

    double blackScholesPrice() {
        return pricer.blackScholesPrice(type, spot, strike);
    }

    double deterministicPrice() {
        return pricer.deterministicPrice(type, spot, strike);
    }

    double earlyExercisePremium() {
        return pricer.earlyExercisePremium(type, spot, strike);
    }

    boolean isBestExercised() {
        return pricer.isBestExercised(type, spot, strike);
    }

    /** Per root second. */
    OptionalDouble impliedSigma(double price) {
        return pricer.impliedSigma(type, spot, strike, price);
    }

    /** {@code quotedSpot} has the special dividends still in it, and is what shares would cost. */
    PsiHedge hedgeWith(OptionValuer secondary, double quotedSpot) {
        if (spot == quotedSpot && secondary.spot == quotedSpot) {
            return pricer.hedge(type, spot, strike, secondary.pricer, secondary.strike);
        }
        Valuation own = value();
        Valuation other = secondary.value();
        double psi = own.delta() == 0 ? 0 : Math.abs(own.delta() / other.delta());
        return new PsiHedge(
                own.price(),
                own.delta(),
                own.delta() * quotedSpot,
                other.price(),
                psi <= PsiHedge.MAX_PSI ? OptionalDouble.of(psi) : OptionalDouble.empty());
    }
}
