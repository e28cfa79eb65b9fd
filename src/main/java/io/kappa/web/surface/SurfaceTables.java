package io.kappa.web.surface;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.page.FigureTable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** A fitted chain's tables as text, for the terminal and for a page alike. */
public record SurfaceTables(FittedChain chain, Numbers numbers) {
    /** Over fewer days, a cent in the forward or a spot that is a minute off makes whole points of an annual rate. */
    private static final double LEAST_DAYS_FOR_RATES = 7;

    /** The call's deltas at which {@link Surface.Slice#byDelta} has its points, from the lowest strike up. */
    private static final List<Double> CALL_DELTAS = List.of(0.9, 0.75, 0.5, 0.25, 0.1);

    private static final double DELTA_TOLERANCE = 0.02;

    public String headline() {
        Surface surface = chain.surface();
        long quotes =
                surface.expiries().stream().mapToLong(Surface.Slice::quotes).sum();
        double inside = surface.expiries().stream()
                .mapToDouble(slice -> slice.quotes() * slice.shareInsideSpread())
                .sum();
        return surface.underlying() + " at " + Words.time(surface.time()) + ", with the spot at "
                + Numbers.asFlag(surface.spot()) + ": of " + Numbers.count(quotes, "fitted quote") + ", "
                + numbers.percent(inside / quotes, 1) + " are priced inside the spread.";
    }

    public FigureTable forwards() {
        return byExpiry(
                "Forwards",
                List.of("Forward", "Discount", "Rate", "Yield", "Quotes", "Inside"),
                slice -> Stream.of(
                        numbers.significant(slice.forward(), 6),
                        numbers.fixed(slice.discountFactor(), 5),
                        numbers.percent(annual(slice, 1 / slice.discountFactor()), 2),
                        numbers.percent(
                                annual(slice, chain.surface().spot() / (slice.forward() * slice.discountFactor())), 2),
                        Numbers.count(slice.quotes()),
                        numbers.percent(slice.shareInsideSpread(), 1)));
    }

    /** The continuous annual rate that makes 1 grow to this by the expiry. */
    private double annual(Surface.Slice slice, double growth) {
        double days = chain.daysTo(slice);
        return days < LEAST_DAYS_FOR_RATES ? Double.NaN : Math.log(growth) * FittedChain.DAYS_PER_YEAR / days;
    }

    public FigureTable volatilities() {
        return byExpiry(
                "Volatilities by delta",
                List.of("Put 10", "Put 25", "Call 50", "Call 25", "Call 10", "At forward"),
                slice -> Stream.concat(
                                CALL_DELTAS.stream().map(delta -> volatilityAt(slice, delta)),
                                Stream.of(slice.atTheMoneyVolatility()))
                        .map(volatility -> numbers.percent(volatility, 2)));
    }

    /** NaN if the slice has no point at this delta. */
    static double volatilityAt(Surface.Slice slice, double callDelta) {
        return slice.byDelta().stream()
                .filter(point -> Math.abs(point.callDelta() - callDelta) < DELTA_TOLERANCE)
                .mapToDouble(Surface.Point::volatility)
                .findFirst()
                .orElse(Double.NaN);
    }

    private FigureTable byExpiry(String title, List<String> headings, Function<Surface.Slice, Stream<String>> cells) {
        return new FigureTable(
                title,
                Stream.concat(Stream.of("Expiry (UTC)", "Days"), headings.stream())
                        .toList(),
                chain.surface().expiries().stream()
                        .map(slice -> Stream.concat(
                                        Stream.of(Words.minute(slice.expiry()), numbers.fixed(chain.daysTo(slice), 1)),
                                        cells.apply(slice))
                                .toList())
                        .toList());
    }

    /** The contracts whose price lies furthest outside the spread. One that would show as 0 is left out. */
    public FigureTable edges(int most) {
        int decimals = Numbers.priceDecimals(chain.surface().spot());
        List<BookEntry> outside = chain.book().stream()
                .filter(entry -> sizeOfEdge(entry) >= Math.pow(10, -decimals) / 2)
                .sorted(Comparator.comparingDouble(SurfaceTables::sizeOfEdge).reversed())
                .toList();
        return new FigureTable(
                "Largest edges"
                        + (outside.size() > most
                                ? ": " + Numbers.count(most) + " of " + Numbers.count(outside.size())
                                : ""),
                List.of("Contract", "Bid", "Ask", "Price", "Edge", "Volatility", "Implied"),
                outside.stream()
                        .limit(most)
                        .map(entry -> List.of(
                                entry.contractId(),
                                numbers.fixed(entry.bid(), decimals),
                                numbers.fixed(entry.ask(), decimals),
                                numbers.fixed(entry.price(), decimals),
                                numbers.fixed(entry.edge(), decimals),
                                numbers.percent(FittedChain.volatility(entry), 2),
                                numbers.percent(entry.impliedVolatility(), 2)))
                        .toList());
    }

    private static double sizeOfEdge(BookEntry entry) {
        return Math.abs(Objects.requireNonNullElse(entry.edge(), 0.0));
    }
}
