package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.forecast.Events;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.surface.ExpirySlice;
import io.kappa.pipeline.surface.FittedSurface;
import io.kappa.pipeline.surface.SmileCurve;
import io.kappa.pipeline.surface.TermStructure;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes the record of the {@code surfaces} topic. Every figure is read from the pricers that value the contracts. */
public final class SurfaceDescription {
    private static final double[] CALL_DELTAS = {0.9, 0.75, 0.5, 0.25, 0.1};
    private static final int POINTS_OF_A_SMILE = 61;

    /** With more expiries, each smile has fewer points, so that a record stays well below a broker's usual limit. */
    private static final int MOST_POINTS = 10_000;

    private static final int MOST_EXPIRIES = 1000;

    private static final Contract PLAIN = Contract.of("-", "-", OptionType.CALL, 1, Instant.EPOCH);

    private static final String STALE =
            "The quotes have stopped, so the surface holds its last shape and follows the spot.";

    private final MarketSnapshot market;
    private final @Nullable FittedSurface surface;

    SurfaceDescription(MarketSnapshot market, @Nullable FittedSurface surface) {
        this.market = market;
        this.surface = surface;
    }

    /** For options with the terms of one that is quoted. There must be a fit. */
    public SmileCurve smile(Instant expiry) {
        requireAhead(expiry);
        Contract model = market.quotes().any().orElse(PLAIN);
        return Objects.requireNonNull(surface)
                .expiry(model, expiry)
                .seenFrom(market.state.timeMicros(), market.state.spot(), market.state.spotMicros());
    }

    public void requireAhead(Instant expiry) {
        Checks.requireTime("expiry", expiry);
        if (Micros.of(expiry) <= market.state.timeMicros()) {
            throw new IllegalArgumentException(
                    "expiry must lie after " + Micros.toInstant(market.state.timeMicros()) + ", was " + expiry);
        }
    }

    public boolean isEmpty() {
        return surface == null;
    }

    /** Whether no expiry has a current fit. */
    public boolean isStale() {
        FittedSurface fitted = surface;
        return fitted != null && fitted.slices().stream().allMatch(slice -> fitted.isStale(slice, market.quoteRule()));
    }

    /** {@code staleWarnings} say why the spot is out of date, if it is. */
    public Surface toRecord(String underlying, List<String> staleWarnings) {
        List<String> warnings = new ArrayList<>(staleWarnings);
        if (isStale()) {
            warnings.add(STALE);
        }
        boolean isStale = !warnings.isEmpty();
        List<Surface.Slice> expiries = new ArrayList<>();
        FittedSurface fitted = surface;
        if (fitted != null) {
            List<ExpirySlice> slices = fitted.slices();
            int points = Math.min(POINTS_OF_A_SMILE, MOST_POINTS / Math.min(MOST_EXPIRIES, slices.size()));
            slices.stream().limit(MOST_EXPIRIES).forEach(slice -> expiries.add(describe(fitted, slice, points)));
            warn(
                    warnings,
                    slices,
                    slice -> slice.parity() == null,
                    "No strike has both a call and a put, so the forward comes from other expiries or the stated rate, for ");
            warn(
                    warnings,
                    slices,
                    slice -> !fitted.uses(slice),
                    "The quotes contradict those of other expiries, and are passed over, for ");
            Events events = market.state.curve().events();
            events.warning(market.state.spotMicros()).ifPresent(warnings::add);
            new TermStructure(slices.stream().filter(fitted::uses).toList(), market.calendar())
                    .undeclaredStep(
                            events.all().stream().map(Events.Event::atMicros).toList())
                    .ifPresent(step -> warnings.add(String.format(
                            Locale.ROOT,
                            "The quotes price a move of %.1f%% between %s and %s, as for earnings. If so, declare it as an EVENT, so that theta and the hedge know when it comes.",
                            100 * Math.sqrt(step.variance()),
                            step.after().truncatedTo(ChronoUnit.SECONDS),
                            step.through())));
        }
        return new Surface(
                underlying,
                Micros.toInstant(market.state.timeMicros()),
                market.state.spot(),
                isStale,
                List.copyOf(warnings),
                List.copyOf(expiries));
    }

    private static void warn(
            List<String> warnings, List<ExpirySlice> slices, Predicate<ExpirySlice> holds, String opening) {
        List<ExpirySlice> found = slices.stream().filter(holds).toList();
        if (!found.isEmpty()) {
            warnings.add(opening + "the expiry " + found.get(0).expiry()
                    + (found.size() > 1 ? " and " + (found.size() - 1) + " more." : "."));
        }
    }

    private Surface.Slice describe(FittedSurface fitted, ExpirySlice slice, int points) {
        List<ContractQuote> quotes = market.quotes().of(slice.expiry());
        SmileCurve curve = smile(slice.expiry());
        double forward = curve.forward().price();
        List<ContractQuote> outside = quotes.stream()
                .filter(quoted -> market.quoteRule().problem(quoted) == null
                        && (quoted.contract().type() == OptionType.CALL)
                                == (quoted.contract().strike() >= forward))
                .toList();
        return new Surface.Slice(
                slice.expiry(),
                forward,
                curve.forward().discountFactor(),
                curve.volatility(forward),
                outside.size(),
                outside.stream()
                        .mapToDouble(quoted -> isMet(fitted, quoted) ? 1 : 0)
                        .average()
                        .orElse(0),
                Micros.toInstant(slice.fitMicros()),
                fitted.isStale(slice, market.quoteRule()),
                Arrays.stream(CALL_DELTAS).mapToObj(curve::atDelta).toList(),
                curve.across(slice.sample(), points));
    }

    /** At the quote's own time and spot. */
    private boolean isMet(FittedSurface fitted, ContractQuote quoted) {
        Contract contract = quoted.contract();
        FittedSurface.Expiry smile = fitted.expiry(contract, contract.expiry());
        double sigma = smile.sigmaPerSqrtSecond(contract.strike());
        ChainTerms terms = ChainTerms.of(contract, contract.expiry(), smile.carry());
        double price = sigma == 0
                ? market.valuer(contract).price()
                : market.lattices
                        .asQuoted(quoted, quoted.spotOr(market.state.spot()), terms)
                        .withVariances(terms, sigma, smile.nightVariance(contract.strike(), market.state.spotMicros()))
                        .price();
        return price >= quoted.bid() && price <= quoted.ask();
    }
}
