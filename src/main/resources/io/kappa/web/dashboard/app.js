// Shows the view that the address names, and refreshes it every second. A view is { title, element, refresh(status), close? }.
import { get, NotFound, Unreachable } from "./api.js";
import { instrumentView } from "./instrument.js";
import { overview } from "./overview.js";
import { portfolioView } from "./portfolio.js";
import { rejectsView } from "./rejects.js";
import { setBadge } from "./widgets.js";

const REFRESH_MILLIS = 1000;
const byId = (id) => document.getElementById(id);

const READING = "kappa is reading its topics after a start. What it has read so far may be old, or only a part.";

let view = null;
let status = null;
let lastAnswer = null;
let timer = null;
let round = 0;

/** An address that names no view leads to the portfolio if anything is held. */
function viewName(address) {
  if (["rejects", "portfolio", "instruments"].includes(address.get("view"))) return address.get("view");
  return address.has("symbol") ? "instrument" : status?.portfolios > 0 ? "portfolio" : "instruments";
}

const currentAddress = () => new URLSearchParams(location.hash.slice(1));

function route() {
  const address = currentAddress();
  const name = viewName(address);
  const views = { rejects: rejectsView, portfolio: portfolioView, instruments: overview, instrument: instrumentView };
  view?.close?.();
  view = { name, ...views[name](refresh, address) };
  document.title = `${view.title} · kappa`;
  for (const tab of ["portfolio", "instruments", "rejects"]) byId(`to-${tab}`).ariaCurrent = tab.startsWith(name) ? "page" : null;
  refresh();
}

/** The next round starts only after this one, so a slow browser or network asks less often. */
async function refresh() {
  clearTimeout(timer);
  const own = ++round;
  try {
    status = await get("status");
    if (own !== round) return;
    if (viewName(currentAddress()) !== view.name && !byId("view").contains(document.activeElement)) return route();
    const content = await load(view);
    if (own !== round) return;
    showContent(content);
    showStatus(status);
  } catch (error) {
    if (own === round) showDisconnection(error);
    if (!(error instanceof Unreachable)) throw error;
  } finally {
    if (own === round) timer = setTimeout(refresh, REFRESH_MILLIS);
  }
}

async function load(current) {
  try {
    await current.refresh(status);
    return current.element;
  } catch (error) {
    if (!(error instanceof NotFound)) throw error;
    const back = Dom.element("a", { href: "#view=instruments" }, "See all instruments.");
    current.notFound ??= Dom.element("p", { class: "empty panel" }, Dom.element("span"), " ", back);
    Dom.setText(current.notFound.firstChild, error.message + (status.reading ? "" : " It will show here if ticks arrive."));
    return current.notFound;
  }
}

function showContent(content) {
  const main = byId("view");
  if (main.firstChild === content) return;
  const hadFocus = main.contains(document.activeElement);
  main.replaceChildren(content);
  if (hadFocus) main.focus({ preventScroll: true });
  scrollTo(0, 0);
}

function showStatus({ feedProblem, instruments, complete, rejects, reading }) {
  lastAnswer = new Date();
  Dom.setText(byId("instrument-count"), (complete || reading ? "" : "latest ") + Format.count(instruments));
  Dom.setText(byId("reject-count"), Format.count(rejects));
  if (feedProblem != null) showConnection("Feed lost", `These figures are not being updated: the feed from Kafka is lost. ${feedProblem}`);
  else if (reading) showConnection("Reading", READING);
  else showConnection("Connected", "");
}

function showDisconnection(error) {
  const since = lastAnswer ? ` These figures are from ${Format.time(lastAnswer.toISOString())} UTC.` : "";
  showConnection("Disconnected", `No update from kappa (${error.message}).${since} Trying again every second.`);
}

function showConnection(state, outage) {
  setBadge(byId("connection"), state, outage ? "bad" : "good");
  Dom.setText(byId("outage"), outage);
  byId("outage").hidden = !outage;
  document.body.classList.toggle("frozen", Boolean(outage));
}

addEventListener("hashchange", route);
document.addEventListener("visibilitychange", () => document.hidden || refresh());
route();
