package io.kappa.web.surface;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Surface;
import io.kappa.web.page.Axis;
import io.kappa.web.page.Plot;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The plots of a fitted chain. Their volatilities are a broker's: annual, over calendar time. */
record SurfacePlots(FittedChain chain) {
    private static final Axis DAYS = Axis.log("Days to expiry");
    private static final Axis STRIKE = Axis.linear("Strike");
    private static final Axis VOLATILITY = Axis.linear("Volatility").percent();

    /** A density is drawn down to this share of its peak. The rest would be a flat line that takes most of the room. */
    private static final double LEAST_DENSITY_SHOWN = 0.002;

    Plot termStructure() {
        List<Surface.Slice> slices = chain.surface().expiries();
        double[] days = values(slices, chain::daysTo);
        Plot plot = new Plot("Term structure", DAYS, VOLATILITY);
        double[] atTheMoney = values(slices, Surface.Slice::atTheMoneyVolatility);
        return (slices.size() == 1
                        ? plot.points("At the forward", days, atTheMoney)
                        : plot.line("At the forward", days, atTheMoney))
                .dashed("Put of delta 25", days, values(slices, slice -> SurfaceTables.volatilityAt(slice, 0.75)))
                .dashed("Call of delta 25", days, values(slices, slice -> SurfaceTables.volatilityAt(slice, 0.25)));
    }

    Plot forwards() {
        List<Surface.Slice> slices = chain.surface().expiries();
        double[] days = values(slices, chain::daysTo);
        return new Plot("Forwards", DAYS, Axis.linear("Price"))
                .points("Implied by calls and puts", days, values(slices, Surface.Slice::forward))
                .reference("Spot", days, values(slices, slice -> chain.surface().spot()));
    }

    Plot smile(Surface.Slice slice) {
        DoubleSummaryStatistics drawn =
                slice.smile().stream().mapToDouble(Surface.Point::strike).summaryStatistics();
        Map<Double, BookEntry> byStrike = new TreeMap<>();
        for (BookEntry entry : chain.book()) {
            if (entry.expiry().equals(slice.expiry())
                    && entry.impliedVolatility() != null
                    && entry.strike() >= drawn.getMin()
                    && entry.strike() <= drawn.getMax()) {
                byStrike.merge(entry.strike(), entry, (first, next) -> isOutOfTheMoney(first, slice) ? first : next);
            }
        }
        // Where the option that is out of the money has no bid, the other's wide spread would swamp the scale.
        List<BookEntry> outOfTheMoney = byStrike.values().stream()
                .filter(entry -> isOutOfTheMoney(entry, slice))
                .toList();
        boolean hasBothTypes =
                outOfTheMoney.stream().map(BookEntry::type).distinct().count() == 2;
        List<BookEntry> shown = hasBothTypes ? outOfTheMoney : List.copyOf(byStrike.values());
        double[] strikes = values(shown, BookEntry::strike);
        return new Plot("Smile", STRIKE, VOLATILITY)
                .caption("The forward is " + PAGE.significant(slice.forward(), 6)
                        + ". The quotes are those out of the money, unless the chain has only calls or only puts.")
                .points(
                        "Implied by the mid",
                        strikes,
                        values(shown, entry -> asVolatility(entry.impliedSigma(), entry)))
                .band(
                        "Bid to ask",
                        strikes,
                        values(shown, entry -> asVolatility(entry.bidSigma(), entry)),
                        values(shown, entry -> asVolatility(entry.askSigma(), entry)))
                .line(
                        "Surface",
                        values(slice.smile(), Surface.Point::strike),
                        values(slice.smile(), Surface.Point::volatility));
    }

    Plot density(Surface.Slice slice) {
        double least = LEAST_DENSITY_SHOWN
                * slice.smile().stream()
                        .mapToDouble(Surface.Point::density)
                        .max()
                        .orElse(0);
        DoubleSummaryStatistics likely = slice.smile().stream()
                .filter(point -> point.density() >= least)
                .mapToDouble(Surface.Point::strike)
                .summaryStatistics();
        List<Surface.Point> shown = slice.smile().stream()
                .filter(point -> point.strike() >= likely.getMin() && point.strike() <= likely.getMax())
                .toList();
        return new Plot(
                        "Density",
                        Axis.linear("Price at expiry"),
                        Axis.linear("Probability for each unit of price").from(0))
                .caption("The odds of each price at expiry, as the surface's prices imply them.")
                .line("Surface", values(shown, Surface.Point::strike), values(shown, Surface.Point::density));
    }

    private static boolean isOutOfTheMoney(BookEntry entry, Surface.Slice slice) {
        return (entry.type() == OptionType.CALL) == (entry.strike() >= slice.forward());
    }

    /** The book gives the mid's sigma on both clocks, and their ratio converts the bid's and the ask's. */
    private static double asVolatility(@Nullable Double sigma, BookEntry entry) {
        Double midSigma = entry.impliedSigma();
        Double midVolatility = entry.impliedVolatility();
        return sigma == null || midSigma == null || midVolatility == null
                ? Double.NaN
                : sigma * midVolatility / midSigma;
    }

    private static <T> double[] values(List<T> items, ToDoubleFunction<T> field) {
        return items.stream().mapToDouble(field).toArray();
    }
}
