import { get, send } from "../api.js";
import { caller } from "../caller.js";
import { act, badge, card, empty, fill, h, notice, table, when } from "../dom.js";
import { moment, words } from "../format.js";
import { pagedList } from "../paged-list.js";

const ROLE_TONES = { reader: "note", editor: "good", admin: "warn" };

const AUDIT_COLUMNS = [
  ["Time", (entry) => h("time", { datetime: entry.time }, moment(entry.time))],
  ["Author", (entry) => [h("span.author", entry.author), h("div.soft.small", words(entry.via))]],
  ["Change", (entry) => [h("strong", entry.action), " ", h("bdi.url", entry.target), entry.detail && h("div.soft.small.url", entry.detail)]],
];

export default async function access(parameters, signal) {
  const [tokens, issued] = [h("div"), h("div.stack", { role: "status" })];
  const polling = new AbortController();
  signal.addEventListener("abort", () => polling.abort());

  async function showTokens() {
    const listing = await get("tokens", {}, signal);
    fill(tokens, listing.tokens.length ? table(tokenColumns(revoke), listing.tokens) : empty("There are no named tokens."));
  }

  /** After losing access, another request would make the browser ask for a password over what is on screen. */
  async function changed(lostAccess) {
    if (!lostAccess) return Promise.all([showTokens(), audit.restart()]);
    polling.abort();
    fill(tokens, notice("warn", "The console now asks you for a token. Reload the page, and give one as the password."));
  }

  async function revoke({ name }) {
    const own = caller.via === "token" && caller.name === name;
    if (!confirm(`Revoke the token ${name}?${own ? " You are signed in with it." : ""}`)) return undefined;
    const { message } = await send("POST", `tokens/${encodeURIComponent(name)}/revoke`);
    fill(issued);
    await changed(own);
    return message;
  }

  async function add(request) {
    const { token, secret } = await send("POST", "tokens", request);
    fill(issued, notice("good", `Copy the token ${token.name} now. It cannot be shown again.`, h("code.secret", secret)));
    await changed(caller.via === "open_console");
  }

  const [audit] = await Promise.all([
    pagedList(
      polling.signal,
      (cursor) => get("audit", { cursor, limit: 20 }, signal),
      ({ entries }) => (entries.length ? table(AUDIT_COLUMNS, entries) : empty("Nothing has been changed yet.")),
    ),
    showTokens(),
  ]);
  return [h("h1", "Access"), card("Tokens", tokens), card("Add a token", tokenForm(add), issued), card("Audit log", audit.element)];
}

const tokenColumns = (revoke) => [
  ["Name", (token) => h("span.url", token.name)],
  ["Role", (token) => [badge(token.role ?? "unknown", ROLE_TONES[token.role]), token.collection && h("div.soft.small.url", `only ${token.collection}`)]],
  ["Added", (token) => [when(token.created), ` by ${token.created_by}`], "wide"],
  [h("span.unseen", "Actions"), (token) => h("button.danger", { "aria-label": `Revoke ${token.name}`, onclick: act(() => revoke(token)) }, "Revoke"), "number"],
];

function tokenForm(add) {
  const open = caller.via === "open_console";
  const field = (label, more) => h("input", { "aria-label": label, placeholder: label, autocomplete: "off", autocapitalize: "off", ...more });
  const name = field("Name", { required: true });
  const collection = field("Collection (optional)");
  const role = h("select", { "aria-label": "Role" }, Object.keys(ROLE_TONES).map((each) => h("option", { selected: open && each === "admin" }, each)));
  const onsubmit = act(async ({ target: form }) => {
    await add({ name: name.value.trim(), role: role.value, collection: collection.value.trim() || undefined });
    form.reset();
  });
  return h(
    "form.stack",
    { onsubmit },
    open && notice("warn", "This console is open to every user of its machine. With the first token it asks everyone for one, so begin with an admin for yourself."),
    h("div.row", name, role, collection, h("button.primary", "Add token")),
    h("p.soft.small", "A reader sees the crawl. An editor also adds seeds and steers pages and sites. An admin also sets the budget and manages tokens."),
  );
}
