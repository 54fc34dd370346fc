import { get, trouble } from "./api.js";
import { caller, loadCaller, may, mayInCollection } from "./caller.js";
import { empty, fill, h, pageLink } from "./dom.js";
import { ago } from "./format.js";
import { collectionNames, select, selected, setCollectionNames } from "./selection.js";
import access from "./views/access.js";
import { capture, captures } from "./views/captures.js";
import changes from "./views/changes.js";
import collection from "./views/collection.js";
import collectionForm from "./views/collection-form.js";
import collections from "./views/collections.js";
import overview from "./views/overview.js";
import page from "./views/page.js";
import picker from "./views/picker.js";
import seeds from "./views/seeds.js";
import site from "./views/site.js";
import sites from "./views/sites.js";

// A view takes its parameters and a signal that ends its work when it is left, and resolves to its elements.
// A role is needed for the whole crawl, unless the view is for a collection too.
const ROUTES = new Map([
  ["/", { view: overview, section: "overview" }],
  ["/collections", { view: collections, section: "collections" }],
  ["/collection", { view: collection, section: "collections" }],
  ["/collection/edit", { view: collectionForm, section: "collections", role: "editor", inCollection: true }],
  ["/pick", { view: picker, section: "sites", role: "editor", inCollection: true }],
  ["/sites", { view: sites, section: "sites" }],
  ["/site", { view: site, section: "sites" }],
  ["/page", { view: page, section: "sites" }],
  ["/changes", { view: changes, section: "changes" }],
  ["/captures", { view: captures, section: "captures", role: "reader" }],
  ["/capture", { view: capture, section: "captures", role: "reader" }],
  ["/seeds", { view: seeds, section: "seeds", role: "editor", inCollection: true }],
  ["/access", { view: access, section: "access", role: "admin" }],
]);

const main = document.getElementById("view");
const lookup = document.getElementById("lookup");
const chooser = document.getElementById("collection");
let current;

const allowed = ({ role, inCollection }) => !role || (inCollection ? mayInCollection(role) : may(role));

async function show(event) {
  current?.abort();
  current = new AbortController();
  const { signal } = current;
  const [path, ...query] = (location.hash.slice(1) || "/").split("?");
  const route = ROUTES.get(path);
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.dataset.section === route?.section ? "page" : null;
  }
  trouble();
  const content = await render(route, Object.fromEntries(new URLSearchParams(query.join("?"))), signal);
  if (signal.aborted) return;
  fill(main, content);
  document.title = `${main.querySelector("h1").textContent} · Perennial`;
  if (event) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
}

async function render(route, parameters, signal) {
  if (!route) return [h("h1", "Not found"), empty("The console has no such view.", h("a", { href: "#/" }, "Go to the overview"))];
  try {
    const [listing] = await Promise.all([get("collections", {}, signal), loadCaller(signal)]);
    showCaller();
    showCollections(listing.collections, caller.collection ?? parameters.collection);
    if (!allowed(route)) return [h("h1", "Not allowed"), h("div.card", empty(`This needs the role ${route.role}${route.inCollection ? "" : " for the whole crawl"}.`))];
    return await route.view(parameters, signal);
  } catch (error) {
    const retry = h("button", { onclick: show }, "Try again");
    return [h("h1", "This cannot be shown"), h("div.card", { role: "alert" }, empty(error.message, retry))];
  }
}

function showCaller() {
  for (const link of document.querySelectorAll("nav a")) link.hidden = !allowed(ROUTES.get(link.hash.slice(1)));
  const limit = caller.collection ? ` of ${caller.collection}` : "";
  fill(document.getElementById("caller"), caller.via !== "open_console" && `Signed in as ${caller.name}, ${caller.role}${limit}`);
}

function showCollections(all, wanted) {
  if (wanted) select(wanted);
  setCollectionNames(all.map(({ name }) => name));
  fill(chooser, h("option", { value: "" }, "All collections"), collectionNames.map((name) => h("option", name)));
  chooser.value = selected;
  chooser.hidden = collectionNames.length < 2;
  if (wanted && wanted !== selected) throw new Error(`There is no collection ${wanted}.`);
}

function switchCollection() {
  select(chooser.value);
  const [path, query] = location.hash.split("?");
  const parameters = new URLSearchParams(query);
  parameters.delete("collection");
  history.replaceState(null, "", `${path || "#/"}${parameters.size ? `?${parameters}` : ""}`);
  // These views are the same for every selection, and showing one anew would lose what was typed.
  if (ROUTES.get(path.slice(1))?.section !== "collections") show();
}

function switchTheme() {
  const root = document.documentElement;
  const shown = root.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  localStorage.theme = root.dataset.theme = shown === "dark" ? "light" : "dark";
  dispatchEvent(new Event("themechange"));
}

if (localStorage.theme) document.documentElement.dataset.theme = localStorage.theme;
document.getElementById("theme").addEventListener("click", switchTheme);
chooser.addEventListener("change", switchCollection);
document.getElementById("skip").addEventListener("click", () => main.focus());
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => dispatchEvent(new Event("themechange")));

lookup.addEventListener("submit", (event) => {
  event.preventDefault();
  location.hash = pageLink(lookup.elements.url.value.trim());
  lookup.reset();
});

addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.ctrlKey && !event.metaKey && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    lookup.elements.url.focus();
  }
});

setInterval(() => {
  for (const time of document.querySelectorAll("time[data-ago]")) time.textContent = ago(time.dateTime);
}, 1000);

addEventListener("hashchange", show);
show();
