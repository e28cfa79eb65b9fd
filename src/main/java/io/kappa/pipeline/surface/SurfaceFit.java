package io.kappa.pipeline.surface;

import io.kappa.model.ExerciseStyle;
import io.kappa.pipeline.Contract;
import io.kappa.surface.ParityLine;
import io.kappa.surface.SmileFitter;
import io.kappa.surface.SmileQuote;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Fits some expiries anew, beside others that stay. Each first gives its own rate. Those are pooled, as a short expiry says
 * little about interest. Then each gives its forward, and last its smile.
 */
final class SurfaceFit {
    /** The stated rate counts only where the quotes leave more doubt than this. */
    private static final double DOUBT_OF_STATED_RATE = 0.03;

    private static final double LEAST_YEARS_FOR_GROWTH = 0.1;
    private static final double MOST_EXPECTED_RATE = 0.08;

    /** How far the rates of two expiries differ as a rule, for each unit of the log of their times' ratio. */
    private static final double USUAL_RATE_SLOPE = 0.005;

    /** A slope that gives a rate beyond these is not parity's. */
    private static final double LEAST_RATE = -0.2;

    private static final double MOST_RATE = 1;

    /** Nor is a forward that lies further from the spot than this, as a log, and a year's interest at the most. */
    private static final double MOST_LOG_BASIS = Math.log(4);

    // An exercise premium depends on the forward, so the two are found by turns.
    private static final int MOST_TURNS = 8;
    private static final double SETTLED = 2e-6;

    private final QuotedMarket market;
    private final Forward.Outset outset;
    private final NavigableMap<Instant, ExpirySlice.Parity> parities = new TreeMap<>();

    private SurfaceFit(QuotedMarket market) {
        this.market = market;
        outset = market.outset();
    }

    /** Leaves out an expiry whose quotes give no smile. */
    static List<ExpirySlice> of(QuotedMarket market, List<ExpiryQuotes> due, Collection<ExpirySlice> known) {
        return new SurfaceFit(market).fit(due, known);
    }

    private List<ExpirySlice> fit(List<ExpiryQuotes> due, Collection<ExpirySlice> known) {
        Map<Instant, ExpirySlice> all = new TreeMap<>();
        for (ExpirySlice slice : known) {
            all.put(slice.expiry(), slice);
            parities.compute(slice.expiry(), (expiry, none) -> slice.parity());
        }
        findOwnParities(due);
        // An exercise premium rests on the rate, so it is taken off again where the quotes have shown another.
        findOwnParities(due.stream()
                .filter(quotes -> quotes.anyContract().style() == ExerciseStyle.AMERICAN
                        && parities.containsKey(quotes.expiry)
                        && Math.abs(pooledRate(quotes)
                                        - Objects.requireNonNull(parities.get(quotes.expiry))
                                                .rate())
                                > USUAL_RATE_SLOPE)
                .toList());

        List<ExpirySlice> fitted = new ArrayList<>();
        List<ExpiryQuotes> withoutParity = new ArrayList<>();
        for (ExpiryQuotes quotes : due) {
            ExpirySlice.Parity own = parities.get(quotes.expiry);
            Forward forward = own == null ? null : forward(quotes, pooledRate(quotes), own.forward());
            if (own == null || forward == null) {
                withoutParity.add(quotes);
                all.remove(quotes.expiry);
            } else {
                ExpirySlice.Parity parity = new ExpirySlice.Parity(
                        forward.price(), forward.carry().rate(), own.ownRate(), own.ownPrecision());
                slice(quotes, forward, parity).ifPresent(fitted::add);
            }
        }
        fitted.forEach(slice -> all.put(slice.expiry(), slice));
        ForwardCurve neighbours = new ForwardCurve(outset, all.values());
        for (ExpiryQuotes quotes : withoutParity) {
            slice(quotes, neighbours.of(quotes.anyContract(), quotes.expiry), null)
                    .ifPresent(fitted::add);
        }
        return fitted;
    }

    private void findOwnParities(List<ExpiryQuotes> due) {
        List<Double> startingRates = due.stream().map(this::pooledRate).toList();
        for (int index = 0; index < due.size(); index++) {
            ExpirySlice.Parity own = ownParity(due.get(index), startingRates.get(index));
            parities.compute(due.get(index).expiry, (expiry, old) -> own);
        }
    }

    private ExpirySlice.@Nullable Parity ownParity(ExpiryQuotes quotes, double rate) {
        double years = outset.yearsTo(quotes.expiry);
        ParityLine asQuoted = quotes.parityNearTheMoney(null);
        Forward forward = asQuoted == null ? null : forward(quotes, rate, asQuoted.forward(Math.exp(-rate * years)));
        if (forward == null) {
            return null;
        }
        ParityLine.Discount discount = quotes.discount(forward);
        double ownRate = -discount.logFactor() / years;
        return ownRate > LEAST_RATE && ownRate < MOST_RATE
                ? new ExpirySlice.Parity(forward.price(), rate, ownRate, discount.precision() * years * years)
                : new ExpirySlice.Parity(forward.price(), rate, 0, 0);
    }

    private double pooledRate(ExpiryQuotes quotes) {
        double total = 1 / (DOUBT_OF_STATED_RATE * DOUBT_OF_STATED_RATE);
        double sum = total * expectedRate(quotes.anyContract());
        for (Map.Entry<Instant, ExpirySlice.Parity> other : parities.entrySet()) {
            double apart = USUAL_RATE_SLOPE * Math.log(outset.yearsTo(other.getKey()) / outset.yearsTo(quotes.expiry));
            double weight = 1 / (1 / other.getValue().ownPrecision() + apart * apart);
            total += weight;
            sum += weight * other.getValue().ownRate();
        }
        return sum / total;
    }

    /** A share seldom has a negative yield, so where American options state no rate, it is about that at which it grows. */
    private double expectedRate(Contract contract) {
        Map.Entry<Instant, ExpirySlice.Parity> last = parities.lastEntry();
        if (contract.rate() != 0 || contract.style() == ExerciseStyle.EUROPEAN || last == null) {
            return contract.rate();
        }
        double growth = Math.log(last.getValue().forward() / market.spot())
                / Math.max(LEAST_YEARS_FOR_GROWTH, outset.yearsTo(last.getKey()));
        return Math.max(0, Math.min(growth, MOST_EXPECTED_RATE));
    }

    /** Null if parity gives none that can be believed. */
    private @Nullable Forward forward(ExpiryQuotes quotes, double rate, double guess) {
        double price = guess;
        for (int turn = 0; ; turn++) {
            if (!(Math.abs(Math.log(price / market.spot()))
                    < MOST_LOG_BASIS + Math.abs(rate) * outset.yearsTo(quotes.expiry))) {
                return null;
            }
            Forward forward = outset.reaching(
                    price, rate, 1, quotes.expiry, quotes.anyContract().underlyingKind());
            ParityLine line = turn == MOST_TURNS ? null : quotes.parityNearTheMoney(forward.carry());
            price = line == null ? price : line.forward(forward.discountFactor());
            if (line == null || Math.abs(price / forward.price() - 1) < SETTLED) {
                return forward;
            }
        }
    }

    private Optional<ExpirySlice> slice(ExpiryQuotes quotes, Forward forward, ExpirySlice.@Nullable Parity parity) {
        List<SmileQuote> smile = quotes.smile(forward);
        return SmileFitter.fit(smile)
                .map(mixture -> new ExpirySlice(
                        quotes.expiry, market.timeMicros(), market.spot(), parity, mixture, quotes.sample(smile)));
    }
}
