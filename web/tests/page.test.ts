// The page as a whole, and then every other test. Needs `web/build`, `cargo build`, the browser and
// OpenSSL.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";

import axe from "axe-core";

import { ADDRESS } from "./browser";
import "./one-key";
import "./report";
import { BINARY, browser, DEMO, run, scenario } from "./scenario";
import "./tasks";
import "./tokens";
import "./verdicts";
import "./views";
import "./walks";

const MARKUP = '<img src=x onerror="document.title=1"><b id=injected>';

void test("the file is under 1.6 MB", () => {
  assert.ok(statSync("dist/rsalab.html").size < 1.6e6);
});

scenario("markup stays text", `#messages?text=${encodeURIComponent(MARKUP)}`, async (user) => {
  await user.presses("Decrypt this");
  await user.result(MARKUP);
  await user.follows(`inverse?e=7&n=60&backend=${encodeURIComponent(MARKUP)}`);
  await user.errorBeside("Backend", "<b id=injected>");
  await user.presses("Keys");
  const line = run(BINARY, `convert ${DEMO} --public --format openssh`);
  await user.gives(MARKUP, Buffer.from(`${line.trim()} ${MARKUP}`), "chosen");
  await user.sees(MARKUP, "dl");
  assert.equal(await user.page.$("img, #injected"), null);
});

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
  await page.close();
});

scenario("the keyboard alone is enough", "", async (user) => {
  const reach = async (name: string): Promise<void> => {
    await user.until(name, async () => {
      await user.page.keyboard.press("Tab");
      return user.page.evaluate((name) => document.activeElement?.textContent === name, name);
    });
    await user.page.keyboard.press("Enter");
  };
  await user.sees("The working");
  await reach("Inverse");
  await user.sees("Row 5 of 5");
  await reach("First");
  await user.sees("Row 1 of 5");
});

for (const [width, scheme] of [
  [1280, "light"],
  [375, "dark"],
] as const) {
  scenario(`every view fits ${width} px and passes axe`, "", async (user) => {
    const { page } = user;
    await page.setViewport({ width, height: 667 });
    // WebDriver cannot choose a scheme, so Firefox keeps its own.
    if (process.env.BROWSER !== "firefox")
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
    await user.sees("d = 413", ".lead");
    assert.ok(
      await page.$eval(".lead", (answer) => answer.getBoundingClientRect().bottom <= innerHeight),
    );
    await page.evaluate(axe.source);
    for (const name of await user.texts("nav a")) {
      await user.presses(name);
      await user.sees(/./, name === "Tokens" ? ".keybar" : "table, pre, figcaption");
      await user.waits();
      const violations = await page.evaluate(async () => {
        const { violations } = await (window as unknown as { axe: typeof axe }).axe.run();
        return violations.map(({ id, nodes }) => `${id} in ${nodes[0]?.html ?? ""}`);
      });
      assert.deepEqual(violations, [], name);
      assert.ok(
        await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
        name,
      );
      const hiding = await page.$$eval(
        ".scroll",
        (all) =>
          all.filter((one) => one.checkVisibility() && one.scrollWidth > one.clientWidth + 1)
            .length,
      );
      assert.equal((await user.texts(".more")).length, hiding, name);
    }
  });
}

scenario(
  "the values of e are one Tab stop after the working, and are not printed",
  "",
  async (user) => {
    await user.sees("Pick one.");
    assert.deepEqual(await user.texts("[role=toolbar] [tabindex='0']"), ["17"]);
    await user.page.focus("[role=toolbar] [tabindex='0']");
    await user.page.keyboard.press("ArrowRight");
    await user.page.keyboard.press("Enter");
    await user.sees("e = 19", ".keybar");
    await user.waits();
    await user.page.keyboard.down("Shift");
    await user.page.keyboard.press("Tab");
    assert.ok(await user.page.evaluate(() => document.activeElement?.closest(".working") !== null));
    if (process.env.BROWSER === "firefox") return;
    await user.page.emulateMediaType("print");
    assert.doesNotMatch(await user.sees("The working"), /Legal values of e/);
    assert.deepEqual(await user.texts("label"), ["p", "q", "e"]);
  },
);

scenario("the first screen links to the three uses", "#derive?p=47&q=59&e=17", async (user) => {
  for (const [words, title] of [
    ["Make demo RSA keys", "Keys"],
    ["test them by round trips", "Validate"],
    ["compare ways to find d", "Compare"],
  ] as const) {
    await user.presses(words);
    await user.sees(title, "h2");
    await user.presses("Derive");
    await user.sees("n = 2773", ".keybar");
  }
});
