// Lays the page out for paper, with every fold open and every table shrunk to fit.
//
// No script runs while the browser applies its print styles, so plots and tables could not be measured then. The class
// "paper" gives the page the width of a sheet beforehand, and "paperchange" tells the plots to follow.
(() => {
  const root = document.documentElement;
  let folded = [];

  /** Text does not shrink quite in proportion, so one step may not be enough. */
  function shrinkToFit(table) {
    const room = table.parentElement.clientWidth;
    const width = () => table.getBoundingClientRect().width;
    for (let step = 0; step < 4 && width() > room + 0.5; step++) {
      table.style.zoom = ((table.style.zoom || 1) * 0.99 * room) / width();
    }
  }

  addEventListener("beforeprint", () => {
    root.classList.add("paper");
    folded = [...document.querySelectorAll("details:not([open])")];
    folded.forEach((fold) => (fold.open = true));
    dispatchEvent(new Event("paperchange"));
    document.querySelectorAll("table").forEach(shrinkToFit);
  });

  addEventListener("afterprint", () => {
    root.classList.remove("paper");
    folded.forEach((fold) => (fold.open = false));
    document.querySelectorAll("table").forEach((table) => (table.style.zoom = ""));
    dispatchEvent(new Event("paperchange"));
  });
})();
