// An instrument's options: what they add up to, the chain, what to trade, and the hedge signals.
import { get } from "./api.js";
import { chainTable, CONTRACT, valueText } from "./chain.js";
import { fetchPage, firstPage, pagedTable } from "./table.js";
import { tradesTable } from "./trades.js";
import { notices, perUnit, READING, tiles, words } from "./widgets.js";

const NO_CONTRACTS = "No option on this instrument is being priced. Send some with: kappa publish --contracts FILE";
const NO_PRICES = "No option has a price yet. That takes a spot, and a σ from a usable fit, from quotes or from a starting value.";
const PROVISIONAL = "Provisional prices come from the configured starting σ and τ, not from a fit.";
const INCOMPLETE = "The dashboard has no room for all of this book, so it shows no totals.";
const CUT = "The dashboard has had to drop the signals before these. To read them all, run: kappa tail hedges --from-beginning";

const SIGNALS = [
  CONTRACT,
  { heading: "Time", unit: "UTC", sort: "time", align: "text", text: (row) => Format.time(row.time) },
  { heading: "Reason", sort: "reason", align: "text", text: (row) => words(row.reason) },
  { heading: "Signalled trade", unit: "options", sort: "tradeQuantity", text: (row) => tradeText(row.tradeQuantity) },
  { heading: "Hedge strike", sort: "hedgeStrike", text: (row) => Format.brief(row.hedgeStrike) },
  { heading: "Hedge expiry", unit: "UTC", sort: "hedgeExpiry", text: (row) => Format.minute(row.hedgeExpiry) },
  { heading: "To hold", unit: "options", sort: "targetQuantity", text: (row) => Format.fixed(row.targetQuantity, 3) },
  { heading: "ψ", sort: "psi", text: (row) => Format.fixed(row.psi, 4) },
  { heading: "Bonds", unit: "per option", sort: "bondValue", text: perUnit((row) => row.bondValue) },
  { heading: "ψ-hedge ties up", unit: "per option", sort: "psiCost", text: perUnit((row) => row.psiCost) },
  { heading: "Delta hedge ties up", unit: "per option", sort: "deltaCost", text: perUnit((row) => row.deltaCost) },
];

function tradeText(quantity) {
  return quantity === 0 ? "none" : `${quantity > 0 ? "Buy" : "Sell"} ${Format.fixed(Math.abs(quantity), 3)}`;
}

function totalFigures(totals) {
  return [
    [valueText(totals.value), "of the options alone"],
    [Format.significant(totals.delta, 4), "shares"],
    [Format.significant(totals.gamma, 4), "shares per unit of spot"],
    [Format.money(totals.vegaPerPoint), "per point of σ"],
    [Format.money(totals.thetaPerDay), "per day"],
    [Format.money(totals.rhoPerPoint), "per point of the rate"],
    [Format.money(60 * totals.alphaPerSecond), "per minute of τ"],
  ];
}

export function optionsTab(symbol, refreshView, address) {
  const signalsQuery = firstPage();
  const warnings = notices();
  const position = tiles("Value", "Net delta", "Net gamma", "Net vega", "Net theta", "Net rho", "Net alpha");
  const chain = chainTable(symbol, refreshView, address.get("held") === "true");
  const trades = tradesTable(refreshView, { symbol });
  const signals = pagedTable("Hedge signals", SIGNALS, signalsQuery, refreshView);
  const cut = signals.element.appendChild(Dom.element("p", { class: "note" }, CUT));
  position.element.id = "position";
  signals.element.id = "signals";

  async function refresh({ summary, verdict }, status) {
    const [prices, signalled] = await Promise.all([
      chain.fetch(),
      fetchPage(signalsQuery, (page) => get("signals", { symbol, ...page })),
      trades.refresh(status),
    ]);
    const unpriced = prices.unpriced > 0 && `Contracts without a price, which are left out here: ${Format.count(prices.unpriced)}.`;
    const incomplete = unpriced || (!prices.complete && !status.reading && INCOMPLETE);
    const ofBook = prices.warnings.filter((warning) => !verdict?.warnings.includes(warning) && warning !== summary.staleCause);
    warnings.show([summary.provisional && PROVISIONAL, incomplete, ...ofBook].filter(Boolean));
    position.element.hidden = !prices.heldTotals?.contracts;
    if (prices.heldTotals) position.show(...totalFigures(prices.heldTotals));
    chain.show(prices, status.reading ? READING : prices.unpriced > 0 ? NO_PRICES : NO_CONTRACTS);
    trades.element.hidden = !prices.expiries.some((expiry) => expiry.held > 0);
    signals.element.hidden = signalled.total === 0;
    signals.show(signalled, "");
    cut.hidden = !signalled.cut;
  }

  return { element: Dom.element("div", {}, warnings.element, position.element, chain.element, trades.element, signals.element), refresh };
}
