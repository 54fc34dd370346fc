// Reads an export with warcio and replays it in ReplayWeb.page. ArchiveReadersTest makes the files and stops the site.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { getSurt, WARCParser } from "warcio";
import { launch, PATIENCE_MS } from "./browser.js";

const [exports, warcs, site] = process.argv.slice(2);

const captures = readFileSync(join(exports, "index.cdxj"), "utf8").trimEnd().split("\n").map((line) => {
  const [, key, stamp, fields] = line.match(/^(\S+) (\d{17}) (.*)$/);
  return { key, stamp, ...JSON.parse(fields) };
});
const latest = (path) => captures.findLast(({ url }) => url === site + path);

function recordOf({ filename, offset, length }) {
  const start = Number(offset);
  return WARCParser.parse(createReadStream(join(warcs, filename), { start, end: start + Number(length) - 1 }));
}

function base32(bytes) {
  const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, "0")).join("");
  return bits.match(/.{5}/g).map((group) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"[parseInt(group, 2)]).join("");
}

test("warcio finds each record where the index says, and each revisit's original", async () => {
  const responses = new Map();
  for (const capture of captures) {
    const record = await recordOf(capture);
    assert.equal(record.warcTargetURI, capture.url);
    assert.equal(record.warcDate.replace(/\D/g, ""), capture.stamp);
    assert.equal(record.warcPayloadDigest, capture.digest);
    assert.equal(capture.key, getSurt(capture.url));
    if (record.warcType === "response") {
      const payload = await record.readFully(false);
      assert.equal(`sha1:${base32(createHash("sha1").update(payload).digest())}`, capture.digest);
      responses.set(record.warcHeader("WARC-Record-ID"), record);
    } else {
      const original = responses.get(record.warcHeader("WARC-Refers-To"));
      assert.equal(record.warcRefersToDate, original.warcDate);
      assert.equal(record.warcRefersToTargetURI, original.warcTargetURI);
    }
  }
  assert.match((await recordOf(latest("etag"))).warcHeader("WARC-Profile"), /server-not-modified$/);
  assert.match((await recordOf(latest("plain"))).warcHeader("WARC-Profile"), /identical-payload-digest$/);
});

const FILES = {
  "/ui.js": "node_modules/replaywebpage/ui.js",
  "/replay/sw.js": "node_modules/replaywebpage/sw.js",
  "/crawl.wacz": join(exports, "crawl.wacz"),
  "/site.wacz": join(exports, "site.wacz"),
};

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
  if (pathname === "/") {
    const attributes = [...searchParams].map(([name, value]) => `${name}="${value}"`).join(" ");
    response.setHeader("Content-Type", "text/html");
    return response.end(`<script src="/ui.js"></script><replay-web-page embed="replayonly" ${attributes}></replay-web-page>`);
  }
  if (!FILES[pathname]) return response.writeHead(404).end();
  const body = readFileSync(FILES[pathname]);
  const range = /bytes=(\d+)-(\d*)/.exec(request.headers.range);
  const [start, end] = [Number(range?.[1] ?? 0), Math.min(Number(range?.[2] || Infinity), body.length - 1)];
  response.writeHead(range ? 206 : 200, {
    "Content-Type": pathname.endsWith(".js") ? "text/javascript; charset=utf-8" : "application/zip",
    "Content-Length": end - start + 1,
    "Accept-Ranges": "bytes",
    ...(range && { "Content-Range": `bytes ${start}-${end}/${body.length}` }),
  });
  response.end(body.subarray(start, end + 1));
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
const browser = await launch();
const page = await browser.newPage();
page.setDefaultTimeout(PATIENCE_MS);
after(async () => {
  await browser.close();
  server.close();
});

// The very first load, which also installs the service worker, sometimes stays blank.
async function loadUntilShown(url, locator) {
  const giveUp = Date.now() + PATIENCE_MS;
  for (;;) {
    await page.goto(url);
    try {
      return await locator.waitFor({ timeout: 15_000 });
    } catch (error) {
      if (Date.now() > giveUp) throw error;
    }
  }
}

const CASES = [
  ["a page whose latest capture is a 304", "crawl", latest("etag"), "The tide table is printed once a year."],
  ["a page whose latest capture has an identical digest", "crawl", latest("plain"), "The lighthouse was built in 1871."],
  ["a compressed page as it was first", "crawl", captures.find(({ url }) => url === `${site}news`), "The ferry leaves at nine"],
  ["that page as it is now", "crawl", latest("news"), "The ferry leaves at ten"],
  ["a redirect", "crawl", latest("old"), "The office has moved to the quay."],
  ["the export of one site", "site", latest("etag"), "The tide table is printed once a year."],
];

for (const [name, file, { url, stamp }, text] of CASES) {
  test(`ReplayWeb.page replays ${name}`, async () => {
    const parameters = new URLSearchParams({ source: `/${file}.wacz`, url, ts: stamp });
    const replayed = page.frameLocator("iframe").frameLocator("iframe");
    await loadUntilShown(`http://127.0.0.1:${server.address().port}/?${parameters}`, replayed.getByText(text));
    const colour = await replayed.locator("h1").evaluate(async (heading) => {
      if (document.readyState !== "complete") await new Promise((loaded) => addEventListener("load", loaded));
      return getComputedStyle(heading).color;
    });
    assert.equal(colour, "rgb(0, 0, 128)");
  });
}
