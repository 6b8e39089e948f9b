// Seeded random walks over every visible control. WALKS sets how many there are. After each step:
//
// - the key in use is the one that was last chosen
// - no part of a pasted key is in the address or in a link
// - the result is the command line's, for the inputs that are visible
// - the same address in a new tab shows the same thing, or says that its key is not in the link

import assert from "node:assert/strict";

import { ADDRESS } from "./browser";
import { agreesWithCommandLine } from "./command-line";
import { BINARY, inNewTab, run, scenario } from "./scenario";
import type { User } from "./user";

const STEPS = 18;
const PEM = run(BINARY, "keygen --bits 96 -e 65537 --seed walks");
const JWK = run(BINARY, "convert - --format jwk", PEM);
const FACTS = JSON.parse(run(BINARY, "inspect - --json --show-private", PEM)) as Record<
  string,
  string
>;
const PASTED = `key=${FACTS.fingerprint ?? ""}`;
const PRIVATE = ["d", "p", "q"].flatMap((name) => [
  FACTS[name] ?? "",
  (JSON.parse(JWK) as Record<string, string>)[name] ?? "",
]);
const SECRETS = [...PRIVATE, ...(PEM.match(/[\w+/]{12}/g) ?? [])];
/** Each file, with the key that pasting it must give. */
const FILES: [string, string][] = [
  [PEM, PASTED],
  [JWK, PASTED],
  [PEM.slice(0, 130), "key=none"],
];
const TYPED = ["7", "11", "17", "23", "47", "64", "187", "3233", ""];
/** In these views, these fields name the key. Typing in any other field must leave it alone. */
const KEY_FIELDS: Record<string, string[]> = {
  derive: ["p", "q", "n", "phi", "e", "d", "dp", "dq", "backend", "totient"],
  messages: ["n", "e", "d", "signer"],
  keygen: ["file"],
};
const CONTROLS = "nav a, section :is(a, button, summary, input, select, textarea)";
/** These would open a window of the browser's own. */
const LEAVING = /^(Download|Choose a file)/;
/** Buttons that never change the key. */
const HARMLESS = /^(Copy|Copied|Could not|Decrypt this|Verify|First|Back|Next|All|Run again)/;

/** Every field and all the text, but for what belongs to one tab: the pasted file and the way back. */
async function screen(user: User): Promise<{ fields: string[]; text: string[] }> {
  await user.sees(/./, "h2");
  await user.waits();
  const OPENER = "form:has([name=file]) *";
  const fields = await user.page.$$eval(
    `section:not([hidden]) .field > [name]:not(${OPENER})`,
    (all) => (all as HTMLInputElement[]).map(({ name, value }) => `${name}=${value}`),
  );
  const parts = "h2, .keybar p, .lead, .result, .verdict, .error, pre, :not(.pair) > .working";
  const text = await user.texts(`:is(${parts}):not(${OPENER}, :has(.long [aria-expanded=true]))`);
  const lasting = (one: string): string =>
    one.replace(/ The reason: .*/s, "").replace(/^(Copy|Copied|Could not copy).*/gm, "");
  return { fields, text: text.map(lasting) };
}

/** The name of the key in use, which the link to Power always carries. */
async function keyInUse(user: User): Promise<string> {
  const link = await user.page.$eval("nav a[href^='#power']", (one) => one.hash);
  const named = [...new URLSearchParams(link.split("?")[1])].filter(([name]) =>
    /^key\b/.test(name),
  );
  return named.map((pair) => pair.join("=")).join("&");
}

