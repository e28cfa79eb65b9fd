// Tables that are updated in place, so that focus, selection and scrolling survive a refresh.
//
// A column is { heading, text(row) } and may have: unit, shown under the heading; align ("text" or "prose");
// sort, the API's field; link(row); badge(row), a [text, tone] pair shown beside the text; total(totals), its text in
// the row of totals; and when(rows), which hides it while that is false. terms.js explains the headings.
import { setBadge } from "./widgets.js";

const PAGE_ROWS = 100;
const ROWS_WITHOUT_SEARCH = 10;

export function dataTable(label, columns, headingContent = (column) => column.heading) {
  const headings = columns.map((column) => {
    const unit = column.unit ? [Dom.element("small", {}, column.unit)] : [];
    const heading = Dom.element("th", { scope: "col", class: column.align ?? "" }, headingContent(column), ...unit);
    return Terms.explain(heading, column.heading);
  });
  const body = Dom.element("tbody");
  const sums = Dom.element("tr", {}, ...columns.map((column) => Dom.element("td", { class: column.align ?? "" })));
  const head = Dom.element("thead", {}, Dom.element("tr", {}, ...headings));
  const table = Dom.element("table", { "aria-label": label }, head, body, Dom.element("tfoot", {}, sums));
  const empty = Dom.element("p", { class: "empty" });
  const frame = Dom.element("div", { class: "table-frame", tabindex: 0 }, table, empty);
  const element = Dom.element("div", {}, frame, Terms.legend([]));
  let explained = "";

  /** Without `totals`, there is no row for them. */
  function show(rows, whenEmpty, totals = null) {
    while (body.rows.length > rows.length) body.lastChild.remove();
    while (body.rows.length < rows.length) body.append(Dom.element("tr", {}, ...columns.map(newCell)));
    rows.forEach((row, i) => {
      body.rows[i].classList.toggle("stale", row.stale === true);
      columns.forEach((column, n) => fillCell(body.rows[i].cells[n], column, row));
    });
    sums.hidden = totals == null;
    if (totals != null) columns.forEach((column, n) => Dom.setText(sums.cells[n], column.total?.(totals) ?? ""));
    showColumns(columns.map((column) => rows.length > 0 && (column.when?.(rows) ?? true)));
    table.hidden = rows.length === 0;
    empty.hidden = rows.length > 0;
    Dom.setText(empty, whenEmpty);
  }

  function showColumns(areShown) {
    for (const row of table.rows) areShown.forEach((isShown, n) => (row.cells[n].hidden = !isShown));
    if (explained === areShown.join()) return;
    explained = areShown.join();
    element.lastChild.replaceWith(Terms.legend(columns.filter((_, n) => areShown[n]).map((column) => column.heading)));
  }

  return { element, frame, headings, show };
}

function newCell(column) {
  const parts = [Dom.element(column.link ? "a" : "span"), ...(column.badge ? [Dom.element("span")] : [])];
  return Dom.element("td", { class: column.align ?? "" }, ...inReadingOrder(column, parts));
}

/** A badge goes after text but before a number, so that the column stays aligned. */
function inReadingOrder(column, parts) {
  return column.align ? parts : parts.reverse();
}

function fillCell(cell, column, row) {
  const [value, badge] = inReadingOrder(column, [...cell.children]);
  Dom.setText(value, column.text(row));
  const link = column.link?.(row);
  if (link) value.setAttribute("href", link);
  else value.removeAttribute("href");
  if (badge) setBadge(badge, ...column.badge(row));
}

/** A table whose cells the server has written as text (FigureTable.java). */
export function figureTable({ isHeatMap = false } = {}) {
  const title = Dom.element("h3");
  const element = Dom.element("div", { class: "figure-table" }, title, Dom.element("div"));
  let table = null;

  function show({ title: text, headings, rows }) {
    if (table?.headings.map((heading) => heading.textContent).join() !== headings.join()) {
      table = dataTable(text, headings.map((heading, n) => ({ heading, align: n === 0 ? "text" : undefined, text: (row) => row[n] })));
      element.lastChild.replaceWith(table.element);
    }
    Dom.setText(title, text);
    table.show(rows, "");
    if (isHeatMap) Tables.paintHeat(table.frame);
  }

  return { element, show };
}

/**
 * A table that the server searches, sorts and pages. `query` is what to ask it, and `refresh` is called when that changes.
 * The `controls` stand beside the search box, and can alter the query through the table's `change`.
 */
export function pagedTable(label, columns, query, refresh, controls = []) {
  const change = (changes) => {
    Object.assign(query, { offset: 0 }, changes);
    table.frame.scrollTop = 0;
    refresh();
  };
  const button = (text, changes) => {
    const element = Dom.element("button", { type: "button" }, text);
    element.addEventListener("click", () => change(changes()));
    return element;
  };
  const sorter = ({ heading, sort }) => (sort ? button(heading, () => ({ sort: query.sort === sort ? `-${sort}` : sort })) : heading);

  const table = dataTable(label, columns, sorter);
  const search = Dom.element("input", { type: "search", placeholder: "Search (press /)", "aria-label": `Search ${label}` });
  const range = Dom.element("span", { class: "note" });
  const previous = button("Previous", () => ({ offset: Math.max(0, query.offset - PAGE_ROWS) }));
  const next = button("Next", () => ({ offset: query.offset + PAGE_ROWS }));
  search.value = query.search;
  search.addEventListener("input", () => change({ search: search.value }));
  search.addEventListener("keydown", (event) => event.key === "Enter" && table.element.querySelector("tbody a")?.focus());

  function show({ total, matched, rows }, whenEmpty, totals = null) {
    if (rows.length === 0 && query.offset > 0) change({});
    table.show(rows, total > 0 ? "Nothing matches." : whenEmpty, totals);
    search.hidden = total <= ROWS_WITHOUT_SEARCH && query.search === "";
    const [first, last] = [query.offset + 1, query.offset + rows.length].map(Format.count);
    Dom.setText(range, rows.length > 0 && !search.hidden ? `${first}–${last} of ${Format.count(matched)}` : "");
    previous.hidden = next.hidden = matched <= PAGE_ROWS && query.offset === 0;
    previous.disabled = query.offset === 0;
    next.disabled = query.offset + PAGE_ROWS >= matched;
    columns.forEach(({ sort }, i) => {
      table.headings[i].ariaSort = { [sort]: "ascending", [`-${sort}`]: "descending" }[query.sort] ?? null;
    });
  }

  const toolbar = Dom.element("div", { class: "toolbar" }, Dom.element("h2", {}, label), ...controls, search, range, previous, next);
  return { element: Dom.element("section", {}, toolbar, table.element), show, change };
}

export const firstPage = () => ({ search: "", sort: "", offset: 0, limit: PAGE_ROWS });

/** Asks for a page until the answer is to the query as it now stands, so that a late answer never shows the wrong rows. */
export async function fetchPage(query, ask) {
  const asked = JSON.stringify(query);
  const answer = await ask(query);
  return asked === JSON.stringify(query) ? answer : fetchPage(query, ask);
}
