/** Turns the description of an axis (Axis.java) into uPlot's scale and ticks. */
const Axes = (() => {
  const FONT = "12px system-ui, sans-serif";
  const PIXELS_PER_CHARACTER = 7;
  const ROUND_SECONDS = [0.01, 0.1, 1, 3, 10, 30, 60, 180, 600, 1800, 3600, 10800, 36000, 108000, 360000];

  function roundDuration(seconds) {
    if (seconds >= 3600 && seconds % 1800 === 0) return `${Format.brief(seconds / 3600)} h`;
    if (seconds >= 60 && seconds % 60 === 0) return `${Format.brief(seconds / 60)} min`;
    return `${Format.brief(seconds)} s`;
  }

  /** A value as the legend writes it. */
  function valueText(axis, value) {
    if (axis.unit === "TIME") return Format.time(axis.times[value]);
    if (axis.unit === "SECONDS") return Format.duration(value);
    if (axis.unit === "PERCENT") return `${Format.significant(100 * value, 3)}%`;
    return Format.significant(value, 4);
  }

  function tickTexts(axis, ticks) {
    if (axis.unit === "TIME") return timeTickTexts(ticks.map((tick) => axis.times[tick]), dayStarts(axis.times) != null);
    if (axis.unit === "SECONDS") return ticks.map(roundDuration);
    if (axis.unit === "PERCENT") return ticks.map((tick) => `${Format.brief(100 * tick)}%`);
    return ticks.map((tick) => (axis.log && tick < 1e-3 ? tick.toExponential(0) : Format.brief(tick)));
  }

  /** Over several days, dates alone. Otherwise the time of day, with the date beneath it wherever that changes. */
  function timeTickTexts(times, overDays) {
    if (overDays) return times.map((time) => time?.slice(0, 10) ?? "");
    return times.map((time, i) => {
      if (!time) return "";
      const date = time.slice(0, 10);
      return time.slice(11, 16) + (times[i - 1]?.startsWith(date) ? "" : `\n${date}`);
    });
  }

  function logTicks(axis, min, max, room) {
    const within = (ticks) => ticks.filter((tick) => tick >= min && tick <= max);
    const decades = [];
    for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max); power++) decades.push(power);
    const multiples = (factors) => within(decades.flatMap((power) => factors.map((f) => Number(`${f}e${power}`))));

    const durations = within(ROUND_SECONDS);
    if (axis.unit === "SECONDS" && durations.length >= 3) return thinned(durations, room);
    const choices = [[1], [1, 3], [1, 2, 5], [1, 2, 3, 4, 5, 6, 7, 8, 9]].map(multiples);
    return thinned(choices.find((ticks) => ticks.length >= 3) ?? choices.at(-1), room);
  }

  /** Where each day starts, or null if the days are too few to mark an axis. */
  function dayStarts(times) {
    const starts = [...times.keys()].filter((i) => times[i].slice(0, 10) !== times[i - 1]?.slice(0, 10));
    return starts.length >= 4 ? starts : null;
  }

  function timeTicks(times, room) {
    const ticks = dayStarts(times) ?? [...times.keys()];
    return ticks.reduce((kept, i) => (i - kept.at(-1) >= times.length / room ? [...kept, i] : kept), [0]);
  }

  const thinned = (ticks, room) => ticks.filter((_, i) => i % Math.ceil(ticks.length / room) === 0);

  /** The data's range with a margin, which is a share of that range. A lone value gets room around it. */
  function range(axis, low, high, margin) {
    const [forth, back] = axis.log ? [Math.log10, (power) => 10 ** power] : [Number, Number];
    const [start, end] = [forth(axis.min ?? low), forth(axis.max ?? high)];
    const lone = !(end - start > 1e-6 * Math.abs(end));
    const room = lone ? (axis.log ? 0.5 : Math.abs(end) / 10 || 1) : margin * (end - start);
    return [axis.min ?? back(start - room), axis.max ?? back(end + room)];
  }

  function scale(axis, margin) {
    return { time: false, distr: axis.log ? 3 : 1, range: (_, low, high) => range(axis, low ?? 1, high ?? 1, margin) };
  }

  /** `current` gives the axis as it is now, as a live plot's times move on. */
  function ticks(current, horizontal) {
    const { label, log, unit } = current();
    const space = horizontal ? (unit === "TIME" ? 85 : 55) : 28;
    const widthOf = (texts) => Math.max(3, ...(texts ?? []).map((text) => text.length)) * PIXELS_PER_CHARACTER + 20;
    const options = {
      label,
      space,
      font: FONT,
      labelFont: FONT,
      labelSize: 20,
      size: horizontal ? (_, texts) => (texts?.some((text) => text.includes("\n")) ? 46 : 28) : (_, texts) => widthOf(texts),
      stroke: () => Theme.colour("muted"),
      grid: { stroke: () => Theme.colour("grid"), width: 1 },
      ticks: { stroke: () => Theme.colour("grid"), width: 1, size: 4 },
      filter: (_, values) => values,
      values: (_, values) => tickTexts(current(), values),
    };
    const room = (chart) => Math.max(2, Math.floor((horizontal ? chart.width - 70 : chart.height - 50) / space));
    if (log) options.splits = (chart, _, min, max) => logTicks(current(), min, max, room(chart));
    if (unit === "TIME") options.splits = (chart) => timeTicks(current().times, room(chart));
    return options;
  }

  return { scale, ticks, valueText };
})();
