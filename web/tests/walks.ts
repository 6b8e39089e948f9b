// Seeded random walks. After each step, the same address in a new tab must show the same thing, or say
// that its key is not in the link. WALKS sets how many there are.

import assert from "node:assert/strict";

import { ADDRESS } from "./browser";
import { BINARY, inNewTab, MESSAGE, PASTE, run, scenario } from "./scenario";
import type { User } from "./user";

const STEPS = 14;
const PASTED = run(BINARY, "keygen --bits 80 -e 65537 --seed walks");
const { d, p, q } = JSON.parse(run(BINARY, "inspect - --json --show-private", PASTED)) as Record<
  string,
  string
>;

const CHOICES: Record<string, Record<string, string[]>> = {
  derive: {
    p: ["47", "11", ""],
    q: ["59", "13", ""],
    n: ["187", ""],
    e: ["7", "17", ""],
    d: ["23", ""],
  },
  inverse: { "e, to invert": ["17", ""], "Check my answer": ["17"] },
  power: { "b, the base": ["5", ""] },
  messages: {
    n: ["187", "3233"],
    e: ["7", "17"],
    d: ["23", ""],
    Action: ["encrypt", "decrypt", "sign"],
    [MESSAGE]: ["88", "Hi", ""],
  },
  keygen: { Seed: ["a", "b", ""], Format: ["jwk", "pkcs1"] },
};

/** Every field and all the text, but for what belongs to one tab: the pasted file and the way back. */
async function screen(user: User): Promise<{ fields: string[]; text: string[] }> {
  await user.sees(/./, "h2");
  await user.waits();
  const fields = await user.page.$$eval("section:not([hidden]) .field > [name]", (all) =>
    (all as HTMLInputElement[])
      .filter(({ name }) => name !== "file")
      .map(({ name, value }) => `${name}=${value}`),
  );
  return {
    fields,
    text: await user.texts("h2, .keybar p, .lead, .result, .verdict, .error, .working, pre"),
  };
}

for (let seed = 1; seed <= Number(process.env.WALKS ?? 2); seed++) {
  scenario(`walk ${seed}: the address is the only state`, "", async (user) => {
    let state = seed * 7919;
    function oneOf<T>(items: T[]): T {
      state = (state * 48271) % 2147483647;
      return items[state % items.length] as T;
    }
    async function type(view: string): Promise<void> {
      const [label, values] = oneOf(Object.entries(CHOICES[view] ?? {}));
      if (!(await user.texts("label")).includes(label)) return;
      const before = (await screen(user)).fields;
      await user.sets(label, oneOf(values));
      const changed = (await screen(user)).fields.filter((field) => !before.includes(field));
      assert.ok(changed.length <= 1, `typing in ${label} changed ${changed.join(" and ")}`);
    }
    const steps: Record<string, (view: string) => Promise<unknown>> = {
      type,
      typeAgain: type,
      leave: () =>
        user.presses(
          oneOf(["Derive", "Derive", "Messages", "Messages", "Keys", "Inverse", "Power"]),
        ),
      reload: () => user.page.reload(),
      async back() {
        await user.presses(oneOf(["Power", "Messages"]));
        await user.presses("Inverse");
        await user.travels(-1);
      },
      async newKey() {
        await user.presses("Keys");
        if (oneOf([true, false])) return user.sets(PASTE, PASTED);
        await user.sets("Size in bits", "64");
        await user.presses("Generate");
      },
    };
    const taken: string[] = [];
    await screen(user);
    for (let i = 0; i < STEPS; i++) {
      const [name, step] = oneOf(Object.entries(steps));
      await step(/^#(\w+)/.exec(await user.address())?.[1] ?? "derive");
      const [here, address] = [await screen(user), await user.address()];
      taken.push(`${name} → ${address}`);
      assert.ok(![d, p, q].some((number) => address.includes(number ?? "")), address);
      const there = await inNewTab(ADDRESS + address, screen);
      await user.page.bringToFront();
      if (there.text.some((text) => text.startsWith("The key is not in the link"))) {
        assert.match(address, /key=SHA256/);
        assert.equal(there.text.length, 2, there.text.join("\n"));
      } else {
        assert.deepEqual(there, here, taken.join("\n"));
      }
    }
  });
}
