// An instrument's verdict and plots.
import { get } from "./api.js";
import { plotGrid } from "./widgets.js";

const NO_CALIBRATION = {
  headline: "No calibration has been read yet.",
  explanation: "One is published for each minute of ticks.",
};

export function fitTab(symbol) {
  const [headline, explanation] = [Dom.element("strong"), Dom.element("span")];
  const source = Dom.element("p", { class: "verdict", id: "source" });
  const fitWindow = Dom.element("p", { class: "verdict", id: "window" });
  const grid = plotGrid();
  let drawn = null;

  async function refresh({ calibration, variances, verdict, forecast, sourceInWords, windowInWords }) {
    const version = JSON.stringify([calibration, variances, forecast, sourceInWords, windowInWords]);
    if (version === drawn) return;
    const plots = await get("plots", { symbol });
    Dom.setText(headline, (verdict ?? NO_CALIBRATION).headline);
    Dom.setText(explanation, (verdict ?? NO_CALIBRATION).explanation);
    Dom.setText(source, sourceInWords);
    Dom.setText(fitWindow, windowInWords);
    grid.show(plots);
    drawn = version;
  }

  const verdict = Dom.element("p", { class: "verdict" }, headline, " ", explanation);
  return { element: Dom.element("div", {}, verdict, fitWindow, source, grid.element), refresh, close: grid.close };
}
