// Times Compare in each browser. Then, in Chromium, the first result, and key generation against
// the browser's own, taking turns key by key.

import { ADDRESS, BROWSERS, launch } from "./browser";
import { User } from "./user";

const KEYS = 150;

for (const name of BROWSERS) {
  const browser = await launch(name);
  const user = new User(await browser.newPage());
  await user.page.goto(ADDRESS);
  await user.sees("The working");
  const start = performance.now();
  await user.presses("Compare");
  await user.sees("Conclusion");
  await user.waits();
  console.log(`Compare in ${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  await browser.close();
}

const browser = await launch("chromium");
const page = await browser.newPage();
const user = new User(page);
await page.goto(ADDRESS);
await user.sees("The working");
console.log(`first result: ${(await page.evaluate(() => performance.now())).toFixed(0)} ms`);

await user.presses("Keys");
await user.sees("The current key");
const times = await page.evaluate(async (keys) => {
  const [ours, theirs]: [number[], number[]] = [[], []];
  // A key is timed from its request to the worker until the reply.
  let onReply = (elapsed: number): unknown => elapsed;
  Worker.prototype.postMessage = new Proxy(Reflect.get(Worker.prototype, "postMessage"), {
    apply(post, worker: Worker, [request]: [{ operation: string }]) {
      const start = performance.now();
      const replied = (): unknown => onReply(performance.now() - start);
      if (request.operation === "keygen")
        worker.addEventListener("message", replied, { once: true });
      Reflect.apply(post, worker, [request]);
    },
  });
  const algorithm = {
    name: "RSA-OAEP",
    hash: "SHA-256",
    modulusLength: 2048,
    publicExponent: new Uint8Array([1, 0, 1]),
  };
  for (let i = 0; i < keys; i++) {
    const replied = new Promise<number>((resolve) => (onReply = resolve));
    document.querySelector<HTMLFormElement>("#keygen-view form")?.requestSubmit();
    ours.push(await replied);
    do await new Promise((resolve) => setTimeout(resolve, 50));
    while (document.querySelector("#keygen-view [aria-busy=true]"));
    const start = performance.now();
    await crypto.subtle.generateKey(algorithm, true, ["encrypt", "decrypt"]);
    theirs.push(performance.now() - start);
  }
  return { ours, theirs };
}, KEYS);
await browser.close();

const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value) / values.length;
for (const [name, values] of [
  ["rsalab", times.ours],
  ["WebCrypto", times.theirs],
] as const) {
  const error = Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)) / (KEYS - 1));
  console.log(`${name}: ${mean(values).toFixed(0)} ± ${error.toFixed(0)} ms for a 2048-bit key`);
}
console.log(`rsalab takes ${(mean(times.ours) / mean(times.theirs)).toFixed(2)}× the time`);
