/** What the tables of the dashboard and of the reports share: heat maps, and the key that leads to a search. */
const Tables = (() => {
  const STRONGEST_TINT_PERCENT = 38;

  /** The number that a cell shows. NaN for text. */
  const numberIn = (cell) => Number(cell.textContent.replaceAll(",", "").replace("−", "-") || NaN);

  /** Tints gains blue and losses red, by their share of the largest. The figures say the same, for those who see no colour. */
  function paintHeat(table) {
    const cells = [...table.querySelectorAll("tbody td:not(:first-child)")];
    const largest = Math.max(...cells.map((cell) => Math.abs(numberIn(cell)) || 0));
    for (const cell of cells) {
      const share = numberIn(cell) / largest || 0;
      const tint = STRONGEST_TINT_PERCENT * Math.sqrt(Math.abs(share));
      cell.style.background = `color-mix(in srgb, var(--${share < 0 ? "series-4" : "series-0"}) ${tint}%, var(--panel))`;
    }
  }

  /** The first search box that is on the screen, or else the first of the page. */
  function nearestSearch() {
    const boxes = [...document.querySelectorAll("input[type=search]")].filter((box) => box.checkVisibility());
    const isOnScreen = (box) => box.getBoundingClientRect().top >= 0 && box.getBoundingClientRect().bottom <= innerHeight;
    return boxes.find(isOnScreen) ?? boxes[0];
  }

  addEventListener("keydown", (event) => {
    const isTyping = event.target.matches?.("input:not([type=checkbox])");
    const search = event.key === "/" && !event.ctrlKey && !event.metaKey && !isTyping ? nearestSearch() : null;
    if (search) {
      event.preventDefault();
      search.scrollIntoView({ block: "nearest" });
      search.focus({ preventScroll: true });
      search.select();
    }
  });

  return { numberIn, paintHeat };
})();
