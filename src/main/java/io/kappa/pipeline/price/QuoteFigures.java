package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ExpiryPricer;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.quotes.ContractQuote;
import java.time.Instant;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a contract's quote implies. {@code schemas/book.avsc} gives each field's meaning and unit. */
public record QuoteFigures(
        @Nullable Double bid,
        @Nullable Double ask,
        @Nullable Instant quoteTime,
        OptionQuote.@Nullable Problem quoteProblem,
        @Nullable Double impliedSigma,
        @Nullable Double bidSigma,
        @Nullable Double askSigma,
        @Nullable Double impliedVolatility,
        @Nullable Double impliedTauSeconds,
        @Nullable Double edge) {
    static final QuoteFigures NONE = new QuoteFigures(null, null, null, null, null, null, null, null, null, null);

    /**
     * Compares a quote with kappa's price.
     *
     * @param model null while there is no fit or starting sigma
     */
    static QuoteFigures of(
            ContractQuote quoted,
            VolatilitySelector sigmas,
            double price,
            @Nullable ExpiryPricer model,
            double rootSecondsPerYear) {
        OptionQuote quote = quoted.quote();
        Instant time = Micros.toInstant(quote.timeMicros());
        OptionQuote.Problem problem = sigmas.quoteRule.problem(quoted);
        if (problem != null) {
            return new QuoteFigures(quote.bid(), quote.ask(), time, problem, null, null, null, null, null, null);
        }
        double edge = edge(quoted, price);
        SolvedQuote solved = sigmas.solve(quoted);
        if (!solved.sigma.isUsable()) {
            return new QuoteFigures(
                    quote.bid(), quote.ask(), time, solved.sigma.problem(), null, null, null, null, null, edge);
        }
        SolvedQuote.Details market = solved.details(() -> sigmas.asQuoted(quoted));
        return new QuoteFigures(
                quote.bid(),
                quote.ask(),
                time,
                null,
                solved.sigma.perSqrtSecond() * rootSecondsPerYear,
                scaled(market.bidSigma(), rootSecondsPerYear),
                scaled(market.askSigma(), rootSecondsPerYear),
                Math.sqrt(market.variance() / market.years()),
                model == null ? null : impliedTau(model, market),
                edge);
    }

    /** How far the price lies above the ask, or below the bid, of a quote that can be traded on. */
    static double edge(ContractQuote quoted, double price) {
        return price - Math.max(quoted.bid(), Math.min(price, quoted.ask()));
    }

    private static @Nullable Double scaled(OptionalDouble sigma, double factor) {
        return sigma.isPresent() ? sigma.getAsDouble() * factor : null;
    }

    /** The tau that takes the model's variance down to the market's. None takes it up. */
    private static @Nullable Double impliedTau(ExpiryPricer model, SolvedQuote.Details market) {
        OptionalDouble tau =
                model.parameters().tauFor(market.variance() - model.expiry().extraVariance(), market.tradingSeconds());
        return tau.isPresent() ? tau.getAsDouble() : null;
    }
}
