import { fill, h } from "../dom.js";
import { lines } from "../format.js";

let fieldCount = 0;

/** A control with its label and a hint. */
export function field(label, control, hint) {
  control.id = `field-${++fieldCount}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  return h("div.field", h("label", { for: control.id }, label), control, hint && h("p.soft.small", { id: `${control.id}-hint` }, hint));
}

export const PLAIN_TEXT = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };

function controlOf({ label, defaults, repeatable }, values, inherited) {
  const fallback = inherited ? "as the collection" : defaults.join(", ");
  let control;
  if (repeatable) {
    control = h("textarea", { rows: Math.min(8, Math.max(2, values.length)), placeholder: `${label}, one a line`, ...PLAIN_TEXT });
  } else if (label === "") {
    const options = [...new Set(["true", "false", ...values])].map((choice) => h("option", choice));
    control = h("select", h("option", { value: "" }, inherited ? fallback : `default${fallback && ` (${fallback})`}`), options);
  } else {
    control = h("input", { placeholder: fallback || label, ...PLAIN_TEXT });
  }
  control.value = values.join("\n");
  return control;
}

/** Fields for the settings that are always shown or have a value, and a menu that adds any other. An empty one is not set. */
export function settingFields(catalogue, values, { always = [], inherited = false } = {}) {
  const controls = new Map();
  const grid = h("div.fields");
  const menu = h("select", { "aria-label": inherited ? "Add a setting for this site" : "Add a setting", onchange: () => add(menu.value).focus() });

  function add(name) {
    // A setting of a later release is kept as it is.
    const setting = catalogue.find((one) => one.name === name) ?? { label: "VALUE", defaults: [], repeatable: true };
    const control = controlOf(setting, values[name] ?? [], inherited);
    controls.set(name, control);
    grid.append(field(name, control, setting.description));
    listOthers();
    return control;
  }

  function listOthers() {
    const others = catalogue.map(({ name }) => name).filter((name) => !controls.has(name)).sort();
    fill(menu, h("option", { value: "" }, "Add a setting…"), others.map((name) => h("option", name)));
  }

  listOthers();
  new Set([...always, ...Object.keys(values)]).forEach(add);
  const read = () => Object.fromEntries([...controls].map(([name, control]) => [name, lines(control.value)]).filter(([, given]) => given.length));
  return { element: h("div.stack", grid, h("div.row", menu)), read };
}

/** The settings of single sites. */
export function siteFields(catalogue, sites) {
  const entries = new Set();
  const list = h("div.stack");

  function add(name, values) {
    const entry = { host: h("input", { value: name, required: true, placeholder: "example.org", "aria-label": "Host", ...PLAIN_TEXT }), fields: settingFields(catalogue, values, { inherited: true }) };
    const drop = () => {
      entries.delete(entry);
      box.remove();
      list.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const box = h("div.stack.site-settings", h("div.row", entry.host, h("button.danger", { type: "button", onclick: drop }, "Drop these settings")), entry.fields.element);
    entries.add(entry);
    list.append(box);
    return entry.host;
  }

  function read() {
    const given = [...entries].map(({ host, fields }) => [host.value.trim(), fields.read()]);
    if (new Set(given.map(([host]) => host)).size < given.length) throw new Error("A site is given twice.");
    return Object.fromEntries(given);
  }

  for (const [host, values] of Object.entries(sites)) add(host, values);
  return { element: h("div.stack", list, h("div.row", h("button", { type: "button", onclick: () => add("", {}).focus() }, "Add a site"))), read };
}
