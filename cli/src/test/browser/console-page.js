// Opens the console whose URL is the script's first argument.
import assert from "node:assert/strict";
import { after } from "node:test";
import { launch, PATIENCE_MS } from "./browser.js";

export const root = process.argv[2];
const browser = await launch();
after(() => browser.close());

/** Opens a view, and fails the test if it throws, breaks its own CSP or gets anything from another server. */
export async function visit(t, view, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("response", (response) => /^http/.test(response.url()) && !response.url().startsWith(root) && faults.push(response.url()));
  await page.exposeFunction("reportFault", (fault) => faults.push(fault));
  await page.addInitScript(() => window === top && addEventListener("securitypolicyviolation", (event) => window.reportFault(event.violatedDirective)));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(root + view);
  return page;
}

export const shown = (scope, text) => scope.getByText(text).first().waitFor();
export const press = (page, name) => page.getByRole("button", { name }).click();
