package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The self-financing account of one book under one strategy. The book is taken on at its marks with borrowed cash, and
 * trades are booked at the marks too, with their spread kept apart. So the account's value is its gain before spread.
 */
final class BookAccount {

    private final QuotedPrices prices;
    private final double shareCost;
    private final Financing financing;
    private final Map<String, Double> bookLots = new TreeMap<>();
    private final Map<String, Double> hedgeLots = new TreeMap<>();
    private final List<Double> gains = new ArrayList<>();
    private final DoubleSummaryStatistics tiedUp = new DoubleSummaryStatistics();
    private double grossPremium;
    private double shares;
    private double cash;
    private double spread;
    private int optionTrades;
    private int shareTrades;
    private int marks;
    private int modelMarks;
    private int unquotedTrades;
    private int roughSettlements;

    /**
     * How a book fared. Amounts are money.
     *
     * @param gains since the start and before spread, at each step from the first to the last
     * @param tiedUp the mean value of the shares and options held as hedges, long or short
     * @param modelMarks how many of the {@code marks} were the engine's price, for want of a quote
     * @param roughSettlements expiries with no spot at their time
     */
    record Outcome(
            double grossPremium,
            List<Double> gains,
            double spread,
            int optionTrades,
            int shareTrades,
            double tiedUp,
            int marks,
            int modelMarks,
            int unquotedTrades,
            int roughSettlements) {}

    BookAccount(List<Contract> book, QuotedPrices prices, double shareCost, Financing financing) {
        this.prices = prices;
        this.shareCost = shareCost;
        this.financing = financing;
        for (Contract position : book) {
            bookLots.put(position.id(), position.position());
            double value = valueOf(position.id(), position.position());
            cash -= value;
            grossPremium += Math.abs(value);
        }
    }

    /** The book's own positions, without hedges, by contract id. */
    Map<String, Double> bookLots() {
        return Collections.unmodifiableMap(bookLots);
    }

    double shares() {
        return shares;
    }

    void tradeShares(double quantity) {
        if (quantity != 0) {
            shares += quantity;
            cash -= quantity * prices.spot();
            spread += Math.abs(quantity) * prices.spot() * shareCost;
            shareTrades++;
        }
    }

    /** Buys at the ask, or sells at the bid. */
    void tradeOption(String contractId, double lots) {
        trade(hedgeLots, contractId, lots);
    }

    void closeBook() {
        new TreeMap<>(bookLots).forEach((id, lots) -> trade(bookLots, id, -lots));
    }

    private void trade(Map<String, Double> holdings, String contractId, double lots) {
        if (lots != 0) {
            // What rounding leaves of a closed holding must not be marked for ever.
            holdings.merge(contractId, lots, (held, more) -> Math.abs(held + more) < 1e-9 ? null : held + more);
            cash -= valueOf(contractId, lots);
            spread += Math.abs(lots) * prices.terms(contractId).multiplier() * prices.halfSpread(contractId);
            optionTrades++;
            unquotedTrades += prices.isQuoted(contractId) ? 0 : 1;
        }
    }

    /** Pays interest and the yield for so long a time from now. */
    void accrue(long micros) {
        cash += financing.earned(cash, shares * prices.spot(), micros);
    }

    /** Settles in cash, at the present spot, the options that expire by this time. */
    void settleThrough(long throughMicros) {
        for (Map<String, Double> holdings : List.of(bookLots, hedgeLots)) {
            for (String id : List.copyOf(holdings.keySet())) {
                Contract terms = prices.terms(id);
                long expiryMicros = Micros.of(terms.expiry());
                if (expiryMicros <= throughMicros) {
                    cash += Objects.requireNonNull(holdings.remove(id))
                            * terms.multiplier()
                            * terms.type().payoff(prices.spot(), terms.strike());
                    roughSettlements += Math.abs(expiryMicros - prices.timeMicros()) > MarketTape.FRESH_MICROS ? 1 : 0;
                }
            }
        }
    }

    /** Call before the prices move on to {@code nextSpot}, which is the first after the action. */
    void apply(InstrumentAction action, double nextSpot) {
        switch (action.type()) {
            case DIVIDEND, SPECIAL_DIVIDEND -> cash += shares * action.value();
            case ROLL -> cash -= shares * (nextSpot - prices.spot());
            case EVENT -> {}
            case SPLIT -> {
                shares *= action.value();
                if (action.splitsIntoWholeOptions()) {
                    bookLots.replaceAll((id, lots) -> lots * Math.rint(action.value()));
                    hedgeLots.replaceAll((id, lots) -> lots * Math.rint(action.value()));
                }
            }
        }
    }

    /** Notes the gain so far, and the money that is tied up. */
    void mark() {
        double value = cash + shares * prices.spot();
        for (Map<String, Double> holdings : List.of(bookLots, hedgeLots)) {
            for (Map.Entry<String, Double> holding : holdings.entrySet()) {
                value += valueOf(holding.getKey(), holding.getValue());
                marks++;
                modelMarks += prices.isQuoted(holding.getKey()) ? 0 : 1;
            }
        }
        gains.add(value);
        tiedUp.accept(Math.abs(shares) * prices.spot()
                + hedgeLots.entrySet().stream()
                        .mapToDouble(holding -> Math.abs(valueOf(holding.getKey(), holding.getValue())))
                        .sum());
    }

    private double valueOf(String contractId, double lots) {
        return lots * prices.terms(contractId).multiplier() * prices.mark(contractId);
    }

    Outcome outcome() {
        return new Outcome(
                grossPremium,
                List.copyOf(gains),
                spread,
                optionTrades,
                shareTrades,
                tiedUp.getAverage(),
                marks,
                modelMarks,
                unquotedTrades,
                roughSettlements);
    }
}