for (let seed = 1; seed <= Number(process.env.WALKS ?? 2); seed++) {
  const start = ["#keygen", "#messages", ""][seed % 3] ?? "";
  scenario(`walk ${seed}: one key, and the address is the only state`, start, async (user) => {
    let state = seed * 7919;
    function oneOf<T>(items: T[]): T {
      state = (state * 48271) % 2147483647;
      return items[state % items.length] as T;
    }

    /** Uses one control. Gives what it did, and the keys that may be in use afterwards, if it knows. */
    async function step(view: string, before: string): Promise<[string, string[]?]> {
      const controls = await user.page.$$eval(CONTROLS, (all) =>
        all.map((one, index) => ({
          index,
          isVisible: one.checkVisibility({ visibilityProperty: true }),
          kind: one.closest("nav")
            ? "nav"
            : one.matches("[type=checkbox], [type=range]")
              ? "summary"
              : one.localName,
          name: one.getAttribute("name") ?? one.textContent.trim(),
          options: [...one.querySelectorAll("option")].map(({ value }) => value),
        })),
      );
      const usable = controls.filter(({ isVisible, name }) => isVisible && !LEAVING.test(name));
      const wanted = oneOf([...new Set(usable.map(({ kind }) => kind))]);
      const { index, kind, name, options } = oneOf(usable.filter(({ kind }) => kind === wanted));
      const control = (await user.page.$$(CONTROLS))[index];
      if (!["input", "textarea", "select"].includes(kind)) {
        await control?.evaluate((one) => {
          (one as HTMLElement).click();
        });
        return [`press ${name}`, kind !== "button" || HARMLESS.test(name) ? [before] : undefined];
      }
      const file = kind !== "select" && oneOf([true, false, false]) ? oneOf(FILES) : undefined;
      const text = file?.[0] ?? oneOf(kind === "select" ? options : TYPED);
      await control?.evaluate((one, text) => {
        (one as HTMLInputElement).value = text;
        one.dispatchEvent(new Event("input", { bubbles: true }));
      }, text);
      const did = `put ${JSON.stringify(text.slice(0, 20))} in ${name}`;
      if (file) return [did, [file[1]]];
      if (KEY_FIELDS[view]?.includes(name)) return [did];
      // These two may change how the last file is read, if that is still the last choice.
      const rereads =
        ["passphrase", "select"].includes(name) && [PASTED, "key=none"].includes(before);
      return [did, rereads ? [PASTED, "key=none"] : [before]];
    }

    const taken: string[] = [];
    await screen(user);
    for (let i = 0; i < STEPS; i++) {
      const view = /^#(\w+)/.exec(await user.address())?.[1] ?? "derive";
      const before = await keyInUse(user);
      const reloads = oneOf([...Array(12).keys()]) === 0;
      if (reloads) await user.page.reload();
      const [did, allowed] = reloads ? ["reload", [before]] : await step(view, before);
      const [here, address, key] = [await screen(user), await user.address(), await keyInUse(user)];
      taken.push(`${did} → ${address}`);
      const story = taken.join("\n");
      assert.ok(allowed?.includes(key) ?? true, `${key} is in use after:\n${story}`);
      if (did === "press Generate") assert.notEqual(key, PASTED, story);
      const links = await user.page.$$eval("a", (all) => all.map((one) => one.hash));
      const exposed = decodeURIComponent([address, ...links].join());
      assert.ok(!SECRETS.some((secret) => exposed.includes(secret)), story);

      await agreesWithCommandLine(user, /^#(\w+)/.exec(address)?.[1] ?? "derive", story);

      // Timings and paddings differ from tab to tab, and an invalid text or a passphrase is only in this one.
      const isOwn = await user.page.$(
        "section:not([hidden]) :is([aria-invalid=true], code, figure.card, [name=new-passphrase]:not(:placeholder-shown))",
      );
      if (isOwn || address.startsWith("#roundtrip")) continue;
      const there = await inNewTab(ADDRESS + address, screen);
      await user.page.bringToFront();
      if (there.text.some((text) => text.startsWith("The key is not in the link"))) {
        assert.match(address, /key=SHA256/);
        assert.equal(there.text.length, 2, there.text.join("\n"));
      } else {
        assert.deepEqual(there, here, story);
      }
    }
  });
}
