// A result follows from what is on the screen, and what the user typed is kept.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { agreesWithCommandLine } from "./command-line";
import { BINARY, bytesFrom, DEMO, inNewTab, MESSAGE, PASTE, run, scenario } from "./scenario";

const [OTHER, SIGNER, JWT] = ["../keys/demo-2048.pem", "The key that signed it", "The whole JWT"];
const PEM = readFileSync(DEMO, "utf8");
const token = (key: string, kid: string): string =>
  run(BINARY, `sign --key ${key} --jwt {} --kid ${kid}`).trim();

scenario("a token is never taken from a hidden field", "#messages?action=verify", async (user) => {
  const good = token(DEMO, "a");
  await user.sets("Signature", PEM);
  await user.sees("2048-bit", ".keybar");
  await user.sets(MESSAGE, "");
  await user.sets("Signature", good);
  await user.sees("✓ Valid", ".good");
  await user.sets(MESSAGE, good.replace(".e30.", ".e31."));
  await user.errorBeside("Signature", "Message has other text");
  await user.sets("Action", "jwt");
  for (const [text, cause] of [
    [`${btoa('{"alg":"none"}')}.e30.`, "none"],
    ["any text", "token"],
  ] as const) {
    await user.sets(JWT, text);
    await user.errorBeside(JWT, cause);
    assert.deepEqual(await user.texts(".verdict"), []);
  }
  await user.sets("Action", "verify");
  await user.presses("Verify it as a JWT");
  await user.sees("✓ Valid", ".good");
  assert.equal(await user.value(JWT), good);
});

scenario("a key set stays whole, and each token chooses", "#messages?action=jwt", async (user) => {
  const member = (key: string, kid: string): string =>
    run(BINARY, `convert ${key} --public --format jwk --kid ${kid}`);
  await user.sets(SIGNER, `{"keys":[${member(DEMO, "a")},${member(OTHER, "b")}]}`);
  await user.sees("set of 2 keys", ".keybar");
  for (const [key, kid, verdict] of [
    [OTHER, "b", "✓"],
    [OTHER, "a", "✗"],
    [DEMO, "a", "✓"],
  ] as const) {
    await user.sets(JWT, token(key, kid));
    await user.waits();
    await user.sees(verdict, ".verdict");
  }
  await user.presses("Keys");
  await user.presses("Take key 2");
  await user.sees("2048-bit", ".keybar strong");
  await user.sets(PASTE, PEM);
  await user.sees("PRIVATE KEY", "pre");
  assert.equal(await user.value("Which key"), "");
  await user.presses("Messages");
  await user.sees("✓ Valid", ".good");
  await (
    await user.field(SIGNER)
  ).evaluate((field) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["hello"], "notes.txt"));
    field.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
  });
  await user.sees("No key is in use", ".keybar");
  assert.deepEqual(await user.texts(".verdict"), []);
});

scenario("the example's e goes with its n", "#messages", async (user) => {
  await user.sets("Action", "decrypt");
  await user.waits();
  await user.types({ d: "937", n: "2537", [MESSAGE]: "1722" });
  await user.types({ "Check my answer": "65" });
  await user.sees("✓ Right", ".good");
  assert.equal(await user.value("e"), "");
  await user.sets("Alphabet", "a0");
  await user.sees("not text in this alphabet");
  assert.equal(await user.result(), "65");
});

scenario("the lead, the verdict and the working agree", "", async (user) => {
  for (const [link, where, text] of [
    ["messages?n=91&e=3&d=25&action=decrypt&int=34&answer=5", ".open", /^\? Cannot be judged/],
    ["messages?n=2537&e=13&d=938&action=decrypt&int=1722", ".output", /938.*302.*937.*65/s],
    [
      "messages?n=2537&e=13&d=938&action=decrypt&int=1722&answer=65",
      ".output",
      /Right.*938.*302.*937.*65/s,
    ],
    ["messages?n=23449&e=65537&action=decrypt&int=8065", ".result", /^11$/],
    ["messages?n=3233&e=17&int=1,66&answer=1%20524", ".good", /Block 2: 524 is right/],
    ["messages?n=3233&e=17&text=A%20B&alphabet=a0", ".error", /“space = 00, A = 01”/],
    ["derive?p=13&q=31&d=7", ".lead", /^e = 103/],
    ["derive?p=13&q=31&d=7&answer=103", ".good", /103 is right/],
    ["derive?p=13&q=31&answer=7", ".open", /Type the e/],
    ["derive?p=13&q=31&e=17&answer=7", ".bad", /^(?!.*127).*60 is λ.*−7/s],
    ["derive?p=47&q=71&e=79&answer=2201", ".bad", /flipping the sign/],
    ["derive?p=47&q=71&e=79&answer=-1019", ".bad", /flipping the sign/],
    ["derive?p=47&q=71&e=79&totient=phi&backend=euclid", ".working", /4 divisions.*5 steps/],
    ["derive?p=7&q=13&e=3", ".working", /= 72.*is not legal/s],
    ["derive?p=131&q=179&e=65537", ".lead", /d = 4833/],
    ["power?b=3&x=-2&n=7", "sup", /^−2$/],
  ] as const) {
    await user.follows(link);
    await user.sees(text, where);
    await user.waits();
    await agreesWithCommandLine(user, link.split("?")[0] ?? "", link);
  }
});

