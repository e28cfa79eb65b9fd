// Brings a self-contained page (Page.java) to life.
(() => {
  const SEARCHABLE_ROWS = 40;

  /** Folded sections wait until they are opened, so that a page of many instruments loads quickly. */
  function drawVisiblePlots(parent) {
    for (const figure of parent.querySelectorAll("figure[data-plot]:empty")) {
      if (!figure.closest("details:not([open])")) new PlotView(figure).show(JSON.parse(figure.dataset.plot));
    }
  }

  /** Says which rows a word finds. Where rows are options, a number is a whole strike or a whole number, never mere digits. */
  function matcher(word, texts, strikes) {
    if (!strikes || !/^\d+\.?\d*$/.test(word)) return (i) => texts[i].includes(word);
    if (strikes.includes(Number(word))) return (i) => strikes[i] === Number(word);
    const whole = new RegExp(`(?<![\\d.,])${word.replace(".", "\\.")}(?![.,]?\\d)`);
    return (i) => whole.test(texts[i]);
  }

  function makeSearchable(frame, rows, labels) {
    const label = `Search ${Format.count(rows.length)} rows`;
    const search = Dom.element("input", { type: "search", placeholder: label, "aria-label": label });
    const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" "));
    const strikes = labels.includes("Strike") && rows.map((row) => Tables.numberIn(row.cells[labels.indexOf("Strike")]));
    const mostShown = rows.filter((row) => !row.hidden).length;
    const note = Dom.element("span", { class: "note", role: "status" });
    const filter = () => {
      const words = search.value.trim().toLowerCase().split(/\s+/).map((word) => matcher(word, texts, strikes));
      let matches = 0;
      rows.forEach((row, i) => (row.hidden = !words.every((finds) => finds(i)) || ++matches > mostShown));
      const cut = `The first ${Format.count(mostShown)} of ${Format.count(matches)} are shown. A search finds the others.`;
      note.textContent = matches > mostShown ? cut : matches < rows.length ? `Rows found: ${Format.count(matches)}.` : "";
    };
    search.addEventListener("input", filter);
    filter();
    frame.before(search, note);
    frame.classList.add("long");
  }

  function openSection(hash) {
    document.getElementById(hash.slice(1))?.setAttribute("open", "");
  }

  for (const frame of document.querySelectorAll(".table-frame")) {
    const rows = [...frame.querySelectorAll("tbody tr")];
    const labels = [...frame.querySelectorAll("th")].map((heading) => Terms.explain(heading, heading.textContent).textContent);
    if (rows.length > SEARCHABLE_ROWS) makeSearchable(frame, rows, labels);
    frame.after(Terms.legend(labels));
  }
  document.querySelectorAll("table.heat").forEach(Tables.paintHeat);
  addEventListener("paperchange", () => drawVisiblePlots(document));
  document.addEventListener("toggle", (event) => drawVisiblePlots(event.target), true);
  document.addEventListener("click", (event) => event.target.hash && openSection(event.target.hash));
  if (location.hash) openSection(location.hash);
  drawVisiblePlots(document);
})();
