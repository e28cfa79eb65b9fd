package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.PremiumUnit;
import io.kappa.text.Numbers;
import io.kappa.tickfile.SortedTicks;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Checks what was read against sense. A chain in the wrong units is valid in every cell, and shows only when its strikes
 * and premiums are held against the spot. Each option's first two-sided quote stands for it.
 */
final class ChainChecks {
    private static final int MOST_SAMPLES = 30_000;
    private static final int MOST_WARNINGS = 10;

    /** No chain's middle strike lies further than this factor from the spot. */
    private static final double MOST_OFF_SPOT = 8;

    /** No interest and dividends make a forward grow or shrink faster than this in a year. */
    private static final double MOST_CARRY = 0.25;

    private final Map<String, Map<Contract, Sampled>> byUnderlying = new LinkedHashMap<>();
    private int samples;

    private static final class Sampled {
        final Contract terms;
        final long timeMicros;
        double bid;
        double ask;
        double spot = Double.NaN;

        Sampled(Contract terms, long timeMicros, double bid, double ask) {
            this.terms = terms;
            this.timeMicros = timeMicros;
            this.bid = bid;
            this.ask = ask;
        }

        double years() {
            return Micros.toYears(Micros.of(terms.expiry()) - timeMicros);
        }

        /** What exercise would pay, which is negative out of the money. */
        double gain() {
            return terms.type() == OptionType.CALL ? spot - terms.strike() : terms.strike() - spot;
        }
    }

    /** An expiry's forward by put-call parity, beside the one that its contracts' rate and yield give. */
    private record Forward(Instant expiry, double byParity, double byCarry, double impliedCarry, boolean disagrees) {}

    void add(Contract terms, long timeMicros, double bid, double ask) {
        if (samples < MOST_SAMPLES && bid > 0 && ask >= bid) {
            Map<Contract, Sampled> its =
                    byUnderlying.computeIfAbsent(terms.underlying(), unused -> new LinkedHashMap<>());
            if (!its.containsKey(terms)) {
                its.put(terms, new Sampled(terms, timeMicros, bid, ask));
                samples++;
            }
        }
    }

    /**
     * At most one warning for each underlying, since the first fault brings the later ones.
     *
     * @param carryOf a contract with the underlying's rate and yield; empty where declared dividends lower its forwards too,
     *     or the forwards come from the quotes
     */
    List<String> warnings(
            SortedTicks ticks, Function<String, PremiumUnit> units, Function<String, Optional<Contract>> carryOf) {
        findSpots(ticks);
        List<String> warnings = new ArrayList<>();
        byUnderlying.forEach((underlying, its) -> {
            List<Sampled> quotes =
                    its.values().stream().filter(quote -> quote.spot > 0).toList();
            boolean isInCoins = units.apply(underlying) == PremiumUnit.UNDERLYING;
            if (isInCoins) {
                quotes.forEach(quote -> {
                    quote.bid *= quote.spot;
                    quote.ask *= quote.spot;
                });
            }
            if (!quotes.isEmpty() && warnings.size() < MOST_WARNINGS) {
                strikesOffScale(quotes)
                        .or(() -> premiumsTooHigh(quotes, isInCoins))
                        .or(() -> premiumsTooLow(quotes))
                        .or(() -> carryOf.apply(underlying).flatMap(like -> forwardsDisagree(quotes, like)))
                        .ifPresent(warning -> warnings.add("Warning for " + underlying + ": " + warning));
            }
        });
        return warnings;
    }

    /** Each quote gets the last tick up to its time, or else the first. */
    private void findSpots(SortedTicks ticks) {
        Map<String, Deque<Sampled>> waiting = new HashMap<>();
        byUnderlying.forEach((underlying, its) -> waiting.put(
                underlying,
                its.values().stream()
                        .sorted(Comparator.comparingLong(quote -> quote.timeMicros))
                        .collect(Collectors.toCollection(ArrayDeque::new))));
        if (waiting.isEmpty()) {
            return;
        }
        Map<String, Double> lastPrices = new HashMap<>();
        ticks.forEach((symbol, timeMicros, price) -> {
            Deque<Sampled> its = waiting.get(symbol);
            if (its != null && !its.isEmpty()) {
                while (!its.isEmpty() && its.getFirst().timeMicros < timeMicros) {
                    its.removeFirst().spot = lastPrices.getOrDefault(symbol, price);
                }
                lastPrices.put(symbol, price);
            }
        });
        waiting.forEach(
                (symbol, its) -> its.forEach(quote -> quote.spot = lastPrices.getOrDefault(symbol, Double.NaN)));
    }

    private static Optional<String> strikesOffScale(List<Sampled> quotes) {
        double ratio = median(quotes.stream().mapToDouble(quote -> quote.terms.strike() / quote.spot));
        if (ratio < MOST_OFF_SPOT && ratio > 1 / MOST_OFF_SPOT) {
            return Optional.empty();
        }
        String scale = Numbers.asFlag(Math.pow(10, Math.rint(Math.log10(ratio))));
        return Optional.of("the strikes are about " + scale + " times the spot. If they are scaled, add --strike-scale "
                + scale + ". If the ticks are, add --price-scale.");
    }

