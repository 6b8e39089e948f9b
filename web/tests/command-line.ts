// What the command line gives for the inputs that are on the screen. The page must give the same.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";

import { BINARY } from "./scenario";
import type { User } from "./user";

type Fields = Record<string, string | undefined>;

function rsalab(args: string[]): { output: string; said: string; passed: boolean } {
  const { stdout, stderr, status } = spawnSync(BINARY, args, { encoding: "utf8" });
  return { output: stdout.trim(), said: stderr, passed: status === 0 };
}

const flags = (fields: Fields, names: string[]): string[] =>
  names.flatMap((name) =>
    fields[name] ? [`${name.length > 1 ? "--" : "-"}${name}=${fields[name]}`] : [],
  );

/** Each visible field that has text. In Messages, a d that was not typed is shown behind its field. */
async function visibleFields(user: User): Promise<Fields> {
  const entries = await user.page.$$eval("section:not([hidden]) .field > [name]", (all) =>
    (all as HTMLInputElement[])
      .filter((one) => one.checkVisibility() || one.closest("form details"))
      .map(({ name, value, placeholder }) => {
        const isHint =
          name === "d" && location.hash.startsWith("#messages") && /^\d+$/.test(placeholder);
        return [name, value || (isHint ? placeholder : "")] as const;
      }),
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== ""));
}

/** The arguments for Messages, unless its result is random or needs a key that is not on the screen. */
async function forMessages(user: User, fields: Fields): Promise<string[] | undefined> {
  const { action = "", message = "" } = fields;
  const kind = /By textbook RSA on (\w+)/.exec((await user.texts(".output .blurb")).join())?.[1];
  const needed = ["encrypt", "verify"].includes(action) ? fields.e : fields.d;
  if (!kind || !needed) return undefined;
  const lettering = fields.letters ? ["letters", "first", "radix", "block"] : ["alphabet", "block"];
  return [
    action,
    `--${kind === "text" && action !== "decrypt" ? "text" : "int"}=${message}`,
    ...flags(fields, ["n", "e", "d", "signature", ...(kind === "text" ? lettering : [])]),
  ];
}

/** Says whether there was a result to compare. */
export async function agreesWithCommandLine(
  user: User,
  view: string,
  story: string,
): Promise<boolean> {
  const fields = await visibleFields(user);
  const { e = "", n = "", b = "", x = "" } = fields;
  const [[result], [verdict]] = [
    await user.texts(
      view === "inverse"
        ? ".pair > :first-child .answer"
        : view === "derive"
          ? ".tiles"
          : ".result",
    ),
    await user.texts(".verdict > strong"),
  ];
  const isTyped = ["p", "q", "n", "phi"].some((name) => fields[name]);
  const args = {
    power: () => ["power", b, x, n],
    inverse: () => ["inverse", e, n],
    derive: () =>
      isTyped
        ? [
            "derive",
            "--json",
            ...flags(fields, ["p", "q", "n", "phi", "e", "d", "dp", "dq", "backend", "totient"]),
          ]
        : undefined,
    messages: () => forMessages(user, fields),
  }[view];
  const line = await args?.();
  if (!line || result === undefined || result.includes("…")) return false;
  const [plain, why] = [rsalab(line), `${line.join(" ")}\n${story}`];
  if (view === "derive") {
    const { p, q, e, d } = JSON.parse(plain.output) as Fields;
    for (const [name, value] of Object.entries({ p, q, e, d }))
      assert.ok(`\n${result}\n`.includes(`\n${name}\n${value ?? ""}\n`), why);
  } else if (fields.action === "verify") {
    assert.equal(verdict?.includes("✓"), plain.passed, why);
    return true;
  } else {
    assert.equal(
      result.replace(/^d = /, "").replaceAll(", ", " ").trim(),
      plain.output.replaceAll(", ", " "),
      why,
    );
  }
  // With no e, the page asks for it, where the command line takes the smallest.
  if (fields.answer && verdict && !(view === "derive" && !fields.e && !fields.d)) {
    const marked = rsalab([...line, ...flags(fields, ["answer"])]);
    const expected = marked.passed
      ? "Right"
      : marked.said.includes("cannot be judged")
        ? "Cannot"
        : "Wrong";
    assert.ok(verdict.includes(expected), why);
  }
  return true;
}
