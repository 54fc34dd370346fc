import { address, get, send, trouble } from "../api.js";
import { may } from "../caller.js";
import { act, badge, collectionTags, empty, fill, h, pageLink, refresh, when } from "../dom.js";
import { counted, percent } from "../format.js";

const SHOWN = 100;
const CONTEXT_WORDS = 4;
export const CHANGE_TONES = { new: "note", changed: "good", gone: "bad" };

/** An excerpt is one line, so it begins just before the words that its counterpart lacks, and marks them. */
function fromDifference(text, other) {
  if (other === undefined) return text;
  const [own, others] = [text.split(" "), other.split(" ")];
  const most = Math.min(own.length, others.length);
  let [head, tail] = [0, 0];
  while (head < most && own[head] === others[head]) head++;
  while (head + tail < most && own.at(-1 - tail) === others.at(-1 - tail)) tail++;
  if (head + tail === 0) return text;
  const before = own.slice(Math.max(0, head - CONTEXT_WORDS), head).map((word) => `${word} `);
  const after = own.slice(own.length - tail).map((word) => ` ${word}`);
  return [head > CONTEXT_WORDS && "… ", before.join(""), h("strong", own.slice(head, own.length - tail).join(" ")), after.join("")];
}

export const excerpts = ({ added, removed }, most) => [
  removed.slice(0, most).map((text, i) => h("del.under.excerpt", fromDifference(text, added[i]))),
  added.slice(0, most).map((text, i) => h("ins.under.excerpt", fromDifference(text, removed[i]))),
];

export const noiseButton = (url, at) =>
  may("editor") && h("button.small", { onclick: act(async () => (await send("POST", "page/noise", { url, at })).message) }, "This was noise");

function size({ words_added, words_removed, changed_share }) {
  if (!words_added && !words_removed) return false;
  const share = changed_share >= 0.01 ? ` (${percent(changed_share)})` : "";
  return h("span.soft.small", `${counted(words_added, "word")} added, ${words_removed} removed${share}`);
}

export function changeList(changes, mostExcerpts = 2) {
  if (!changes.length) return empty("No changes yet.", "New, changed and gone pages appear here as they are found.");
  const item = (change) =>
    h(
      "li",
      badge(change.kind, CHANGE_TONES[change.kind]),
      h("a.title.url", { href: pageLink(change.url, { to: change.time }) }, change.title || change.url),
      h("span.soft.small", when(change.time)),
      (change.title !== "" || collectionTags(change)) && h("span.under", change.title !== "" && h("span.soft.small.url", change.url), collectionTags(change)),
      change.reason && h("span.under.soft.small.url", change.reason),
      change.kind === "changed" && excerpts(change, mostExcerpts),
      mostExcerpts > 1 &&
        change.kind === "changed" &&
        change.added.length + change.removed.length > 0 &&
        h("span.under.row", size(change), !change.main && badge("menu or footer"), noiseButton(change.url, change.time)),
    );
  return h("ol.changes", changes.map(item));
}

export default async function changes({ all: everything, min_words }, signal) {
  const filter = { main: everything ? undefined : true, min_words };
  const first = await get("changes/latest", { limit: SHOWN, ...filter }, signal);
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

  const stream = new EventSource(address("api/v1/changes/stream", { cursor: first.cursor, ...filter }));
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

  const tools = h(
    "div.row",
    kind,
    addressChoice("Part of the page", "all", everything, { "": "Main content", true: "Also menus, images and styles" }),
    addressChoice("Size of change", "min_words", min_words, { "": "Any size", 5: "5 words or more", 20: "20 words or more", 100: "100 words or more" }),
    pause,
    h("a", { href: address("changes.atom", filter) }, "Atom feed"),
  );
  return [h("div.row.spread", h("h1", "Changes"), tools), list];
}

/** A choice that is kept in the view's address, so that it can be bookmarked. */
function addressChoice(label, name, current = "", options) {
  const choose = ({ target }) => {
    const query = new URLSearchParams(location.hash.split("?")[1]);
    if (target.value) query.set(name, target.value);
    else query.delete(name);
    location.hash = `#/changes?${query}`;
  };
  const values = [...new Set(["", ...Object.keys(options), current])];
  const select = h("select", { "aria-label": label, onchange: choose }, values.map((value) => h("option", { value }, options[value] ?? value)));
  select.value = current;
  return select;
}
