/** Draws the description of a plot (Plot.java) in a figure, and keeps up with its data, its width and the theme. */
class PlotView {
  static #HEIGHT = 250;
  static #COLOURS = 6;

  #title = Dom.element("h4");
  #canvas = Dom.element("div", { class: "canvas", tabindex: 0, role: "img" });
  #legend = Dom.element("div", { class: "legend" });
  #caption = Dom.element("figcaption");
  #resize = () => this.#fitWidth();
  #resizes = new ResizeObserver(this.#resize);
  #repaint = () => this.#chart?.redraw(false);
  #chart = null;
  #plot = null;
  #layout = null;
  #readouts = [];

  constructor(figure) {
    figure.replaceChildren(this.#title, this.#canvas, this.#legend, this.#caption);
    this.#canvas.addEventListener("keydown", (event) => this.#stepCursor(event));
    this.#canvas.addEventListener("blur", () => this.#chart?.setCursor({ left: -10, top: -10 }));
    this.#resizes.observe(this.#canvas);
    addEventListener("themechange", this.#repaint);
    addEventListener("paperchange", this.#resize);
  }

  show(plot) {
    this.#plot = plot;
    Dom.setText(this.#title, plot.title);
    const hasValues = plot.series.some((series) => series.y.some((value) => value != null));
    Dom.setText(this.#caption, hasValues ? plot.caption : "");
    const layout = JSON.stringify(
      hasValues ? [{ ...plot.x, times: [] }, plot.y, plot.series.map((s) => [s.label, s.style])] : plot.whenEmpty,
    );
    if (layout === this.#layout) {
      this.#chart?.setData(this.#data());
      return;
    }
    this.#layout = layout;
    this.#chart?.destroy();
    this.#chart = null;
    this.#legend.replaceChildren();
    this.#canvas.replaceChildren();
    this.#canvas.ariaLabel = hasValues ? `${plot.y.label} against ${plot.x.label}` : plot.whenEmpty;
    if (hasValues) this.#draw();
    else this.#canvas.append(Dom.element("p", { class: "empty" }, plot.whenEmpty));
  }

  destroy() {
    this.#chart?.destroy();
    this.#resizes.disconnect();
    removeEventListener("themechange", this.#repaint);
    removeEventListener("paperchange", this.#resize);
  }

  /** uPlot wants one x column. Joining leaves `undefined` where a series has no such x, and `null` at its gaps. */
  #data() {
    return uPlot.join(this.#plot.series.map((s) => (s.style === "BAND" ? [s.x, s.y, s.high] : [s.x, s.y])));
  }

  #draw() {
    const { x, y } = this.#plot;
    const options = {
      ...this.#size(),
      padding: [8, x.unit === "TIME" ? 36 : 20, 0, 0],
      scales: { x: Axes.scale(x, x.unit === "TIME" ? 0 : 0.02), y: Axes.scale(y, 0.08) },
      axes: [Axes.ticks(() => this.#plot.x, true), Axes.ticks(() => this.#plot.y, false)],
      series: [{}],
      bands: [],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      hooks: { setCursor: [(chart) => this.#showValues(chart)] },
    };
    let coloured = 0;
    let colour = "series-0";
    this.#readouts = this.#plot.series.map(({ label, style }) => {
      if (style === "REFERENCE") colour = "muted";
      else if (style !== "BAND") colour = `series-${coloured++ % PlotView.#COLOURS}`;
      PlotView.#addSeries(options, style, colour);
      return this.#addToLegend(label, style, colour);
    });
    this.#legend.append(Dom.element("span", { class: "position" }));
    this.#chart = new uPlot(options, this.#data(), this.#canvas);
  }

  static #addSeries(options, style, colour) {
    const stroke = () => Theme.colour(colour);
    if (style === "BAND") {
      const low = options.series.length;
      options.series.push({ width: 0, points: { show: false } }, { width: 0, points: { show: false } });
      options.bands.push({ series: [low + 1, low], fill: () => `${stroke()}30` });
    } else if (style === "POINTS") {
      options.series.push({ stroke, paths: () => null, points: { show: true, size: 7, fill: stroke } });
    } else {
      const dash = style === "LINE" ? [] : [6, 4].map((pixels) => pixels * devicePixelRatio);
      const points = { show: false, filter: PlotView.#lonePoints, size: 4, fill: stroke };
      options.series.push({ stroke, dash, points, width: style === "REFERENCE" ? 1.25 : 2, pxAlign: 0 });
    }
  }

  /** Values with no neighbour, which a line alone would not show. */
  static #lonePoints(chart, column) {
    const values = chart.data[column];
    const own = [...values.keys()].filter((i) => values[i] !== undefined);
    const lone = own.filter((i, n) => values[i] != null && values[own[n - 1]] == null && values[own[n + 1]] == null);
    return lone.length > 0 ? lone : null;
  }

  #addToLegend(label, style, colour) {
    const swatch = Dom.element("i", { class: style.toLowerCase() });
    swatch.style.color = `var(--${colour})`;
    const readout = Dom.element("b");
    this.#legend.append(Dom.element("span", {}, swatch, label, readout));
    return readout;
  }

  /** The x values that the cursor stops at: those of the points if there are any, as a curve has a value everywhere. */
  #stops() {
    const points = this.#plot.series.filter((series) => series.style === "POINTS");
    const stops = new Set((points.length > 0 ? points : this.#plot.series).flatMap((series) => series.x));
    return [...stops].sort((a, b) => a - b);
  }

  #nearestStop(chart, stops) {
    const distance = (x) => Math.abs(chart.valToPos(x, "x") - chart.cursor.left);
    return stops.reduce((best, x, i) => (distance(x) < distance(stops[best]) ? i : best), 0);
  }

  #showValues(chart) {
    const stops = chart.cursor.left < 0 ? [] : this.#stops();
    const x = stops[this.#nearestStop(chart, stops)];
    this.#legend.lastChild.textContent = x == null ? "" : `at ${Axes.valueText(this.#plot.x, x)}`;
    this.#plot.series.forEach((series, i) => {
      const values = x == null ? [] : [series.y, series.high].map((ys) => this.#valueAt(series, ys, x));
      const texts = values.filter((value) => value != null).map((value) => Axes.valueText(this.#plot.y, value));
      this.#readouts[i].textContent = texts.join(" to ");
    });
  }

  /** What the drawn line shows at x. */
  #valueAt(series, ys, x) {
    const after = series.x.findIndex((own) => own >= x);
    if (series.x[after] === x) return ys[after];
    if (series.style === "POINTS" || ys[after] == null || ys[after - 1] == null) return null;
    const along = this.#plot.x.log ? Math.log : Number;
    const share = (along(x) - along(series.x[after - 1])) / (along(series.x[after]) - along(series.x[after - 1]));
    const [from, to] = [ys[after - 1], ys[after]];
    return this.#plot.y.log ? from * (to / from) ** share : from + (to - from) * share;
  }

  #stepCursor(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.altKey || !this.#chart) return;
    event.preventDefault();
    const stops = this.#stops();
    const next = this.#chart.cursor.left < 0 ? stops.at(step > 0 ? 0 : -1) : stops[this.#nearestStop(this.#chart, stops) + step];
    if (next != null) this.#chart.setCursor({ left: Math.max(0, this.#chart.valToPos(next, "x")), top: 0 });
  }

  #size() {
    return { width: Math.max(240, this.#canvas.clientWidth), height: PlotView.#HEIGHT };
  }

  #fitWidth() {
    if (this.#chart && this.#chart.width !== this.#size().width) this.#chart.setSize(this.#size());
  }
}
