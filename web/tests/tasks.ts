// A student's tasks, each from a new page with no link.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { bytesFrom, DEMO, MESSAGE, PASTE, scenario } from "./scenario";

scenario("task: find d, then encrypt and decrypt 65", "", async (user) => {
  await user.types({ p: "61", q: "53", e: "17" });
  await user.sees("d = 2753", ".lead");
  await user.presses("The textbook’s: φ, Euclid by hand");
  await user.sees(/3120\s*= 183\s?·\s?17 \+ 9/, ".working");
  await user.presses("Messages");
  await user.types({ [MESSAGE]: "65" });
  await user.result(/^2790$/);
  assert.equal(await user.value("d"), "2753");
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
  await user.presses("Try PKCS #1 v1.5");
  await user.result("from OpenSSL");
  await user.sees("openssl pkeyutl -decrypt", "code");
});
