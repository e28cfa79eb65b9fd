package io.kappa.web.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.Variances;
import io.kappa.web.fit.FitVerdict;
import io.kappa.web.fit.InstrumentPlots;
import io.kappa.web.fit.QuotePlots;
import io.kappa.web.fit.SourceWords;
import io.kappa.web.summary.InstrumentSummary;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JSON API, which {@code docs/dashboard.md} describes. A symbol travels in the query and never in the path, where
 * browsers and proxies would rewrite {@code ..} and {@code %2F}.
 */
final class Api {
    private static final Listing<InstrumentRow> INSTRUMENTS =
            new Listing<>(InstrumentRow.class, InstrumentRow::symbol, Comparator.comparing(InstrumentRow::symbol));

    private static final Listing<BookEntry> CHAIN = new Listing<>(
                    BookEntry.class,
                    price -> price.contractId() + " " + price.type() + " " + price.strike() + " " + price.expiry(),
                    Comparator.comparing(BookEntry::expiry)
                            .thenComparingDouble(BookEntry::strike)
                            .thenComparing(BookEntry::type)
                            .thenComparing(BookEntry::contractId))
            .sortable(
                    "difference",
                    price -> Objects.requireNonNull(price.price()) - Objects.requireNonNull(price.blackScholesPrice()))
            .sortable("edgeSize", entry -> entry.edge() == null ? null : Math.abs(entry.edge()));

    private static final int MOST_WARNINGS = 10;

    private final LiveView view;

    record InstrumentAnswer(
            InstrumentRow summary,
            @Nullable Calibration calibration,
            @Nullable Variances variances,
            @Nullable FitVerdict verdict,
            @Nullable Forecast forecast,
            String sourceInWords,
            String windowInWords) {}

    record ChainAnswer(
            @JsonUnwrapped Listing.Slice<BookEntry> slice,
            boolean complete,
            @Nullable PositionTotals totals,
            int unpriced,
            List<String> warnings) {}

    Api(LiveView view) {
        this.view = view;
    }

    /** Each path, and what answers it. */
    Map<String, Function<Context, Object>> endpoints() {
        return Map.of(
                "/api/status",
                request -> view.status(),
                "/api/instruments",
                request -> INSTRUMENTS.slice(view.rows(), request),
                "/api/instrument",
                request -> instrument(find(request, view::detail)),
                "/api/plots",
                request -> InstrumentPlots.of(find(request, view::detail).fit()),
                "/api/chain",
                request -> chain(find(request, view::chain), request),
                "/api/smiles",
                request -> QuotePlots.of(find(request, view::chain).entries()),
                "/api/hedges",
                request -> find(request, view::hedges),
                "/api/rejects",
                request -> view.rejects());
    }

    private static InstrumentAnswer instrument(LiveInstrument.Detail detail) {
        InstrumentSummary.FitView fit = detail.fit();
        Calibration calibration = fit.calibration();
        FitVerdict verdict =
                calibration == null ? null : FitVerdict.of(fit.variancesOrNone(), calibration, fit.forecast());
        return new InstrumentAnswer(
                detail.row(),
                calibration,
                fit.variances(),
                verdict,
                fit.forecast(),
                SourceWords.of(fit),
                fit.windowInWords());
    }

    /** The totals of part of a chain would mislead, so there are none. */
    private static ChainAnswer chain(LiveInstrument.Chain chain, Context request) {
        List<BookEntry> priced =
                chain.entries().stream().filter(entry -> entry.price() != null).toList();
        boolean isComplete =
                chain.complete() && priced.size() == chain.entries().size();
        List<String> warnings = chain.entries().stream()
                .flatMap(entry -> entry.warnings().stream())
                .distinct()
                .limit(MOST_WARNINGS)
                .toList();
        return new ChainAnswer(
                CHAIN.slice(priced, request),
                isComplete,
                isComplete ? PositionTotals.of(priced) : null,
                chain.entries().size() - priced.size(),
                warnings);
    }

    private <T> T find(Context request, Function<String, Optional<T>> lookUp) {
        String symbol = request.queryParam("symbol");
        if (symbol == null) {
            throw new BadRequestResponse(
                    "Name the instrument, URL-encoded, as in " + request.path() + "?symbol=BRK%2FB.");
        }
        return lookUp.apply(symbol)
                .orElseThrow(() -> new NotFoundResponse(
                        view.status().reading()
                                ? "kappa is still reading its topics, and has not come to the symbol \"" + symbol
                                        + "\" yet."
                                : "There is no output for the symbol \"" + symbol + "\"."));
    }
}
