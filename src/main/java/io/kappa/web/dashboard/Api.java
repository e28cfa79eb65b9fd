package io.kappa.web.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Variances;
import io.kappa.web.fit.FitVerdict;
import io.kappa.web.fit.InstrumentPlots;
import io.kappa.web.fit.QuotePlots;
import io.kappa.web.fit.SourceWords;
import io.kappa.web.portfolio.PortfolioFigures;
import io.kappa.web.portfolio.PortfolioMoney;
import io.kappa.web.portfolio.PortfolioRow;
import io.kappa.web.portfolio.Trade;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.surface.MarketView;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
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
    private static final Listing<InstrumentRow> INSTRUMENTS = new Listing<>(
                    Listing.Search.within(InstrumentRow::symbol), Comparator.comparing(InstrumentRow::symbol))
            .sortableByAll(InstrumentRow.class, row -> row);

    private static final Listing<PortfolioRow> PORTFOLIOS = new Listing<>(
                    Listing.Search.within(PortfolioRow::underlying), Comparator.comparing(PortfolioRow::underlying))
            .sortableByAll(PortfolioRow.class, row -> row)
            .sortableByAll(PortfolioMoney.class, PortfolioRow::money);

    /** The sort is stable, so an order's legs stay in their order. */
    private static final Listing<Trade> TRADES = new Listing<>(
                    new ContractSearch<Trade>(trade -> new ContractSearch.Terms(
                            String.join(
                                    " ",
                                    trade.underlying(),
                                    trade.side().name(),
                                    trade.instrument(),
                                    trade.reason(),
                                    Objects.toString(trade.expiry(), "")),
                            trade.type(),
                            trade.strike())),
                    Comparator.comparing((Trade trade) -> !trade.isDue())
                            .thenComparing(trade -> trade.target() == null)
                            .thenComparing(Trade::underlying))
            .sortableByAll(Trade.class, trade -> trade);

    private static final Listing<LiveInstrument.Signal> SIGNALS = new Listing<>(
                    new ContractSearch<LiveInstrument.Signal>(row -> ContractSearch.Terms.of(
                            row.signal().contractId() + " " + row.signal().reason(), row.contract())),
                    Comparator.comparing(
                                    (LiveInstrument.Signal row) -> row.signal().time())
                            .reversed())
            .sortableByAll(HedgeSignal.class, LiveInstrument.Signal::signal);

    private static final int SIGNALS_IN_HEDGES = 100;

    private final LiveView view;

    record InstrumentAnswer(
            InstrumentRow summary,
            @Nullable Calibration calibration,
            @Nullable Variances variances,
            @Nullable FitVerdict verdict,
            @Nullable Forecast forecast,
            String sourceInWords,
            String windowInWords) {}

    /** The {@code totals} are over all underlyings, whatever is searched for. They are null while some may be missing. */
    record PortfoliosAnswer(
            @JsonUnwrapped Listing.Slice<PortfolioRow> slice,
            @Nullable PortfolioMoney totals,
            boolean anyStale,
            List<String> warnings) {}

    record PortfolioAnswer(
            Portfolio portfolio, @JsonUnwrapped PortfolioFigures figures) {}

    record TradesAnswer(@JsonUnwrapped Listing.Slice<Trade> slice, String note) {}

    record SignalsAnswer(@JsonUnwrapped Listing.Slice<LiveInstrument.Signal> slice, boolean cut) {}

    Api(LiveView view) {
        this.view = view;
    }

    /** Each path, and what answers it. */
    Map<String, Function<Context, Object>> endpoints() {
        Map<String, Function<Context, Object>> endpoints = new HashMap<>();
        endpoints.put("/api/status", request -> view.status());
        endpoints.put("/api/portfolios", this::portfolios);
        endpoints.put("/api/portfolio", this::portfolio);
        endpoints.put("/api/trades", this::trades);
        endpoints.put("/api/instruments", request -> INSTRUMENTS.slice(view.rows(), request));
        endpoints.put("/api/instrument", request -> instrument(find(request, view::detail)));
        endpoints.put(
                "/api/plots",
                request -> InstrumentPlots.of(find(request, view::detail).fit()));
        endpoints.put(
                "/api/chain",
                request -> ChainAnswer.of(find(request, view::chain), expiry(request), isHeldOnly(request), request));
        endpoints.put("/api/market", this::market);
        endpoints.put(
                "/api/smiles",
                request -> new QuotePlots(find(request, view::chain).entries()).overview());
        endpoints.put("/api/signals", this::signals);
        endpoints.put("/api/hedges", this::latestSignals);
        endpoints.put("/api/rejects", request -> view.rejects());
        return endpoints;
    }

    private PortfoliosAnswer portfolios(Context request) {
        List<LiveInstrument.Held> held = view.held();
        List<PortfolioRow> rows = held.stream().map(LiveInstrument.Held::row).toList();
        return new PortfoliosAnswer(
                PORTFOLIOS.slice(rows, request),
                view.status().complete() ? PortfolioMoney.totalOf(rows) : null,
                rows.stream().anyMatch(PortfolioRow::stale),
                held.stream().flatMap(each -> each.warnings().stream()).sorted().toList());
    }

    private PortfolioAnswer portfolio(Context request) {
        LiveInstrument.HeldDetail held = find(request, view::heldDetail);
        return new PortfolioAnswer(held.portfolio(), PortfolioFigures.of(held.portfolio(), held.sessionGains()));
    }

    /** An order that is read from the topics' past may have been replaced since, so none is shown until they have been read. */
    private TradesAnswer trades(Context request) {
        String symbol = request.queryParam("symbol");
        List<LiveInstrument.Held> held = view.status().reading() ? List.of() : view.held();
        List<Trade> trades = held.stream()
                .filter(each -> symbol == null || symbol.equals(each.row().underlying()))
                .flatMap(each -> each.trades().stream())
                .toList();
        return new TradesAnswer(TRADES.slice(trades, request), Trade.noteOn(trades));
    }

    private MarketView market(Context request) {
        LiveInstrument.Chain chain = find(request, view::chain);
        return MarketView.of(chain.entries(), chain.surface(), expiry(request));
    }

    private SignalsAnswer signals(Context request) {
        LiveInstrument.Signals signals = find(request, view::signals);
        return new SignalsAnswer(SIGNALS.slice(signals.kept(), request), signals.cut());
    }

    private List<HedgeSignal> latestSignals(Context request) {
        return find(request, view::signals).kept().stream()
                .limit(SIGNALS_IN_HEDGES)
                .map(LiveInstrument.Signal::signal)
                .toList();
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

    private static @Nullable Instant expiry(Context request) {
        String text = Objects.requireNonNullElse(request.queryParam("expiry"), "");
        try {
            return text.isEmpty() ? null : Instant.parse(text);
        } catch (DateTimeException e) {
            throw new BadRequestResponse(
                    "expiry must be a time such as 2026-03-20T20:00:00Z, but was \"" + text + "\".");
        }
    }

    private static boolean isHeldOnly(Context request) {
        String text = Objects.requireNonNullElse(request.queryParam("held"), "false");
        if (!text.matches("true|false")) {
            throw new BadRequestResponse("held must be true or false, but was \"" + text + "\".");
        }
        return text.equals("true");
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
