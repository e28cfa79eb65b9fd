package io.kappa.pipeline.price;

import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.surface.Carry;
import io.kappa.pipeline.surface.QuotedMarket;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** Takes the exercise premium off quotes, and moves them from their own time and spot to those of one market state. */
final class QuoteRestater implements QuotedMarket.Restater {
    private final MarketState state;
    private final LatticeCache lattices;
    private final Map<ChainTerms, ContractPricer> pricersNow = new HashMap<>();

    QuoteRestater(MarketState state, LatticeCache lattices) {
        this.state = state;
        this.lattices = lattices;
    }

    @Override
    public double closedPriceNow(ContractQuote quoted, double price, Carry carry) {
        Contract contract = quoted.contract();
        ChainTerms terms = ChainTerms.of(contract, contract.expiry(), carry);
        OptionValuer then = lattices.asQuoted(quoted, quoted.spotOr(state.spot()), terms);
        ContractPricer pricer = pricersNow.computeIfAbsent(
                terms,
                unused -> lattices.even(terms)
                        .at(terms.formula(lattices.evenCurve, state.timeMicros(), state.timeMicros()), null));
        OptionValuer now = lattices.valuer(pricer, terms, contract.type(), state.spot(), contract.strike());
        OptionalDouble sigma = then.sigmaFor(price);
        if (sigma.isPresent()) {
            return now.withSigma(sigma.getAsDouble()).closedPrice();
        }
        boolean mayBeExercised = contract.style() == ExerciseStyle.AMERICAN
                && pricer.plain().expiry().tradingSeconds() > 0;
        // A price with no time value moves as its payoff does.
        return mayBeExercised
                ? Double.NaN
                : price + now.withSigma(0).closedPrice() - then.withSigma(0).closedPrice();
    }
}
