import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const PATIENCE_MS = 90_000;

/** The Chromium on the PATH, unable to reach anything but loopback. */
export function launch() {
  const executablePath = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH.split(delimiter).map((directory) => join(directory, name)))
    .find(existsSync);
  if (!executablePath) throw new Error("these tests need chromium on the PATH");
  return chromium.launch({
    executablePath,
    chromiumSandbox: process.getuid() !== 0,
    timeout: PATIENCE_MS,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--no-first-run",
      "--disable-quic",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}
