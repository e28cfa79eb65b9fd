// Small parts that several views share.

const STATUS_TONES = { CORRELATED: "good", UNCORRELATED: "neutral", WARMING_UP: "warn", UNUSABLE: "bad" };

/** The constant WARMING_UP is "Warming up". */
export const words = (constant) => constant.slice(0, 1) + constant.slice(1).toLowerCase().replaceAll("_", " ");

export const statusBadge = (status) => (status ? [words(status), STATUS_TONES[status]] : ["No calibration yet", ""]);

export const tauText = ({ status, tauSeconds }) => (status === "UNCORRELATED" ? "none" : Format.duration(tauSeconds));

/** The decimals that suit options on this spot: 4 from 77 to 770. The steps avoid round prices, where spots linger. */
export const priceDecimals = (spot) => Math.max(2, Math.min(12, 6 - Math.floor(Math.log10(1.3 * spot))));

/** A column's text: an amount for one unit of the underlying, to the decimals that suit the row's spot. */
export const perUnit = (amount, finer = 0) => (row) => Format.fixed(amount(row), priceDecimals(row.spot) + finer);

export const spotText = (spot) => Format.fixed(spot, Math.max(2, priceDecimals(spot) - 1));

export function setBadge(element, text, tone) {
  Dom.setText(element, text);
  element.className = `badge ${tone}`;
  element.hidden = !text;
}

/** A row of headline figures. `show` takes a [value, detail] pair for each label. */
export function tiles(...labels) {
  const cells = labels.map((label) =>
    Terms.explain(Dom.element("div", {}, Dom.element("dt", {}, label), Dom.element("dd"), Dom.element("dd", { class: "note" })), label),
  );
  const show = (...figures) =>
    figures.forEach(([value, detail], i) => {
      Dom.setText(cells[i].children[1], value);
      Dom.setText(cells[i].children[2], detail);
    });
  return { element: Dom.element("div", {}, Dom.element("dl", { class: "tiles panel" }, ...cells), Terms.legend(labels)), show };
}

/** Warnings, one to a line. Beyond a few, the rest fold away, so that they do not push the figures off the screen. */
export function notices() {
  const MOST_UNFOLDED = 3;
  const [first, rest, count] = [Dom.element("div"), Dom.element("div"), Dom.element("summary")];
  const fold = Dom.element("details", { class: "terms" }, count, rest);
  const fill = (parent, texts) => {
    if (parent.textContent === texts.join("")) return;
    parent.replaceChildren(...texts.map((text) => Dom.element("p", { class: "notice" }, text)));
  };
  const show = (texts) => {
    fill(first, texts.slice(0, MOST_UNFOLDED));
    fill(rest, texts.slice(MOST_UNFOLDED));
    Dom.setText(count, `More warnings: ${Format.count(texts.length - MOST_UNFOLDED)}`);
    fold.hidden = texts.length <= MOST_UNFOLDED;
  };
  show([]);
  return { element: Dom.element("div", {}, first, fold), show };
}

/** A list to choose from. `show` takes [value, text] pairs and the value that is chosen. */
export function chooser(label, onChange) {
  const select = Dom.element("select");
  select.addEventListener("change", () => onChange(select.value));
  let shown = null;
  function show(choices, chosen) {
    // Rebuilding the list would close it under the reader's pointer.
    if (shown !== JSON.stringify(choices)) select.replaceChildren(...choices.map(([value, text]) => Dom.element("option", { value }, text)));
    shown = JSON.stringify(choices);
    if (select.value !== chosen) select.value = chosen;
  }
  return { element: Dom.element("label", {}, label, select), show };
}

export function checkBox(label, isChecked, onChange) {
  const box = Dom.element("input", { type: "checkbox" });
  box.checked = isChecked;
  box.addEventListener("change", () => onChange(box.checked));
  return Dom.element("label", {}, box, label);
}

export const READING = "kappa is still reading its topics.";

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
