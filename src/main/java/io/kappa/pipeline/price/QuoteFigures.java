package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ExpiryPricer;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.ImpliedSigma;
import java.time.Instant;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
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
        ImpliedSigma implied = sigmas.implied(quoted);
        Double edge = sigmas.quoteRule.problem(quoted) == null
                ? price - Math.max(quoted.bid(), Math.min(price, quoted.ask()))
                : null;
        if (!implied.isUsable()) {
            return new QuoteFigures(
                    quote.bid(), quote.ask(), time, implied.problem(), null, null, null, null, null, edge);
        }
        OptionValuer option = sigmas.asQuoted(quoted);
        DoubleFunction<@Nullable Double> annualSigma = side -> {
            OptionalDouble sigma = option.sigmaFor(side);
            return sigma.isPresent() ? sigma.getAsDouble() * rootSecondsPerYear : null;
        };
        ExpiryPricer market = option.pricer.withSigma(implied.perSqrtSecond()).plain();
        return new QuoteFigures(
                quote.bid(),
                quote.ask(),
                time,
                null,
                implied.perSqrtSecond() * rootSecondsPerYear,
                annualSigma.apply(quoted.bid()),
                annualSigma.apply(quoted.ask()),
                Math.sqrt(market.variance() / market.expiry().years()),
                model == null ? null : impliedTau(model, market),
                edge);
    }

    /** The tau that takes the model's variance down to the market's. None takes it up. */
    private static @Nullable Double impliedTau(ExpiryPricer model, ExpiryPricer market) {
        OptionalDouble tau = model.parameters()
                .tauFor(
                        market.variance() - model.expiry().extraVariance(),
                        market.expiry().tradingSeconds());
        return tau.isPresent() ? tau.getAsDouble() : null;
    }
}
