// The Tokens view. The key changes only through the key's own box.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { BINARY, DEMO, JWT, MESSAGE, run, scenario, SIGNER, tokenWithKey } from "./scenario";

const OTHER = "../keys/demo-2048.pem";
const PEM = readFileSync(DEMO, "utf8");
const token = (key: string, flags = ""): string =>
  run(BINARY, `sign --key ${key} --jwt {}${flags && " "}${flags}`).trim();
const member = (key: string, flags: string): string =>
  run(BINARY, `convert ${key} --public --format jwk ${flags}`);

scenario("a token never becomes the key, however it is cut", "#tokens", async (user) => {
  const forged = tokenWithKey(OTHER);
  await user.sets(SIGNER, PEM);
  const key = await user.sees("2048-bit", ".keybar strong");
  await user.drops(JWT, token(DEMO));
  await user.sees("✓ Valid", ".good");
  await user.sets(JWT, forged);
  await user.sees("✗ Not valid", ".bad");
  await (await user.field(JWT)).focus();
  for (let i = 1; i <= 5; i++) {
    await user.page.keyboard.press("Backspace");
    await user.waits();
    assert.equal(await user.value(JWT), forged.slice(0, -i));
    assert.deepEqual(await user.texts(".good"), []);
    assert.deepEqual(await user.texts(".keybar strong"), [key]);
  }
  await user.sets(JWT, forged);
  await user.sets(SIGNER, forged);
  await user.sees("carries a copy of this key", ".among");
  await user.sees("is a token's own", ".keybar .warning");
});

scenario("a key can be typed, and a failed one leaves no key", "#tokens", async (user) => {
  const key = run(BINARY, "keygen --bits 512 --seed typed");
  await user.sets(JWT, run(BINARY, "sign --key - --jwt {}", key));
  await user.sees("paste the key that signed it", ".error");
  await user.types({ [SIGNER]: run(BINARY, "convert - --public", key) });
  await user.page.keyboard.press("Enter");
  await user.waits();
  await user.sees("✓ Valid", ".good");
  await user.sets(SIGNER, PEM.slice(0, 900));
  await user.sees(/No key is in use.*cut off/s, ".keybar");
  assert.deepEqual(await user.texts(".verdict"), []);
  await user.travels(-1);
  await user.sees("✓ Valid", ".good");
  await user.drops(SIGNER, "hello");
  await user.sees("No key is in use", ".keybar");
  assert.deepEqual(await user.texts(".verdict"), []);
});

scenario("a key set stays whole, and each token chooses", "#tokens", async (user) => {
  await user.sets(SIGNER, `{"keys":[${member(DEMO, "--kid a")},${member(OTHER, "--kid b")}]}`);
  await user.sees("set of 2 keys", ".keybar");
  for (const [key, kid, verdict] of [
    [OTHER, "b", "✓"],
    [OTHER, "a", "✗"],
    [DEMO, "a", "✓"],
  ] as const) {
    await user.sets(JWT, token(key, `--kid ${kid}`));
    await user.waits();
    await user.sees(verdict, ".verdict");
  }
  await user.sets(JWT, token(OTHER));
  await user.sees("Take key 2", ".error");
  await user.presses("Take key 2");
  await user.sees("✓ Valid", ".good");

  const names = ["--kid rs --alg RS256", "--kid ps --alg PS256"];
  await user.sets(SIGNER, `{"keys":[${names.map((flags) => member(DEMO, flags)).join()}]}`);
  await user.sees("set of 2 keys", ".keybar");
  assert.equal(await user.value("Which key"), "");
  for (const flags of names) {
    await user.sets(JWT, token(DEMO, flags));
    await user.waits();
    await user.sees("✓ Valid", ".good");
    assert.deepEqual(await user.texts(".warning"), []);
  }
});

scenario("links that ask Messages to verify a token lead to Tokens", "", async (user) => {
  const recipe = "bits=512&e=65537&seed=link";
  const key = run(BINARY, "keygen --bits 512 -e 65537 --seed link");
  const good = run(BINARY, "sign --key - --jwt {}", key).trim();
  for (const query of [
    `action=jwt&message=${good}`,
    `action=jwt&signature=${good}`,
    `action=verify&text=${good}`,
    `action=verify&signature=${good}`,
  ]) {
    await user.follows("power");
    await user.result();
    await user.follows(`messages?${recipe}&${query}`);
    await user.sees("✓ Valid", ".good");
    assert.equal(await user.value(JWT), good);
  }
  // A token that is typed into Messages stays there.
  await user.presses("Messages");
  await user.sets("Action", "verify");
  await user.sets(MESSAGE, good);
  await user.presses("Power");
  await user.presses("Messages");
  await user.errorBeside("Signature", "needs a value");
  await user.presses("Verify it as a JWT");
  await user.sees("✓ Valid", ".good");
});
