// Each view, used as a person would. Needs `web/build`, `cargo build`, Chromium and OpenSSL.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { after, test } from "node:test";

import axe from "axe-core";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";

import { ADDRESS, launch } from "./browser";

const browser = await launch();
after(() => browser.close());

const BINARY = `${process.env.CARGO_TARGET_DIR ?? "../target"}/debug/rsalab`;
const DEMO = "../keys/demo-2048-e65537.pem";
const MARKUP = '<img src=x onerror="document.title=1"><b id=injected>';
const run = (program: string, line: string, input = ""): string =>
  execFileSync(program, line.split(" "), { encoding: "utf8", input, stdio: "pipe" });

/** Every test also fails on a request, a console error, or anything left in storage. */
function scenario(
  name: string,
  link: string,
  use: (view: Locator, page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  void test(name, async () => {
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const page = await context.newPage();
    const complaints: string[] = [];
    context.on("request", (request) => {
      if (!request.url().startsWith(ADDRESS) && !request.url().startsWith("blob:"))
        complaints.push(request.url());
    });
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    await page.goto(ADDRESS + link);
    await use(page.locator("section:visible"), page);
    assert.deepEqual(complaints, []);
    assert.equal(
      await page.evaluate(
        async () =>
          localStorage.length + sessionStorage.length + (await indexedDB.databases()).length,
      ),
      0,
    );
    await context.close();
  });
}

const sees = (view: Locator, text: string | RegExp): Promise<void> =>
  view.getByText(text).filter({ visible: true }).first().waitFor();
const field = (view: Locator, label: string): Locator => view.getByLabel(label, { exact: true });
const press = (view: Locator, name: string): Promise<void> =>
  view.getByRole("button", { name, exact: true }).first().click();
const go = (page: Page, name: string): Promise<void> => page.getByRole("link", { name }).click();
const clipboard = (page: Page): Promise<string> =>
  page.evaluate(() => navigator.clipboard.readText());

async function errorBeside(view: Locator, label: string, text: string): Promise<void> {
  await view
    .locator(`#${(await field(view, label).getAttribute("aria-describedby")) ?? ""}`, {
      hasText: text,
    })
    .waitFor();
}

async function result(view: Locator, scheme: string): Promise<string> {
  await sees(view, scheme);
  return view.locator(".result").innerText();
}

void test("the file is under 3 MB", () => {
  assert.ok(statSync("dist/rsalab.html").size < 3e6);
});

scenario("Derive opens on an example and follows the typing", "", async (view, page) => {
  await sees(view, "λ gives d = 413, and φ gives d = 2753");
  await sees(page.locator("header"), "Not for real secrets");
  await field(view, "Totient").selectOption("phi");
  await field(view, "Backend").selectOption("euclid");
  await sees(view, "totient phi (φ), backend euclid");
  assert.equal(await field(view, "d").getAttribute("placeholder"), "2753");
  await field(view, "q").fill("55");
  await errorBeside(view, "q", "q is composite");
  await press(view, "Clear");
  await field(view, "n").pressSequentially("14647");
  await field(view, "φ").pressSequentially("120^2");
  await sees(view, "p = 151");
  assert.ok(page.url().endsWith("#derive?n=14647&phi=120%5E2"));
});

scenario(
  "a long number opens and is copied",
  "#derive?p=2^127-1&q=2^89-1&e=2^16+1",
  async (view, page) => {
    await press(view, "170141…(39 digits)…105727");
    await press(view, "Copy");
    assert.equal(await clipboard(page), String(2n ** 127n - 1n));
  },
);

scenario(
  "Inverse steps through two tables",
  "#inverse?e=7&n=60&backend=fraction",
  async (view, page) => {
    await sees(view, "2.25");
    await field(view, "Side by side with").selectOption("euclid");
    await sees(view, "Row 5 of 5");
    await press(view, "First");
    await press(view, "Next");
    assert.equal(await view.locator("tbody tr:visible").count(), 4);
    assert.equal(await view.locator(".answer:visible").count(), 0);
    for (const [label, style] of [
      ["Copy LaTeX", "latex"],
      ["Copy Markdown", "markdown"],
    ] as const) {
      await press(view, label);
      assert.equal(
        `${await clipboard(page)}\n`,
        run(BINARY, `inverse 7 60 --backend fraction --trace --style ${style}`),
      );
    }
    await field(view, "e, to invert").fill("6");
    await errorBeside(view, "e, to invert", "gcd(e, n) = 6");
  },
);

scenario(
  "Messages does textbook RSA",
  "#messages?p=43&q=59&e=13&text=STOP&alphabet=a0",
  async (view, page) => {
    assert.equal(await result(view, "too small for a padding"), "2081, 2182");
    await page.reload();
    await press(view, "Decrypt this");
    await sees(view.locator(".result"), "STOP");
    await field(view, "Action").selectOption("sign");
    await field(view, "The message is").selectOption("int");
    await view.locator("textarea").fill("981");
    await sees(view.locator(".result"), /^704$/);
    await view.locator("textarea").fill("1 9999");
    await errorBeside(view, "Message, or ciphertext to decrypt", "block 2");
  },
);

scenario(
  "a pasted key pads its messages, and stays out of the address",
  "#keygen",
  async (view, page) => {
    await view.getByLabel("Paste a key").fill(readFileSync(DEMO, "utf8"));
    await sees(view, "(617 digits)");
    assert.equal(new URL(page.url()).hash, "#keygen");
    await go(page, "Messages");
    assert.equal(run(BINARY, `decrypt --key ${DEMO}`, await result(view, "By OAEP")), "Hello");
    assert.equal(new URL(page.url()).hash, "#messages?alphabet=bytes&action=encrypt&text=Hello");
    await field(view, "Action").selectOption("sign");
    await view.locator("textarea").fill(readFileSync("Cargo.toml", "utf8"));
    await view.locator('[aria-busy="false"]').waitFor();
    assert.match(
      run(BINARY, `verify --key ${DEMO} -i Cargo.toml --signature -`, await result(view, "By PSS")),
      /valid/,
    );
    await field(view, "Action").selectOption("decrypt");
    await view
      .getByRole("textbox")
      .fill(run(BINARY, `encrypt --key ${DEMO} --base64`, "from the binary"));
    await sees(view.locator(".result"), "from the binary");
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
    async (view) => {
      assert.equal(
        await view.locator("pre").textContent(),
        run(BINARY, `keygen --bits ${bits} -e ${e} --seed tour`),
      );
    },
  );
}

scenario("OpenSSL accepts a downloaded key, which is in no link", "#keygen", async (view, page) => {
  await sees(view, "3233");
  await press(view, "Generate");
  await sees(view, "(617 digits)");
  await sees(view.locator("pre"), "MIIE");
  const [download] = await Promise.all([page.waitForEvent("download"), press(view, "Download")]);
  assert.equal(download.suggestedFilename(), "key.pem");
  assert.match(run("openssl", `pkey -check -noout -in ${await download.path()}`), /Key is valid/);
  await go(page, "Messages");
  await sees(view, "By OAEP");
  for (const link of await page.getByRole("link").all())
    assert.doesNotMatch((await link.getAttribute("href")) ?? "", /\w{12}|messages.*bits/);
});

scenario("a dropped file is unlocked and converted", "#keygen", async (view, page) => {
  const locked = readFileSync("../tests/library/released/openssh-encrypted", "utf8");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "id_rsa"));
    return transfer;
  }, locked);
  await sees(view, "3233");
  await view.getByLabel("Paste a key").dispatchEvent("drop", { dataTransfer });
  await errorBeside(view, "Passphrase", "needs a passphrase");
  await view.getByLabel("Passphrase").fill("released");
  await sees(view, "encrypted OpenSSH private key");
  await field(view, "Format").selectOption("jwk");
  await field(view, "Contents").selectOption("public");
  await view.locator("pre", { hasText: "kty", hasNotText: '"qi"' }).waitFor();
  assert.equal(
    await view.locator("pre").textContent(),
    run(BINARY, `convert ${DEMO} --public --format jwk`),
  );
});

