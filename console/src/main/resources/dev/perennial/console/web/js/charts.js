import uPlot from "../vendor/uPlot.esm.js";
import { h } from "./dom.js";
import { count, duration, rate } from "./format.js";

const TIME_LABELS = [
  [86400, "{MMM} {D}"],
  [60, "{HH}:{mm}"],
  [0.001, "{HH}:{mm}:{ss}"],
].map(([step, label]) => [step, label, null, null, null, null, null, null, 1]);

/** A canvas cannot read CSS variables, so each colour is resolved on an element. */
function colour(name) {
  const probe = h("span");
  probe.style.color = `var(--${name})`;
  document.body.append(probe);
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

const axis = (options) => ({
  stroke: colour("soft"),
  font: "12px system-ui, sans-serif",
  grid: { stroke: colour("line"), width: 1 },
  ticks: { show: false },
  ...options,
});
const timeAxis = () => axis({ grid: { show: false }, size: 28, space: 64, values: TIME_LABELS });
const fromZero = { range: (plot, least, most) => [0, most > 0 ? most * 1.12 : 1] };

/** A chart that follows its container's width and the theme until the signal ends it. */
function chart(label, height, signal, options) {
  const element = h("div.chart", { role: "img", "aria-label": label });
  let plot;
  let data;
  const draw = () => {
    plot?.destroy();
    plot = undefined;
    if (!data || !element.clientWidth) return;
    plot = new uPlot({ width: element.clientWidth, height, cursor: { y: false, drag: { x: false } }, ...options() }, data, element);
  };
  const resized = new ResizeObserver(() => {
    if (plot?.width !== element.clientWidth) requestAnimationFrame(draw);
  });
  resized.observe(element);
  addEventListener("themechange", draw, { signal });
  signal.addEventListener("abort", () => {
    resized.disconnect();
    plot?.destroy();
    plot = data = undefined;
  });
  return {
    element,
    set(next) {
      data = next;
      if (plot) plot.setData(data);
      else draw();
    },
  };
}

export function rateChart(signal) {
  const line = (label, name, more) => ({ label, stroke: colour(name), width: 2, points: { show: false }, ...more });
  const { element, set } = chart("Fetch rate against the budget, over time", 190, signal, () => ({
    legend: { live: false },
    scales: { y: fromZero },
    axes: [timeAxis(), axis({ size: 52, values: (plot, ticks) => ticks.map(rate) })],
    series: [
      {},
      line("All fetches", "green", { fill: colour("green-wash") }),
      line("First fetches", "blue", { width: 1.5 }),
      line("Budget", "amber", { dash: [6, 5], width: 1.5 }),
    ],
  }));
  const columns = [
    (sample) => Date.parse(sample.time) / 1000,
    (sample) => sample.fetches_per_second,
    (sample) => sample.first_fetches_per_second,
    (sample) => sample.budget_per_second ?? null,
  ];
  return { element, show: (samples) => set(columns.map((column) => samples.map(column))) };
}

export function intervalChart(signal) {
  const { element, set } = chart("Pages by the interval between their visits", 210, signal, () => ({
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: (plot, least, most) => [Math.floor(least) - 1, Math.ceil(most) + 1] }, y: fromZero },
    axes: [
      axis({
        grid: { show: false },
        size: 28,
        incrs: [1, 2, 4, 8],
        values: (plot, ticks) => ticks.map((power) => (power < 0 ? "" : duration(2 ** power))),
      }),
      axis({ size: 52, values: (plot, ticks) => ticks.map((pages) => (Number.isInteger(pages) ? compact(pages) : "")) }),
    ],
    series: [
      {},
      { fill: colour("green"), width: 0, points: { show: false }, paths: uPlot.paths.bars({ size: [0.85, 70], radius: 0.08 }) },
    ],
  }));
  const compact = (pages) => pages.toLocaleString("en", { notation: "compact" });
  return {
    element,
    show(bins) {
      const described = bins.map((bin) => `${count(bin.pages)} from ${duration(bin.from_seconds)}`);
      element.ariaLabel = `Pages by the interval between their visits: ${described.join(", ")}`;
      set([bins.map((bin) => Math.log2(bin.from_seconds) + 0.5), bins.map((bin) => bin.pages)]);
    },
  };
}

/** One row for each kind of visit, and a ring for the one that is planned. */
export function timelineChart(signal, laneOf) {
  const rows = [["Failed", "red"], ["No change", "soft"], ["Change", "green"]];
  const dots = (stroke, fill, size) => ({ paths: () => null, points: { show: true, size, stroke, fill, width: 1.5 } });
  const padded = (plot, least, most) => [least - (most - least) * 0.03 - 1, most + (most - least) * 0.03 + 1];
  const { element, set } = chart("Timeline of visits; the table of visits lists the same", 140, signal, () => ({
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { range: padded }, y: { range: [-0.5, 2.5] } },
    axes: [timeAxis(), axis({ size: 82, splits: [0, 1, 2], values: rows.map(([name]) => name) })],
    series: [{}, ...rows.map(([, name]) => dots(colour(name), colour(name), 8)), dots(colour("blue"), colour("card"), 11)],
  }));
  return {
    element,
    show(visits, next) {
      const points = visits.map((visit) => [Date.parse(visit.time) / 1000, laneOf(visit)]);
      if (next) points.push([Date.parse(next) / 1000, "next"]);
      points.sort((a, b) => a[0] - b[0]);
      const series = [0, 1, 2, "next"].map((row) => points.map(([, at]) => (at !== row ? null : row === "next" ? 1 : row)));
      set([points.map(([time]) => time), ...series]);
    },
  };
}
