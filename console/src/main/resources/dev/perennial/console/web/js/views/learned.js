import { send } from "../api.js";
import { may } from "../caller.js";
import { act, badge, empty, h, notice, table } from "../dom.js";
import { count, counted } from "../format.js";

const CLAIMS = { shape: "Nothing new", family: "Nothing new where barren pages lead", catch_all: "Nothing new where links repeat from page to page" };

const claim = ({ kind, parameter }) => CLAIMS[kind] ?? `The parameter ${parameter || "without a name"} does not matter`;

/** What a site has learned about its URLs, with a button to overrule each rule. */
export function learnedRules({ host, learned }) {
  const overrule = (query) => async () => (await send("POST", `sites/${encodeURIComponent(host)}/overrule${query}`)).message;
  const columns = [
    ["URLs", (rule) => [h("div.url", rule.pattern), h("div.soft.small.url", claim(rule))]],
    ["Evidence", (rule) => rule.evidence],
    ["Held back", (rule) => count(rule.held), "number"],
    ["Action", (rule) => (rule.overruled || learned.overruled ? badge("overruled") : may("editor") && h("button", { onclick: act(overrule(`?rule=${rule.id}`)) }, "Fetch anyway"))],
  ];
  return [
    learned.overruled && notice("note", "All of it is overruled, so every URL is fetched."),
    learned.catch_all && notice("note", "This site answers 200 for a made-up URL. Pages that show the same count as aliases."),
    learned.rules.length ? table(columns, learned.rules) : empty("No kind of URL is held back."),
    learned.held + learned.aliases > 0 && h("p.soft.small", `${counted(learned.held, "URL")} held back and sampled now and then. Aliases of other pages: ${count(learned.aliases)}.`),
  ];
}
