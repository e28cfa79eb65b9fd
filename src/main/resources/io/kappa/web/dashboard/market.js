// An instrument's option market: the smile of the chosen expiry, and the surface where one is fitted.
import { get } from "./api.js";
import { figureTable } from "./table.js";
import { chooser, notices, plotGrid, READING } from "./widgets.js";

const NO_QUOTES = "No quote implies a σ, so there is no smile. Send some with: kappa publish --quotes FILE";
const NO_SURFACE = "No surface is fitted, so these are the quotes beside kappa's prices. The setting volatility=surface fits one.";

export function marketTab(symbol, refreshView) {
  let wanted = "";
  const expiry = chooser("Expiry", (chosen) => {
    wanted = chosen;
    refreshView();
  });
  const remark = Dom.element("p", { class: "verdict" });
  const toolbar = Dom.element("div", { class: "toolbar" }, expiry.element);
  const [warnings, grid] = [notices(), plotGrid()];
  const tables = [figureTable(), figureTable()];
  const beside = Dom.element("div", { class: "beside" }, ...tables.map((table) => table.element));

  async function refresh(_, status) {
    const asked = wanted;
    const market = await get("market", { symbol, expiry: asked });
    if (asked !== wanted) return;
    Dom.setText(remark, market.expiry ? market.headline || NO_SURFACE : status.reading ? READING : NO_QUOTES);
    warnings.show(market.warnings);
    toolbar.hidden = !market.expiry;
    expiry.show(market.expiries.map((time) => [time, `${Format.minute(time)} UTC`]), market.expiry);
    grid.show(market.plots);
    beside.hidden = market.tables.length === 0;
    market.tables.forEach((table, i) => tables[i].show(table));
  }

  return { element: Dom.element("div", { id: "market" }, remark, warnings.element, toolbar, grid.element, beside), refresh, close: grid.close };
}
