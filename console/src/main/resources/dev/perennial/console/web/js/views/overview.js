import { get, poll, send } from "../api.js";
import { may, mayInCollection } from "../caller.js";
import { intervalChart, rateChart } from "../charts.js";
import { act, badge, card, empty, facts, h, notice, refresh, tally, tile, when } from "../dom.js";
import { count, counted, duration, percent, rate } from "../format.js";
import { selected, spansCollections } from "../selection.js";
import { changeList } from "./changes.js";

const STATES = { running: ["Running", "good"], degraded: ["Partly running", "warn"], stopped: ["Stopped", "bad"], not_started: ["Not started", ""] };

export default async function overview(parameters, signal) {
  const [headline, notices, tiles] = [h("div.row"), h("div.stack"), h("div.tiles")];
  const [outlook, pipeline, outcomes, refusals, latest] = Array.from({ length: 5 }, () => h("div.stack"));
  const rates = rateChart(signal);
  const intervals = intervalChart(signal);
  const noIntervals = empty("No revisit is planned yet.", "Each page gets an interval after its first fetch.");
  // The server keeps the rate only for the whole crawl.
  let seen = [];

  await poll(signal, async () => {
    const [status, history, recent] = await Promise.all([
      get("status", {}, signal),
      !selected && get("status/history", {}, signal),
      get("changes/latest", { limit: 4, main: true }, signal),
    ]);
    refresh(headline, h("h1", selected ? `Overview of ${selected}` : "Overview"), badge(...STATES[status.state]), waiting(status));
    refresh(notices, warnings(status));
    notices.hidden = !notices.hasChildNodes();
    refresh(tiles, figures(status));
    refresh(outlook, whatIf(status), split(status));
    refresh(pipeline, stages(status));
    refresh(outcomes, tally(status.visits_by_status, "No page has been visited yet."));
    refresh(refusals, tally(status.refused, "No link has been refused."));
    refresh(latest, changeList(recent.changes, 1));
    seen = [...seen.slice(-900), { time: new Date().toISOString(), ...status.rate }];
    rates.show(history ? history.samples : seen);
    intervals.show(status.intervals);
    noIntervals.hidden = status.intervals.length > 0;
    intervals.element.hidden = !noIntervals.hidden;
  });

  return [
    headline,
    notices,
    tiles,
    h("div.columns", card("Fetch rate", rates.element), card("Revisit intervals", intervals.element, noIntervals)),
    h("div.columns", card("Budget", outlook, mayInCollection("admin") && !spansCollections() && budgetForm()), card("Messages waiting for each stage", pipeline), card("Visits", outcomes)),
    h("div.columns.major", card("Latest changes", latest, h("a", { href: "#/changes" }, "All changes")), card("Links refused", refusals)),
  ];
}

function waiting({ waiting }) {
  if (!waiting) return h("p.soft", "Fetching as fast as work arrives.");
  return h("p.soft", waiting.explanation, waiting.until && [" Next work ", when(waiting.until), "."]);
}

function warnings(status) {
  const { least_budget_per_second: least } = status.rate;
  return [
    status.pages === 0 && notice("note", "There are no pages yet. ", mayInCollection("editor") && [h("a", { href: "#/seeds" }, "Add seeds"), " to begin."]),
    least !== undefined && notice("warn", `The budget cannot cover the visits that every page is owed. ${rate(least * 1.05)} would do.`),
    status.overloaded_sites > 0 &&
      notice("note", `Politeness holds back ${counted(status.overloaded_sites, "site")}, whose revisits are stretched. `, h("a", { href: "#/sites?state=overloaded" }, "See the sites")),
    status.dead_letters > 0 &&
      may("reader") &&
      notice("bad", `${counted(status.dead_letters, "message")} could not be handled. “perennial dead-letters” says why.`),
  ];
}

function figures(status) {
  const now = status.outlook?.current;
  const budget = status.rate.budget_per_second;
  return [
    tile("Estimated freshness", now ? percent(now.freshness) : "–", now ? `mean age ${duration(now.age_seconds)}` : spansCollections() ? "known for each collection" : "known after the first visits"),
    tile("Fetch rate", rate(status.rate.fetches_per_second), budget ? `of a budget of ${rate(budget)}` : spansCollections() ? "of all collections" : "no budget is set"),
    tile("Revisits that found a change", status.change_share === undefined ? "–" : percent(status.change_share), `of ${counted(status.revisits, "revisit")}`),
    tile("Pages", count(status.pages), `on ${counted(status.sites, "site")}, ${count(status.unfetched)} not yet fetched${status.outside ? `, ${count(status.outside)} kept out` : ""}`),
  ];
}

function whatIf({ outlook }) {
  if (spansCollections()) return empty("Each collection has its own budget.", "Choose one at the top of the page.");
  if (!outlook) return empty("No estimate yet.", "It appears after the first visits.");
  const row = (name, at) => [name, `${percent(at.freshness)} fresh, age ${duration(at.age_seconds)}`];
  return facts([row("With half", outlook.half), row("As it is", outlook.current), row("With twice", outlook.twice)]);
}

function split({ discovery }) {
  return h("p.soft.small", `New URLs get ${percent(discovery.share)} of the fetches while revisits wait too (${discovery.source}).`);
}

function budgetForm() {
  const input = h("input.short", { id: "budget", placeholder: "50/s", required: true, autocomplete: "off" });
  const onsubmit = act(async () => (await send("PUT", "budget", { budget: input.value })).message);
  return h(
    "form.stack",
    { onsubmit },
    h("div.row", h("label", { for: "budget" }, "New budget"), input, h("button", "Set")),
    h("p.soft.small", "Such as 50/s, 2000/d or none. It applies at once."),
  );
}

function stages({ lag, connections }) {
  return facts([
    ...["scheduler", "fetcher", "parser", "estimator"].map((stage) => stage in lag && [stage, count(lag[stage])]),
    ["connections in use / needed", `${count(connections.in_use)} / ${count(Math.ceil(connections.needed))}`],
  ]);
}
