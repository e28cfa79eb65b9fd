// All that is held: the totals, what to trade, each underlying's figures, and one underlying's gains and scenarios.
import { get, linkTo, NotFound } from "./api.js";
import { fetchPage, figureTable, firstPage, pagedTable } from "./table.js";
import { tradesTable } from "./trades.js";
import { chooser, notices, plotGrid, READING, spotText, tiles } from "./widgets.js";

const NOTHING_HELD = "Nothing is held. A contract with a position, or a fill, shows here once its underlying has a tick.";
const INCOMPLETE = "The dashboard has no room for all instruments, so it shows no totals.";

/** The figures that add up across underlyings: the heading, the API's field, and the unit. */
const AMOUNTS = [
  ["Value", "value", "options and shares"],
  ["Session gain", "sessionGain", "since the last close"],
  ["Gain in all", "gain", "after fees"],
  ["Session risk", "risk", "one deviation, at most"],
  ["1% delta", "deltaPerPercent", "if spots rise 1%"],
  ["1% gamma", "gammaPerPercent", "if spots move 1%"],
  ["Net vega", "vegaPerPoint", "per point of σ"],
  ["Net theta", "thetaPerDay", "per day"],
];

const amountColumn = ([heading, field]) => {
  const text = (row) => Format.money(row[field]);
  return { heading, sort: field, text, total: text };
};

const COLUMNS = [
  {
    heading: "Underlying",
    sort: "underlying",
    align: "text",
    text: (row) => row.underlying,
    link: (row) => linkTo("options", row.underlying, { held: true }),
    badge: (row) => [row.stale ? "Stale" : "", "warn"],
    total: () => "Total",
  },
  ...[...AMOUNTS, ["Net rho", "rhoPerPoint"]].map(amountColumn),
  { heading: "Net delta", sort: "delta", text: (row) => Format.significant(row.delta, 3) },
  { heading: "Net gamma", sort: "gamma", text: (row) => Format.significant(row.gamma, 3) },
  { heading: "Shares", sort: "shares", text: (row) => Format.brief(row.shares) },
  { heading: "Contracts held", sort: "options", text: (row) => Format.count(row.options) },
  { heading: "Spot", sort: "spot", text: (row) => spotText(row.spot) },
];

/** These outlive the view, so that coming back from an instrument finds the same rows and plots. */
const query = firstPage();
let chosenSymbol = null;

export function portfolioView(refreshView) {
  const totals = tiles(...AMOUNTS.map(([heading]) => heading));
  const warnings = notices();
  const trades = tradesTable(refreshView);
  const underlyings = pagedTable("Underlyings", COLUMNS, query, refreshView);
  const detail = underlyingDetail(refreshView);
  totals.element.id = "totals";
  underlyings.element.id = "underlyings";

  async function refresh(status) {
    const [held] = await Promise.all([fetchPage(query, (page) => get("portfolios", page)), trades.refresh(status)]);
    await detail.refresh(held.rows);
    totals.element.hidden = held.total === 0 || held.totals == null;
    totals.element.classList.toggle("stale", held.anyStale);
    if (held.totals) totals.show(...AMOUNTS.map(([, field, unit]) => [Format.money(held.totals[field]), unit]));
    warnings.show(held.totals || status.reading ? held.warnings : [INCOMPLETE, ...held.warnings]);
    trades.element.hidden = held.total === 0;
    underlyings.show(held, status.reading ? READING : NOTHING_HELD, held.total > 1 && held.matched === held.total ? held.totals : null);
  }

  const element = Dom.element("div", {}, totals.element, warnings.element, trades.element, underlyings.element, detail.element);
  return { title: "Portfolio", element, refresh, close: detail.close };
}

function underlyingDetail(refreshView) {
  const symbols = chooser("Underlying", (symbol) => {
    chosenSymbol = symbol;
    refreshView();
  });
  const [grid, parts, scenarios] = [plotGrid(), figureTable(), figureTable({ isHeatMap: true })];
  scenarios.element.id = "scenarios";
  const toolbar = Dom.element("div", { class: "toolbar" }, Dom.element("h2", {}, "Gains and scenarios"), symbols.element);
  const tables = Dom.element("div", {}, scenarios.element, parts.element);
  const element = Dom.element("section", { id: "gains" }, toolbar, Dom.element("div", { class: "beside" }, grid.element, tables));

  /** It starts with the riskiest of the rows, and stays with that one until the reader chooses another. */
  async function refresh(rows) {
    element.hidden = rows.length === 0;
    if (element.hidden) return;
    if (!rows.some((row) => row.underlying === chosenSymbol)) {
      chosenSymbol = rows.reduce((riskiest, row) => (row.risk > riskiest.risk ? row : riskiest)).underlying;
    }
    const figures = await get("portfolio", { symbol: chosenSymbol }).catch((error) => (error instanceof NotFound ? null : Promise.reject(error)));
    if (figures?.portfolio.underlying !== chosenSymbol) return;
    symbols.show(rows.map((row) => [row.underlying, row.underlying]), chosenSymbol);
    grid.show([figures.gainPlot]);
    parts.show(figures.gainParts);
    scenarios.show(figures.scenarios);
  }

  return { element, refresh, close: grid.close };
}
