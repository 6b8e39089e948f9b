// Runs a test on a new page, in the browser that BROWSER names. With SHOTS naming a directory,
// each test leaves its last screen there, at a desktop's width and a phone's.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";

import { ADDRESS, launch } from "./browser";
import { User } from "./user";

export const browser = await launch(process.env.BROWSER ?? "chromium");
after(() => browser.close());

export const BINARY = `${process.env.CARGO_TARGET_DIR ?? "../target"}/debug/rsalab`;
export const DEMO = "../keys/demo-2048-e65537.pem";
export const MESSAGE = "Message, or ciphertext to decrypt";
export const JWT = "The whole JWT";
export const SIGNER = "The key that signed it";
export const PASTE = "Paste a key or a certificate, or drop a file";

export const bytesFrom = (program: string, line: string, input = ""): Buffer =>
  execFileSync(program, line.split(" "), { input, stdio: "pipe" });
export const run = (program: string, line: string, input = ""): string =>
  bytesFrom(program, line, input).toString();

/** A token that `key` signed, with that key's public half in its header. */
export function tokenWithKey(key: string): string {
  const jwk = run(BINARY, `convert ${key} --public --format jwk`);
  return run(BINARY, `sign --key ${key} --jwt {"admin":true} --header -`, `{"jwk":${jwk}}`).trim();
}

/** Every test also fails on a request, a console error, or anything left in storage. */
export function scenario(name: string, link: string, use: (user: User) => Promise<void>): void {
  void test(name, async (context) => {
    const page = await browser.newPage();
    context.after(() => page.close());
    const complaints: string[] = [];
    page.on("request", (request) => {
      if (![ADDRESS, "blob:", "data:"].some((own) => request.url().startsWith(own)))
        complaints.push(request.url());
    });
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(String(error)));
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(ADDRESS + link);
    await use(new User(page));
    assert.deepEqual(complaints, []);
    const stored = async (): Promise<number> =>
      localStorage.length + sessionStorage.length + (await indexedDB.databases()).length;
    assert.equal(await page.evaluate(stored), 0);
    for (const width of process.env.SHOTS ? [1280, 375] : []) {
      await page.setViewport({ width, height: 800 });
      await page.screenshot({
        path: `${process.env.SHOTS ?? ""}/${name.replace(/\W+/g, "-")}-${width}.png`,
        fullPage: true,
      });
    }
  });
}

export async function inNewTab<T>(link: string, use: (user: User) => Promise<T>): Promise<T> {
  const page = await browser.newPage();
  try {
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(link);
    return await use(new User(page));
  } finally {
    await page.close();
  }
}
