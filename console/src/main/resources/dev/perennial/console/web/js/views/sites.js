import { get, send } from "../api.js";
import { may, mayInCollection } from "../caller.js";
import { act, badge, collectionTags, empty, h, meter, siteLink, table } from "../dom.js";
import { count, percent } from "../format.js";
import { pagedList } from "../paged-list.js";

export const ROBOTS = { unknown: "not read yet", open: "allows all", rules: "has rules", unreachable: "unreachable" };
const TONES = { active: "good", overloaded: "warn", paused: "note", failing: "bad", removed: "" };

export const siteBadge = (site) => badge(site.state, TONES[site.state]);

export const loadShare = (site) => (site.capacity_per_second ? site.load_per_second / site.capacity_per_second : 0);

export const siteAction = async (host, action) => (await send("POST", `sites/${encodeURIComponent(host)}/${action}`)).message;

/** Flips as soon as the request is accepted; the scheduler's next report confirms it. */
export function pauseButton(site) {
  let paused = site.state === "paused";
  const onclick = act(async () => {
    const message = await siteAction(site.host, paused ? "resume" : "pause");
    paused = !paused;
    label();
    return message;
  });
  const button = h("button", { onclick });
  const label = () => {
    button.textContent = paused ? "Resume" : "Pause";
    button.ariaLabel = `${button.textContent} ${site.host}`;
  };
  label();
  return may("editor") && site.state !== "removed" && button;
}

const COLUMNS = [
  ["Site", (site) => [h("a.url", { href: siteLink(site.host) }, site.host), collectionTags(site)]],
  ["State", siteBadge],
  ["Pages", (site) => count(site.pages), "number.wide"],
  ["Load against politeness", (site) => [meter(loadShare(site)), percent(loadShare(site))], "load.wide"],
  ["Changes", (site) => count(site.events), "number.wide"],
  ["Errors", (site) => h("span", { title: site.last_error }, count(site.errors)), "number"],
  ["robots.txt", (site) => ROBOTS[site.robots], "wide"],
  [h("span.unseen", "Actions"), pauseButton, "number"],
];

export default async function sites({ q = "", state = "" }, signal) {
  const options = Object.keys(TONES).map((name) => h("option", { selected: name === state }, name));
  const states = h("select", { "aria-label": "State" }, h("option", { value: "" }, "Any state"), options);
  const search = h("input", { type: "search", value: q, placeholder: "Search sites", "aria-label": "Search sites", autocapitalize: "off" });
  const list = await pagedList(
    signal,
    (cursor) => get("sites", { q: search.value.trim(), state: states.value, cursor }, signal),
    ({ sites, cursor }) => {
      if (sites.length) return table(COLUMNS, sites);
      if (cursor) return empty("No match so far.", "There are many sites. Search on with Next, or type the start of the name.");
      if (search.value.trim() || states.value) return empty("No site matches.", "Try the start of its name, or any state.");
      return empty("There are no sites yet.", mayInCollection("editor") && h("a", { href: "#/seeds" }, "Add seeds"));
    },
  );
  let typing;
  const filters = h("div.row", search, states);
  filters.addEventListener("input", (event) => {
    history.replaceState(null, "", `#/sites?${new URLSearchParams({ q: search.value, state: states.value })}`);
    clearTimeout(typing);
    typing = setTimeout(() => act(list.restart)(event), 150);
  });
  return [h("div.row.spread", h("h1", "Sites"), filters), h("section.card", list.element)];
}
