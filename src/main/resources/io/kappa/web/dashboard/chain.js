// An underlying's options, with the market's quote, kappa's price, the holding and the Greeks in one row.
import { get } from "./api.js";
import { fetchPage, firstPage, pagedTable } from "./table.js";
import { checkBox, chooser, perUnit, priceDecimals, words } from "./widgets.js";

/** An expiry's first page starts this many rows below the spot. */
const ROWS_BELOW_SPOT = 10;

let showsMore = false;

const ifHeld = (text) => (row) => (row.held === 0 ? "" : text(row));
const percent = (field) => (row) => Format.percent(row[field], 1);
const anyQuoted = (rows) => rows.some((row) => row.quoteTime != null);
const more = (column) => ({ ...column, when: (rows) => showsMore && (column.when?.(rows) ?? true) });

export const CONTRACT = {
  heading: "Contract",
  sort: "contractId",
  align: "text",
  text: (row) => row.contractId,
  badge: (row) => [row.stale ? "Stale" : row.exerciseNow ? "Exercise" : row.provisional ? "Provisional" : "", "warn"],
};

const columns = (query) => [
  { ...CONTRACT, total: () => "Total" },
  { heading: "Expiry", unit: "UTC", sort: "expiry", align: "text", text: (row) => Format.minute(row.expiry), when: () => !query.expiry },
  { heading: "Strike", sort: "strike", text: (row) => Format.brief(row.strike) },
  { heading: "Type", sort: "type", align: "text", text: (row) => words(row.type) },
  { heading: "Bid", sort: "bid", text: perUnit((row) => row.bid), when: anyQuoted },
  { heading: "Price", sort: "price", text: perUnit((row) => row.price) },
  { heading: "Ask", sort: "ask", text: perUnit((row) => row.ask), when: anyQuoted },
  { heading: "Edge", sort: "edgeSize", text: (row) => (row.edge === 0 ? "0" : perUnit(() => row.edge)(row)), when: anyQuoted },
  { heading: "Held", sort: "held", text: ifHeld((row) => Format.brief(row.held)) },
  { heading: "Multiplier", sort: "multiplier", text: (row) => Format.brief(row.multiplier) },
  { heading: "Value", sort: "heldValue", text: ifHeld((row) => valueText(row.heldValue)), total: ({ value }) => valueText(value) },
  { heading: "Delta", sort: "delta", text: (row) => Format.fixed(row.delta, 4) },
  { heading: "Gamma", sort: "gamma", text: (row) => Format.fixed(row.gamma, Math.max(0, 9 - priceDecimals(row.spot))) },
  { heading: "Vega", unit: "per point", sort: "vegaPerPoint", text: perUnit((row) => row.vegaPerPoint) },
  { heading: "Theta", unit: "per day", sort: "thetaPerDay", text: perUnit((row) => row.thetaPerDay) },
  { heading: "σ from", sort: "sigmaFrom", align: "text", text: (row) => row.sigmaFrom },
  { heading: "Quote", sort: "quoteProblem", align: "text", text: (row) => words(row.quoteProblem ?? ""), when: (rows) => rows.some((row) => row.quoteProblem) },
  ...[
    { heading: "Option's σ", sort: "sigma", text: percent("sigma") },
    { heading: "Implied σ", sort: "impliedSigma", text: percent("impliedSigma"), when: anyQuoted },
    { heading: "Implied volatility", sort: "impliedVolatility", text: percent("impliedVolatility"), when: anyQuoted },
    { heading: "Implied τ", sort: "impliedTauSeconds", text: (row) => Format.duration(row.impliedTauSeconds), when: anyQuoted },
    { heading: "Black-Scholes", sort: "blackScholesPrice", text: perUnit((row) => row.blackScholesPrice) },
    { heading: "Price − BS", sort: "difference", text: perUnit((row) => row.price - row.blackScholesPrice, 1) },
    { heading: "Rho", unit: "per point", sort: "rhoPerPoint", text: perUnit((row) => row.rhoPerPoint) },
    { heading: "Alpha", unit: "per min of τ", sort: "alphaPerSecond", text: perUnit((row) => 60 * row.alphaPerSecond, 1) },
    { heading: "Exercise", sort: "style", align: "text", text: (row) => words(row.style) },
    { heading: "Warnings", align: "prose", text: (row) => row.warnings.join("\n"), when: (rows) => rows.some((row) => row.warnings.length > 0) },
  ].map(more),
];

/** To the cent however large, so that the rows add up to their total. */
export const valueText = (value) => (Math.abs(value) < 1 ? Format.money(value) : Format.fixed(value, 2));

export function chainTable(symbol, refreshView, isHeldOnly) {
  const query = { ...firstPage(), expiry: "", held: isHeldOnly };
  let expiries = [];

  const expiry = chooser("Expiry", (chosen) => {
    const isWholeExpiry = !query.held && !query.search && !query.sort;
    const belowSpot = expiries.find((each) => each.expiry === chosen)?.belowSpot ?? 0;
    table.change({ expiry: chosen, offset: isWholeExpiry ? Math.max(0, belowSpot - ROWS_BELOW_SPOT) : 0 });
  });
  const heldOnly = checkBox("Held only", isHeldOnly, (held) => table.change({ held }));
  const moreColumns = checkBox("More columns", showsMore, (isChecked) => {
    showsMore = isChecked;
    refreshView();
  });
  const table = pagedTable("Chain", columns(query), query, refreshView, [expiry.element, heldOnly, moreColumns]);
  table.element.id = "chain";

  function show(chain, whenEmpty) {
    expiries = chain.expiries;
    if (query.expiry && !expiries.some((each) => each.expiry === query.expiry)) table.change({ expiry: "" });
    const choices = expiries.map((each) => [each.expiry, Format.minute(each.expiry) + (each.held > 0 ? `, ${each.held} held` : "")]);
    expiry.show([["", "All"], ...choices], query.expiry);
    table.show(chain, whenEmpty, chain.complete && chain.matchedValue !== 0 ? { value: chain.matchedValue } : null);
  }

  return { element: table.element, fetch: () => fetchPage(query, (page) => get("chain", { symbol, ...page })), show };
}
