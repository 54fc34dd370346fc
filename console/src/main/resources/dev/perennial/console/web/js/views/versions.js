import { address, get } from "../api.js";
import { act, empty, fill, h, notice } from "../dom.js";
import { counted, moment } from "../format.js";
import { noiseButton } from "./changes.js";
import { textButtons } from "./version-text.js";

/** Two choosers over a page's versions, their diff side by side, and the later one in a sandbox. */
export function versionComparer(url, wanted, signal) {
  const chooser = (label) => h("select", { "aria-label": label, onchange: act(compare) });
  const [from, to] = [chooser("Earlier version"), chooser("Later version")];
  const older = h("button", { onclick: act(() => load(olderCursor)), hidden: true }, "List older versions");
  const tools = h("div.row", from, "→", to, older);
  const [result, viewer] = [h("div.stack"), h("div.stack")];
  const versions = new Map();
  let olderCursor;

  async function load(cursor) {
    const page = await get("page/versions", { url, cursor, limit: 50 }, signal);
    if (cursor || versions.size === 0) olderCursor = page.cursor;
    older.hidden = !olderCursor;
    for (const version of page.visits.filter(({ time, memento }) => memento && !versions.has(time))) {
      versions.set(version.time, version);
      // Options are added in place, so that a list which is open stays open.
      for (const select of [from, to]) {
        const label = `${moment(version.time)}${version.change ? "" : " (noise)"}`;
        select.add(h("option", { value: version.time }, label), [...select.options].find(({ value }) => value < version.time));
      }
    }
  }

  async function compare() {
    const [earlier, later] = [from.value, to.value];
    fill(viewer, preview(url, versions.get(later)));
    if (versions.size === 1) return void fill(result, empty("There is one version so far.", "A second can be compared with it."));
    const diff = await get("page/diff", { url, from: earlier, to: later }, signal);
    if (earlier === from.value && later === to.value) fill(result, sideBySide(diff), versions.get(later).change === "changed" && diff.rows.length > 0 && h("div.row", noiseButton(url, later)));
  }

  async function update() {
    const known = versions.size;
    await load();
    tools.hidden = versions.size < 2;
    if (versions.size === 0) fill(result, empty("No version of this page is archived."));
    if (known >= 2 || versions.size === known) return;
    const times = [...to.options].map(({ value }) => value);
    const lastChange = times.findIndex((time) => versions.get(time).change === "changed");
    to.selectedIndex = Math.max(0, versions.has(wanted) ? times.indexOf(wanted) : lastChange);
    from.selectedIndex = Math.min(times.length - 1, to.selectedIndex + 1);
    await compare().catch((error) => fill(result, notice("bad", error.message)));
  }

  return { element: h("section.card.stack", h("div.row.spread", h("h2", "Versions"), tools), result, viewer), update };
}

function sideBySide(diff) {
  if (!diff.rows.length) return empty(diff.same_bytes ? "These versions are the same." : "The bytes differ, but no text does.");
  const side = (spans, tone, tag) => (spans.length ? h(`td.${tone}`, spans.map(({ text, changed }) => (changed ? h(tag, text) : text))) : h("td.none"));
  const row = ({ kind, blocks, before, after }) => {
    if (kind === "skipped") return h("tr", h("td.skipped", { colspan: 2 }, `${counted(blocks, "block")} unchanged`));
    return h("tr", side(before, kind === "same" ? "same" : "before", "del"), side(after, kind === "same" ? "same" : "after", "ins"));
  };
  return [
    h("table.diff", h("thead", h("tr", h("th", moment(diff.from)), h("th", moment(diff.to)))), h("tbody", diff.rows.map(row))),
    diff.truncated && notice("warn", "The difference is too large to show in full."),
  ];
}

function preview(url, version) {
  const frame = h("div");
  // No allow-scripts. allow-same-origin lets the page load its archived styles and images, and nothing else passes its CSP.
  const open = () => fill(frame, h("iframe.preview", { src: version.memento, sandbox: "allow-same-origin", title: "Archived page" }));
  const download = h("a", { href: address("api/v1/page/content", { url, at: version.time }) }, "Download it");
  return [h("div.row", version.media_type?.includes("html") && h("button", { onclick: open }, "View this version"), textButtons(url, version, frame), download), frame];
}
