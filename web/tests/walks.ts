// Seeded random walks over every visible control. WALKS sets how many there are. After each step:
//
// - the key in use has changed only if one of a key's own controls was used
// - a field has kept what was put in it, and no token with its own key is called valid in silence
// - no part of a pasted key is in the address or in a link
// - the result is the command line's, for the inputs that are visible
// - the same address in a new tab shows the same thing, or says that its key is not in the link

import assert from "node:assert/strict";

import type { ElementHandle } from "puppeteer-core";

import { ADDRESS } from "./browser";
import { agreesWithCommandLine } from "./command-line";
import { BINARY, DEMO, inNewTab, run, scenario, tokenWithKey } from "./scenario";
import type { User } from "./user";

const STEPS = 24;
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
const TOKEN = tokenWithKey(DEMO);
/** Texts that hold a key, or part of one. */
const FILES = [PEM, JWK, PEM.slice(0, 130), TOKEN, TOKEN.slice(0, -1), TOKEN.slice(0, -400)];
const TYPED = ["7", "11", "17", "23", "47", "64", "187", "3233", ""];
/** The fields of the box that asks for a key. */
const KEY_BOX = ["file", "passphrase", "select"];
/** In these views, these fields name the key too. Typing in any other field must leave it alone. */
const KEY_FIELDS: Record<string, string[]> = {
  derive: ["p", "q", "n", "phi", "e", "d", "dp", "dq", "backend", "totient"],
  messages: ["n", "e", "d"],
};
/** A key's number that is not valid is left empty in the address, so a reload or a new tab lacks it. */
const MAY_BE_WITHHELD = /key\.\w+=(&|$)/;
const CONTROLS = "nav a, section :is(a, button, summary, input, select, textarea)";
/** These would open a window of the browser's own. */
const LEAVING = /^(Download|Choose a)/;
/** Buttons that never change the key. */
const HARMLESS = /^(Copy|Copied|Could not|Decrypt this|Verify|Open|First|Back|Next|All|Run again)/;

type Field = ElementHandle<HTMLInputElement>;
/** Changes a field. Gives what it did, and the text that the field must then have. */
type Edit = (field: Field) => Promise<[string, string]>;

async function paste(field: Field, text: string): Promise<[string, string]> {
  await field.evaluate((one, text) => {
    one.value = text;
    one.dispatchEvent(new Event("input", { bubbles: true }));
  }, text);
  return [`paste ${JSON.stringify(text.slice(0, 20))} (${text.length} characters)`, text];
}

/** Key by key, over what was there. */
async function type(user: User, field: Field, text: string): Promise<[string, string]> {
  await field.focus();
  await field.evaluate((one) => {
    one.select();
  });
  await user.page.keyboard.press("Backspace");
  await user.page.keyboard.type(text);
  return [`type "${text}"`, text];
}

async function cut(user: User, field: Field): Promise<[string, string]> {
  await user.waits();
  await field.focus();
  const text = await field.evaluate((one) => {
    one.setSelectionRange(one.value.length, one.value.length);
    return one.value;
  });
  for (let i = 0; i < 2; i++) await user.page.keyboard.press("Backspace");
  return [`paste ${JSON.stringify(text.slice(0, 20))} and cut its end`, text.slice(0, -2)];
}

/** Every field and all the text, but for what belongs to one tab: the pasted file and the way back. */
async function screen(user: User): Promise<{ fields: string[]; text: string[] }> {
  await user.sees(/./, "h2");
  await user.waits();
  const OPENER = "form:has([name=file]) *";
  const fields = await user.page.$$eval(
    `section:not([hidden]) .field > [name]:not(${OPENER})`,
    (all) => (all as HTMLInputElement[]).map(({ name, value }) => `${name}=${value}`),
  );
  const parts =
    "h2, .keybar p:first-child, .lead, .result, .verdict, .error, pre, :not(.pair) > .working";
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

for (let seed = 1; seed <= Number(process.env.WALKS ?? 3); seed++) {
  const start = ["#keygen", "#tokens", "#messages", ""][seed % 4] ?? "";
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
      if (!control) throw new Error(`${name} has gone`);
      const field = control as ElementHandle<HTMLInputElement>;
      const [did, expected] =
        kind === "select" ? await paste(field, oneOf(options)) : await oneOf(EDITS)(field);
      await user.waits();
      const kept = await field.evaluate((one) => one.value);
      // Messages shows the e that the library chose, where the user asked for the smallest.
      if (kind !== "select" && !(view === "messages" && name === "e"))
        assert.equal(kept.replace(/\s/g, ""), expected.replace(/\s/g, ""), `${did} in ${name}`);
      if (name === "file" && [PEM, JWK].includes(expected)) return [`${did} in ${name}`, [PASTED]];
      const mayChangeKey = KEY_BOX.includes(name) || KEY_FIELDS[view]?.includes(name);
      return [`${did} in ${name}`, mayChangeKey ? undefined : [before]];
    }

    const EDITS: Edit[] = [
      (field) => type(user, field, oneOf(TYPED)),
      (field) => paste(field, oneOf(FILES)),
      async (field) => {
        await paste(field, oneOf([TOKEN, PEM]));
        return cut(user, field);
      },
    ];

    const taken: string[] = [];
    await screen(user);
    for (let i = 0; i < STEPS; i++) {
      const view = /^#(\w+)/.exec(await user.address())?.[1] ?? "derive";
      const before = await keyInUse(user);
      const reloads = oneOf([...Array(12).keys()]) === 0;
      if (reloads) await user.page.reload();
      const kept = MAY_BE_WITHHELD.test(before) ? undefined : [before];
      const [did, allowed] = reloads ? ["reload", kept] : await step(view, before);
      const [here, address, key] = [await screen(user), await user.address(), await keyInUse(user)];
      taken.push(`${did} → ${address}`);
      const story = taken.join("\n");
      assert.ok(allowed?.includes(key) ?? true, `${key} is in use after:\n${story}`);
      if (did === "press Generate") assert.notEqual(key, PASTED, story);
      const links = await user.page.$$eval("a", (all) => all.map((one) => one.hash));
      const exposed = decodeURIComponent([address, ...links].join());
      assert.ok(!SECRETS.some((secret) => exposed.includes(secret)), story);
      if (address.startsWith("#tokens") && (await user.texts(".good")).length > 0)
        await user.sees("is a token's own", ".keybar .warning");

      await agreesWithCommandLine(user, /^#(\w+)/.exec(address)?.[1] ?? "derive", story);

      // Timings and paddings differ from tab to tab, and an invalid text or a passphrase is only in this one.
      const isOwn = await user.page.$(
        "section:not([hidden]) :is([aria-invalid=true], code, figure.card, [name=new-passphrase]:not(:placeholder-shown))",
      );
      const isLong = here.fields.some((field) => field.length > 48 && !/=\d+$/.test(field));
      if (isOwn || isLong || MAY_BE_WITHHELD.test(address) || address.startsWith("#roundtrip"))
        continue;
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
