// An instrument's option quotes beside kappa's prices.
import { get } from "./api.js";
import { CONTRACT, money } from "./options.js";
import { fetchPage, firstPage, pagedTable } from "./table.js";
import { plotGrid, words } from "./widgets.js";

const NO_QUOTES = "No quote implies a σ. Send some with: kappa publish --quotes FILE";
const EDGE = "The edge is how far the price lies outside the spread. It is as often the model's error as the market's.";

const percent = (field) => (row) => Format.percent(row[field], 1);
const quoteText = (row) => (row.quoteTime == null ? "None" : words(row.quoteProblem ?? "USABLE"));
const sourceText = (row) => (row.fromSmile ? "Smile" : words(row.source));

const QUOTES = [
  CONTRACT,
  { heading: "Quote", sort: "quoteProblem", align: "text", text: quoteText },
  { heading: "Bid", sort: "bid", text: money((row) => row.bid) },
  { heading: "Ask", sort: "ask", text: money((row) => row.ask) },
  { heading: "Price", sort: "price", text: money((row) => row.price) },
  { heading: "Edge", sort: "edgeSize", text: money((row) => row.edge) },
  { heading: "σ", sort: "sigma", text: percent("sigma") },
  { heading: "From", sort: "source", align: "text", text: sourceText },
  { heading: "Implied σ", sort: "impliedSigma", text: percent("impliedSigma") },
  { heading: "Implied vol.", unit: "calendar time", sort: "impliedVolatility", text: percent("impliedVolatility") },
  { heading: "Implied τ", sort: "impliedTauSeconds", text: (row) => Format.duration(row.impliedTauSeconds) },
  { heading: "Hedge with", sort: "hedgeContractId", align: "text", text: (row) => row.hedgeContractId ?? "" },
  { heading: "Next trade", unit: "cost", sort: "nextTradeCost", text: (row) => (row.position ? Format.fixed(row.nextTradeCost, 2) : "") },
];

export function marketTab(symbol, refreshView) {
  const query = { ...firstPage(), sort: "-edgeSize" };
  const remark = Dom.element("p", { class: "verdict" });
  const grid = plotGrid();
  const quotes = pagedTable("Quotes", QUOTES, query, refreshView);
  quotes.element.id = "quotes";

  async function refresh() {
    const [rows, plots] = await Promise.all([
      fetchPage(query, (page) => get("chain", { symbol, ...page })),
      get("smiles", { symbol }),
    ]);
    Dom.setText(remark, plots.length > 0 ? EDGE : NO_QUOTES);
    grid.show(plots);
    quotes.show(rows, "No option on this instrument is being priced.");
  }

  return { element: Dom.element("div", {}, remark, grid.element, quotes.element), refresh, close: grid.close };
}
