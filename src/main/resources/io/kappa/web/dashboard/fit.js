// An instrument's verdict and plots.
import { get } from "./api.js";

const NO_CALIBRATION = {
  headline: "No calibration has been read yet.",
  explanation: "One is published for each minute of ticks.",
};

export function fitTab(symbol) {
  const [headline, explanation] = [Dom.element("strong"), Dom.element("span")];
  const source = Dom.element("p", { class: "verdict", id: "source" });
  const grid = Dom.element("div", { class: "plots" });
  const views = [];
  let drawn = null;
  let closed = false;

  async function refresh({ calibration, variances, verdict, forecast, sourceInWords }) {
    const version = JSON.stringify([calibration, variances, forecast]);
    if (version === drawn) return;
    const plots = await get("plots", { symbol });
    if (closed) return;
    Dom.setText(headline, (verdict ?? NO_CALIBRATION).headline);
    Dom.setText(explanation, (verdict ?? NO_CALIBRATION).explanation);
    Dom.setText(source, sourceInWords);
    plots.forEach((plot, i) => (views[i] ??= new PlotView(grid.appendChild(Dom.element("figure")))).show(plot));
    while (views.length > plots.length) {
      views.pop().destroy();
      grid.lastChild.remove();
    }
    drawn = version;
  }

  function close() {
    closed = true;
    views.forEach((view) => view.destroy());
  }

  const verdict = Dom.element("p", { class: "verdict" }, headline, " ", explanation);
  return { element: Dom.element("div", {}, verdict, source, grid), refresh, close };
}
