// One instrument: its headline figures, above its fit, its options or their market.
import { get, linkTo } from "./api.js";
import { fitTab } from "./fit.js";
import { marketTab } from "./market.js";
import { optionsTab } from "./options.js";
import { notices, setBadge, spotText, statusBadge, tauText, tiles, words } from "./widgets.js";

const TABS = { fit: fitTab, options: optionsTab, market: marketTab };

export function instrumentView(refresh, address) {
  const symbol = address.get("symbol");
  const shown = Object.hasOwn(TABS, address.get("view")) ? address.get("view") : "fit";
  const tab = TABS[shown](symbol, refresh, address);
  const [status, source, stale] = [Dom.element("span"), Dom.element("span"), Dom.element("span")];
  const spot = Dom.element("span", { class: "note", id: "spot" });
  const links = Object.keys(TABS).map((name) =>
    Dom.element("a", { href: linkTo(name, symbol), "aria-current": name === shown ? "page" : "false" }, words(name.toUpperCase())),
  );
  const tabs = Dom.element("nav", { class: "tabs", "aria-label": "Views of this instrument" }, ...links);
  const title = Dom.element("div", { class: "title" }, Dom.element("h1", {}, symbol), status, source, stale, spot, tabs);
  const figures = tiles("Spot", "σ a year", "τ", "Misfit", "Age", "Ticks in all");
  // The other tabs need the room, and of these figures only the spot.
  figures.element.hidden = shown !== "fit";
  spot.hidden = shown === "fit";
  const warnings = notices();
  const element = Dom.element("div", {}, title, figures.element, warnings.element, tab.element);

  async function refreshAll(serverStatus) {
    const instrument = await get("instrument", { symbol });
    const { summary, calibration, verdict } = instrument;
    await tab.refresh(instrument, serverStatus);
    const [statusText, tone] = statusBadge(summary.status);
    setBadge(status, `Fit: ${statusText.toLowerCase()}`, tone);
    Dom.setText(spot, `Spot ${spotText(summary.spot)} at ${Format.time(summary.spotTime)} UTC`);
    setBadge(source, summary.pricesUse && `Prices use: ${summary.pricesUse.toLowerCase()}`, "neutral");
    setBadge(stale, summary.stale ? "Stale" : "", "warn");
    element.classList.toggle("stale", summary.stale);
    figures.show(...headlineFigures(summary, calibration ?? {}));
    warnings.show([summary.staleCause, ...(verdict?.warnings ?? [])].filter(Boolean));
  }

  return { title: symbol, element, refresh: refreshAll, close: tab.close };
}

function headlineFigures(summary, fit) {
  const percent = (fraction) => Format.percent(fraction, 2);
  const interval = (format, low, high) => (high > 0 ? `95%: ${format(low)} to ${format(high)}` : "");
  const at = (label, time) => (time ? `${label} ${Format.time(time)} UTC` : "");
  const dropped = Object.entries(fit.ticksDropped ?? {}).filter(([, count]) => count > 0);
  const unused = dropped.map(([reason, count]) => `${words(reason).toLowerCase()} ${Format.count(count)}`);
  return [
    [spotText(summary.spot), at("at", summary.spotTime)],
    [percent(summary.sigma), interval(percent, fit.sigmaLow, fit.sigmaHigh) || "fitted volatility"],
    [tauText(summary), interval(Format.duration, fit.tauLowSeconds, fit.tauHighSeconds) || "correlation time"],
    [Format.percent(summary.misfit, 1), summary.misfit == null ? "" : at("at", fit.time)],
    [Format.age(summary.ageSeconds), "of the last tick"],
    [Format.count(summary.ticksAccepted), unused.length > 0 ? `Dropped: ${unused.join(", ")}` : ""],
  ];
}
