// Locks an open console and uses it in each role. AccessBrowserTest gives the console's URL and a crawled page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { press, root, shown, visit } from "./console-page.js";

const pageView = `#/page?${new URLSearchParams({ url: process.argv[3] })}`;
const secrets = {};
const as = (name) => ({ httpCredentials: { username: "any", password: secrets[name] } });
const buttons = (page) => page.locator("main").getByRole("button").allTextContents();

async function addToken(page, name, role) {
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Role").selectOption(role);
  await press(page, "Add token");
  await shown(page, `Copy the token ${name} now`);
  secrets[name] = await page.locator(".secret").textContent();
}

async function open(page, view, heading) {
  await page.goto(root + view);
  await page.locator("h1", { hasText: heading }).waitFor();
}

test("the first token is shown, and locks the console", async (t) => {
  const page = await visit(t, "#/access");
  await shown(page, "This console is open");
  await addToken(page, "ann", "admin");
  await shown(page, "now asks you for a token");
  assert.equal((await fetch(root)).status, 401);
});

test("an admin adds and revokes tokens and reads the audit log, on a phone too", async (t) => {
  const page = await visit(t, "#/access", as("ann"));
  await shown(page, "Signed in as ann, admin");
  for (const [name, role] of [["rob", "reader"], ["eve", "editor"], ["a-name-".repeat(9), "reader"]]) {
    await addToken(page, name, role);
    await page.getByRole("button", { name: `Revoke ${name}` }).waitFor();
  }
  await page.screenshot({ path: "access-wide.png", fullPage: true });
  await page.setViewportSize({ width: 360, height: 740 });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.screenshot({ path: "access-phone.png", fullPage: true });
  page.on("dialog", (dialog) => dialog.accept());
  await press(page, "Revoke a-name-");
  await page.locator("tr", { hasText: "token revoke" }).getByText("ann").waitFor();
});

test("a reader is offered no action", async (t) => {
  const page = await visit(t, "#/access", as("rob"));
  await shown(page, "This needs the role admin");
  assert.deepEqual(await page.locator("nav").getByRole("link").allTextContents(), ["Overview", "Collections", "Sites", "Changes", "Captures"]);
  for (const [view, heading] of [["#/", "Overview"], ["#/sites", "Sites"], ["#/site?host=127.0.0.1", "127.0.0.1"], [pageView, "Front"]]) {
    await open(page, view, heading);
    assert.deepEqual((await buttons(page)).filter((name) => /Set|Pause|Remove|Refetch/.test(name)), [], view);
  }
});

test("an editor steers sites but not the budget", async (t) => {
  const page = await visit(t, "#/", as("eve"));
  await page.locator("h1", { hasText: "Overview" }).waitFor();
  assert.deepEqual(await buttons(page), []);
  assert.equal((await page.locator("nav").getByRole("link").allTextContents()).at(-1), "Add seeds");
  await open(page, "#/sites", "Sites");
  await press(page, "Pause 127.0.0.1");
  await shown(page, "will be paused");
});
