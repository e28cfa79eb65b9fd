package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.OptionLife;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.forecast.VarianceOutlook;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
     * @param nightVariance that of the coming night, or 0 if none is left
     */
    record Paced(ContractPricer pricer, double pace, double nightVariance) {}

    ExpiryPricers(MarketState state, LatticeCache lattices) {
        this.state = state;
        this.lattices = lattices;
    }

    Paced with(SigmaChoice sigma, ChainTerms terms) {
        if (!(sigma instanceof SigmaChoice.Even chosen)) {
            return modelled(terms);
        }
        if (chosen.nightVariance() == 0) {
            return new Paced(even(terms).withSigma(chosen.perSqrtSecond()), chosen.pace(), 0);
        }
        ExpiryPricer plain = even(terms).plain();
        Expiry left = plain.expiry();
        Expiry night =
                new Expiry(left.tradingSeconds(), left.years(), left.rate(), left.yield(), chosen.nightVariance());
        // The lattice has no variance to go with this, and one night's exercise premium is nothing.
        return new Paced(
                new ContractPricer(
                        new OptionLife(plain.parameters(), night, terms.kind(), List.of()), ExerciseStyle.EUROPEAN),
                1,
                chosen.nightVariance());
    }

    Paced modelled(ChainTerms terms) {
        Paced known = modelled.get(terms);
        if (known == null) {
            ContractPricer pricer =
                    lattices.modelled(terms).at(formula(state.curve(), terms), state.velocityForPrices());
            VarianceOutlook.Rates nextDay =
                    state.curve().nextDay(state.timeMicros(), state.spotMicros(), Micros.of(terms.expiry()));
            double sigma = pricer.plain().parameters().sigmaPerSqrtSecond();
            known = new Paced(
                    pricer, sigma == 0 ? 1 : nextDay.perTradingSecond() / (sigma * sigma), nextDay.perNight());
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
