/** Numbers and times as text, whatever the browser's locale. What is unknown is a dash. */
const Format = (() => {
  const UNKNOWN = "–";
  const formats = new Map();

  const known = (format) => (value, ...rest) => (value == null ? UNKNOWN : format(value, ...rest));

  function fixed(value, decimals) {
    if (!formats.has(decimals)) {
      const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
      formats.set(decimals, new Intl.NumberFormat("en-US", digits));
    }
    const size = formats.get(decimals).format(Math.abs(value));
    return value < 0 && /[1-9]/.test(size) ? "−" + size : size;
  }

  /** At least this many significant digits. Whole digits are never rounded away. */
  function significant(value, digits) {
    if (value === 0) return "0";
    const [mantissa, exponent] = value.toExponential(digits - 1).split("e").map(Number);
    if (exponent < -4 || exponent >= 15) return `${fixed(mantissa, digits - 1)}e${exponent}`;
    return fixed(value, Math.max(0, digits - 1 - exponent));
  }

  /** Without trailing zeros, for values that are round by design. */
  const brief = (value) => significant(value, 8).replace(/(\.\d*?)0+(e|$)/, "$1$2").replace(/\.(e|$)/, "$1");

  /** To the cent, or to the unit from 1,000 up. What is under 1 keeps three digits, as a coin may be worth less than a cent. */
  function money(amount) {
    const size = Math.abs(amount);
    return size >= 1000 ? fixed(amount, 0) : size < 1 && size >= 1e-4 ? significant(amount, 3) : fixed(amount, 2);
  }

  function duration(seconds) {
    if (seconds < 600) return `${significant(seconds, 2)} s`;
    return seconds < 7200 ? `${significant(seconds / 60, 2)} min` : `${significant(seconds / 3600, 2)} h`;
  }

  function age(seconds) {
    if (seconds < 120) return `${Math.floor(seconds)} s`;
    if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
    return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86400)} d`;
  }

  return {
    UNKNOWN,
    brief: known(brief),
    money: known(money),
    fixed: known(fixed),
    significant: known(significant),
    duration: known(duration),
    age: known(age),
    count: known((count) => fixed(count, 0)),
    percent: known((fraction, decimals) => `${fixed(100 * fraction, decimals)}%`),
    minute: known((iso) => `${iso.slice(0, 10)} ${iso.slice(11, 16)}`),
    time: known((iso) => `${iso.slice(0, 10)} ${iso.slice(11, 19)}`),
  };
})();
