package io.kappa.web.report;

import static io.kappa.web.fit.HistoryPlots.eventTimeAxis;
import static io.kappa.web.fit.HistoryPlots.indices;
import static io.kappa.web.fit.HistoryPlots.values;

import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.web.page.Axis;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.ContractSummary;
import java.util.List;

/** One contract's price and the cost of its hedge, over time. */
final class ContractPlots {
    private ContractPlots() {}

    static Plot price(String id, List<OptionPrice> history) {
        Axis time = eventTimeAxis(history.stream().map(OptionPrice::time).toList());
        return new Plot(id + ": price", time, Axis.linear("Price of one option").from(0))
                .line("kappa", indices(history), values(history, OptionPrice::price))
                .reference("Black-Scholes", indices(history), values(history, OptionPrice::blackScholesPrice));
    }

    static Plot cost(String id, List<HedgeSignal> history) {
        Axis time = eventTimeAxis(history.stream().map(HedgeSignal::time).toList());
        return new Plot(
                        id + ": money tied up in the hedge, at each signal",
                        time,
                        Axis.linear("Money tied up for one option").from(0))
                .whenEmpty("No signal held a hedge.")
                .line("ψ-hedge", indices(history), values(history, ContractSummary::psiCost))
                .line("Delta hedge", indices(history), values(history, ContractSummary::deltaCost));
    }
}
