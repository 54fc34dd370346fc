import { upload } from "../api.js";
import { fill, h, notice } from "../dom.js";
import { count, counted } from "../format.js";
import { field, PLAIN_TEXT } from "./setting-fields.js";

const BAD_LINES_SHOWN = 10;

const lineOf = (seed) => (seed.weight || seed.interval ? JSON.stringify(seed) : seed.url);

const badLines = ({ bad_lines, bad_line_count }) => [
  bad_lines.slice(0, BAD_LINES_SHOWN).map(({ line, error }) => notice("bad", `Line ${line}: ${error}`)),
  bad_line_count > BAD_LINES_SHOWN && h("p.soft.small", `And ${count(bad_line_count - BAD_LINES_SHOWN)} more.`),
];

/** A collection's seeds as text, to which a file can be added. The server reads both. */
export function seedField(seeds) {
  const box = h("textarea", { rows: 6, placeholder: "https://example.org/", ...PLAIN_TEXT });
  const file = h("input", { type: "file", onchange: addFile });
  const report = h("div.stack", { role: "status" });
  box.value = seeds.map(lineOf).join("\n");

  async function addFile() {
    const [chosen] = file.files;
    if (!chosen) return;
    try {
      const found = await upload("seed-file", chosen);
      box.value = [box.value.trim(), ...found.seeds.map(lineOf)].filter(Boolean).join("\n");
      box.dispatchEvent(new Event("input", { bubbles: true }));
      const skipped = found.bad_line_count ? ` and skipped ${counted(found.bad_line_count, "line")}` : "";
      fill(report, notice(skipped ? "warn" : "good", `Took ${counted(found.seeds.length, "seed")} from ${chosen.name}${skipped}.`), badLines(found));
    } catch (error) {
      fill(report, notice("bad", error.message));
    }
    file.value = "";
  }

  async function read() {
    const found = await upload("seed-file", new Blob([box.value]));
    fill(report, badLines(found));
    if (found.bad_line_count) throw new Error(`Seeds, line ${found.bad_lines[0].line}: ${found.bad_lines[0].error}`);
    return found.seeds;
  }

  const element = h(
    "div.stack",
    field("Seeds", box, 'One URL a line, or such as {"url": "example.org", "weight": 2, "interval": "1h"}. A private address needs the crawl\'s --allow-net.'),
    field("Add a seed file", file, "Text, CSV or JSON Lines, of up to 10,000 seeds."),
    report,
  );
  return { element, read };
}