scenario("what was typed is kept", "#derive?p=7&q=13&e=3", async (user) => {
  await user.presses("Messages");
  await user.presses("Use e = 5");
  await user.sees("n = 91", ".keybar");
  await user.types({ e: "11", [MESSAGE]: "2" });
  await user.result(/^46$/);
  await user.sets("Alphabet", "a1");
  await user.presses("Decrypt this");
  await user.result(/^2$/);
  assert.equal(await user.value("Show the result"), "int");
  assert.match(await user.address(), /alphabet=a1/);

  await user.follows("derive?phi=3120&e=17&answer=2753");
  await user.presses("Find d alone, in Inverse");
  await user.sees("✓ Right", ".good");

  await user.follows("derive?p=11&q=13&e=7&answer=103&totient=phi&backend=euclid");
  await user.presses("23");
  await user.waits();
  assert.equal(await user.value("Check my answer"), "");
  await user.sets("q", "1x3");
  await user.errorBeside("q", "not a usable number");
  await user.presses("n and φ");
  await user.sees("totient phi (φ), backend euclid");
  await user.travels(-1);
  assert.equal(await user.value("q"), "1x3");
});

scenario("a long message waits for Copy link", "#messages", async (user) => {
  const message = `my secret key is ${"0123456789abcdef".repeat(4)}`;
  await user.sets(MESSAGE, message);
  await user.presses("Power");
  await user.presses("Messages");
  await user.result();
  assert.equal(await user.value(MESSAGE), message);
  assert.equal(await user.address(), "#messages?action=encrypt&alphabet=bytes&message=");
  await inNewTab(await user.takes("Copy link"), async (other) => {
    await other.result();
    assert.equal(await other.value(MESSAGE), message);
  });
  await user.page.bringToFront();
  await user.sets(MESSAGE, PEM.slice(PEM.indexOf("\n"), 900));
  await user.waits();
  assert.doesNotMatch(await user.address(), /MII/);
  if (process.env.BROWSER === "firefox") return;
  await user.page.emulateMediaType("print");
  const printed = await (
    await user.field("Action")
  ).evaluate(
    () =>
      getComputedStyle(
        document.querySelector(".field:has([name=message])") ?? document.body,
        "::after",
      ).content,
  );
  assert.ok(printed.includes(PEM.slice(880, 890)));
});

scenario(
  "Keys gives the key that is on the screen, locked if that is asked",
  "#keygen",
  async (user) => {
    await user.types({ Passphrase: "released" });
    await user.gives(
      "id_rsa",
      readFileSync("../tests/library/released/openssh-encrypted"),
      "chosen",
    );
    await user.sees("encrypted OpenSSH private key");
    await user.sets("Format", "pkcs1");
    await user.sets("Lines", "yes");
    await user.sees("KEY-----\\nMII", "pre");
    assert.doesNotMatch(await user.sees("Generate"), /did not make/);
    await user.sets("Lines", "");
    await user.sets("Format", "pkcs8");
    await user.sets("New passphrase", "sesame");
    await user.sees("ENCRYPTED", "pre");
    assert.match(
      run("openssl", "pkey -check -noout -passin pass:sesame", await user.takes("Download")),
      /valid/,
    );
    assert.doesNotMatch(await user.address(), /sesame/);
    await user.sets("Size in bits", "16384");
    await user.presses("Generate");
    await user.sees("being made", ".keybar");
    assert.deepEqual(await user.texts("pre"), []);
  },
);

scenario(
  "a short key decrypts OpenSSL's base64",
  "#messages?bits=512&e=65537&seed=a&action=decrypt",
  async (user) => {
    const key = run(BINARY, "keygen --bits 512 -e 65537 --seed a");
    await user.sets(
      MESSAGE,
      bytesFrom(
        "bash",
        "-s",
        `printf hi | openssl pkeyutl -encrypt -inkey <(echo "${key}")`,
      ).toString("base64"),
    );
    await user.result(/^hi$/);
    assert.doesNotMatch(await user.takes("Copy Markdown"), /digits\)/);
  },
);
