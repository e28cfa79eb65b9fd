package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExpiryPricer;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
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

    /** The model's pricer is null while there is no model. */
    static QuoteFigures of(
            LatticeCache.Implied implied,
            LatticeCache lives,
            QuoteRule rule,
            double price,
            @Nullable ExpiryPricer model) {
        ContractQuote quoted = implied.quoted();
        OptionQuote quote = quoted.quote();
        Contract contract = quoted.contract();
        TradingCalendar calendar = lives.evenCurve.settings().calendar();
        Instant time = Micros.toInstant(quote.timeMicros());
        Double edge =
                rule.problem(quoted) == null ? price - Math.max(quoted.bid(), Math.min(price, quoted.ask())) : null;
        if (implied.problem() != null) {
            return new QuoteFigures(
                    quote.bid(), quote.ask(), time, implied.problem(), null, null, null, null, null, edge);
        }
        ContractPricer pricer = lives.asQuoted(quoted);
        double rootYear = Math.sqrt(calendar.tradingSecondsPerYear());
        DoubleFunction<@Nullable Double> annualSigma = side -> {
            OptionalDouble sigma =
                    lives.valuer(pricer, contract, implied.spot()).impliedSigma(side);
            return sigma.isPresent() ? sigma.getAsDouble() * rootYear : null;
        };
        ExpiryPricer market = pricer.withSigma(implied.sigma()).plain();
        return new QuoteFigures(
                quote.bid(),
                quote.ask(),
                time,
                null,
                implied.sigma() * rootYear,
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
