// Every instrument, one to a row.
import { get, linkTo } from "./api.js";
import { fetchPage, firstPage, pagedTable } from "./table.js";
import { READING, spotText, statusBadge, tauText } from "./widgets.js";

const NO_INSTRUMENTS =
  "No instrument has been published yet. One appears within a minute of its first tick in trading hours. " +
  "If ticks are being sent, look under Rejects, and check the topic prefix and the calendar.";

const COLUMNS = [
  { heading: "Symbol", sort: "symbol", align: "text", text: (row) => row.symbol, link: (row) => linkTo("fit", row.symbol) },
  { heading: "Status", sort: "status", align: "text", text: () => "", badge: (row) => statusBadge(row.status) },
  { heading: "Spot", sort: "spot", text: (row) => spotText(row.spot) },
  { heading: "σ a year", sort: "sigma", text: (row) => Format.percent(row.sigma, 2) },
  { heading: "τ", sort: "tauSeconds", text: tauText },
  { heading: "Misfit", sort: "misfit", text: (row) => Format.percent(row.misfit, 1) },
  { heading: "Prices use", sort: "pricesUse", align: "text", text: (row) => row.pricesUse },
  { heading: "Last tick (UTC)", sort: "spotTime", text: (row) => Format.time(row.spotTime) },
  {
    heading: "Age",
    sort: "ageSeconds",
    text: (row) => Format.age(row.ageSeconds),
    badge: (row) => [row.stale ? "Stale" : "", "warn"],
  },
  { heading: "Ticks in all", sort: "ticksAccepted", text: (row) => Format.count(row.ticksAccepted) },
  { heading: "Rejects", sort: "ticksRejected", text: (row) => Format.count(row.ticksRejected) },
  {
    heading: "Options",
    sort: "contracts",
    text: (row) => (row.contracts > 0 ? Format.count(row.contracts) : ""),
    link: (row) => (row.contracts > 0 ? linkTo("options", row.symbol) : null),
    badge: (row) => [row.provisional ? "Provisional" : "", "warn"],
  },
  { heading: "Why stale", sort: "staleCause", align: "prose", text: (row) => row.staleCause ?? "", when: (rows) => rows.some((row) => row.stale) },
];

/** Outlives the view, so that coming back from an instrument finds the same rows. */
const query = firstPage();

export function overview(refresh) {
  const table = pagedTable("Instruments", COLUMNS, query, refresh);
  table.element.id = "instruments";
  return {
    title: "Instruments",
    element: table.element,
    refresh: async ({ reading }) => table.show(await fetchPage(query, (page) => get("instruments", page)), reading ? READING : NO_INSTRUMENTS),
  };
}
