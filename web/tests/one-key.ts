// Every view has the same key, and it is never replaced in silence.

import assert from "node:assert/strict";

import { MESSAGE, scenario } from "./scenario";

scenario(
  "a made key outlives Back and Forward, and is said to be gone after a reload",
  "",
  async (user) => {
    await user.presses("Keys");
    await user.presses("Generate");
    const key = await user.sees("2048-bit", ".keybar strong");
    await user.presses("Messages");
    await user.sees("By OAEP");
    for (const step of [-1, -1, 1, 1]) await user.travels(step);
    await user.sees("By OAEP");
    assert.deepEqual(await user.texts(".keybar strong"), [key]);
    await user.page.reload();
    await user.sees("is gone");
    assert.equal(await user.value("n"), "");
  },
);

scenario("the example gives way to what is typed", "", async (user) => {
  await user.sees("d = 2753");
  await user.types({ n: "187", e: "7" });
  await user.sees("d = 23", ".lead");
  await user.presses("Messages");
  await user.types({ [MESSAGE]: "88" });
  await user.result(/^11$/);
});

scenario("Messages takes a key that is finished while it is open", "#keygen", async (user) => {
  await user.sees("3233");
  await user.sets("Size in bits", "4096");
  await user.sets("Seed", "slow");
  await user.presses("Generate");
  await user.presses("Messages");
  await user.sees("By OAEP");
  assert.equal((await user.value("n")).length, 1233);
});

scenario(
  "a link's key is the key in every view",
  "#messages?p=43&q=59&e=13&text=STOP&alphabet=a0",
  async (user) => {
    await user.result("2081, 2182");
    await user.presses("Derive");
    await user.sees("d = 937", ".lead");
    await user.presses("Keys");
    await user.sees("2537", "dl");
  },
);

scenario(
  "links give what the manual says, and refuse what they do not know",
  "#power?b=3&x=200&n=53",
  async (user) => {
    await user.result(/^24$/);
    for (const [link, text, where] of [
      ["messages?n=187&e=7&int=88", /^11$/, ".result"],
      ["messages?n=3233&e=17&action=verify&int=42&signature=3065", "is valid", ".result"],
      ["messages?n=3233&e=17&action=verify&int=42&signature=3066", "does not match", ".result"],
      ["messages?n=3233&e=17&action=decrypt&int=2790", /^65$/, ".result"],
      ["messages?n=2^521-1&e=7&int=2", /^128$/, ".result"],
      ["messages?n=187&e=7&int=88&action=forge", "forge", ".error"],
      ["derive?p=11&q=13&exponent=7", "“exponent”, which is not an option", ".error"],
      ["factor", "not a view", ".error"],
    ] as const) {
      await user.follows(link);
      await user.sees(text, where);
    }
  },
);
