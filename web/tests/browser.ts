// The built page, opened from disk in the Chromium that is on the path.

import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";

import { chromium, type Browser } from "playwright-core";

export const ADDRESS = pathToFileURL("dist/rsalab.html").href;

export function launch(): Promise<Browser> {
  const found = (): string =>
    execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" });
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? found().trim() });
}
