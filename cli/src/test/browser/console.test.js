// Uses the console as a person would. ConsoleBrowserTest runs the crawl, and gives its URL and that of the site.
import assert from "node:assert/strict";
import { test } from "node:test";
import { press, root, shown, visit } from "./console-page.js";

const site = process.argv[3];

const pageView = (path) => `#/page?url=${encodeURIComponent(site + path)}`;

test("the overview draws its charts, sets the budget and switches theme", async (t) => {
  const page = await visit(t, "", { colorScheme: "dark" });
  await shown(page, /mean age/);
  await page.locator("canvas").nth(1).waitFor();
  await page.getByLabel("New budget").fill("fast");
  await press(page, /^Set$/);
  await shown(page, "'fast' is not a rate");
  await page.getByLabel("New budget").fill("40/s");
  await press(page, /^Set$/);
  await shown(page, "of a budget of 40/s");

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await background(), "rgb(18, 22, 20)");
  await press(page, /light and dark/);
  await page.reload();
  assert.equal(await background(), "rgb(246, 246, 241)");
});

test("a page is found by keyboard alone and shows its diff", async (t) => {
  const page = await visit(t, "#/seeds");
  await shown(page, "One URL a line");
  await page.keyboard.press("/");
  await page.keyboard.type(`${site}news`);
  await page.keyboard.press("Enter");
  assert.equal(await page.locator(".diff del").textContent(), "nine");
  assert.equal(await page.locator(".diff ins").textContent(), "ten");
  await page.locator("canvas").waitFor();
  await page.getByRole("button", { name: "Refetch now" }).press("Enter");
  await shown(page, "will be fetched as soon as");
});

test("crawled text stays text, and an archived page is styled but runs nothing", async (t) => {
  const page = await visit(t, pageView("markup"));
  assert.match(await page.locator("h1").textContent(), /^<img src=x onerror=alert\(1\)>/);
  assert.equal(await page.locator("main img").count(), 0);
  await press(page, "Markdown");
  assert.match(await page.locator(".reading").textContent(), /^# \\<img src=x onerror=alert\(1\)>/m);
  assert.equal(await page.locator("main img").count(), 0);
  await press(page, "View this version");
  const frame = page.frameLocator("iframe");
  await shown(frame, "The script has not run.");
  await page.waitForFunction(() => document.querySelector("iframe").contentDocument.readyState === "complete");
  const colour = await page.evaluate(() => getComputedStyle(document.querySelector("iframe").contentDocument.querySelector("h1")).color);
  assert.equal(colour, "rgb(0, 0, 128)");
  await page.goto(`${root}memento/timegate/${site}markup`);
  await shown(page, "The script has not run.");
});

test("pasted seeds arrive in the live list, and bad ones stay in the box", async (t) => {
  const live = await visit(t, "#/changes");
  await shown(live, "Harbour news");
  const page = await visit(t, "#/seeds");
  await page.getByLabel("One URL a line").fill(`${site}unlinked\nnot a url`);
  await press(page, "Add seeds");
  await shown(page, "Added 1 seed.");
  assert.equal(await page.getByLabel("One URL a line").inputValue(), "not a url");
  await shown(live, "Nothing links here");
});

test("a change shows its words and its size, and can be called noise", async (t) => {
  const page = await visit(t, "#/changes");
  const change = page.locator("li", { has: page.locator("ins.excerpt") });
  assert.equal(await change.locator("ins strong").textContent(), "ten");
  await shown(page, "1 word added, 1 removed");
  assert.equal(await page.getByText("style.css").count(), 0);
  await change.getByRole("button", { name: "This was noise" }).click();
  await shown(page, "will be noise on");
  await page.getByLabel("Part of the page").selectOption("true");
  await shown(page, "style.css");
  await page.getByLabel("Size of change").selectOption("5");
  await change.waitFor({ state: "detached" });
  await page.goto(root + pageView("news"));
  await shown(page, "Marked as noise: 1 place.");
  await press(page, "Report them again");
  await shown(page, "will count again");
});

test("a site is searched for, paused and resumed", async (t) => {
  const page = await visit(t, "#/sites");
  await page.getByLabel("Search sites").fill("no-such");
  await shown(page, "No site matches.");
  await page.getByLabel("Search sites").fill("127");
  await page.getByRole("link", { name: "127.0.0.1" }).click();
  await shown(page, "robots.txt has rules");
  await press(page, /^Pause/);
  await page.locator(".badge", { hasText: "paused" }).waitFor();
  await press(page, /^Resume/);
  await page.locator(".badge", { hasText: "paused" }).waitFor({ state: "detached" });
});

test("errors explain themselves, and a lost connection is shown until it is back", async (t) => {
  const page = await visit(t, "#/page?url=ftp://x");
  await shown(page, "is not an http or https URL");
  await page.goto(root + pageView("never-seen"));
  await shown(page, "The crawl does not know this URL");
  await page.context().setOffline(true);
  await shown(page, "Perennial does not answer");
  await page.context().setOffline(false);
  await page.locator("#trouble").waitFor({ state: "hidden" });
});

test("every view fits a phone", async (t) => {
  const page = await visit(t, "#/seeds", { viewport: { width: 360, height: 740 } });
  const views = [["#/", "Overview"], ["#/sites", "Sites"], ["#/site?host=127.0.0.1", "127.0.0.1"], ["#/changes", "Changes"], [pageView("news"), "Harbour news"]];
  for (const [view, heading] of views) {
    await page.goto(root + view);
    await page.locator("h1", { hasText: heading }).waitFor();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), view);
  }
});

test("a page is purged only once that is confirmed, and a site can be too", async (t) => {
  const page = await visit(t, pageView("unlinked"));
  await shown(page, "Nothing links here");
  const answer = (yes) => page.evaluate((yes) => { window.confirm = (question) => ((window.asked = question), yes); }, yes);
  await answer(false);
  await press(page, /^Purge$/);
  assert.match(await page.evaluate(() => window.asked), /cannot be undone/);
  assert.equal(await page.evaluate(async () => (await fetch("api/v1/purges/1")).status), 404);
  await answer(true);
  await press(page, /^Purge$/);
  await shown(page, `Purged ${site}unlinked.`);
  await shown(page, "It was purged");
  await page.goto(`${root}#/site?host=127.0.0.1`);
  await shown(page, "robots.txt has rules");
  await answer(true);
  await press(page, /^Purge$/);
  await shown(page, "No page of this site has been archived yet.");
});
