import { trouble } from "./api.js";
import { caller, loadCaller, may } from "./caller.js";
import { empty, fill, h, pageLink } from "./dom.js";
import { ago } from "./format.js";
import access from "./views/access.js";
import { capture, captures } from "./views/captures.js";
import changes from "./views/changes.js";
import overview from "./views/overview.js";
import page from "./views/page.js";
import seeds from "./views/seeds.js";
import site from "./views/site.js";
import sites from "./views/sites.js";

// A view takes its parameters and a signal that ends its work when it is left, and resolves to its elements.
const ROUTES = new Map([
  ["/", { view: overview, section: "overview" }],
  ["/sites", { view: sites, section: "sites" }],
  ["/site", { view: site, section: "sites" }],
  ["/page", { view: page, section: "sites" }],
  ["/changes", { view: changes, section: "changes" }],
  ["/captures", { view: captures, section: "captures" }],
  ["/capture", { view: capture, section: "captures" }],
  ["/seeds", { view: seeds, section: "seeds", role: "editor" }],
  ["/access", { view: access, section: "access", role: "admin" }],
]);

const main = document.getElementById("view");
const lookup = document.getElementById("lookup");
let current;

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
    await loadCaller(signal);
    showCaller();
    if (route.role && !may(route.role)) return [h("h1", "Not allowed"), h("div.card", empty(`This needs the role ${route.role} for the whole crawl.`))];
    return await route.view(parameters, signal);
  } catch (error) {
    const retry = h("button", { onclick: show }, "Try again");
    return [h("h1", "This cannot be shown"), h("div.card", { role: "alert" }, empty(error.message, retry))];
  }
}

function showCaller() {
  for (const link of document.querySelectorAll("nav a[data-role]")) link.hidden = !may(link.dataset.role);
  const limit = caller.collection ? ` of ${caller.collection}` : "";
  fill(document.getElementById("caller"), caller.via !== "open_console" && `Signed in as ${caller.name}, ${caller.role}${limit}`);
}

function switchTheme() {
  const root = document.documentElement;
  const shown = root.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  localStorage.theme = root.dataset.theme = shown === "dark" ? "light" : "dark";
  dispatchEvent(new Event("themechange"));
}

if (localStorage.theme) document.documentElement.dataset.theme = localStorage.theme;
document.getElementById("theme").addEventListener("click", switchTheme);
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
