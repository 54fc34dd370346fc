const UNITS = [["d", 86400], ["h", 3600], ["min", 60], ["s", 1]];

const rounded = (value) => value.toLocaleString("en", { maximumFractionDigits: value < 10 ? 1 : 0 });

export const count = (value) => value.toLocaleString("en");
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
export const percent = (share) => `${(share * 100).toFixed(share > 0.99 && share < 1 ? 1 : 0)}%`;
export const words = (name) => name.replace(/[_-]/g, " ");
export const moment = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });

export function duration(seconds) {
  if (seconds > 0 && seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  const [unit, size] = UNITS.find(([, size]) => seconds >= 2 * size) ?? UNITS.at(-1);
  return `${rounded(seconds / size)} ${unit}`;
}

/** In the shortest unit that gives at least 1, and in a form that the budget accepts. */
export function rate(perSecond) {
  if (perSecond < 1e-9) return "0/s";
  const [unit, size] = UNITS.findLast(([, size]) => perSecond * size >= 1) ?? UNITS[0];
  const value = perSecond * size;
  return `${value < 10 ? Number(value.toPrecision(2)) : Math.round(value)}/${unit[0]}`;
}

export function ago(time) {
  const seconds = Math.round((Date.now() - Date.parse(time)) / 1000);
  if (seconds === 0) return "now";
  return seconds > 0 ? `${duration(seconds)} ago` : `in ${duration(-seconds)}`;
}

export function bytes(size) {
  if (size < 1024) return `${size} B`;
  return size < 2 ** 20 ? `${rounded(size / 1024)} KiB` : `${rounded(size / 2 ** 20)} MiB`;
}

/** The lines of a text that are not blank. */
export const lines = (text) => text.split("\n").map((line) => line.trim()).filter(Boolean);
