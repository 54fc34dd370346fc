// Makes and edits a collection of a running crawl. CollectionBrowserTest gives the console's URL and the site's.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { PATIENCE_MS } from "./browser.js";
import { press, root, shown, visit } from "./console-page.js";

const site = process.argv[3];
const ferry = `${site}ferry`;
const field = (page, name) => page.getByLabel(name, { exact: true });
const follow = (page, name) => page.locator("main").getByRole("link", { name, exact: true }).first().click();
const heading = (page, text) => page.locator("h1", { hasText: text }).waitFor();

async function api(method, path, body) {
  const response = await fetch(`${root}api/v1/${path}`, { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  assert.ok(response.ok, `${path}: ${response.status}`);
  return response.json();
}

async function until(condition) {
  for (const end = Date.now() + PATIENCE_MS; !(await condition()); await setTimeout(200)) assert.ok(Date.now() < end, String(condition));
}

/** Also checks that the view fits a phone. */
async function screenshots(page, name) {
  await page.screenshot({ path: `${name}-wide.png`, fullPage: true });
  await page.setViewportSize({ width: 360, height: 740 });
  await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
  await page.screenshot({ path: `${name}-phone.png`, fullPage: true });
  await page.setViewportSize({ width: 1280, height: 900 });
}

test("a collection is made from pasted and uploaded seeds, after a URL is tested", async (t) => {
  const page = await visit(t, "#/collections");
  await follow(page, "New collection");
  await field(page, "Name").fill("ferries");
  await field(page, "Labels").fill("team=<i>harbour</i>");
  await field(page, "Seeds").fill(`${site}fares`);
  await field(page, "Add a seed file").setInputFiles({ name: "seeds.csv", mimeType: "text/csv", buffer: Buffer.from(`url,interval\n${ferry},1s\nftp://old,\n`) });
  await shown(page, "Took 1 seed from seeds.csv and skipped 1 line");
  await shown(page, "Line 3:");
  await field(page, "exclude").fill("/old/");
  await field(page, "min-interval").fill("1s");
  for (const [path, answer] of [["old/a", "Out of scope."], ["new/a", "In scope."]]) {
    await field(page, "Test a URL").fill(site + path);
    await press(page, "Test");
    await shown(page, answer);
  }
  await field(page, "Add a setting").selectOption("requisites");
  await field(page, "requisites").selectOption("false");
  await press(page, "Add a site");
  await field(page, "Host").fill("127.0.0.1");
  await field(page, "Add a setting for this site").selectOption("delay");
  await field(page, "delay").fill("0");
  await field(page, "max-depth").fill("deep");
  await press(page, "Create");
  await page.locator(".notice.bad", { hasText: "max-depth" }).waitFor();
  await screenshots(page, "collection-form");
  await field(page, "max-depth").fill("2");
  await press(page, "Create");
  await shown(page, "Only on 127.0.0.1");
  await shown(page, "team=<i>harbour</i>");
  const stored = await api("GET", "collections/ferries");
  assert.deepEqual(stored.seeds, [{ url: `${site}fares` }, { url: ferry, interval: "1s" }]);
  assert.deepEqual(stored.sites, { "127.0.0.1": { delay: ["0"] } });
  await until(async () => (await api("GET", `page/versions?url=${ferry}`)).visits.length === 3);
});

test("an edit says what it would touch, and survives a conflict", async (t) => {
  const page = await visit(t, "#/collection?name=ferries");
  await follow(page, "Edit");
  await field(page, "max-interval").fill("2d");
  await press(page, "Review changes");
  await shown(page, "This would touch 2 of 2 pages.");
  const theirs = await api("GET", "collections/ferries");
  await api("PUT", "collections/ferries", { ...theirs, settings: { ...theirs.settings, budget: "20/s", "max-interval": "3d" } });
  await press(page, "Save");
  await shown(page, "Not saved: someone else has changed ferries");
  await shown(page, "You both changed setting max-interval");
  assert.equal(await field(page, "max-interval").inputValue(), "2d");
  await screenshots(page, "collection-conflict");
  await press(page, "Combine both edits");
  await press(page, "Review changes");
  await press(page, "Save");
  await shown(page, "Saved ferries as version 3");
  const { settings } = await api("GET", "collections/ferries");
  assert.deepEqual([settings.budget, settings["max-interval"]], [["20/s"], ["2d"]]);
  await shown(page, "Download YAML");
  await screenshots(page, "collection");
});

test("clicks on an archived page become selectors, and its scripts do not run", async (t) => {
  const page = await visit(t, `#/page?${new URLSearchParams({ url: ferry })}`);
  await follow(page, "Watch or ignore parts");
  await shown(page, "would have reported 2 of the last 2 changes");
  await shown(page, "The ferry is <b>cancelled</b>.");
  const frame = page.frameLocator("iframe[data-ready]");
  const picked = (selector) => until(async () => (await field(page, "Selector").inputValue()) === selector);
  await frame.getByText("Fares").click();
  await picked("body a");
  await frame.getByText("Wear good boots").click();
  await picked("p.tip");
  await press(page, "Ignore");
  await shown(page, "would have reported 1 of the last 2 changes");
  await field(page, "Selector").fill("p[[");
  await press(page, "Watch");
  await shown(page, "is not a CSS selector");
  await frame.getByText("Tickets are sold").click();
  await shown(page, "This goes by position");
  await press(page, "Wider");
  await picked("#service");
  await press(page, "Watch");
  await page.getByRole("button", { name: "Drop #service" }).waitFor();
  assert.equal(await page.locator("iframe").getAttribute("sandbox"), "allow-same-origin");
  assert.equal(await page.locator("iframe").evaluate((element) => element.contentDocument.title), "Ferry times");
  await press(page, "Review changes");
  await shown(page, "This would touch");
  await screenshots(page, "picker");
  await press(page, "Save");
  await shown(page, "Saved ferries");
  assert.deepEqual((await api("GET", "collections/ferries")).sites["127.0.0.1"], { delay: ["0"], ignore: ["p.tip"], watch: ["#service"] });

  await follow(page, "Watch or ignore parts");
  await field(page, "Save for").selectOption("collection");
  await press(page, "Drop #service");
  await field(page, "Selector").fill("p:contains(cancelled)");
  await press(page, "Ignore");
  await shown(page, "It matches in only 1 of the last 3 versions.");
  await press(page, "Review changes");
  await press(page, "Save");
  await shown(page, "Saved ferries as version 5");
  const { settings, sites } = await api("GET", "collections/ferries");
  assert.deepEqual(settings.ignore, ["p:contains(cancelled)"]);
  assert.deepEqual(sites["127.0.0.1"], { delay: ["0"], ignore: ["p.tip", "p:contains(cancelled)"] });
});

test("the selected collection narrows the views", async (t) => {
  const page = await visit(t, "#/changes");
  await page.locator("li", { hasText: "Front" }).getByRole("link", { name: "default" }).waitFor();
  await screenshots(page, "changes-by-collection");
  await field(page, "Collection shown").selectOption("ferries");
  await page.locator("li", { hasText: "Front" }).waitFor({ state: "detached" });
  await shown(page, "Ferry times");
  await page.getByRole("link", { name: "Overview" }).click();
  await heading(page, "Overview of ferries");
  await page.goto(`${root}#/page?${new URLSearchParams({ url: site })}`);
  await page.getByRole("button", { name: "Add as a seed" }).waitFor();
  await page.getByRole("link", { name: "Collections" }).click();
  await heading(page, "Collections");
  await screenshots(page, "collections");
});

test("a collection's token has a console of its own, and an admin purges and removes the collection", async (t) => {
  const admin = await api("POST", "tokens", { name: "ann", role: "admin" });
  const headers = { "Content-Type": "application/json", Authorization: `Bearer ${admin.secret}` };
  const editor = await (await fetch(`${root}api/v1/tokens`, { method: "POST", headers, body: JSON.stringify({ name: "fay", role: "editor", collection: "ferries" }) })).json();
  const as = ({ secret }) => ({ httpCredentials: { username: "any", password: secret } });

  const page = await visit(t, "#/", as(editor));
  const refused = [];
  page.on("response", (response) => response.status() === 403 && refused.push(response.url()));
  await heading(page, "Overview of ferries");
  assert.deepEqual(await page.locator("nav").getByRole("link").allTextContents(), ["Overview", "Collections", "Sites", "Changes", "Add seeds"]);
  for (const [view, title] of [["#/sites", "Sites"], ["#/site?host=127.0.0.1", "127.0.0.1"], ["#/changes", "Changes"], [`#/page?url=${ferry}`, "Ferry times"], [`#/pick?url=${ferry}`, "Watch or ignore"], ["#/collection?name=ferries", "ferries"]]) {
    await page.goto(root + view);
    await heading(page, title);
    assert.equal(await page.getByRole("button", { name: /Remove|Purge|Set weight|Pause 127/ }).count(), 0, view);
    assert.equal(await page.locator("main").getByText("Front").count(), 0, view);
  }
  await press(page, "Pause");
  await press(page, "Resume");
  await shown(page, "Resumed ferries");
  assert.deepEqual(refused, []);

  const own = await visit(t, "#/collection?name=ferries", as(admin));
  own.on("dialog", (dialog) => dialog.accept());
  await press(own, "Purge");
  await shown(own, "Purged the pages that only ferries has");
  await press(own, "Remove");
  await heading(own, "Collections");
  assert.deepEqual(await own.locator("tbody a").allTextContents(), ["default"]);
});
