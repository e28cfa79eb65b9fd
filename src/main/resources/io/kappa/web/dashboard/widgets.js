// Small parts that several views share.

const STATUS_TONES = { CORRELATED: "good", UNCORRELATED: "neutral", WARMING_UP: "warn", UNUSABLE: "bad" };

/** The constant WARMING_UP is "Warming up". */
export const words = (constant) => constant.slice(0, 1) + constant.slice(1).toLowerCase().replaceAll("_", " ");

export const statusBadge = (status) => (status ? [words(status), STATUS_TONES[status]] : ["No calibration yet", ""]);

export const tauText = ({ status, tauSeconds }) => (status === "UNCORRELATED" ? "none" : Format.duration(tauSeconds));

/** The decimals that suit options on this spot: 4 from 77 to 770. The steps avoid round prices, where spots linger. */
export const priceDecimals = (spot) => Math.max(2, Math.min(12, 6 - Math.floor(Math.log10(1.3 * spot))));

export const spotText = (spot) => Format.fixed(spot, Math.max(2, priceDecimals(spot) - 1));

export function setBadge(element, text, tone) {
  Dom.setText(element, text);
  element.className = `badge ${tone}`;
  element.hidden = !text;
}

/** A row of headline figures. `show` takes a [value, detail] pair for each label. */
export function tiles(...labels) {
  const cells = labels.map((label) =>
    Dom.element("div", {}, Dom.element("dt", {}, label), Dom.element("dd"), Dom.element("dd", { class: "note" })),
  );
  const show = (...figures) =>
    figures.forEach(([value, detail], i) => {
      Dom.setText(cells[i].children[1], value);
      Dom.setText(cells[i].children[2], detail);
    });
  return { element: Dom.element("dl", { class: "tiles panel" }, ...cells), show };
}

/** Warnings, one to a line. */
export function notices() {
  const element = Dom.element("div");
  const show = (texts) => {
    if (element.textContent === texts.join("")) return;
    element.replaceChildren(...texts.map((text) => Dom.element("p", { class: "notice" }, text)));
  };
  return { element, show };
}

/** Plots that are redrawn in place. An answer that comes after it is closed draws nothing. */
export function plotGrid() {
  const element = Dom.element("div", { class: "plots" });
  const views = [];
  let closed = false;

  function show(plots) {
    if (closed) return;
    plots.forEach((plot, i) => (views[i] ??= new PlotView(element.appendChild(Dom.element("figure")))).show(plot));
    while (views.length > plots.length) {
      views.pop().destroy();
      element.lastChild.remove();
    }
  }

  function close() {
    show([]);
    closed = true;
  }

  return { element, show, close };
}
