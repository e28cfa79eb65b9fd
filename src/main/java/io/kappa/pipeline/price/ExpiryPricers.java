package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionLife;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.forecast.VarianceOutlook;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The pricers of one market state. Each expiry's is made once, from the minute's lattices, and serves all its strikes. */
final class ExpiryPricers {
    private final MarketState state;
    private final LatticeCache lattices;
    private final Map<ChainTerms, Paced> modelled = new HashMap<>();
    private final Map<ChainTerms, ContractPricer> even = new HashMap<>();

    /**
     * A pricer, with how its variance runs off over the next day, which theta needs.
     *
     * @param pace the next day's variance rate in trading hours, over the mean rate until the expiry
     * @param nightVariance that of the coming night and the day's events, or 0 if none is left
     */
    record Paced(ContractPricer pricer, double pace, double nightVariance) {}

    ExpiryPricers(MarketState state, LatticeCache lattices) {
        this.state = state;
        this.lattices = lattices;
    }

    Paced with(SigmaChoice sigma, ChainTerms terms) {
        if (sigma instanceof SigmaChoice.Even chosen) {
            return new Paced(
                    withVariances(
                            even(terms),
                            terms,
                            chosen.perSqrtSecond(),
                            chosen.nightVariance(),
                            state.velocityForPrices()),
                    chosen.pace(),
                    chosen.nightVariance() == 0 ? 0 : chosen.nightVariance() * shareDueNextDay(terms));
        }
        Paced plain = modelled(terms);
        if (!(sigma instanceof SigmaChoice.Modelled fat) || fat.scale() == 1) {
            return plain;
        }
        ExpiryPricer formula = plain.pricer().plain();
        double square = fat.scale() * fat.scale();
        return new Paced(
                withVariances(
                        plain.pricer(),
                        terms,
                        fat.scale() * formula.parameters().sigmaPerSqrtSecond(),
                        square * formula.expiry().extraVariance(),
                        state.velocityForPrices()),
                plain.pace(),
                square * plain.nightVariance());
    }

    /** Of a variance that no sigma carries. */
    private double shareDueNextDay(ChainTerms terms) {
        long expiryMicros = Micros.of(terms.expiry());
        double events = state.curve().eventVariance(state.timeMicros(), state.spotMicros(), expiryMicros);
        return events == 0 || even(terms).plain().expiry().tradingSeconds() == 0
                ? 1
                : state.curve().eventVarianceOfNextDay(state.timeMicros(), state.spotMicros(), expiryMicros) / events;
    }

    /** The same options with this sigma, and this variance besides. They take the lattices whose sigma gives the same sum. */
    static ContractPricer withVariances(
            ContractPricer pricer,
            ChainTerms terms,
            double sigma,
            double extraVariance,
            @Nullable VelocityEstimate velocity) {
        Expiry left = pricer.plain().expiry();
        if (extraVariance == left.extraVariance()) {
            return pricer.withSigma(sigma);
        }
        ModelParameters parameters =
                new ModelParameters(sigma, pricer.plain().parameters().tauSeconds());
        Expiry other = new Expiry(left.tradingSeconds(), left.years(), left.rate(), left.yield(), extraVariance);
        if (left.tradingSeconds() == 0) {
            // No sigma can stand in for this, and one night's exercise premium is nothing.
            return new ContractPricer(
                    new OptionLife(parameters, other, terms.kind(), List.of()), ExerciseStyle.EUROPEAN);
        }
        ExpiryPricer wanted = new ExpiryPricer(parameters, other);
        if (terms.style() == ExerciseStyle.EUROPEAN && pricer.forwardDividends() == 0) {
            return pricer.at(wanted, velocity);
        }
        double effectiveSeconds = new ModelParameters(1, parameters.tauSeconds()).returnVariance(left.tradingSeconds());
        double rate = (wanted.variance() - left.extraVariance()) / effectiveSeconds;
        return pricer.withSigma(Math.max(sigma / 2, Math.sqrt(Math.max(0, rate))))
                .at(wanted, velocity);
    }

    Paced modelled(ChainTerms terms) {
        Paced known = modelled.get(terms);
        if (known == null) {
            ExpiryPricer formula = formula(state.curve(), terms);
            ContractPricer pricer =
                    terms.style() == ExerciseStyle.EUROPEAN && state.actions().isEmpty()
                            ? ContractPricer.closedForm(formula, terms.kind(), state.velocityForPrices())
                            : lattices.modelled(terms).at(formula, state.velocityForPrices());
            VarianceOutlook.Rates nextDay =
                    state.curve().nextDay(state.timeMicros(), state.spotMicros(), Micros.of(terms.expiry()));
            double sigma = pricer.plain().parameters().sigmaPerSqrtSecond();
            known = new Paced(
                    pricer,
                    sigma == 0 ? 1 : nextDay.perTradingSecond() / (sigma * sigma),
                    nextDay.perNight()
                            + state.curve()
                                    .eventVarianceOfNextDay(
                                            state.timeMicros(), state.spotMicros(), Micros.of(terms.expiry())));
            modelled.put(terms, known);
        }
        return known;
    }

    /** To be given a sigma. */
    ContractPricer even(ChainTerms terms) {
        return even.computeIfAbsent(
                terms,
                unused -> lattices.even(terms).at(formula(lattices.evenCurve, terms), state.velocityForPrices()));
    }

    private ExpiryPricer formula(VarianceCurve curve, ChainTerms terms) {
        return terms.formula(curve, state.timeMicros(), state.spotMicros());
    }
}
