// An instrument's position, chain and hedge signals.
import { get } from "./api.js";
import { dataTable, fetchPage, firstPage, pagedTable } from "./table.js";
import { notices, priceDecimals, spotText, tiles, words } from "./widgets.js";

const NO_CONTRACTS = "No option on this instrument is being priced. Send some with: kappa publish --contracts FILE";
const NO_FIT = "Options are priced from the first usable fit on, or at once if a starting σ and τ are configured.";
const NO_SIGNALS =
  "No hedge signal yet. A contract with a position gets one when it is first priced, and whenever ψ moves. Under hedging=book there are none: see kappa tail orders.";
const PROVISIONAL = "Provisional prices come from the configured starting σ and τ, not from a fit.";
const INCOMPLETE = "The dashboard has not read all of this book, or has no room for it, so it shows no totals.";

export const money = (value, finer = 0) => (row) => Format.fixed(value(row), priceDecimals(row.spot) + finer);
const minute = (time) => Format.time(time).slice(0, -3);

export const CONTRACT = {
  heading: "Contract",
  sort: "contractId",
  align: "text",
  text: (row) => row.contractId,
  badge: (row) => [row.stale ? "Stale" : row.exerciseNow ? "Exercise" : row.provisional ? "Provisional" : "", "warn"],
};

const CHAIN = [
  CONTRACT,
  { heading: "Type", sort: "type", align: "text", text: (row) => words(row.type) + (row.style === "AMERICAN" ? ", American" : "") },
  { heading: "Expiry", unit: "UTC", sort: "expiry", align: "text", text: (row) => minute(row.expiry) },
  { heading: "Strike", sort: "strike", text: (row) => Format.brief(row.strike) },
  { heading: "Position", sort: "position", text: (row) => (row.position === 0 ? "" : Format.brief(row.position)) },
  { heading: "OU price", sort: "price", text: money((row) => row.price) },
  { heading: "Black-Scholes", sort: "blackScholesPrice", text: money((row) => row.blackScholesPrice) },
  { heading: "OU − BS", sort: "difference", text: money((row) => row.price - row.blackScholesPrice, 1) },
  { heading: "Delta", sort: "delta", text: (row) => Format.fixed(row.delta, 4) },
  { heading: "Gamma", sort: "gamma", text: (row) => Format.fixed(row.gamma, Math.max(0, 9 - priceDecimals(row.spot))) },
  { heading: "Vega", unit: "per point", sort: "vegaPerPoint", text: money((row) => row.vegaPerPoint) },
  { heading: "Theta", unit: "per day", sort: "thetaPerDay", text: money((row) => row.thetaPerDay) },
  { heading: "Rho", unit: "per point", sort: "rhoPerPoint", text: money((row) => row.rhoPerPoint) },
  { heading: "Alpha", unit: "per min of τ", sort: "alphaPerSecond", text: money((row) => 60 * row.alphaPerSecond, 1) },
];

const SIGNALS = [
  { heading: "Time", unit: "UTC", align: "text", text: (row) => Format.time(row.time) },
  CONTRACT,
  { heading: "Reason", align: "text", text: (row) => words(row.reason) },
  { heading: "Hedge strike", text: (row) => spotText(row.hedgeStrike) },
  { heading: "Hedge expiry", unit: "UTC", text: (row) => minute(row.hedgeExpiry) },
  { heading: "ψ", text: (row) => Format.fixed(row.psi, 4) },
  { heading: "Trade", unit: "options", text: (row) => tradeText(row.tradeQuantity) },
  { heading: "To hold", unit: "options", text: (row) => Format.fixed(row.targetQuantity, 3) },
  { heading: "Bonds", unit: "per option", text: money((row) => row.bondValue) },
  { heading: "ψ-hedge cost", unit: "per option", text: money((row) => row.psiCost) },
  { heading: "Delta hedge cost", unit: "per option", text: money((row) => row.deltaCost) },
];

function tradeText(quantity) {
  return quantity === 0 ? "none" : `${quantity > 0 ? "Buy" : "Sell"} ${Format.fixed(Math.abs(quantity), 3)}`;
}

function totalFigures(totals) {
  const total = (value) => Format.significant(value, 5);
  return [
    [total(totals.value), `Black-Scholes ${total(totals.blackScholesValue)}`],
    [total(totals.delta), "units, before hedges"],
    [total(totals.gamma), "per unit of spot"],
    [total(totals.vegaPerPoint), "per point of σ"],
    [total(totals.thetaPerDay), "per day"],
    [total(totals.rhoPerPoint), "per point of the rate"],
    [total(60 * totals.alphaPerSecond), "per minute of τ"],
  ];
}

export function optionsTab(symbol, refreshView) {
  const query = firstPage();
  const warnings = notices();
  const position = tiles("Position value", "Delta", "Gamma", "Vega", "Theta", "Rho", "Alpha");
  const chain = pagedTable("Chain", CHAIN, query, refreshView);
  const signals = dataTable("Latest hedge signals", SIGNALS);
  position.element.id = "position";
  chain.element.id = "chain";
  signals.element.id = "signals";

  async function refresh({ summary, verdict }) {
    const [prices, hedges] = await Promise.all([
      fetchPage(query, (page) => get("chain", { symbol, ...page })),
      get("hedges", { symbol }),
    ]);
    const incomplete = prices.unpriced > 0 ? `Contracts without a price: ${Format.count(prices.unpriced)}.` : !prices.complete && INCOMPLETE;
    const ofBook = prices.warnings.filter((warning) => !verdict?.warnings.includes(warning));
    warnings.show([summary.provisional && PROVISIONAL, incomplete, ...ofBook].filter(Boolean));
    position.element.hidden = !prices.totals?.contracts;
    if (prices.totals) position.show(...totalFigures(prices.totals));
    chain.show(prices, summary.sigma == null ? NO_FIT : NO_CONTRACTS);
    signals.show(hedges, NO_SIGNALS);
  }

  const heading = Dom.element("div", { class: "toolbar" }, Dom.element("h2", {}, "Latest hedge signals"));
  const parts = [warnings.element, position.element, chain.element, heading, signals.element];
  return { element: Dom.element("div", {}, ...parts), refresh };
}