scenario(
  "a long search lets the typing go on, and can be cancelled",
  "#keygen?bits=16384&seed=long",
  async (view, page) => {
    await view.getByRole("progressbar").waitFor();
    await go(page, "Derive");
    await field(view, "e").fill("7");
    await sees(view, "d = 223");
    await go(page, "Keys");
    await press(view, "Cancel");
    await sees(view, "Cancelled");
    await field(view, "Size in bits").fill("512");
    await press(view, "Generate");
    await sees(view, /\(15[45] digits\)/);
  },
);

scenario("Compare fills in as it runs", "#compare?bits=512&e=3,257&keys=4&seed=x", async (view) => {
  await view.locator("figure polyline").first().waitFor({ state: "attached" });
  assert.ok(Number(await view.getByRole("progressbar").getAttribute("value")) < 1);
  await view.locator('[aria-busy="false"]').waitFor();
  const statuses = await view
    .getByRole("group", { name: "Round trip" })
    .locator("td:nth-child(2)")
    .allInnerTexts();
  assert.deepEqual(statuses, ["skipped", ...Array<string>(11).fill("passed")]);
  const medians = await view
    .getByRole("group", { name: "Timings" })
    .locator("td:nth-child(7)")
    .allInnerTexts();
  assert.equal(medians.filter((time) => parseFloat(time) > 0).length, 22);
});

