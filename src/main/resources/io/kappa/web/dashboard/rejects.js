// Input that was not used: how much for each reason, and the latest of each.
import { get } from "./api.js";
import { dataTable } from "./table.js";
import { READING, words } from "./widgets.js";

const NO_REJECTS = "Nothing has been rejected. Ticks outside trading hours are normal, and are counted on their instrument's page.";
const CUT = "Only the latest of each reason are shown. To read them all, run: kappa tail rejects --from-beginning";

const COLUMNS = [
  { heading: "Reason", align: "text", text: (row) => words(row.reason) },
  { heading: "Symbol", align: "text", text: (row) => row.symbol ?? Format.UNKNOWN },
  { heading: "Tick time (UTC)", align: "text", text: (row) => Format.time(row.time) },
  { heading: "Source", align: "text", text: (row) => sourceText(row) },
  { heading: "Cause and remedy", align: "prose", text: (row) => row.detail },
];

function sourceText({ source, partition, offset }) {
  if (source == null) return Format.UNKNOWN;
  if (offset == null) return source;
  return partition == null ? `${source}:${offset}` : `${source}, partition ${partition}, offset ${offset}`;
}

export function rejectsView() {
  const counts = Dom.element("span", { class: "note" });
  const table = dataTable("The latest rejects of each reason", COLUMNS);
  const cut = Dom.element("p", { class: "note" }, CUT);
  const toolbar = Dom.element("div", { class: "toolbar" }, Dom.element("h2", {}, "Latest rejects"), counts);

  async function refresh({ reading }) {
    const { total, byReason, latest } = await get("rejects");
    const texts = Object.entries(byReason).map(([reason, count]) => `${words(reason)} ${Format.count(count)}`);
    Dom.setText(counts, texts.join(" · "));
    table.show(latest, reading ? READING : NO_REJECTS);
    cut.hidden = latest.length === total;
  }

  return { title: "Rejects", element: Dom.element("section", { id: "rejects" }, toolbar, cut, table.element), refresh };
}
