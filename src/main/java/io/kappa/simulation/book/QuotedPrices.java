package io.kappa.simulation.book;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.PremiumUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What options and shares are worth, and cost to trade, at the moment that a play of the tape has reached. Premiums are in
 * money for one unit of the underlying. The spot is the engine's, because that has been cleaned of bad ticks.
 */
final class QuotedPrices {
    private final MarketTape tape;
    private final Map<String, OptionQuote> twoSidedQuotes = new HashMap<>();
    private final Set<String> withoutMarket = new HashSet<>();
    private final Map<String, OptionPrice> modelPrices = new HashMap<>();
    private long timeMicros = Long.MIN_VALUE;
    private double spot = Double.NaN;

    QuotedPrices(MarketTape tape) {
        this.tape = tape;
    }

    void add(OptionQuote quote) {
        if (quote.bid() != null && quote.ask() != null && quote.bid() <= quote.ask()) {
            twoSidedQuotes.put(quote.contractId(), quote);
            withoutMarket.remove(quote.contractId());
        } else {
            withoutMarket.add(quote.contractId());
        }
    }

    void add(OptionPrice price) {
        modelPrices.put(price.contractId(), price);
    }

    void moveTo(long newMicros, double newSpot) {
        timeMicros = newMicros;
        spot = newSpot;
    }

    long timeMicros() {
        return timeMicros;
    }

    double spot() {
        return spot;
    }

    Contract terms(String contractId) {
        return tape.termsAt(contractId, timeMicros);
    }

    /** How many lots the splits since then have made of one. */
    double lotsPerLotOf(long thenMicros) {
        return tape.actions().stream()
                .filter(action -> action.splitsIntoWholeOptions()
                        && action.atMicros() > thenMicros
                        && action.atMicros() <= timeMicros)
                .mapToDouble(action -> Math.rint(action.value()))
                .reduce(1, (product, ratio) -> product * ratio);
    }

    /** The contracts that have both a market and the engine's price, in the order of their ids. */
    List<String> quotedIds() {
        return twoSidedQuotes.keySet().stream()
                .filter(id -> isQuoted(id) && isPriced(id))
                .sorted()
                .toList();
    }

    boolean isPriced(String contractId) {
        return modelPrices.containsKey(contractId);
    }

    /** Whether there is a fresh quote with two sides, in today's terms. */
    boolean isQuoted(String contractId) {
        OptionQuote quote = twoSidedQuotes.get(contractId);
        return quote != null
                && !withoutMarket.contains(contractId)
                && Math.abs(timeMicros - quote.timeMicros()) <= MarketTape.FRESH_MICROS
                && tape.termsAt(contractId, quote.timeMicros()).strike()
                        == terms(contractId).strike();
    }

    /** The mid, or the engine's price where the option {@link #isQuoted is not quoted}. */
    double mark(String contractId) {
        if (!isQuoted(contractId)) {
            return modelPrice(contractId).price();
        }
        OptionQuote quote = Objects.requireNonNull(twoSidedQuotes.get(contractId));
        return (Objects.requireNonNull(quote.bid()) + Objects.requireNonNull(quote.ask())) / 2 * moneyPerQuotedUnit();
    }

    /** That of the last quote with two sides, so that an option which has lost its market is not traded for free. */
    double halfSpread(String contractId) {
        OptionQuote quote = twoSidedQuotes.get(contractId);
        return quote == null
                ? 0
                : (Objects.requireNonNull(quote.ask()) - Objects.requireNonNull(quote.bid()))
                        / 2
                        * moneyPerQuotedUnit();
    }

    double delta(String contractId) {
        return modelPrice(contractId).delta();
    }

    private OptionPrice modelPrice(String contractId) {
        return Objects.requireNonNull(modelPrices.get(contractId), contractId);
    }

    private double moneyPerQuotedUnit() {
        return tape.settings().pricing().premiumUnit() == PremiumUnit.UNDERLYING ? spot : 1;
    }
}
