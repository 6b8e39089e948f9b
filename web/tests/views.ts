// Each view, used as a person would.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { BINARY, DEMO, MESSAGE, PASTE, run, scenario } from "./scenario";

scenario("Derive opens on an example and follows the typing", "", async (user) => {
  await user.sees(/d = 2753.*d = 413/s, ".lead");
  await user.sees("Not for real secrets", "header");
  await user.presses("More options");
  await user.sets("Totient", "phi");
  await user.sets("Backend", "euclid");
  await user.sees("totient phi (φ), backend euclid");
  assert.equal(await (await user.field("d")).evaluate((one) => one.placeholder), "2753");
  await user.sets("q", "55");
  await user.errorBeside("q", "q is composite");
  await user.presses("Clear");
  await user.types({ n: "14647", φ: "120^2" });
  await user.sees("p = 151");
  assert.equal(await user.address(), "#derive?n=14647&phi=120%5E2&backend=euclid&totient=phi");
});

scenario("advice is a button that works", "#derive?p=61&q=53&e=3", async (user) => {
  await user.presses("Use e = 7");
  await user.sees("d = 223", ".lead");
});

scenario(
  "a long number opens and is copied",
  "#derive?p=2^127-1&q=2^89-1&e=2^16+1",
  async (user) => {
    await user.presses("170141…(39 digits)…105727");
    assert.equal(await user.takes("Copy"), String(2n ** 127n - 1n));
  },
);

scenario("Inverse steps through two tables", "#inverse?e=7&n=60&backend=fraction", async (user) => {
  await user.sees("2.25");
  await user.sets("Side by side with", "euclid");
  await user.waits();
  await user.sees("Row 5 of 5");
  await user.presses("First");
  await user.presses("Next");
  assert.ok(await user.hasInView("tr.current"));
  assert.equal((await user.texts("tbody tr")).length, 4);
  assert.deepEqual(await user.texts(".answer"), []);
  for (const [label, style] of [
    ["Copy LaTeX", "latex"],
    ["Copy Markdown", "markdown"],
  ] as const)
    assert.equal(
      `${await user.takes(label)}\n`,
      run(BINARY, `inverse 7 60 --backend fraction --trace --style ${style}`),
    );
  await user.sets("e, to invert", "6");
  await user.errorBeside("e, to invert", "gcd(e, n) = 6");
});

scenario(
  "Messages does textbook RSA",
  "#messages?p=43&q=59&e=13&text=STOP&alphabet=a0",
  async (user) => {
    await user.sees("too small for a padding");
    assert.equal(await user.result(), "2081, 2182");
    await user.page.reload();
    await user.presses("Decrypt this");
    await user.result("STOP");
    await user.sets("Action", "sign");
    await user.sets("The message is", "int");
    await user.sets(MESSAGE, "981");
    await user.result(/^704$/);
    await user.sets(MESSAGE, "1 9999");
    await user.errorBeside(MESSAGE, "block 2");
  },
);

