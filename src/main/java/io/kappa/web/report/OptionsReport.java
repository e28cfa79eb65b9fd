package io.kappa.web.report;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.ContractSummary;
import io.kappa.web.summary.LatestBook;
import io.kappa.web.summary.PriceSource;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The options and hedges on one underlying. */
record OptionsReport(Collection<ContractSummary> contracts, LatestBook book, int room) {
    boolean isEmpty() {
        return contracts.isEmpty();
    }

    void appendTo(Page page) {
        if (contracts.size() > room) {
            page.warning("Some options are left out: a report holds " + Numbers.count(Report.MAX_CONTRACTS)
                    + " contracts, and takes those with a position first. replay --out writes them all.");
        }
        List<ContractSummary> byId = contracts.stream()
                .sorted(Comparator.comparing((ContractSummary contract) -> !contract.hasPosition())
                        .thenComparing(ContractSummary::id))
                .limit(room)
                .toList();
        appendPrices(page, byId);
        appendHedges(page, byId);
        byId.forEach(contract -> contract.past().ifPresent(past -> page.plots(plots(contract, past))));
        long plotted =
                byId.stream().filter(contract -> contract.past().isPresent()).count();
        long positions = contracts.stream().filter(ContractSummary::hasPosition).count();
        if (plotted < positions) {
            page.note(
                    "Only " + plotted + " of the " + Numbers.count(positions, "position") + " are plotted over time.");
        }
    }

    /** Under hedging=book, a contract has no hedge of its own to plot. */
    private static Plot[] plots(ContractSummary contract, ContractSummary.Past past) {
        Plot price = ContractPlots.price(contract.id(), past.prices().values());
        return contract.hedging().isEmpty()
                ? new Plot[] {price}
                : new Plot[] {
                    price, ContractPlots.cost(contract.id(), past.hedges().values())
                };
    }

    private void appendPrices(Page page, List<ContractSummary> contracts) {
        List<OptionPrice> prices = contracts.stream()
                .map(ContractSummary::lastPrice)
                .filter(Objects::nonNull)
                .sorted(Comparator.comparing(OptionPrice::expiry).thenComparingDouble(OptionPrice::strike))
                .toList();
        if (prices.isEmpty()) {
            return;
        }
        HtmlTable table = new HtmlTable(
                        "Contract",
                        "State",
                        "Type",
                        "Expiry",
                        "σ from",
                        "Strike",
                        "Position",
                        "Price",
                        "Black-Scholes",
                        "Price − BS",
                        "Delta",
                        "Gamma",
                        "Vega",
                        "Theta")
                .textColumns(5);
        prices.forEach(price -> table.row(priceRow(price)));
        page.subheading("Options, at their last price").table(table);
        if (prices.stream().anyMatch(OptionPrice::provisional)) {
            page.note("A provisional price comes from the configured starting σ and τ, not from a fit.");
        }
    }

    private String[] priceRow(OptionPrice price) {
        int decimals = Numbers.priceDecimals(price.spot());
        BookEntry entry = book.get(price.contractId());
        return new String[] {
            price.contractId(),
            Words.of(price.state().name()) + (price.provisional() ? ", provisional" : ""),
            Words.of(price.type().name()),
            Words.minute(price.expiry()),
            entry == null ? "" : PriceSource.labelOf(entry),
            PAGE.exact(price.strike()),
            PAGE.exact(price.position()),
            PAGE.fixed(price.price(), decimals),
            PAGE.fixed(price.blackScholesPrice(), decimals),
            PAGE.fixed(price.price() - price.blackScholesPrice(), decimals + 1),
            PAGE.fixed(price.delta(), 4),
            PAGE.significant(price.gamma(), 3),
            PAGE.fixed(price.vegaPerPoint(), decimals),
            PAGE.fixed(price.thetaPerDay(), decimals)
        };
    }

    private static void appendHedges(Page page, List<ContractSummary> contracts) {
        List<String[]> rows = contracts.stream()
                .flatMap(contract -> contract.hedging().map(OptionsReport::hedgeRow).stream())
                .toList();
        if (rows.isEmpty()) {
            return;
        }
        HtmlTable table = new HtmlTable(
                        "Contract",
                        "Last signal",
                        "At",
                        "Hedge strike",
                        "ψ",
                        "To hold",
                        "Signals sent",
                        "Traded in all",
                        "ψ-hedge ties up",
                        "Delta hedge ties up")
                .textColumns(3);
        rows.forEach(table::row);
        page.subheading("Hedges")
                .table(table)
                .note("The money tied up is for one option, averaged over the signals that hold a hedge."
                        + " The secondary option is marked at the model's price, and the hedge is perfect only under"
                        + " the model's assumptions.");
    }

    private static String[] hedgeRow(ContractSummary.Hedging hedging) {
        HedgeSignal last = hedging.last();
        return new String[] {
            last.contractId(),
            Words.of(last.reason().name()) + (last.provisional() ? ", provisional" : ""),
            Words.time(last.time()),
            PAGE.exact(last.hedgeStrike()),
            PAGE.fixed(last.psi(), 4),
            PAGE.fixed(last.targetQuantity(), 3),
            Numbers.count(hedging.signals()),
            PAGE.fixed(hedging.quantityTraded(), 3),
            PAGE.significant(hedging.psiCost(), 4),
            PAGE.significant(hedging.deltaCost(), 4)
        };
    }
}
