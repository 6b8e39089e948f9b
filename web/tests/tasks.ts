// A student's tasks, each from a new page with no link.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { BINARY, bytesFrom, DEMO, MESSAGE, PASTE, run, scenario } from "./scenario";

scenario("task: find d, then encrypt and decrypt 65", "", async (user) => {
  await user.types({ p: "61", q: "53", e: "17" });
  await user.sees("d = 2753", ".lead");
  await user.presses("The textbook’s: φ, Euclid by hand");
  await user.sees(/3120\s*= 183\s?·\s?17 \+ 9/, ".working");
  await user.presses("Messages");
  await user.result();
  await user.types({ [MESSAGE]: "65" });
  await user.result(/^2790$/);
  assert.match(await (await user.field("d")).evaluate((one) => one.placeholder), /^2753/);
  await user.presses("Decrypt this");
  await user.result(/^65$/);
});

scenario("task: encrypt 88 under 187 and 7", "", async (user) => {
  await user.presses("Messages");
  await user.result();
  await user.types({ n: "187", e: "7", [MESSAGE]: "88" });
  await user.result(/^11$/);
  assert.equal(await user.value("d"), "");
});

scenario("task: break 2790 under 3233 and 17", "", async (user) => {
  await user.presses("Messages");
  await user.result();
  await user.types({ n: "3233", e: "17", [MESSAGE]: "2790" });
  await user.sets("Action", "decrypt");
  await user.sees("Break the key");
  assert.equal(await user.value("d"), "");
  await user.presses("Break the key");
  await user.result(/^65$/);
});

scenario("task: sign 42, and verify it rightly and wrongly", "", async (user) => {
  await user.presses("Messages");
  await user.sets("Action", "sign");
  await user.types({ [MESSAGE]: "42" });
  await user.result(/^3065$/);
  await user.presses("Verify this");
  await user.result("the signature is valid");
  await user.types({ [MESSAGE]: "43" });
  await user.result("does not match");
});

scenario("task: list the legal e for 11 and 13", "", async (user) => {
  await user.types({ p: "11", q: "13" });
  await user.sees("31 values are below φ");
  const legal = [...Array(120).keys()].filter(
    (e) => e > 1 && [2, 3, 5].every((prime) => e % prime),
  );
  assert.deepEqual((await user.texts(".output .quiet")).map(Number), legal);
  await user.presses("23");
  await user.sees("d = 47", ".lead");
});

scenario("task: decrypt what OpenSSL wrote", "", async (user) => {
  await user.presses("Keys");
  await user.sets(PASTE, readFileSync(DEMO, "utf8"));
  await user.sees("(617 digits)");
  await user.presses("Messages");
  await user.sets("Action", "decrypt");
  await user.gives(
    "c.bin",
    bytesFrom("openssl", `pkeyutl -encrypt -inkey ${DEMO}`, "from OpenSSL"),
    "chosen",
  );
  await user.result("from OpenSSL");
  await user.sees("By PKCS #1 v1.5, which was found by trying");
  await user.sees("openssl pkeyutl -decrypt", "code");
});

scenario("task: understand the paper's method", "", async (user) => {
  await user.presses("Inverse");
  await user.sees("Why it works");
  await user.sees("After 4 hops, the sum is 21/7 = 3", "figcaption");
  assert.equal((await user.page.$$(".hop")).length, 4);
  await user.presses("First");
  await user.sees("Hop 1 jumps over 1, from 5/7 to 9/7", "figcaption");
  await user.presses("Next");
  await user.sees("Hop 3 jumps over 2", "figcaption");
  assert.equal((await user.page.$$(".hop")).length, 3);
});

scenario("task: validate the backends, and see a wrong d fail", "", async (user) => {
  await user.presses("Validate");
  await user.sees("Every backend passed", ".good");
  assert.deepEqual(
    await user.texts('[aria-label="Round trip"] td:nth-child(2)'),
    Array<string>(12).fill("passed"),
  );
  for (const bug of ["float", "overflow", "plus-one", "sign"]) {
    await user.sets("The bug", bug);
    await user.waits();
    await user.sees(/the right d is.*decrypts to/s, ".bad");
  }
});

scenario("task: check my answer", "", async (user) => {
  for (const [link, right, wrong, slip] of [
    ["derive?p=11&q=19&e=7&totient=phi", "103", "30", "modulo n = 209"],
    ["inverse?e=17&n=3120", "-367", "367", "minus sign"],
    ["power?b=65&x=17&n=3233", "2790", "887", "floating point"],
    ["messages?n=3233&e=17&int=65", "2790", "80", "exclusive or"],
  ] as const) {
    await user.follows(`${link}&answer=${right}`);
    await user.sees("✓ Right", ".good");
    await user.types({ "Check my answer": wrong });
    assert.match(await user.sees(slip, ".bad"), /✗ Wrong/);
  }
});

scenario("task: verify a JWT, and see why a signature fails", "#keygen", async (user) => {
  const token = run(BINARY, `sign --key ${DEMO} --jwt {"sub":"alice"} --alg RS384`).trim();
  const [header = "", claims = "", signature = ""] = token.split(".");
  await user.sets(PASTE, readFileSync(DEMO, "utf8"));
  await user.sees("(617 digits)");
  await user.presses("Messages");
  await user.sets("Action", "verify");
  await user.sets(MESSAGE, token);
  await user.presses("Verify it as a JWT");
  await user.sees("✓ Valid", ".good");
  await user.sees(/alice.*By RS384/s);
  await user.presses("Messages");
  await user.sets(MESSAGE, `${header}.${claims}`);
  await user.sets("Signature", signature);
  await user.sees("By PKCS #1 v1.5 with SHA-384, which was found");
  await user.sees("✓ Valid", ".good");
  await user.presses("Tokens");
  await user.sets("The whole JWT", `Bearer ${header}.e30.${signature}`);
  await user.sees("✗ Not valid", ".bad");
  const digest = (text: string): string => run("openssl", "dgst -sha384 -r", text).slice(0, 96);
  assert.deepEqual((await user.texts("dd")).slice(0, 2), [
    digest(`${header}.e30`),
    digest(`${header}.${claims}`),
  ]);
});
