// Taking a comparison and a validation away, for a report.

import assert from "node:assert/strict";

import { inNewTab, scenario } from "./scenario";

interface Report {
  rows: { backend: string; e: string; median_ns: number }[];
  sizes: { break_even_range: [number, number] | null; break_even_points: unknown[] }[];
}

scenario(
  "Compare shows its evidence, and its results can be saved",
  "#compare?bits=512&e=3%2017;257,3&keys=2&seed=x&key.p=47&key.q=59",
  async (user) => {
    const headline = await user.sees("Conclusion", ".conclusion");
    const {
      rows,
      sizes: [size],
    } = JSON.parse(await user.takes("Download JSON")) as Report;
    assert.deepEqual([...new Set(rows.map(({ e }) => e))], ["3", "17", "257"]);
    // A busy machine may give no range. Then the headline and the chart have none either.
    const [low, high] = size?.break_even_range ?? [];
    assert.equal(
      headline.includes(`below about e = ${low}, and loses to it above about e = ${high}`),
      low !== undefined,
    );
    assert.equal((await user.page.$$(".band")).length, low === undefined ? 0 : 1);
    const marks = await user.page.$$("figure:last-of-type > svg .series:nth-last-child(2) path");
    assert.ok(marks.length >= 12 && marks.length === size?.break_even_points.length);

    assert.match(await user.takes("Download CSV"), /^backend,bits,e,.*\nnaive,512,3,/);
    assert.match(await user.takes("Download Markdown"), /^\| bits .*naive was skipped/s);
    await user.presses("Every timing, in a table");
    await user.sees(/naive was skipped: needs.*of keygen\s+The median/s);
    await user.page.setViewport({ width: 375, height: 667 });
    assert.ok(
      await user.page.$eval(
        ".timings td:nth-child(7)",
        (time) => time.getBoundingClientRect().right < innerWidth,
      ),
    );

    await user.page.click("[data-series$='bit keys: baghdad']");
    assert.doesNotMatch(await user.takes("Download SVG"), />baghdad<|>naive/);
    const link = await user.takes("Copy link");
    assert.match(link, /seed=x&lines=euclid%2Cfraction%2Carazi$/);
    await inNewTab(link, async (other) => {
      await other.sees("Conclusion");
      assert.equal((await other.page.$$("figure:first-of-type :checked")).length, 3);
    });
  },
);

scenario(
  "a cancelled run says so, and can be run again",
  "#compare?bits=4096&e=3&keys=99",
  async (user) => {
    await user.sees("Measuring…");
    await user.sets("Key size in bits", "2");
    await user.errorBeside("Key size in bits", "not 2");
    await user.sets("Values of e", "65,537");
    await user.sets("Key size in bits", "2048");
    await user.errorBeside("Values of e", "65 and 537");
    assert.doesNotMatch(await user.sees("Measuring…"), /not 2/);
    // A click takes longer than the chart stays the same.
    await user.page.click("[data-series$='bit keys: baghdad']", { delay: 400 });
    assert.match(await user.address(), /lines=euclid%2Cfraction%2Carazi/);
    await user.presses("Cancel");
    await user.sees("No conclusion");
    await user.presses("Every timing, in a table");
    assert.doesNotMatch(await user.sees("not complete", ".timings"), /99 keys/);
    await user.sets("Values of e", "3");
    await user.sets("Keys for each e", "1");
    await user.sets("Key size in bits", "64");
    await user.sees(/^Conclusion/, ".conclusion");
    assert.equal(await user.page.$(".stale"), null);
  },
);

scenario("Validate's table fits, and can be saved", "#roundtrip", async (user) => {
  await user.sees("Every backend passed");
  assert.deepEqual(await user.texts(".more"), []);
  assert.match(await user.takes("Download CSV"), /^backend,status,.*\neuclid,passed,/s);
  await user.presses("Run again");
  await user.sees("Every backend passed");
});
