import { address, get, poll } from "../api.js";
import { may } from "../caller.js";
import { act, card, collectionTags, empty, h, notice, pageLink, refresh, table, tally, tile, when, whenDue } from "../dom.js";
import { count, counted, duration, percent, rate } from "../format.js";
import { pagedList } from "../paged-list.js";
import { changeList } from "./changes.js";
import { learnedRules } from "./learned.js";
import { pageBadge } from "./page.js";
import { purgeButton } from "./purge.js";
import { loadShare, pauseButton, ROBOTS, siteAction, siteBadge } from "./sites.js";

const COLUMNS = [
  ["Page", (page) => [h("a.url", { href: pageLink(page.url) }, page.title || page.url), page.title && h("div.soft.small.url", page.url)]],
  ["State", pageBadge],
  ["Changes", (page) => page.changes_per_day > 0 && `every ${duration(86400 / page.changes_per_day)}`, "wide"],
  ["Last visit", (page) => page.last_visit && when(page.last_visit.time), "wide"],
  ["Next visit", (page) => page.next_visit && whenDue(page.next_visit)],
];

export default async function site({ host = "" }, signal) {
  const path = `sites/${encodeURIComponent(host)}`;
  const [title, buttons, summary, latest, refusals, learned] = [h("div.row"), h("div.row"), h("div.stack"), h("div"), h("div"), h("div.stack")];
  const remove = act(() => confirm(`Stop crawling ${host}, for every collection, and forget its schedule? Its archive is kept.`) && siteAction(host, "remove"));

  const [pages] = await Promise.all([
    pagedList(
      signal,
      (cursor) => get(`${path}/pages`, { cursor, limit: 20 }, signal),
      ({ pages }) => (pages.length ? table(COLUMNS, pages) : empty("No page of this site has been archived yet.")),
    ),
    poll(signal, async () => {
      const [site, recent] = await Promise.all([get(path, {}, signal), get("changes/latest", { site: host, limit: 5, main: true }, signal)]);
      const actions = may("editor") && site.state !== "removed" && [pauseButton(site), h("button.danger", { onclick: remove }, "Remove")];
      refresh(title, h("h1", site.host), siteBadge(site), collectionTags(site), site.address && site.address !== site.host && h("span.soft", site.address));
      refresh(buttons, actions, may("admin") && purgeButton(`all of ${host}`, `${path}/purge`));
      refresh(summary, site.last_error && lastError(site), h("div.tiles", figures(site)));
      refresh(latest, changeList(recent.changes, 1));
      refresh(learned, learnedRules(site));
      refresh(refusals, tally(site.refused, "No link has been refused."));
    }),
  ]);

  const feed = h("a", { href: address("changes.atom", { site: host }) }, "Atom feed of this site");
  return [
    h("div.row.spread", title, buttons),
    summary,
    card("Pages", pages.element),
    card("Learned about its URLs", learned),
    h("div.columns.major", card("Latest changes", latest, feed), card("Links refused", refusals)),
  ];
}

function lastError(site) {
  const failing = site.state === "failing";
  const retry = failing && site.next_request && [" Next attempt ", when(site.next_request), "."];
  return notice(failing ? "bad" : "warn", "Last error, ", when(site.last_error_time), `: ${site.last_error}.`, retry);
}

function figures(site) {
  const limit = site.capacity_per_second ? `${rate(site.load_per_second)} of at most ${rate(site.capacity_per_second)}` : "no limit is known";
  return [
    tile("Pages", count(site.pages), `${count(site.unfetched)} not yet fetched, ${count(site.due)} due`),
    tile("Load against politeness", percent(loadShare(site)), limit),
    tile("Visits", count(site.visits), `${counted(site.events, "change")}, ${counted(site.errors, "error")}`),
    tile("Delay", duration(site.delay_seconds), `robots.txt ${ROBOTS[site.robots]}`),
  ];
}
