import { send } from "../api.js";
import { fill, h, notice } from "../dom.js";
import { counted } from "../format.js";
import { collectionNames, selected } from "../selection.js";

export default async function seeds() {
  const box = h("textarea", { id: "seeds", rows: 10, required: true, spellcheck: "false", placeholder: "https://example.org/" });
  const result = h("div.stack", { role: "status" });

  async function onsubmit(event) {
    event.preventDefault();
    const lines = box.value.split("\n").map((line) => line.trim()).filter((line) => line && !line.startsWith("#"));
    try {
      const { accepted, rejected } = await send("POST", "seeds", { seeds: lines });
      box.value = rejected.map(({ seed }) => seed).join("\n");
      fill(
        result,
        accepted > 0 && notice("good", `Added ${counted(accepted, "seed")}. `, h("a", { href: "#/changes" }, "Watch them arrive")),
        rejected.length > 0 && h("p", "These were not added, and are still in the box:"),
        rejected.slice(0, 20).map(({ error }) => notice("bad", error)),
      );
    } catch (error) {
      fill(result, notice("bad", error.message));
    }
  }

  return [
    h("h1", selected || collectionNames.length > 1 ? `Add seeds to ${selected || "default"}` : "Add seeds"),
    h(
      "form.card.stack",
      { onsubmit },
      h("label", { for: "seeds" }, "One URL a line. Each brings its site into scope."),
      box,
      h("p.soft.small", "A private address is fetched only if the crawl was started with --allow-net for it."),
      h("div.row", h("button.primary", "Add seeds")),
      result,
    ),
  ];
}
