// Everything is built from nodes and text, never from markup, so crawled text stays text. The CSP enforces it.
import { ago, count, moment, words } from "./format.js";
import { spansCollections } from "./selection.js";

/** h("a.big", {href, onclick}, ...children). Attributes and children that are null, undefined or false are left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  if (rest[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(rest.shift())) {
      if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
      else if (present(value)) element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, rest);
}

const present = (value) => value !== null && value !== undefined && value !== false;

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(present));
  return element;
}

/** Like fill, for periodic updates: leaves the element alone while someone is at a link or control in it, or selecting. */
export function refresh(element, ...children) {
  const selection = getSelection();
  const selecting = !selection.isCollapsed && element.contains(selection.anchorNode);
  if (!selecting && !element.querySelector(":focus-visible, a:hover, :active")) fill(element, children);
}

export const card = (title, ...children) => h("section.card.stack", h("h2", title), children);
export const badge = (text, tone = "") => h(`span.badge.${tone}`, text);
export const notice = (tone, ...children) => h(`p.notice.${tone}`, children);
export const empty = (title, ...advice) => h("p.empty", h("strong", title), advice);
export const when = (time) => h("time", { datetime: time, title: moment(time), "data-ago": true }, ago(time));

export const whenDue = (time) => (Date.parse(time) > Date.now() ? when(time) : h("span", { title: moment(time) }, "due"));

export const tile = (label, figure, detail) =>
  h("section.card.tile", h("h2", label), h("p.figure", figure), h("p.soft.small", detail));

/** A list of [name, value] pairs. */
export const facts = (pairs) => h("dl.facts", pairs.filter(Boolean).map(([name, value]) => [h("dt", name), h("dd", value)]));

/** Counts by name, the largest first. */
export function tally(counts, whenEmpty) {
  const rows = Object.entries(counts).sort((a, b) => b[1] - a[1]);
  return rows.length ? facts(rows.map(([name, value]) => [words(name), count(value)])) : empty(whenEmpty);
}

/** Each column is [heading, cell(item), class]. */
export function table(columns, items) {
  const cells = (tag, content) => h("tr", columns.map((column) => h(`${tag}.${column[2] ?? ""}`, content(column))));
  const head = h("thead", cells("th", ([heading]) => heading));
  return h("div.scroll", h("table", head, h("tbody", items.map((item) => cells("td", ([, cell]) => cell(item))))));
}

export function meter(share) {
  const bar = h("span");
  bar.style.width = `${Math.min(100, share * 100)}%`;
  return h(share >= 1 ? "span.meter.over" : "span.meter", { "aria-hidden": "true" }, bar);
}

let toastTimer;

export function toast(message) {
  const element = document.getElementById("toast");
  element.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element.replaceChildren(), 6000);
}

/** An event handler that runs an action and shows the message that it returns, or its error. */
export const act = (action) => async (event) => {
  event.preventDefault();
  try {
    const message = await action(event);
    if (message) toast(message);
  } catch (error) {
    if (error.name !== "AbortError") toast(error.message);
  }
};

export const pageLink = (url, more = {}) => `#/page?${new URLSearchParams({ url, ...more })}`;
export const siteLink = (host) => `#/site?${new URLSearchParams({ host })}`;
export const collectionLink = (name) => `#/collection?${new URLSearchParams({ name })}`;

/** Links to the collections of a page, site or change, where there is more than one that it could be in. */
export const collectionTags = ({ collections }) =>
  spansCollections() && collections.map((name) => h("a.badge.label", { href: collectionLink(name) }, name));
