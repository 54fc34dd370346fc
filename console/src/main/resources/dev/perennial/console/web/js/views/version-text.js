import { get } from "../api.js";
import { act, fill, h, notice } from "../dom.js";

const FORMATS = { main: "Main text", markdown: "Markdown", text: "All text" };

/** Buttons that each show a version's text in one format, inside the frame. */
export function textButtons(url, version, frame) {
  async function show(format) {
    const shown = await get("page/text", { url, at: version.time, format }).then(reading, (error) => notice("warn", error.message));
    fill(frame, shown);
  }
  return Object.entries(FORMATS).map(([format, label]) => h("button", { onclick: act(() => show(format)) }, label));
}

function reading({ title, language, author, published, modified, text }) {
  const facts = [author, published && `published ${published}`, modified && `modified ${modified}`, language].filter(Boolean);
  return h("div.stack", title && h("h3", title), facts.length > 0 && h("p.soft.small", facts.join(" · ")), h("pre.reading", { lang: language, tabindex: 0 }, text));
}
