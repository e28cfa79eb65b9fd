package io.kappa.web.surface;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.web.fit.QuotePlots;
import io.kappa.web.page.FigureTable;
import io.kappa.web.page.Plot;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One underlying's option market, with the smile of one expiry. It is the fitted surface where there is one, and otherwise the
 * quotes beside the model.
 *
 * @param expiries those that have a smile, nearest first
 * @param expiry the one that is shown; null if there is none
 * @param headline how well the surface fits; empty without one
 */
public record MarketView(
        List<Instant> expiries,
        @Nullable Instant expiry,
        String headline,
        List<String> warnings,
        List<Plot> plots,
        List<FigureTable> tables) {

    /** Where the wanted expiry has no smile, or none is wanted, it shows the nearest. */
    public static MarketView of(List<BookEntry> book, @Nullable Surface surface, @Nullable Instant wanted) {
        QuotePlots quoted = new QuotePlots(book);
        if (surface == null || surface.expiries().isEmpty()) {
            Optional<Instant> expiry = choose(quoted.expiries(), wanted);
            List<Plot> plots = Stream.concat(expiry.flatMap(quoted::smile).stream(), quoted.terms().stream())
                    .toList();
            return new MarketView(quoted.expiries(), expiry.orElse(null), "", List.of(), plots, List.of());
        }
        List<Instant> expiries =
                surface.expiries().stream().map(Surface.Slice::expiry).toList();
        Instant expiry = choose(expiries, wanted).orElseThrow();
        Surface.Slice slice = surface.expiries().get(expiries.indexOf(expiry));
        FittedChain chain = new FittedChain(
                surface,
                book.stream().filter(entry -> entry.expiry().equals(expiry)).toList());
        SurfacePlots fitted = new SurfacePlots(chain);
        SurfaceTables tables = new SurfaceTables(chain, Numbers.PAGE);
        return new MarketView(
                expiries,
                expiry,
                tables.headline(),
                surface.warnings(),
                Stream.concat(
                                Stream.of(
                                        fitted.smile(slice),
                                        fitted.density(slice),
                                        fitted.termStructure(),
                                        fitted.forwards()),
                                quoted.terms().stream())
                        .toList(),
                List.of(tables.volatilities(), tables.forwards()));
    }

    private static Optional<Instant> choose(List<Instant> expiries, @Nullable Instant wanted) {
        return wanted != null && expiries.contains(wanted)
                ? Optional.of(wanted)
                : expiries.stream().findFirst();
    }
}
