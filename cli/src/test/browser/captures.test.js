// Reads two captures in the console. CaptureBrowserTest makes them, and gives the console's URL.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { press, shown, visit } from "./console-page.js";

async function openCapture(t, row, options) {
  const page = await visit(t, "#/captures", options);
  await page.locator("tbody a").nth(row).click();
  await shown(page, "Where the changes are");
  return page;
}

test("the latest capture shows what changed since the one before, on a phone too", async (t) => {
  const page = await openCapture(t, 0, { viewport: { width: 360, height: 740 } });
  await shown(page, "110 new, 2 changed, 1 gone");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await shown(page, "2 pages unchanged");
  await page.locator("summary", { hasText: "/news" }).getByText("112 pages").click();
  await page.locator("li li li", { hasText: "/live" }).getByText("incoherent").waitFor();
  assert.equal(await page.locator("li li li").count(), 100);
  await press(page, "Show more");
  await page.locator("li li li", { hasText: "/old" }).getByText("missing").waitFor();
  assert.equal(await page.locator("li li li").count(), 112);
  assert.equal(await page.getByRole("button", { name: "Show more" }).count(), 0);
});

test("a small tree is open, leads to its pages and downloads as GraphML", async (t) => {
  const page = await openCapture(t, 1);
  await shown(page, "5 coherent, 1 incoherent");
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download as GraphML").click()]);
  assert.match(await readFile(await download.path(), "utf8"), /<data key="label">\/live<\/data>/);
  await page.getByRole("link", { name: "/live" }).click();
  await page.locator("h1", { hasText: "/live" }).waitFor();
  await page.goto(page.url().replace(/#.*/, "#/capture?id=none"));
  await shown(page, "there is no capture none");
});

test("the overview works in a console that runs apart from its embedded crawl", async (t) => {
  await shown(await visit(t, "#/"), "Messages waiting for each stage");
});
