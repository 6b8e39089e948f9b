// Every view has the same key, and it is never replaced in silence.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { BINARY, DEMO, inNewTab, JWT, MESSAGE, PASTE, run, scenario } from "./scenario";

const MISSING = "The key is not in the link";

scenario(
  "a made key outlives Back and Forward, and is said to be missing after a reload",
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
    assert.deepEqual(await user.texts(".keybar button"), []);
    await user.page.reload();
    await user.sees(MISSING);
    assert.equal(await user.value("n"), "");
  },
);

scenario("typing over the example changes no other field", "", async (user) => {
  await user.sees("d = 2753");
  await user.types({ p: "47", q: "59" });
  await user.sees("d = 157", ".lead");
  assert.equal(await user.value("e"), "17");
  await user.types({ n: "187", e: "7" });
  await user.presses("Keep n, and clear p and q");
  await user.sees("d = 23", ".lead");
  await user.presses("Messages");
  await user.result();
  await user.types({ [MESSAGE]: "88" });
  await user.result(/^11$/);
});

scenario("a derived key outlives a reload in any view", "#derive?p=47&q=59&e=17", async (user) => {
  for (const view of ["Keys", "Inverse", "Power", "Messages"]) {
    await user.presses(view);
    await user.page.reload();
    await user.presses("Derive");
    await user.sees("n = 2773", ".keybar");
  }
});

scenario(
  "a key that is derived from n and d has its e in Messages",
  "#derive?n=3233&d=413",
  async (user) => {
    await user.sees("e = 17", ".keybar");
    await user.presses("Messages");
    await user.sets(MESSAGE, "65");
    await user.result(/^2790$/);
  },
);

scenario(
  "a link without its key computes nothing until that key is opened",
  "#keygen",
  async (user) => {
    await user.sets(PASTE, readFileSync(DEMO, "utf8"));
    await user.sees("(617 digits)");
    await user.presses("Messages");
    await user.sets("Action", "sign");
    await user.sees("By PSS");
    const link = await user.takes("Copy link");
    await user.sees("the key is not in the link", ".title");
    await inNewTab(link, async (other) => {
      await other.sees(MISSING);
      await other.waits();
      assert.deepEqual(await other.texts(".result"), []);
      await other.presses("Open the key");
      await other.sets(PASTE, readFileSync(DEMO, "utf8"));
      await other.sees("By PSS");
    });
  },
);

scenario("a random key is named by its fingerprint", "#keygen?bits=512&e=65537", async (user) => {
  await user.sees("BEGIN", "pre");
  await inNewTab(user.page.url(), async (other) => {
    await other.sees(MISSING);
  });
});

scenario(
  "a d that no longer fits is pointed out",
  "#messages?n=3233&e=17&d=2753&action=decrypt&int=2790",
  async (user) => {
    await user.result(/^65$/);
    await user.types({ n: "187", e: "7", [MESSAGE]: "11" });
    await user.sees("d does not undo e");
    assert.equal(await user.value("d"), "2753");
    await user.presses("Break the key");
    await user.result(/^88$/);
  },
);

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
      ["messages?n=2537&e=13&action=decrypt&int=0981%200461&alphabet=a0", "HELP", ".result"],
      ["messages?n=3233%2017&e=17&int=65", "one number, 323317", ".error"],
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

const PEM = readFileSync(DEMO, "utf8");

scenario("a pasted key does not come back after Generate", "#keygen?bits=512", async (user) => {
  await user.sees("512-bit", ".keybar");
  await user.sets(PASTE, PEM);
  await user.sees("2048-bit", ".keybar strong");
  await user.presses("Generate");
  await user.sees("512-bit", ".keybar strong");
  await user.types({ Passphrase: "x" });
  await user.waits();
  assert.match(run(BINARY, "inspect -", await user.takes("Download")), /bits +512/);
  assert.doesNotMatch(await user.sees("Generate"), /did not make/);
  await user.types({ Seed: "new" });
  await user.sees("These settings did not make the key in use");
});

