import { collectionPath, get, send } from "../api.js";
import { may } from "../caller.js";
import { card, collectionLink, fill, h, notice, toast } from "../dom.js";
import { lines } from "../format.js";
import { labelTexts } from "./collections.js";
import { editSaver } from "./saver.js";
import { seedField } from "./seed-field.js";
import { field, PLAIN_TEXT, settingFields, siteFields } from "./setting-fields.js";

const COMMON = ["scope", "max-depth", "budget", "min-interval", "max-interval", "keep", "include", "exclude", "contact"];
const BLANK = { name: "", paused: false, labels: {}, seeds: [], settings: {}, sites: {} };

/** Edits the named collection, or makes a new one. */
export default async function collectionForm({ name }, signal) {
  if (!name && !may("editor")) throw new Error("A new collection needs the role editor for the whole crawl.");
  const { settings: catalogue } = await get("collection-settings", {}, signal);
  let base = name ? await get(collectionPath(name), {}, signal) : BLANK;
  let fields;
  const body = h("div.stack");

  function show(spec) {
    fields = specFields(catalogue, spec);
    fill(body, fields.element);
  }

  function saved(edited) {
    toast(`Saved ${edited.name} as version ${edited.version}.`);
    location.hash = collectionLink(edited.name);
  }

  const saver = editSaver({
    saved,
    rebase(latest, merged) {
      base = latest;
      show(merged);
    },
  });

  async function onsubmit(event) {
    event.preventDefault();
    try {
      const spec = await fields.read();
      if (name) await saver.review(base, spec);
      else saved(await send("POST", "collections", spec));
    } catch (error) {
      saver.fail(error.status === 409 ? new Error("There is a collection of this name already. Choose another.") : error);
    }
  }

  show(base);
  const buttons = h("div.row.links", h("button.primary", name ? "Review changes" : "Create"), h("a", { href: name ? collectionLink(name) : "#/collections" }, "Cancel"));
  return [
    h("h1", name ? `Edit ${name}` : "New collection"),
    name === "default" && notice("warn", "The flags of “perennial crawl” replace these settings at each start. The settings for single sites stay."),
    h("div.columns.major", h("form.stack", { onsubmit, oninput: saver.reset }, body, buttons, saver.element), urlTester(() => fields.read())),
  ];
}

function specFields(catalogue, spec) {
  const name = h("input", { value: spec.name, required: true, readonly: spec.name !== "", ...PLAIN_TEXT });
  const labels = h("textarea", { rows: 2, placeholder: "team=news", ...PLAIN_TEXT }, labelTexts(spec).join("\n"));
  const seeds = seedField(spec.seeds);
  const settings = settingFields(catalogue, spec.settings, { always: COMMON });
  const sites = siteFields(catalogue, spec.sites);
  const element = [
    h("section.card.stack", h("div.fields", field("Name", name, "Lower-case letters, digits, - and _. It cannot be changed."), field("Labels", labels, "One NAME=VALUE a line.")), seeds.element),
    card("Settings", settings.element),
    card("Settings for single sites", h("p.soft.small", "Each replaces the collection's setting on that host."), sites.element),
  ];
  const read = async () => ({
    name: name.value.trim(),
    paused: spec.paused,
    labels: Object.fromEntries(lines(labels.value).map(labelOf)),
    seeds: await seeds.read(),
    settings: settings.read(),
    sites: sites.read(),
  });
  return { element, read };
}

function labelOf(line) {
  const parts = /^([^=]+)=(.*)$/.exec(line);
  if (!parts) throw new Error(`The label “${line}” is not NAME=VALUE.`);
  return [parts[1].trim(), parts[2].trim()];
}

function urlTester(readSpec) {
  const url = h("input", { required: true, inputmode: "url", placeholder: "https://example.org/news/", ...PLAIN_TEXT });
  const answer = h("div", { role: "status" });

  async function onsubmit(event) {
    event.preventDefault();
    try {
      const spec = await readSpec();
      spec.name ||= "unnamed";
      const result = await send("POST", `${collectionPath(spec.name)}/test-url`, spec, { url: url.value.trim() });
      fill(answer, notice(result.in_scope ? "good" : "warn", h("strong", result.in_scope ? "In scope. " : "Out of scope. "), result.explanation, h("span.small.url.block", result.url)));
    } catch (error) {
      fill(answer, notice("bad", error.message));
    }
  }

  return h("form.card.stack.beside", { onsubmit }, field("Test a URL", url, "Against the form as it is now. Nothing is saved or fetched."), h("div.row", h("button", "Test")), answer);
}
