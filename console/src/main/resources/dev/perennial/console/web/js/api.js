import { selected } from "./selection.js";

/** The paths that keep to the selected collection. */
const NARROWED = /^(changes\.atom|api\/v1\/(status|sites(\/[^/]+(\/pages)?)?|page(?!\/(reweigh|remove|purge|noise))(\/\w+)?|changes(\/\w+)?|seeds|budget))$/;

/** Relative to the page, so that the console also works below a proxy's path. Never carries the page's credentials. */
export function address(path, parameters = {}) {
  const given = Object.entries({ collection: NARROWED.test(path) ? selected : "", ...parameters }).filter(([, value]) => (value ?? "") !== "");
  const url = new URL(path, location.origin + location.pathname);
  url.search = new URLSearchParams(given);
  return url.href;
}

async function call(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch (error) {
    throw error.name === "AbortError" ? error : new Error("Perennial does not answer. Is it still running?");
  }
  if (response.ok) return response.json();
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.error ?? `Perennial answered with HTTP ${response.status}.`), { status: response.status });
}

export const get = (path, parameters, signal) => call(address(`api/v1/${path}`, parameters), { signal });

export const send = (method, path, body = {}, parameters = {}) =>
  call(address(`api/v1/${path}`, parameters), { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

export const upload = (path, blob) => call(address(`api/v1/${path}`), { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body: blob });

export const collectionPath = (name) => `collections/${encodeURIComponent(name)}`;

/** Shows, or with no message hides, the bar that says that the figures on screen are out of date. */
export function trouble(message) {
  const bar = document.getElementById("trouble");
  bar.hidden = !message;
  bar.textContent = message ? `${message} Trying again…` : "";
}

/** Runs an update now, where a failure is the caller's, and then again and again while the view is open and visible. */
export async function poll(signal, update, everyMs = 2000) {
  await update();
  const again = async () => {
    if (signal.aborted) return;
    try {
      if (!document.hidden) await update();
      trouble();
    } catch (error) {
      if (!signal.aborted) trouble(error.message);
    }
    setTimeout(again, everyMs);
  };
  setTimeout(again, everyMs);
}