scenario("only a key's box opens a key, and each view has one", "#messages", async (user) => {
  for (const [view, label] of [
    ["Messages", MESSAGE],
    ["Derive", "Check my answer"],
    ["Tokens", JWT],
    ["Keys", "Seed"],
  ] as const) {
    await user.presses(view);
    await user.sets(label, PEM);
    await user.waits();
    await user.sees("the example", ".keybar");
    assert.equal((await user.value(label)).replace(/\s/g, ""), PEM.replace(/\s/g, ""));
    assert.doesNotMatch(await user.address(), /MII/);
  }
  for (const view of ["derive", "messages"]) {
    await user.follows(view);
    await user.sees("the example", ".keybar");
    await user.presses("Open a key file");
    await user.sets(PASTE, PEM);
    await user.sees("2048-bit", ".keybar strong");
  }
  await user.sets("Action", "sign");
  await user.sets(MESSAGE, '{"kty":"RSA"}');
  await user.sees("By PSS");
});

scenario(
  "a private key that is not valid has its warning in every view",
  "#keygen",
  async (user) => {
    const jwk = JSON.parse(run(BINARY, `convert ${DEMO} --format jwk`)) as Record<string, string>;
    await user.sets(PASTE, JSON.stringify({ ...jwk, dp: jwk.dq }));
    for (const view of ["Keys", "Derive", "Messages", "Tokens"]) {
      await user.sees("2048-bit", ".keybar strong");
      await user.presses(view);
      await user.sees("dP is not d mod", ".keybar .warning");
    }
  },
);

scenario("a copied link has the typed seed, even before Generate", "#keygen", async (user) => {
  await user.types({ "Size in bits": "512", Seed: "class" });
  await inNewTab(await user.takes("Copy link"), async (other) => {
    const key = run(BINARY, "keygen --bits 512 -e 65537 --seed class");
    assert.equal(await other.sees("BEGIN", "pre"), key);
  });
});

scenario("editing d in Messages keeps Derive's numbers", "#derive?p=47&q=71&e=79", async (user) => {
  await user.presses("Messages");
  await user.sets("Action", "decrypt");
  await user.sets(MESSAGE, "1570");
  await user.result(/^688$/);
  await user.types({ d: "1018" });
  await user.sees("With the given d = 1018");
  await user.sets("d", "");
  await user.presses("Derive");
  await user.sees("d = 1019", ".lead");
  assert.deepEqual([await user.value("p"), await user.value("q")], ["47", "71"]);
});

scenario("invalid text stays out of the address", "#derive?p=61&q=53&e=17", async (user) => {
  await user.sets("d", PEM.split("\n")[9] ?? "");
  await user.errorBeside("d", "not a usable number");
  assert.equal(await user.address(), "#derive?p=61&q=53&e=17&d=");
  for (const link of await user.page.$$eval("a", (all) => all.map((one) => one.hash)))
    assert.doesNotMatch(link, /[\w%]{20}/);
});

scenario("Back restores what a button replaced", "#derive?p=47&q=59&e=17", async (user) => {
  for (const name of ["Clear", "Small d"]) {
    await user.sees("d = 157", ".lead");
    await user.presses(name);
    await user.waits();
    await user.travels(-1);
    assert.equal(await user.value("p"), "47");
  }
});

scenario("“Decrypt this” does not fix the kind of message", "#messages", async (user) => {
  await user.presses("Decrypt this");
  await user.result("Hello");
  await user.sets("Action", "encrypt");
  await user.sets(MESSAGE, "65");
  await user.result(/^2790$/);
});

scenario("e and φ alone lead to Inverse", "#derive?phi=3120&e=17", async (user) => {
  await user.presses("Find d alone, in Inverse");
  await user.sees("d = 2753", ".answer");
});
