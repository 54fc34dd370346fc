import { address, get, trouble } from "../api.js";
import { badge, collectionTags, empty, fill, h, pageLink, refresh, when } from "../dom.js";

const SHOWN = 100;
export const CHANGE_TONES = { new: "note", changed: "good", gone: "bad" };

/** An excerpt is one line, so it skips most of what it has in common with its counterpart. */
function fromDifference(text, other = "") {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const start = text.lastIndexOf(" ", same - 20);
  return start > 0 ? `…${text.slice(start)}` : text;
}

export const excerpts = ({ added, removed }, most) => [
  removed.slice(0, most).map((text, i) => h("del.under.excerpt", fromDifference(text, added[i]))),
  added.slice(0, most).map((text, i) => h("ins.under.excerpt", fromDifference(text, removed[i]))),
];

export function changeList(changes, mostExcerpts = 2) {
  if (!changes.length) return empty("No changes yet.", "New, changed and gone pages appear here as they are found.");
  const item = (change) =>
    h(
      "li",
      badge(change.kind, CHANGE_TONES[change.kind]),
      h("a.title.url", { href: pageLink(change.url, { to: change.time }) }, change.title || change.url),
      h("span.soft.small", when(change.time)),
      (change.title !== "" || collectionTags(change)) && h("span.under", change.title !== "" && h("span.soft.small.url", change.url), collectionTags(change)),
      change.kind === "changed" && excerpts(change, mostExcerpts),
    );
  return h("ol.changes", changes.map(item));
}

export default async function changes(parameters, signal) {
  const first = await get("changes/latest", { limit: SHOWN }, signal);
  let all = first.changes;
  let paused = false;
  let stale = false;
  const list = h("section.card", changeList(all));
  const kind = h(
    "select",
    { "aria-label": "Kind of change", onchange: () => fill(list, chosen()) },
    h("option", { value: "" }, "All kinds"),
    Object.keys(CHANGE_TONES).map((name) => h("option", name)),
  );
  const chosen = () => changeList(all.filter((change) => !kind.value || change.kind === kind.value).slice(0, SHOWN));
  const pause = h("button", { onclick: () => fill(pause, (paused = !paused) ? "Resume" : "Pause") }, "Pause");

  const stream = new EventSource(address("api/v1/changes/stream", { cursor: first.cursor }));
  stream.onopen = () => trouble();
  stream.onerror = () => trouble("The live feed was interrupted.");
  stream.onmessage = (event) => {
    all = [JSON.parse(event.data), ...all.slice(0, 10 * SHOWN)];
    stale = true;
  };
  // Once a second at most, so that a busy crawl leaves the list readable.
  const timer = setInterval(() => {
    if (!stale || paused) return;
    stale = false;
    refresh(list, chosen());
  }, 1000);
  signal.addEventListener("abort", () => {
    stream.close();
    clearInterval(timer);
  });

  const tools = h("div.row", kind, pause, h("a", { href: address("changes.atom") }, "Atom feed"));
  return [h("div.row.spread", h("h1", "Changes"), tools), list];
}
