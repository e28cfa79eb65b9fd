package io.kappa.pipeline.surface;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.ModelParameters;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.forecast.Events;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.quotes.QuoteRule;
import io.kappa.pipeline.schedule.DividendsAhead;
import io.kappa.surface.Smiles;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * The expiries' fits as one surface, as of the latest of them. It gives a forward and a sigma for any strike and expiry,
 * and remembers each, so it is not thread-safe.
 *
 * <p>A strike keeps its sigma as time passes, and as the spot moves. That would distort a smile if the spot went far, so
 * beyond {@link #SLACK} the smile is carried along.
 */
public final class FittedSurface {
    /** In the expiry's deviations at the money. */
    private static final double SLACK = 0.5;

    /** The weight of a fit whose quotes have been left behind, against one quote of a current fit. */
    private static final double TRUST_WHEN_OLD = 1e-3;

    /** Gives the time outside the hours a little of the clock, so that no two expiries read the same on it. */
    private static final double CALENDAR_SHARE = 1e-6;

    private final List<ExpirySlice> slices;
    private final VarianceCurve curve;
    private final Events events;
    private final TradingCalendar calendar;
    private final ModelParameters unitSigma;
    private final long timeMicros;

    /** The time of the newest quote. The surface has the events after it. */
    private final long quotesMicros;

    /** The market's variance for each second of the clock, apart from events. */
    private final double ordinaryRate;

    /** For each slice, the log of the spot's move at which it starts to be carried along. */
    private final double[] slacks;

    private final double[] carried;
    private final Forward.Outset outset;
    private final ForwardCurve forwards;
    private final Smiles smiles;
    private final NavigableMap<Instant, ExpirySlice> used = new TreeMap<>();
    private final Map<Terms, Expiry> expiries = new HashMap<>();

    private record Terms(Instant expiry, Carry stated, UnderlyingKind kind, ExerciseStyle style) {}

    /** One expiry of the surface, quoted or not. */
    public final class Expiry {
        private final Terms terms;
        private final Forward forward;
        private final DoubleUnaryOperator deviationByLogStrike;
        private final double effectiveSeconds;

        /** The share of each strike's variance that is put down to events. */
        private final double eventShare;

        private final List<ExpirySlice> neighbours;
        private final boolean isFarBeyondQuotes;
        private final Map<Double, Double> deviations = new HashMap<>();

        private Expiry(Contract contract, Terms terms) {
            this.terms = terms;
            Instant expiry = terms.expiry();
            forward = forwards.of(contract, expiry);
            deviationByLogStrike = smiles.at(clock(expiry));
            effectiveSeconds = effectiveSeconds(timeMicros, expiry);
            eventShare = events.variance(quotesMicros, Micros.of(expiry)) == 0
                    ? 0
                    : events.shareOf(
                            Math.pow(deviationByLogStrike.applyAsDouble(0), 2), quotesMicros, Micros.of(expiry));
            isFarBeyondQuotes = outset.yearsTo(expiry) > 2 * outset.yearsTo(used.lastKey());
            neighbours = Stream.of(used.floorEntry(expiry), used.ceilingEntry(expiry))
                    .filter(Objects::nonNull)
                    .map(Map.Entry::getValue)
                    .toList();
        }

        public Carry carry() {
            return forward.carry();
        }

        /** The sigma at which kappa gives the surface's variance, apart from events. It is 0 where no trading time is left. */
        public double sigmaPerSqrtSecond(double strike) {
            return effectiveSeconds > 0
                    ? deviation(strike) * Math.sqrt(1 - eventShare) / Math.sqrt(effectiveSeconds)
                    : 0;
        }

        /** What no sigma carries: the events after the spot's time, and the rest of an option that expires at the next open. */
        public double nightVariance(double strike, long spotMicros) {
            return (eventsLeft(spotMicros) + (effectiveSeconds > 0 ? 0 : 1 - eventShare))
                    * Math.pow(deviation(strike), 2);
        }

        private double eventsLeft(long spotMicros) {
            return eventShare == 0 ? 0 : eventShare * shareStillAhead(quotesMicros, spotMicros, terms.expiry());
        }

        private double deviation(double strike) {
            return deviations.computeIfAbsent(strike, this::workOutDeviation);
        }

        private double workOutDeviation(double strike) {
            return deviationByLogStrike.applyAsDouble(Math.log(forward.relative(strike)));
        }

        /** As it stands at some other time before the expiry, and at another spot. */
        public SmileCurve seenFrom(long nowMicros, double spot, long spotMicros) {
            double share = Math.sqrt(
                    (1 - eventShare) * timeShare(timeMicros, nowMicros, terms.expiry()) + eventsLeft(spotMicros));
            return new SmileCurve(
                    new Forward.Outset(nowMicros, spot, outset.dividends()).with(carry(), terms.expiry(), terms.kind()),
                    Micros.toYears(Micros.of(terms.expiry()) - nowMicros),
                    strike -> share * workOutDeviation(strike));
        }

        public boolean isFarBeyondQuotes() {
            return isFarBeyondQuotes;
        }

        /** Whether the quotes have stopped on either side of it. */
        public boolean isStale(QuoteRule rule) {
            return neighbours.stream().anyMatch(slice -> FittedSurface.this.isStale(slice, rule));
        }
    }

    /** There must be a slice, and none may have expired. {@code curve} gives tau, and the clock between expiries. */
    public FittedSurface(List<ExpirySlice> slices, VarianceCurve curve, DividendsAhead dividends, double spot) {
        this.slices = slices;
        this.curve = curve.with(Events.NONE);
        events = curve.events();
        calendar = curve.settings().calendar();
        unitSigma = new ModelParameters(1, curve.basis().parameters().tauSeconds());
        ExpirySlice latest = slices.stream()
                .max(Comparator.comparingLong(ExpirySlice::fitMicros))
                .orElseThrow();
        timeMicros = latest.fitMicros();
        quotesMicros = slices.stream()
                .mapToLong(slice -> slice.sample().newestMicros())
                .max()
                .orElseThrow();
        ordinaryRate = events.isEmpty()
                ? 1
                : new Median()
                        .evaluate(slices.stream()
                                .mapToDouble(slice -> atTheMoneyVariance(slice)
                                        * (1 - eventShare(slice))
                                        * timeShare(slice)
                                        / ordinaryClock(slice.expiry()))
                                .toArray());
        slacks = slices.stream()
                .mapToDouble(slice -> SLACK * remaining(slice) * slice.smile().atTheMoneyDeviation())
                .toArray();
        carried = carriedAt(spot);
        outset = new Forward.Outset(
                timeMicros, Arrays.stream(carried).allMatch(move -> move == 0) ? latest.spot() : spot, dividends);
        forwards = new ForwardCurve(outset, slices);

        List<Smiles.Layer> layers = new ArrayList<>();
        for (int index = 0; index < slices.size(); index++) {
            ExpirySlice slice = slices.get(index);
            boolean isLeftBehind = calendar.tradingMicrosAt(timeMicros)
                            - calendar.tradingMicrosAt(slice.sample().newestMicros())
                    > freshMicros();
            layers.add(new Smiles.Layer(
                    slice.smile(),
                    clock(slice.expiry()),
                    remaining(slice),
                    Math.log(outset.spot() / slice.spot()) - carried[index],
                    isLeftBehind ? TRUST_WHEN_OLD : slice.sample().current()));
        }
        smiles = new Smiles(layers);
        for (int index = 0; index < slices.size(); index++) {
            if (smiles.uses(layers.get(index))) {
                used.put(slices.get(index).expiry(), slices.get(index));
            }
        }
    }

    /** Whether this is the very surface that these slices would give at this spot, with its own curve and dividends. */
    public boolean serves(List<ExpirySlice> others, double spot) {
        return slices.equals(others) && Arrays.equals(carried, carriedAt(spot));
    }

    /** How far each smile has been carried along with the spot, as a log. */
    private double[] carriedAt(double spot) {
        double[] moves = new double[slices.size()];
        Arrays.setAll(moves, index -> {
            double move = Math.log(spot / slices.get(index).spot());
            return move - Math.max(-slacks[index], Math.min(move, slacks[index]));
        });
        return moves;
    }

    /** The share of its deviation that a slice has left. An event that has come since its quotes has taken its part. */
    private double remaining(ExpirySlice slice) {
        double share = eventShare(slice);
        double eventsLeft =
                share == 0 ? 0 : share * shareStillAhead(slice.sample().newestMicros(), quotesMicros, slice.expiry());
        return Math.sqrt((1 - share) * timeShare(slice) + eventsLeft);
    }

    private double eventShare(ExpirySlice slice) {
        return events.shareOf(atTheMoneyVariance(slice), slice.sample().newestMicros(), Micros.of(slice.expiry()));
    }

    private static double atTheMoneyVariance(ExpirySlice slice) {
        return Math.pow(slice.smile().atTheMoneyDeviation(), 2);
    }

    /** Of the events' variance between the first time and the expiry, which must not be 0. */
    private double shareStillAhead(long thenMicros, long nowMicros, Instant expiry) {
        return events.variance(Math.max(thenMicros, nowMicros), Micros.of(expiry))
                / events.variance(thenMicros, Micros.of(expiry));
    }

    private double timeShare(ExpirySlice slice) {
        return timeShare(slice.fitMicros(), timeMicros, slice.expiry());
    }

    /** The share of an ordinary variance that is left. A sliver stays to the last, as a smile needs some. */
    private double timeShare(long thenMicros, long nowMicros, Instant expiry) {
        double then = effectiveSeconds(thenMicros, expiry);
        return then > 0 ? Math.max(CALENDAR_SHARE, effectiveSeconds(nowMicros, expiry) / then) : 1;
    }

    private double effectiveSeconds(long fromMicros, Instant expiry) {
        return unitSigma.returnVariance(
                calendar.tradingSecondsBetween(fromMicros, Math.max(fromMicros, Micros.of(expiry))));
    }

    /** An event counts as the time in which the market expects as much ordinary variance. */
    private double clock(Instant expiry) {
        return ordinaryClock(expiry) + events.variance(quotesMicros, Micros.of(expiry)) / ordinaryRate;
    }

    /** The model's variance to an expiry, in seconds of its sigma, or plain trading time while it has none. */
    private double ordinaryClock(Instant expiry) {
        double rate = Math.pow(curve.basis().parameters().sigmaPerSqrtSecond(), 2);
        double seconds = rate > 0
                ? curve.pricer(timeMicros, timeMicros, Micros.of(expiry), 0, 0).variance() / rate
                : effectiveSeconds(timeMicros, expiry);
        return seconds + CALENDAR_SHARE * Micros.toSeconds(Math.max(1, Micros.of(expiry) - timeMicros));
    }

    /** Quotes reach a fit up to an interval late, and the next fit is an interval after that. */
    private long freshMicros() {
        return Math.max(
                QuoteRule.FRESH_MICROS,
                2 * Micros.of(curve.settings().calibration().interval()));
    }

    /** For options with the contract's other terms. */
    public Expiry expiry(Contract contract, Instant expiry) {
        return expiries.computeIfAbsent(
                new Terms(expiry, Carry.of(contract), contract.underlyingKind(), contract.style()),
                terms -> new Expiry(contract, terms));
    }

    /** All of them, nearest first. */
    public List<ExpirySlice> slices() {
        return slices;
    }

    /** False for a slice that contradicts the others, and so is passed over. */
    public boolean uses(ExpirySlice slice) {
        return used.containsKey(slice.expiry());
    }

    public boolean isStale(ExpirySlice slice, QuoteRule rule) {
        return !rule.isCurrent(slice.sample().newestMicros(), freshMicros());
    }
}
