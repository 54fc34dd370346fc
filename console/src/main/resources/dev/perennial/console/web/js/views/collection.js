import { address, collectionPath, get, poll, send } from "../api.js";
import { may, mayInCollection } from "../caller.js";
import { act, badge, card, empty, fill, h, pageLink, refresh, table, tile, when } from "../dom.js";
import { count, counted, rate } from "../format.js";
import { changedParts } from "../spec-merge.js";
import { collectionBadge, labelTexts } from "./collections.js";
import { purgeButton } from "./purge.js";
import { listed } from "./saver.js";

const SEEDS_SHOWN = 20;
const VERSIONS_SHOWN = 9;

export default async function collection({ name = "" }, signal) {
  const path = collectionPath(name);
  const [title, buttons, tiles, settings, seeds, history] = [h("div.row"), h("div.row"), h("div.tiles"), h("div.stack"), h("div.stack"), h("div")];
  let shownVersion;

  async function update() {
    const summary = (await get("collections", { collection: name }, signal)).collections[0];
    if (!summary) throw new Error(`There is no collection ${name}.`);
    refresh(tiles, figures(summary));
    if (summary.version === shownVersion) return;
    const [spec, { versions }] = await Promise.all([get(path, {}, signal), get(`${path}/history`, { limit: VERSIONS_SHOWN + 1 }, signal)]);
    shownVersion = spec.version;
    fill(title, h("h1", name), collectionBadge(spec), labelTexts(spec).map((label) => badge(label, "label")));
    fill(buttons, actions(spec, update));
    fill(settings, settingLists(spec));
    fill(seeds, seedList(spec));
    fill(history, versionTable(versions));
  }
  await poll(signal, update);

  const within = (view, text) => h("a", { href: `#/${view}?${new URLSearchParams({ collection: name })}` }, text);
  return [
    h("div.row.spread", title, buttons),
    h("div.row.links", within("", "Its overview"), within("sites", "Its sites"), within("changes", "Its changes"), h("a", { href: address(`api/v1/${path}/yaml`), download: `${name}.yaml` }, "Download YAML")),
    tiles,
    h("div.columns", card("Settings", settings), card("Seeds", seeds)),
    card("History", history),
  ];
}

function actions({ name, paused }, update) {
  if (!mayInCollection("editor")) return false;
  const path = collectionPath(name);
  const toggle = act(async () => {
    await send("POST", `${path}/${paused ? "resume" : "pause"}`);
    await update();
    return `${paused ? "Resumed" : "Paused"} ${name}.`;
  });
  const remove = act(async () => {
    if (!confirm(`Remove the collection ${name}? Pages that no other collection has are no longer visited. Their archive is kept.`)) return undefined;
    await send("POST", `${path}/remove`);
    location.hash = "#/collections";
    return `Removed ${name}.`;
  });
  return [
    h("a.button.primary", { href: `#/collection/edit?${new URLSearchParams({ name })}` }, "Edit"),
    h("button", { onclick: toggle }, paused ? "Resume" : "Pause"),
    may("editor") && name !== "default" && h("button.danger", { onclick: remove }, "Remove"),
    may("admin") && purgeButton(`the pages that only ${name} has`, `${path}/purge`),
  ];
}

const figures = (summary) => [
  tile("Pages", count(summary.pages), `on ${counted(summary.sites, "site")}, ${count(summary.unfetched)} not yet fetched`),
  tile("Visits", count(summary.visits), summary.budget_per_second ? `within a budget of ${rate(summary.budget_per_second)}` : "no budget is set"),
  tile("Changes", count(summary.events), "new, changed and gone pages"),
  tile("Version", String(summary.version), summary.edited ? [when(summary.edited), `, by ${summary.author}`] : "never edited"),
];

function settingLists({ settings, sites }) {
  const list = (values) => h("dl.facts.settings", Object.entries(values).map(([name, given]) => [h("dt", name), h("dd", given.map((value) => h("div", value)))]));
  return [
    Object.keys(settings).length ? list(settings) : empty("Every setting has its default."),
    Object.entries(sites).map(([host, own]) => [h("h3.url", `Only on ${host}`), list(own)]),
  ];
}

function seedList({ name, seeds }) {
  if (!seeds.length) return empty("It lists no seeds.", "Seeds that were sent to it one by one are not listed.");
  const item = ({ url, weight, interval }) =>
    h("li", h("a.url", { href: pageLink(url, { collection: name }) }, url), h("span.soft.small", weight && ` weight ${weight}`, interval && ` every ${interval}`));
  return [h("ul.plain", seeds.slice(0, SEEDS_SHOWN).map(item)), seeds.length > SEEDS_SHOWN && h("p.soft.small", `And ${count(seeds.length - SEEDS_SHOWN)} more.`)];
}

function versionTable(versions) {
  if (!versions.length) return empty("It has never been edited.");
  const rows = versions.slice(0, VERSIONS_SHOWN).map((version, i) => ({ ...version, before: versions[i + 1]?.collection }));
  const change = ({ before, collection }) => {
    if (!before) return "created";
    return before.paused && !collection.paused ? "resumed" : listed(changedParts(before, collection)) || "a hidden value";
  };
  const columns = [
    ["Version", (row) => row.collection.version],
    ["Edited", (row) => [when(row.time), h("span.soft.small.author", row.author)]],
    ["Change", (row) => h("span.url", change(row))],
  ];
  return table(columns, rows);
}
