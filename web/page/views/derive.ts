import { actions, button, card, fill, h } from "../dom";
import { Form, row } from "../form";
import { backendChoices, EXAMPLE, isEmpty, type Lab, type View } from "../lab";
import type { Fields } from "../protocol";
import { facts, notices, working } from "../render";

/** Each field's name and label. */
const NUMBERS = Object.entries({
  p: "p",
  q: "q",
  n: "n",
  phi: "φ",
  e: "e",
  d: "d",
  dp: "dP",
  dq: "dQ",
});
const EXAMPLES: Record<string, Fields> = {
  "p, q and e": EXAMPLE,
  "n and φ": { n: "14647", phi: "14400" },
  "n, e and d": { n: "3233", e: "17", d: "2753" },
  "Close primes": { n: "(2^127+29)*(2^127-1)", e: "65537" },
  "Small d": { n: "90581", e: "17993" },
};

export function derive(lab: Lab): View {
  const output = h("div", { class: "output" });
  const form = new Form(output);

  async function run(): Promise<void> {
    const inputs = form.values();
    lab.remember("derive", inputs);
    const result = await form.run("derive", inputs);
    for (const [name, label] of NUMBERS) {
      const found = result?.numbers.find((number) => number.label === label)?.value ?? [];
      form
        .control(name)
        ?.setAttribute(
          "placeholder",
          found.map((piece) => (typeof piece === "string" ? piece : piece.short)).join(""),
        );
    }
    if (!result) return;
    // The example that the view opens on does not displace a key that someone has made.
    if (chosen || !lab.key) lab.key = { ...result.key, recipe: inputs };
    fill(
      output,
      card(
        h("h3", {}, "The key"),
        h("p", { role: "status" }, result.summary),
        facts(result.numbers, "tiles"),
        ...notices(result.working.notices),
      ),
      working(result.working),
    );
  }

  let chosen = false;
  const open = (inputs: Fields): void => {
    chosen = !isEmpty(inputs);
    form.set(chosen ? inputs : EXAMPLE);
    void run();
  };
  form.onEdit(() => {
    chosen = true;
    void run();
  });
  form.lay(
    row(...NUMBERS.map(([name, label]) => form.text(name, label))),
    row(
      form.select("backend", "Backend", [["", "default"], ...backendChoices(lab)]),
      form.select("totient", "Totient", [
        ["", "default"],
        ["lambda", "λ, Carmichael’s"],
        ["phi", "φ, Euler’s"],
      ]),
    ),
    actions(
      h("span", {}, "Examples:"),
      ...Object.entries(EXAMPLES).map(([label, inputs]) =>
        button(
          label,
          () => {
            open(inputs);
          },
          { class: "quiet" },
        ),
      ),
      button("Clear", () => {
        form.set({});
        form.element.dispatchEvent(new Event("input"));
        form.control("p")?.focus();
      }),
    ),
  );
  return {
    name: "derive",
    title: "Derive",
    blurb:
      "Type whichever numbers you have, and the rest appear. Hex after 0x and powers such as 2^127-1 work too.",
    content: [h("div", { class: "split" }, form.element, output)],
    open,
  };
}
