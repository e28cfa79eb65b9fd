package io.kappa.cli.price;

import io.kappa.model.CashDividend;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionLife;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.UnderlyingKind;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * An option and its secondary option in the paper's setting, where one clock serves variance and interest. The formulas
 * hold in any unit of time, so here the model's "second" is a year, and every result is annual.
 */
record OneClockOption(
        OptionType type,
        double spot,
        double strike,
        double years,
        double sigma,
        double tauYears,
        double rate,
        double yield,
        double hedgeStrike,
        double hedgeYears,
        ExerciseStyle style,
        UnderlyingKind underlyingKind,
        List<CashDividend> dividends) {

    private static final double LEAST_LOG = -16;
    private static final double MOST_LOG_DEVIATION = 1.6;
    private static final double IMPLIED_ACCURACY = 1e-9;
    private static final int MAX_EVALUATIONS = 300;

    OneClockOption with(ModelParameters annual) {
        return new OneClockOption(
                type,
                spot,
                strike,
                years,
                annual.sigmaPerSqrtSecond(),
                annual.tauSeconds(),
                rate,
                this.yield,
                hedgeStrike,
                hedgeYears,
                style,
                underlyingKind,
                dividends);
    }

    ModelParameters parameters() {
        return new ModelParameters(sigma, tauYears);
    }

    /** Whether the closed formula is the price. */
    boolean hasClosedForm() {
        return style == ExerciseStyle.EUROPEAN && dividends.isEmpty();
    }

    Expiry expiry() {
        return life(years).expiry();
    }

    Expiry hedgeExpiry() {
        return life(hedgeYears).expiry();
    }

    ContractPricer pricer() {
        return new ContractPricer(life(years), style);
    }

    PsiHedge hedge(ContractPricer own) {
        return own.hedge(
                type,
                spot,
                strike,
                hedgeYears == years ? own : new ContractPricer(life(hedgeYears), style),
                hedgeStrike);
    }

    /** The option with the sigma or else the tau that gives this price on the lattice. Empty if none does. */
    Optional<OneClockOption> implying(double price, boolean impliesSigma) {
        DoubleFunction<OneClockOption> trial = log -> with(
                impliesSigma
                        ? new ModelParameters(Math.exp(log) / Math.sqrt(years), tauYears)
                        : new ModelParameters(sigma, Math.exp(log) * years));
        UnivariateFunction excess = log -> trial.apply(log).pricer().price(type, spot, strike) - price;
        double most = impliesSigma ? MOST_LOG_DEVIATION : -LEAST_LOG;
        return excess.value(LEAST_LOG) * excess.value(most) < 0
                ? Optional.of(
                        trial.apply(new BrentSolver(IMPLIED_ACCURACY).solve(MAX_EVALUATIONS, excess, LEAST_LOG, most)))
                : Optional.empty();
    }

    private OptionLife life(double itsYears) {
        return OptionLife.even(
                parameters(), new Expiry(itsYears, itsYears, rate, this.yield), underlyingKind, dividends);
    }
}
