import { address, collectionPath, get, send } from "../api.js";
import { act, badge, card, empty, fill, h, notice, pageLink, toast } from "../dom.js";
import { count, counted, moment } from "../format.js";
import { selected } from "../selection.js";
import { KINDS, selectorDraft } from "../selector-draft.js";
import { excerpts } from "./changes.js";
import { pickerFrame } from "./picker-frame.js";
import { editSaver } from "./saver.js";
import { field, PLAIN_TEXT } from "./setting-fields.js";

const TONES = { watch: "good", ignore: "bad" };
const matching = (matches) => `${count(matches)} ${matches === 1 ? "match" : "matches"}`;

/** Builds a collection's watch and ignore selectors from clicks on an archived page. */
export default async function picker({ url: given = "" }, signal) {
  const page = await get("page", { url: given }, signal);
  const { url, site: host } = page;
  const name = selected || (page.collections.length === 1 && page.collections[0]);
  if (!name) return chooseCollection(page);
  const at = (await get("page/versions", { url }, signal)).visits.find(({ memento }) => memento)?.time;
  if (!at) throw new Error(`No version of ${url} is archived.`);
  let base = await get(collectionPath(name), {}, signal);

  const draft = selectorDraft(host);
  const frame = pickerFrame(address("api/v1/page/picker", { url, at }), (number) => chooser.pick(number));
  const chooser = selectorChooser(frame, (element) => get("page/selectors", { url, at, element }, signal), add);
  const [chosen, past] = [h("div.stack"), h("div.stack")];
  const target = h("select", { onchange: act(update) }, h("option", { value: "site" }, `Only ${host}`), h("option", { value: "collection" }, `All of ${name}`));
  const edited = () => draft.applyTo(base, target.value === "site");
  const preview = (watch, ignore) => send("POST", "page/preview", { url, at, watch, ignore });
  const saver = editSaver({
    rebase(latest) {
      base = latest;
      update().catch(saver.fail);
    },
    saved({ version }) {
      toast(`Saved ${name} as version ${version}.`);
      location.hash = pageLink(url);
    },
  });
  let newest = 0;

  async function add(kind, selector) {
    draft.add(kind, selector);
    try {
      await update();
    } catch (error) {
      draft.drop(kind, selector);
      throw error;
    }
  }

  async function update() {
    const request = ++newest;
    saver.reset();
    const { spec, inherited } = edited();
    const result = await preview(...KINDS.map((kind) => draft.inForce(spec, kind)));
    if (request !== newest) return;
    const drop = (kind, selector) => act(() => (draft.drop(kind, selector), update()));
    const replaced = name === "default" && target.value !== "site" && notice("warn", "The flags of “perennial crawl” replace the selectors of default at each start.");
    fill(chosen, selectorList(result, drop), replaced, inherited.map((kind) => notice("warn", `A site without ${kind} selectors of its own has those of the collection.`)));
    fill(past, pastChanges(result.changes));
    frame.mark(Object.fromEntries(KINDS.map((kind) => [kind, result[kind].flatMap(({ elements }) => elements)])));
  }
  await update();

  const review = h("button.primary", { onclick: () => saver.review(base, edited().spec) }, "Review changes");
  return [
    h("h1", "Watch or ignore"),
    h("p.soft.url", h("a", { href: pageLink(url) }, page.title || url), ` as of ${moment(at)}, in the collection ${name}`),
    h("div.columns.major", frame.element, h("div.stack", chooser.element, card("Selectors", chosen, field("Save for", target), h("div.row", review), saver.element))),
    card("Past changes", past),
  ];
}

function chooseCollection({ url, collections }) {
  const link = (collection) => h("a.button", { href: `#/pick?${new URLSearchParams({ url, collection })}` }, collection);
  const choice = collections.length ? card("For which collection?", h("div.row", collections.map(link))) : h("div.card", empty("This page is in no collection."));
  return [h("h1", "Watch or ignore"), choice];
}

/** Turns a click into a selector, which can also be typed. */
function selectorChooser(frame, suggest, add) {
  const input = h("input.code", { placeholder: "#price", ...PLAIN_TEXT });
  const [others, problem] = [h("div.row"), h("div", { role: "status" })];
  const wider = h("button", { onclick: () => pick(frame.parentOf(picked)), disabled: true }, "Wider");
  const fail = (error) => fill(problem, notice("bad", error.message));
  let picked;

  function setPicked(number) {
    picked = number;
    frame.mark({ picked: [number] });
    wider.disabled = !frame.parentOf(number);
    input.value = "";
    fill(others);
    fill(problem);
  }

  async function pick(number) {
    setPicked(number);
    try {
      const { selectors } = await suggest(number);
      if (number !== picked) return;
      input.value = selectors[0].selector;
      const offer = ({ selector, matches }) => h("button.suggestion", { onclick: () => (input.value = selector) }, h("code", selector), h("span.soft", ` ${matching(matches)}`));
      fill(others, selectors.length > 1 && selectors.map(offer));
      fill(problem, selectors[0].by_position && notice("warn", "This goes by position, so it breaks if the page is rearranged. A wider element may have a name."));
    } catch (error) {
      fail(error);
    }
  }

  const button = (kind, text) => h("button", { onclick: () => input.value.trim() && add(kind, input.value.trim()).then(() => setPicked(), fail) }, text);
  const element = h("section.card.stack", field("Selector", input, "Click a part of the page, or type a CSS selector."), others, h("div.row", button("watch", "Watch"), button("ignore", "Ignore"), wider), problem);
  return { element, pick };
}

function selectorList(result, drop) {
  const rarity = (versions) => versions < result.versions && h("span.notice.warn.small.block", `It matches in only ${versions} of the last ${counted(result.versions, "version")}.`);
  const item = (kind) => ({ selector, matches, versions }) =>
    h("li.selector", badge(kind, TONES[kind]), h("span.url", h("code", selector), h("span.soft.small", ` ${matching(matches)}`), rarity(versions)), h("button.quiet", { "aria-label": `Drop ${selector}`, onclick: drop(kind, selector) }, "✕"));
  const items = KINDS.flatMap((kind) => result[kind].map(item(kind)));
  return items.length ? h("ul.plain", items) : h("p.soft.small", "None yet. Watch reports every change inside a part and no other. Ignore never reports one inside it.");
}

function pastChanges(changes) {
  if (!changes.length) return empty("There is one version so far.", "The preview needs a second.");
  const item = (change) =>
    h(
      "li",
      change.would_report ? badge("reported", "good") : badge("silent"),
      h("time", { datetime: change.time }, moment(change.time)),
      h("span.soft.small", change.reported !== change.would_report && (change.reported ? "was reported" : "was silent")),
      excerpts(change, 2),
    );
  const reported = changes.filter((change) => change.would_report).length;
  return [
    h("p", { role: "status" }, `These selectors would have reported ${reported} of the last ${counted(changes.length, "change")}.`),
    h("ol.changes", changes.map(item)),
    h("p.soft.small", "Noise such as counters is learned here from these versions alone, so the crawl may report less."),
  ];
}
