package io.kappa.pipeline.surface;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.surface.ParityLine;
import io.kappa.surface.SmileQuote;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One expiry's current quotes by strike, read as European prices of one moment. */
final class ExpiryQuotes {
    /** A quote whose bid is its ask is still taken to be unsure by this share of the strike. */
    private static final double LEAST_MARGIN = 1e-7;

    /** The share of a correction, such as an exercise premium, that may be wrong. */
    private static final double ERROR_OF_CORRECTION = 0.25;

    private static final int STRIKES_NEAR_THE_MONEY = 9;
    private static final double FAR_WIDER = 5;

    final Instant expiry;
    private final QuotedMarket market;
    private final boolean hasDividends;
    private final NavigableMap<Double, Strike> byStrike = new TreeMap<>();
    private int current;
    private long newestMicros = Long.MIN_VALUE;

    private static final class Strike {
        @Nullable
        ContractQuote call;

        @Nullable
        ContractQuote put;
    }

    /** A strike at which both have a bid. */
    private record Both(ContractQuote call, ContractQuote put) {
        double callLessPut() {
            return mid(call) - mid(put);
        }

        /** A straddle is cheapest at the money. A wide market counts as far from it, since its mid may be anything. */
        double remoteness() {
            return mid(call) + mid(put) + ParityLine.WEIGHT_OF_WIDTH * (halfSpread(call) + halfSpread(put));
        }
    }

    /** {@code isTrusted} is false for the id of a contract whose terms may be out of date. */
    ExpiryQuotes(QuotedMarket market, Instant expiry, Predicate<String> isTrusted) {
        this.market = market;
        this.expiry = expiry;
        hasDividends = market.dividends().ordinaryAt(expiry, 0) > 0;
        for (ContractQuote quoted : market.quotes().of(expiry)) {
            if (market.quoteRule().boundsPrice(quoted)
                    && isTrusted.test(quoted.contract().id())) {
                current++;
                newestMicros = Math.max(newestMicros, quoted.quote().timeMicros());
                Strike strike = byStrike.computeIfAbsent(quoted.contract().strike(), unused -> new Strike());
                if (quoted.contract().type() == OptionType.CALL) {
                    strike.call = tighter(strike.call, quoted);
                } else {
                    strike.put = tighter(strike.put, quoted);
                }
            }
        }
    }

    /** A mini and a standard contract may share a strike. */
    private static ContractQuote tighter(@Nullable ContractQuote known, ContractQuote other) {
        return known != null && halfSpread(known) <= halfSpread(other) ? known : other;
    }

    long newestMicros() {
        return newestMicros;
    }

    int current() {
        return current;
    }

    /** It stands for all of them in their rate, yield and kind. There must be a current quote. */
    Contract anyContract() {
        Strike first = byStrike.firstEntry().getValue();
        return Objects.requireNonNull(first.call == null ? first.put : first.call)
                .contract();
    }

    /**
     * What the slope of parity says. The exercise premium of an American put in the money is made of the very rate that is
     * sought, and would only give back the one that was assumed, so those strikes are left out. The rest say less than a
     * stated rate does.
     */
    ParityLine.Discount discount(Forward forward) {
        if (anyContract().style() == ExerciseStyle.AMERICAN && anyContract().rate() != 0) {
            return ParityLine.Discount.UNKNOWN;
        }
        ParityLine line = parity(
                bothSides()
                        .filter(both ->
                                both.put.contract().style() == ExerciseStyle.EUROPEAN || both.callLessPut() > 0),
                forward.carry());
        return line == null ? ParityLine.Discount.UNKNOWN : line.discount();
    }

    /**
     * Null where no strike has both a call and a put.
     *
     * @param carry null takes the quotes as they are
     */
    @Nullable
    ParityLine parityNearTheMoney(@Nullable Carry carry) {
        return parity(
                bothSides()
                        .sorted(Comparator.comparingDouble(Both::remoteness))
                        .limit(STRIKES_NEAR_THE_MONEY)
                        .sorted(Comparator.comparingDouble(
                                both -> both.call.contract().strike())),
                carry);
    }