    /** An option is seldom worth half its spot beyond what exercise pays. */
    private static Optional<String> premiumsTooHigh(List<Sampled> quotes, boolean isInCoins) {
        if (!mostly(quotes, quote -> quote.bid - Math.max(0, quote.gain()) > quote.spot / 2)) {
            return Optional.empty();
        }
        return Optional.of("most premiums are far too high for the spot. "
                + (isInCoins
                        ? "They seem to be in money, so leave out --premium-unit underlying."
                        : "If they are in cents or for a whole contract, add --premium-scale 100."));
    }

    /** Only options in or at the money have a least premium to be judged by. */
    private static Optional<String> premiumsTooLow(List<Sampled> quotes) {
        List<Sampled> judged = quotes.stream()
                .filter(quote -> quote.gain() > -0.01 * quote.spot)
                .toList();
        ToDoubleFunction<Sampled> least = quote ->
                quote.gain() > 0.01 * quote.spot ? quote.gain() / 2 : quote.years() > 1.0 / 365 ? 2e-5 * quote.spot : 0;
        if (!mostly(judged, quote -> quote.ask < least.applyAsDouble(quote))) {
            return Optional.empty();
        }
        boolean fitsCoins = mostly(
                judged,
                quote -> quote.ask * quote.spot >= least.applyAsDouble(quote)
                        && quote.ask < 0.5 + 2 * Math.max(0, quote.gain()) / quote.spot);
        return Optional.of(
                "most premiums lie far below what the options are worth at once. "
                        + (fitsCoins
                                ? "They seem to be in coins, so add --premium-unit underlying, or set premium-unit=underlying."
                                : "Calls and puts may be swapped, or the spot may be of another time. See --quote-columns, --time and --spot."));
    }

    private static Optional<String> forwardsDisagree(List<Sampled> quotes, Contract like) {
        List<Forward> forwards = quotes.stream()
                .filter(quote -> quote.years() > 0)
                .collect(Collectors.groupingBy(quote -> quote.terms.expiry(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(ofExpiry -> forward(ofExpiry, like).stream())
                .toList();
        List<Forward> off = forwards.stream().filter(Forward::disagrees).toList();
        if (off.isEmpty() || 3 * off.size() < forwards.size()) {
            return Optional.empty();
        }
        Forward shown = off.get(off.size() / 2);
        String remedy = Math.abs(shown.impliedCarry()) > MOST_CARRY
                ? "Otherwise, if the options follow a future, as VIX options do, give that future's ticks, and underlyingKind future."
                        + " Or the spot may be of another time: see --spot and --time."
                : "Otherwise give --rate and --yield, or declare the dividends: the quotes imply a rate less a yield of "
                        + Numbers.percentAsFlag(Math.rint(1000 * shown.impliedCarry()) / 1000)
                        + ".";
        return Optional.of("calls and puts that expire at " + shown.expiry() + " put the forward at "
                + rounded(shown.byParity()) + ", where kappa has " + rounded(shown.byCarry())
                + ", so their implied volatilities disagree. --volatility surface takes each forward from the quotes. "
                + remedy);
    }

    /** From the call and the put nearest the money that were quoted at one time. */
    private static Optional<Forward> forward(List<Sampled> ofExpiry, Contract like) {
        Map<List<Number>, Sampled> puts = new HashMap<>();
        Function<Sampled, List<Number>> place =
                quote -> List.of(quote.terms.strike(), quote.timeMicros / Micros.PER_MINUTE);
        ofExpiry.stream()
                .filter(quote -> quote.terms.type() == OptionType.PUT)
                .forEach(put -> puts.put(place.apply(put), put));
        return ofExpiry.stream()
                .filter(quote -> quote.terms.type() == OptionType.CALL && puts.containsKey(place.apply(quote)))
                .min(Comparator.comparingDouble(call -> Math.abs(call.gain())))
                .map(call -> {
                    Sampled put = Objects.requireNonNull(puts.get(place.apply(call)));
                    double years = call.years();
                    double carry = like.underlyingKind() == UnderlyingKind.FUTURE ? 0 : like.rate() - like.yield();
                    double byParity = call.terms.strike()
                            + (call.bid + call.ask - put.bid - put.ask) / 2 * Math.exp(like.rate() * years);
                    double byCarry = call.spot * Math.exp(carry * years);
                    // Early exercise, and a spot that is a few minutes off, each move it by some tenths of a percent.
                    double room = call.ask - call.bid + put.ask - put.bid + call.spot * (0.004 + 0.005 * years);
                    double impliedCarry = Math.log(Math.max(byParity, Double.MIN_NORMAL) / call.spot) / years;
                    return new Forward(
                            call.terms.expiry(), byParity, byCarry, impliedCarry, Math.abs(byParity - byCarry) > room);
                });
    }

    private static String rounded(double price) {
        return new BigDecimal(price)
                .round(new MathContext(5))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static boolean mostly(List<Sampled> quotes, Predicate<Sampled> test) {
        return 2 * quotes.stream().filter(test).count() > quotes.size();
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
    }
}
