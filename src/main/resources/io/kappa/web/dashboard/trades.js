// What to buy and sell now, one trade to a row.
import { get } from "./api.js";
import { fetchPage, firstPage, pagedTable } from "./table.js";
import { READING, spotText, words } from "./widgets.js";

const NOTHING = "Nothing needs to be traded.";
const QUANTITY_DECIMALS = 3;

/** A coin is traded in small parts, so a quantity below 1 keeps its digits. */
const quantityText = (quantity) => Format.brief(Number(quantity < 1 ? quantity.toPrecision(QUANTITY_DECIMALS) : quantity.toFixed(QUANTITY_DECIMALS)));
const known = (field) => (rows) => rows.some((row) => row[field] != null);
const amount = (heading, field) => ({ heading, sort: field, text: (row) => Format.money(row[field]), when: known(field) });

/** A quote as it was given, with at least its cents. */
const priceText = (price) => (/\.\d\d|e/.test(Format.brief(price)) ? Format.brief(price) : Format.fixed(price, 2));

function termsText({ type, strike, expiry, contractId }) {
  if (type == null) return contractId == null ? "The underlying" : "An option";
  return `${Format.brief(Number(strike.toPrecision(6)))} ${type.toLowerCase()}, ${expiry.slice(0, 10)}`;
}

const COLUMNS = [
  {
    heading: "Order",
    sort: "instrument",
    align: "text",
    text: (row) => `${words(row.side)} ${row.target == null ? quantityText(row.quantity) : Format.brief(row.quantity)} ${row.instrument}`,
    badge: (row) => (row.stale ? ["Stale", "warn"] : [row.isDue ? "" : "Assumed filled", ""]),
  },
  { heading: "Trade price", sort: "price", text: (row) => (row.type == null && row.contractId == null ? spotText(row.price) : priceText(row.price)) },
  { heading: "Cost", sort: "cost", text: (row) => Format.money(row.cost) },
  amount("Risk before", "riskBefore"),
  amount("Risk after", "riskAfter"),
  { heading: "Then held", sort: "target", text: (row) => Format.brief(row.target), when: known("target") },
{ heading: "What it is", sort: "strike", align: "text", text: termsText },
  { heading: "As of", sort: "time", align: "text", text: (row) => Format.time(row.time).slice(11) },
  { heading: "Why", sort: "reason", align: "prose", text: (row) => row.reason },
];

/** `filter` may name a symbol. Without one, the trades are those of all underlyings. */
export function tradesTable(refreshView, filter = {}) {
  const query = firstPage();
  const table = pagedTable("What to trade now", COLUMNS, query, refreshView);
  table.element.id = "trades";
  const note = table.element.appendChild(Dom.element("p", { class: "note verdict" }));

  async function refresh(status) {
    const trades = await fetchPage(query, (page) => get("trades", { ...filter, ...page }));
    const isAllPast = trades.rows.length > 0 && trades.rows.every((row) => !row.isDue);
    Dom.setText(table.element.querySelector("h2"), isAllPast ? "The last order, which was assumed filled" : "What to trade now");
    table.show(trades, status.reading ? READING : NOTHING);
    Dom.setText(note, trades.note);
    note.hidden = !trades.note;
  }

  return { element: table.element, refresh };
}
