import { get, poll } from "../api.js";
import { may } from "../caller.js";
import { badge, collectionLink, empty, h, refresh, table, when } from "../dom.js";
import { count, rate } from "../format.js";

const SHOWN = 200;

export const collectionBadge = ({ paused }) => (paused ? badge("paused", "note") : badge("active", "good"));
export const labelTexts = ({ labels }) => Object.entries(labels).map(([name, value]) => `${name}=${value}`);

const COLUMNS = [
  ["Collection", (one) => [h("a.url", { href: collectionLink(one.name) }, one.name), h("div.soft.small.url", labelTexts(one).join(", "))]],
  ["State", collectionBadge],
  ["Seeds", (one) => count(one.seeds), "number.wide"],
  ["Sites", (one) => count(one.sites), "number.wide"],
  ["Pages", (one) => count(one.pages), "number"],
  ["Changes", (one) => count(one.events), "number"],
  ["Budget", (one) => one.budget_per_second && rate(one.budget_per_second), "number.wide"],
  ["Edited", (one) => one.edited && when(one.edited), "number.wide"],
];

export default async function collections(parameters, signal) {
  let all = [];
  const list = h("section.card.stack");
  const search = h("input", { type: "search", placeholder: "Name or label", "aria-label": "Search collections", oninput: show });

  function show() {
    const text = search.value.trim().toLowerCase();
    const found = all.filter((one) => [one.name, ...labelTexts(one)].join(" ").toLowerCase().includes(text));
    const more = found.length > SHOWN && h("p.soft.small", `The first ${SHOWN} of ${count(found.length)}. Search for the others.`);
    refresh(list, found.length ? table(COLUMNS, found.slice(0, SHOWN)) : empty("No collection matches."), more);
  }

  const update = async () => {
    all = (await get("collections", {}, signal)).collections;
    show();
  };
  await poll(signal, update, 4000);
  const add = may("editor") && h("a.button.primary", { href: "#/collection/edit" }, "New collection");
  return [h("div.row.spread", h("h1", "Collections"), h("div.row", search, add)), list];
}
