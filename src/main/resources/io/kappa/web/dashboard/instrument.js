// One instrument: its headline figures, above its fit, its options or their market.
import { get, linkTo } from "./api.js";
import { fitTab } from "./fit.js";
import { marketTab } from "./market.js";
import { optionsTab } from "./options.js";
import { notices, setBadge, spotText, statusBadge, tauText, tiles, words } from "./widgets.js";

const TABS = { fit: fitTab, options: optionsTab, market: marketTab };

export function instrumentView(symbol, tabName, refresh) {
  const shown = Object.hasOwn(TABS, tabName) ? tabName : "fit";
  const tab = TABS[shown](symbol, refresh);
  const [status, source, stale] = [Dom.element("span"), Dom.element("span"), Dom.element("span")];
  const links = Object.keys(TABS).map((name) =>
    Dom.element("a", { href: linkTo(name, symbol), "aria-current": name === shown ? "page" : "false" }, words(name.toUpperCase())),
  );
  const tabs = Dom.element("nav", { class: "tabs", "aria-label": "Views of this instrument" }, ...links);
  const title = Dom.element("div", { class: "title" }, Dom.element("h1", {}, symbol), status, source, stale, tabs);
  const figures = tiles("Spot", "Volatility σ, a year", "Correlation time τ", "Misfit", "Age of last tick", "Ticks used");
  const warnings = notices();
  const element = Dom.element("div", {}, title, figures.element, warnings.element, tab.element);

  async function refreshAll() {
    const instrument = await get("instrument", { symbol });
    const { summary, calibration, verdict } = instrument;
    await tab.refresh(instrument);
    setBadge(status, ...statusBadge(summary.status));
    const sourceName = summary.usesQuotes ? "Market" : summary.sigmaNow == null ? "" : words(summary.source);
    setBadge(source, sourceName && `${sourceName} σ in prices`, "neutral");
    setBadge(stale, summary.stale ? `Stale: no tick for ${Format.age(summary.ageSeconds)}` : "", "warn");
    element.classList.toggle("stale", summary.stale);
    figures.show(...headlineFigures(summary, calibration ?? {}));
    warnings.show(verdict?.warnings ?? []);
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
    [percent(summary.sigma), interval(percent, fit.sigmaLow, fit.sigmaHigh)],
    [tauText(summary), interval(Format.duration, fit.tauLowSeconds, fit.tauHighSeconds)],
    [Format.percent(summary.misfit, 1), summary.misfit == null ? "" : at("at", fit.time)],
    [Format.age(summary.ageSeconds), "since it was published"],
    [Format.count(summary.ticksAccepted), unused.length > 0 ? `Dropped: ${unused.join(", ")}` : ""],
  ];
}