scenario(
  "a pasted key pads its messages, and stays out of the address",
  "#keygen",
  async (user) => {
    await user.sets(PASTE, readFileSync(DEMO, "utf8"));
    await user.sees("(617 digits)");
    assert.match(await user.address(), /^#keygen\?key=SHA256[\w%]+$/);
    await user.presses("Messages");
    await user.sees("By OAEP");
    assert.equal(run(BINARY, `decrypt --key ${DEMO}`, await user.result()), "Hello");
    assert.match(await user.address(), /^#messages\?key=SHA256[\w%]+$/);
    await user.sets("Action", "sign");
    await user.sets(MESSAGE, readFileSync("Cargo.toml", "utf8"));
    await user.sees("By PSS");
    assert.match(
      run(BINARY, `verify --key ${DEMO} -i Cargo.toml --signature -`, await user.result()),
      /valid/,
    );
    await user.presses("Verify this");
    await user.sets("Hash", "sha512");
    await user.result("does not match");
    await user.presses("Verify with SHA-256");
    await user.result("is valid");
    await user.sets("Action", "decrypt");
    await user.sets(MESSAGE, run(BINARY, `encrypt --key ${DEMO} --base64`, "from the binary"));
    await user.result("from the binary");
  },
);

for (const [bits, e] of [
  [2048, "65537"],
  [1031, "smallest"],
  [3072, "3"],
  [40, "17"],
] as const) {
  scenario(
    `a seed gives the binary's ${bits}-bit key`,
    `#keygen?bits=${bits}&e=${e}&seed=tour`,
    async (user) => {
      assert.equal(
        await user.sees("BEGIN", "pre"),
        run(BINARY, `keygen --bits ${bits} -e ${e} --seed tour`),
      );
    },
  );
}

scenario("OpenSSL accepts a downloaded key, which is in no link", "#keygen", async (user) => {
  await user.sees("3233");
  await user.presses("Generate");
  await user.sees("MIIE", "pre");
  assert.match(run("openssl", "pkey -check -noout", await user.takes("Download")), /Key is valid/);
  await user.presses("Messages");
  await user.sees("By OAEP");
  for (const link of await user.page.$$eval("a", (all) => all.map((one) => one.hash)))
    assert.doesNotMatch(link.replace(/key=SHA256[\w%]+/, ""), /\w{12}|messages.*bits/);
});

scenario("a dropped file is unlocked and converted", "#keygen", async (user) => {
  await user.sees("3233");
  await user.gives(
    "id_rsa",
    readFileSync("../tests/library/released/openssh-encrypted"),
    "dropped",
  );
  await user.errorBeside("Passphrase", "needs a passphrase");
  await user.types({ Passphrase: "x" });
  await user.errorBeside("Passphrase", "wrong passphrase");
  assert.ok(await user.hasInView(".error:not(:empty)"));
  await user.sets("Passphrase", "released");
  await user.sees("encrypted OpenSSH private key");
  await user.sets("Format", "jwk");
  await user.sets("Contents", "public");
  assert.equal(
    await user.sees(/^(?!.*"qi").*kty/s, "pre"),
    run(BINARY, `convert ${DEMO} --public --format jwk`),
  );
});

scenario(
  "a long search lets the typing go on, and can be cancelled",
  "#keygen?bits=16384&seed=long",
  async (user) => {
    await user.sees("Cancel");
    await user.presses("Power");
    await user.sets("The exponent", "2");
    await user.result(/^9$/);
    await user.presses("Keys");
    await user.presses("Cancel");
    await user.sees("Cancelled");
    assert.doesNotMatch(await user.sees("in use", ".keybar"), /being made/);
    await user.sets("Size in bits", "512");
    await user.presses("Generate");
    await user.sees(/\(15[45] digits\)/);
  },
);

scenario(
  "Compare fills in as it runs, and concludes",
  "#compare?bits=512&e=3,257&keys=4&seed=x",
  async (user) => {
    await user.until("chart", () => user.page.$("figure polyline"));
    assert.ok((await user.page.$eval("#compare-view progress", (one) => one.value)) < 1);
    await user.waits();
    assert.deepEqual(await user.texts("table"), []);
    assert.deepEqual(await user.texts("h3, figcaption").then((all) => all[0]), "Conclusion");
    const colours = await user.page.$$eval(".legend", ([legend]) =>
      [...(legend?.querySelectorAll(".series") ?? [])].map((one) => getComputedStyle(one).color),
    );
    assert.ok(colours.length > 6 && new Set(colours).size === colours.length);
    await user.presses("Every timing, in a table");
    const medians = await user.texts('[aria-label="Timings"] td:nth-child(7)');
    assert.equal(medians.filter((time) => parseFloat(time) > 0).length, 22);
    await user.sees(/Conclusion.*e = 257/s);
  },
);
