import { address, get, poll, send } from "../api.js";
import { may, mayInCollection } from "../caller.js";
import { timelineChart } from "../charts.js";
import { act, badge, card, collectionTags, h, notice, pageLink, refresh, siteLink, table, tile, when, whenDue } from "../dom.js";
import { bytes, counted, duration, moment, percent, words } from "../format.js";
import { pagedList } from "../paged-list.js";
import { CHANGE_TONES } from "./changes.js";
import { purgeButton } from "./purge.js";
import { versionComparer } from "./versions.js";

const TONES = { live: "good", waiting: "note", moved: "note", gone: "bad", failing: "bad", forbidden: "warn", refused: "warn", held: "warn", alias: "note" };
const ANSWERED = ["content", "identical", "not_modified", "redirect", "gone"];

export const pageBadge = (page) => badge(page.state, TONES[page.state]);

const laneOf = (visit) => (visit.change ? 2 : ANSWERED.includes(visit.status) ? 1 : 0);

const COLUMNS = [
  ["Time", (visit) => h("time", { datetime: visit.time }, moment(visit.time))],
  ["Found", (visit) => (visit.change ? badge(visit.change, CHANGE_TONES[visit.change]) : found(visit))],
  ["HTTP", (visit) => visit.http_status, "number"],
  ["Size", (visit) => visit.payload_bytes > 0 && bytes(visit.payload_bytes), "number.wide"],
  ["Took", (visit) => duration(visit.duration_seconds), "number.wide"],
];

function found(visit) {
  if (visit.unconfirmed) return ["unconfirmed", h("span.soft.url", ` ${visit.detail}`)];
  if (visit.status === "content") return "other bytes, same content";
  return [words(visit.status), visit.detail && h("span.soft.url", ` ${visit.detail}`)];
}

export default async function page({ url: given = "", to }, signal) {
  const first = await get("page", { url: given }, signal);
  const { url } = first;
  const [headline, summary] = [h("div.stack"), h("div.stack")];
  const timeline = timelineChart(signal, laneOf);
  const comparer = versionComparer(url, to, signal);
  const history = h("div.stack", { hidden: true });
  let comparedUpTo;
  // A collection has no visits to a page that it never had.
  const visitsOf = (more) => get("page/visits", { url, ...more }, signal).catch((error) => (error.status === 404 ? { visits: [] } : Promise.reject(error)));

  const [visits] = await Promise.all([
    pagedList(signal, (cursor) => visitsOf({ cursor, limit: 10 }), (page) => table(COLUMNS, page.visits)),
    poll(signal, async () => {
      const [page, recent] = await Promise.all([get("page", { url }, signal), visitsOf({ limit: 100 })]);
      refresh(headline, heading(page));
      refresh(summary, notice("note", page.explanation), otherNames(page), page.search && notice("note", page.search.explanation), markedNoise(page), robotsLink(page), page.last_visit && h("div.tiles", figures(page)));
      history.hidden = !page.last_visit;
      timeline.show(recent.visits, page.next_visit);
      if (page.last_visit?.time !== comparedUpTo) await comparer.update();
      comparedUpTo = page.last_visit?.time;
    }),
  ]);

  history.append(card("Timeline", timeline.element, h("p.soft.small", "The last 100 visits. The ring is the next one.")), comparer.element, card("Visits", visits.element));
  return [headline, actions(first), summary, history];
}

function heading(page) {
  return [
    h("div.row", h("h1.url", page.title || page.url), pageBadge(page), collectionTags(page)),
    h("p.soft.url", page.title && `${page.url} · `, page.state !== "unknown" && page.state !== "refused" && h("a", { href: siteLink(page.site) }, `All of ${page.site}`)),
  ];
}

const robotsLink = ({ robots }) =>
  robots && h("p", h("a", { href: address("api/v1/page/content", { url: robots.url, at: robots.time }) }, `The robots.txt of ${moment(robots.time)}`));

function markedNoise({ url, marked_noise }) {
  if (!marked_noise) return false;
  const forget = act(async () => (await send("POST", "page/noise/forget", { url })).message);
  return h("div.row", h("span.soft", `Marked as noise: ${counted(marked_noise, "place")}.`), may("editor") && h("button", { onclick: forget }, "Report them again"));
}

function otherNames({ alias_of, aliases = [] }) {
  const urls = alias_of ? [alias_of] : aliases;
  return urls.length > 0 && h("p.soft", alias_of ? "Alias of" : "Aliases:", urls.map((url) => [" ", h("a.url", { href: pageLink(url) }, url)]));
}

function figures(page) {
  const interval = page.next_visit ? `${duration(Math.max(0, Date.parse(page.next_visit) - Date.parse(page.last_visit.time)) / 1000)} after the last` : "none is planned";
  return [
    tile("Last visit", when(page.last_visit.time), words(page.last_visit.status)),
    tile("Next visit", page.next_visit ? whenDue(page.next_visit) : "–", interval),
    tile("Changes about every", page.changes_per_day > 0 ? duration(86400 / page.changes_per_day) : "–", "estimated from its visits"),
    tile("Weight", String(page.weight), `${page.role}, at depth ${page.depth}`),
    page.yield && tile("A new page about every", duration(86400 / page.yield.new_pages_per_day), `${percent(page.yield.own_share)} of them count as its own`),
    page.search && searchTile(page.search),
    page.importance && importanceTile(page.importance),
  ];
}

function importanceTile({ factor, backlinks, pagerank, on_topic }) {
  const linked = backlinks && `${counted(backlinks, "backlink")}, PageRank ${Number(pagerank.toPrecision(3))}`;
  return tile("Importance", String(factor), on_topic === undefined ? linked : on_topic ? "on the topic" : "off the topic");
}

function searchTile({ weight, terms }) {
  const found = terms.map(({ word, rank }) => `${word} (rank ${rank})`).join(", ");
  return tile("Search weight", String(Number(weight.toPrecision(2))), found || "1 is the average page");
}

function actions({ url, state, weight, last_visit }) {
  if (state === "refused" || !mayInCollection("editor")) return false;
  const purge = may("admin") && purgeButton(url, "page/purge", { url });
  if (state === "unknown" || state === "removed" || state === "outside") {
    const add = act(async () => {
      const { rejected } = await send("POST", "seeds", { seeds: [url] });
      return rejected[0]?.error ?? "Added as a seed.";
    });
    return h("div.row", h("button.primary", { onclick: add }, "Add as a seed"), last_visit && purge);
  }
  const ask = async (action, more) => (await send("POST", `page/${action}`, { url, ...more })).message;
  if (state === "held" || state === "alias") {
    return h("div.row", may("editor") && h("button.primary", { onclick: act(() => ask("overrule")) }, state === "held" ? "Fetch URLs like this" : "Treat as a page of its own"), last_visit && purge);
  }
  const input = h("input.short", { type: "number", step: "any", min: 0, value: weight, required: true, "aria-label": "Weight" });
  return h(
    "div.row",
    h("button.primary", { onclick: act(() => ask("refetch")) }, "Refetch now"),
    last_visit && h("a.button", { href: `#/pick?${new URLSearchParams({ url })}` }, "Watch or ignore parts"),
    may("editor") && h("form.row", { onsubmit: act(() => ask("reweigh", { weight: input.valueAsNumber })) }, input, h("button", "Set weight")),
    may("editor") && h("button.danger", { onclick: act(() => confirm("Stop visiting this page, for every collection? Its archive is kept.") && ask("remove")) }, "Remove"),
    purge,
  );
}
