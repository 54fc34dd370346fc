import { address, get } from "../api.js";
import { act, badge, card, empty, facts, h, notice, pageLink, table, tally, tile, when } from "../dom.js";
import { count, counted, duration, percent, words } from "../format.js";
import { pagedList } from "../paged-list.js";

const TONES = { new: "note", changed: "warn", links_changed: "bad", missing: "dark" };
const NODES_AT_ONCE = 100;
// The tree opens by itself as far as it stays this small.
const FEW_CHANGES = 12;
const DEEPEST_OPENED = 8;

const captureLink = (id) => `#/capture?${new URLSearchParams({ id })}`;
const strategy = (capture) => [capture.strategy, capture.schedule].filter(Boolean).join(", ");
const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const verified = (capture) => capture.coherent + capture.incoherent;

const COLUMNS = [
  ["Start page", (capture) => [h("a.url", { href: captureLink(capture.id) }, capture.url), " ", !capture.complete && badge("incomplete", "warn")]],
  ["Started", (capture) => when(capture.started)],
  ["Strategy", strategy, "wide"],
  ["Pages", (capture) => count(capture.pages), "number"],
  ["Incoherent", (capture) => verified(capture) > 0 && count(capture.incoherent), "number.wide"],
  ["New", (capture) => count(capture.new), "number.wide"],
  ["Changed", (capture) => count(capture.changed), "number.wide"],
  ["Gone", (capture) => count(capture.gone), "number.wide"],
];

export async function captures(parameters, signal) {
  const list = await pagedList(
    signal,
    (cursor) => get("captures", { cursor }, signal),
    ({ captures }) => (captures.length ? table(COLUMNS, captures) : empty("No site has been captured yet.", "Run: perennial capture URL")),
  );
  return [h("h1", "Captures"), h("section.card", list.element)];
}

export async function capture({ id = "" }, signal) {
  const path = `captures/${encodeURIComponent(id)}`;
  const nodes = async (from, limit) => (await get(`${path}/tree`, { from, limit }, signal)).nodes;
  const [report, [root]] = await Promise.all([get(path, {}, signal), nodes(0, 1)]);
  const graphml = h("a", { href: address(`api/v1/${path}/tree.graphml`), download: `${id}.graphml` }, "Download as GraphML");
  const origin = new URL(report.url).origin;
  return [
    h("h1", `Capture of ${report.url}`),
    report.stopped && notice("warn", `This capture is incomplete: ${report.stopped}.`),
    report.limit && notice("warn", `The limit of ${counted(report.limit, "page")} left others out.`),
    h("div.tiles", figures(report)),
    h("div.columns.major",
      card("Where the changes are", h("ul.tree", await branch(root, 0, { nodes, origin })), graphml),
      h("div.stack",
        card("Details", details(report)),
        card("Change rates, by source", tally(report.rates, "None.")),
        card("URLs that gave no page", tally(report.skipped, "None.")))),
  ];
}

function figures(report) {
  const basis = report.schedule ? "" : ", since the previous capture";
  const since = `${count(report.new)} new, ${count(report.changed)} changed, ${count(report.gone)} gone`;
  return [
    tile("Pages", count(report.pages), `within ${duration(report.span_seconds)}`),
    verified(report) > 0
      ? tile("Coherent", percent(report.coherent / verified(report)), `${count(report.coherent)} coherent, ${count(report.incoherent)} incoherent${basis}`)
      : tile("Coherent", "–", "not verified"),
    tile("Blur", figure(report.blur), `expected changes, ${figure(report.average_blur)} a page`),
    report.previous
      ? tile("Since the previous", count(report.new + report.changed + report.gone), since)
      : tile("Since the previous", "–", "this is the first"),
  ];
}

const details = (report) =>
  facts([
    ["Started", when(report.started)],
    ["Strategy", `${strategy(report)}, ${report.planned}`],
    ["Compared by", report.compare],
    report.previous && ["Previous", h("a", { href: captureLink(report.previous) }, report.previous)],
    report.offsite_requisites > 0 && ["Requisites on other hosts", count(report.offsite_requisites)],
    report.wacz && ["WACZ", h("span.path", report.wacz)],
  ]);

/** A node as a list item. Its children are fetched when it is first opened, a hundred at a time. */
async function branch(node, depth, tree) {
  if (!node.url) return h("li", badge(`${counted(node.pages, "page")} unchanged`, "good"));
  const name = depth > 0 && node.url.startsWith(`${tree.origin}/`) ? node.url.slice(tree.origin.length) : node.url;
  const label = [
    h("a.url", { href: pageLink(node.url) }, name),
    node.state !== "unchanged" && [" ", badge(words(node.state), TONES[node.state])],
    node.incoherent && [" ", badge("incoherent")],
  ];
  if (node.children === 0) return h("li", label);

  const list = h("ul");
  const more = h("button", { hidden: true, onclick: act(extend) }, "Show more");
  async function extend() {
    const shown = list.children.length;
    more.hidden = true;
    try {
      const children = await tree.nodes(node.first_child + shown, Math.min(NODES_AT_ONCE, node.children - shown));
      const opened = node.changes <= FEW_CHANGES ? depth + 1 : DEEPEST_OPENED;
      list.append(...(await Promise.all(children.map((child) => branch(child, opened, tree)))));
    } finally {
      more.hidden = list.children.length === node.children;
    }
  }
  const open = depth < DEEPEST_OPENED;
  if (open) await extend();
  const size = h("span.soft.small", ` ${counted(node.changes, "change")}, ${counted(node.pages, "page")}`);
  const fold = h("details", { open }, h("summary", label, size), list, more);
  if (!open) fold.addEventListener("toggle", act(extend), { once: true });
  return h("li", fold);
}
