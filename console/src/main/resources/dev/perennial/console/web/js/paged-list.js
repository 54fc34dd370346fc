import { poll } from "./api.js";
import { act, fill, h, refresh } from "./dom.js";

/** One page at a time of a list that the API serves by cursor, kept up to date. */
export async function pagedList(signal, load, render) {
  const body = h("div");
  let trail = [];
  let following;
  let newest = 0;

  async function update(put) {
    const request = ++newest;
    const page = await load(trail.at(-1));
    if (request !== newest) return;
    following = page.cursor;
    put(body, render(page));
    previous.hidden = trail.length === 0;
    next.hidden = !following;
  }
  const go = (cursors) => {
    trail = cursors;
    return update(fill);
  };
  const previous = h("button", { onclick: act(() => go(trail.slice(0, -1))) }, "Previous");
  const next = h("button", { onclick: act(() => go([...trail, following])) }, "Next");

  await poll(signal, () => update(refresh), 4000);
  return { element: h("div.stack", body, h("div.row", previous, next)), restart: () => go([]) };
}
