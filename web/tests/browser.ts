// The built page, opened from disk in the browsers that are on the path.

import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";

import puppeteer, { type Browser } from "puppeteer-core";

export const ADDRESS = pathToFileURL("dist/rsalab.html").href;

const found = (program: string): string =>
  execFileSync("sh", ["-c", `command -v ${program}`], { encoding: "utf8" }).trim();

export const BROWSERS = ["chromium", "firefox"] as const;

export const launch = (name: string): Promise<Browser> =>
  puppeteer.launch(
    name === "firefox"
      ? { browser: "firefox", executablePath: process.env.FIREFOX ?? found("firefox-esr") }
      : { executablePath: process.env.CHROMIUM ?? found("chromium"), args: ["--no-sandbox"] },
  );