scenario(
  "markup stays text",
  `#messages?text=${encodeURIComponent(MARKUP)}`,
  async (view, page) => {
    await press(view, "Decrypt this");
    await sees(view.locator(".result"), MARKUP);
    await page.goto(`${ADDRESS}#inverse?e=7&n=60&backend=${encodeURIComponent(MARKUP)}`);
    await errorBeside(view, "Backend", "<b id=injected>");
    await go(page, "Keys");
    const line = run(BINARY, `convert ${DEMO} --public --format openssh`);
    await view.getByLabel("Key file", { exact: true }).setInputFiles({
      name: MARKUP,
      mimeType: "text/plain",
      buffer: Buffer.from(`${line.trim()} ${MARKUP}`),
    });
    await sees(view.locator("dl"), MARKUP);
    assert.equal(await page.locator("img, #injected").count(), 0);
  },
);

void test("the policy forbids the network", async () => {
  const page = await browser.newPage();
  await page.goto(ADDRESS);
  const violated = await page.evaluate(
    () =>
      new Promise((resolve) => {
        document.addEventListener("securitypolicyviolation", (event) => {
          resolve(event.effectiveDirective);
        });
        fetch("data:,anything").then(
          () => {
            resolve("nothing");
          },
          () => undefined,
        );
      }),
  );
  assert.equal(violated, "connect-src");
});

scenario("the keyboard alone is enough", "", async (view, page) => {
  await sees(view, "The working");
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await sees(view, "Row 5 of 5");
  for (const key of [...Array<string>(8).fill("Tab"), "Enter"]) await page.keyboard.press(key);
  await sees(view, "Row 1 of 5");
});

for (const [width, colorScheme] of [
  [1280, "light"],
  [375, "dark"],
] as const) {
  const everyView = async (view: Locator, page: Page): Promise<void> => {
    for (const name of ["Derive", "Inverse", "Messages", "Keys", "Compare"]) {
      await go(page, name);
      await view.locator("table, pre").first().waitFor();
      await page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${name}: ${id} in ${nodes[0]?.html ?? ""}`),
        [],
      );
      assert.ok(
        await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
        name,
      );
    }
  };
  scenario(`every view fits ${width} px and passes axe, in ${colorScheme}`, "", everyView, {
    viewport: { width, height: 800 },
    colorScheme,
  });
}