    private Stream<Both> bothSides() {
        return byStrike.values().stream().mapMulti((strike, both) -> {
            if (strike.call != null && strike.put != null && bid(strike.call) > 0 && bid(strike.put) > 0) {
                both.accept(new Both(strike.call, strike.put));
            }
        });
    }

    private @Nullable ParityLine parity(Stream<Both> strikes, @Nullable Carry carry) {
        List<ParityLine.Pair> pairs = new ArrayList<>();
        strikes.forEachOrdered(both -> {
            double strike = both.call.contract().strike();
            double correction = carry == null ? 0 : correction(both.call, carry) - correction(both.put, carry);
            double margin = Math.hypot(halfSpread(both.call), halfSpread(both.put))
                    + ERROR_OF_CORRECTION * Math.abs(correction)
                    + LEAST_MARGIN * strike;
            if (!Double.isNaN(correction)) {
                pairs.add(new ParityLine.Pair(strike, both.callLessPut() + correction, margin));
            }
        });
        return pairs.isEmpty() ? null : new ParityLine(pairs);
    }

    /** For each strike, the option that is out of the money, or if that has no fair market, the other less its payoff. */
    List<SmileQuote> smile(Forward forward) {
        List<SmileQuote> quotes = new ArrayList<>();
        byStrike.forEach((strike, both) -> {
            ContractQuote outside = strike < forward.price() ? both.put : both.call;
            ContractQuote inside = strike < forward.price() ? both.call : both.put;
            boolean takesInside = inside != null
                    && bid(inside) > 0
                    && (outside == null || halfSpread(outside) > FAR_WIDER * halfSpread(inside));
            ContractQuote quoted = takesInside ? inside : outside;
            if (quoted == null) {
                return;
            }
            double payoff = takesInside ? forward.discountFactor() * Math.abs(forward.price() - strike) : 0;
            double shift = correction(quoted, forward.carry()) - payoff;
            if (quoted.ask() + shift > 0) {
                double bid = bid(quoted) == 0 ? 0 : Math.max(0, bid(quoted) + shift);
                quotes.add(new SmileQuote(
                        forward.relative(strike),
                        bid / forward.moneyPerUnit(),
                        (quoted.ask() + shift) / forward.moneyPerUnit()));
            }
        });
        return quotes;
    }

    ExpirySlice.Sample sample(List<SmileQuote> smile) {
        double[] strikes = smile.stream()
                .filter(quote -> quote.bid() > 0)
                .mapToDouble(SmileQuote::strike)
                .toArray();
        return new ExpirySlice.Sample(
                current, market.quotes().count(expiry), newestMicros, strikes[0], strikes[strikes.length - 1]);
    }

    /** What is to be added to the bid and the ask. NaN if that is not known. */
    private double correction(ContractQuote quoted, Carry carry) {
        boolean isPlain = quoted.contract().style() == ExerciseStyle.EUROPEAN
                && !hasDividends
                && quoted.quote().timeMicros() == market.timeMicros()
                && quoted.spotOr(market.spot()) == market.spot();
        // A lone ask is a rough bound, far from the money, and not worth a lattice.
        return isPlain || bid(quoted) == 0
                ? 0
                : market.toEuropean().closedPriceNow(quoted, mid(quoted), carry) - mid(quoted);
    }

    private static double bid(ContractQuote quoted) {
        return quoted.quote().bid() == null ? 0 : quoted.bid();
    }

    private static double mid(ContractQuote quoted) {
        return (bid(quoted) + quoted.ask()) / 2;
    }

    private static double halfSpread(ContractQuote quoted) {
        return (quoted.ask() - bid(quoted)) / 2;
    }
}
