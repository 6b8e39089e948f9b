// A result follows from what is on the screen, and what the user typed is kept.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { agreesWithCommandLine } from "./command-line";
import { BINARY, bytesFrom, DEMO, inNewTab, MESSAGE, run, scenario } from "./scenario";

const PEM = readFileSync(DEMO, "utf8");
const ANSWER = "Check my answer";

scenario("a number that is left over stops the verdict", "#derive?p=47&q=71&e=79", async (user) => {
  await user.presses("Messages");
  await user.sets("Action", "decrypt");
  await user.waits();
  await user.types({ n: "2537", d: "937", [MESSAGE]: "2081", [ANSWER]: "1819" });
  await user.waits();
  await user.sees(/Cannot be judged.*2165/s, ".open");
  assert.deepEqual(await user.texts(".result"), ["1819", "2165"]);
  await user.presses("Clear e");
  await user.sees("✓ Right", ".good");
  await user.sets("Alphabet", "a0");
  await user.result(/^ST$/);

  await user.follows("derive");
  await user.sees("d = 2753", ".lead");
  await user.types({ p: "13", q: "31", d: "7", [ANSWER]: "103" });
  await user.sees("103 is the e for d = 7", ".open");
  await user.presses("Clear e");
  await user.sees("✓ Right", ".good");
});

scenario("an answer goes when its question changes", "", async (user) => {
  const asked = "messages?p=61&q=53&e=17&int=65&answer=2790";
  for (const [link, label, value] of [
    [asked, "Action", "sign"],
    [asked, "e", "7"],
    ["derive?p=61&q=53&e=17&answer=2753", "e", "7"],
  ] as const) {
    await user.follows(link);
    await user.sees("✓ Right", ".good");
    await user.sets(label, value);
    await user.waits();
    assert.equal(await user.value(ANSWER), "");
    assert.deepEqual(await user.texts(".verdict"), []);
  }
});

scenario("an answer that cannot be read never hides the result", "", async (user) => {
  for (const [link, where, result] of [
    ["derive?p=61&q=53&e=17", ".lead", "2753"],
    ["inverse?e=7&n=60", ".answer", "43"],
    ["power?b=3&x=200&n=53", ".result", "24"],
    ["messages?n=3233&e=17&int=65", ".result", "2790"],
  ] as const) {
    await user.follows(`${link}&answer=4x`);
    await user.errorBeside(ANSWER, "this answer is not checked");
    await user.sees(result, where);
  }
});

for (const [width, height] of [
  [1280, 800],
  [375, 667],
] as const) {
  scenario(`three exercises in a row, at ${width} px`, "", async (user) => {
    const answers = async (text: string): Promise<void> => {
      await user.types({ [ANSWER]: text });
      await user.waits();
      await user.sees("✓ Right", ".good");
      assert.ok(await user.hasInView(".verdict"), text);
    };
    await user.page.setViewport({ width, height });
    await user.types({ p: "2", q: "7", e: "5" });
    await answers("11");
    await user.sees("one prime is 2");

    await user.presses("Messages");
    await user.waits();
    await user.types({ n: "187", e: "7", [MESSAGE]: "88" });
    await answers("11");

    await user.sets("Action", "decrypt");
    await user.types({
      n: "3233",
      d: "413",
      [MESSAGE]: "3000 1313 745 745 2185",
      [ANSWER]: "Hello",
    });
    await user.waits();
    await user.sees("Cannot be judged", ".open");
    await user.presses("Clear e");
    await answers("Hello");
  });
}

scenario("the lead, the verdict and the working agree", "", async (user) => {
  for (const [link, where, text] of [
    ["messages?n=91&e=3&d=25&action=decrypt&int=34&answer=5", ".open", /^\? Cannot be judged/],
    ["messages?n=2537&e=13&d=938&action=decrypt&int=1722", ".output", /938.*302.*937.*65/s],
    [
      "messages?n=2537&e=13&d=938&action=decrypt&int=1722&answer=65",
      ".split",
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
    ["derive?p=2&q=7&e=5", ".working", /n = p·q = 14/],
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
