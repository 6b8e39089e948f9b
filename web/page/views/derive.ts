import { actions, button, card, fill, h } from "../dom";
import { Form, row } from "../form";
import { AS_EXAMPLE, EXAMPLE, keyFields, type CurrentKey } from "../keyring";
import {
  backendChoices,
  DERIVE_OPTIONS,
  generates,
  isEmpty,
  PAPER,
  pick,
  type Lab,
  type View,
} from "../lab";
import type { Fields, Quantity, Results } from "../protocol";
import { facts, notices, rich, working } from "../render";

/** Each field's name and label. */
const NUMBERS: [Quantity, string][] = [
  ["p", "p"],
  ["q", "q"],
  ["n", "n"],
  ["phi", "φ"],
  ["e", "e"],
  ["d", "d"],
  ["dp", "dP"],
  ["dq", "dQ"],
];
const NAMES = NUMBERS.map(([name]) => name);
const TILES: Quantity[] = ["p", "q", "n", "phi", "lambda", "e", "d", "dp", "dq", "qinv"];
const EXAMPLES: Record<string, Fields> = {
  "p, q and e": EXAMPLE,
  "n and φ": { n: "14647", phi: "14400" },
  "n, e and d": { n: "3233", e: "17", d: "2753" },
  "Close primes": { n: "(2^127+29)*(2^127-1)", e: "65537" },
  "Small d": { n: "90581", e: "17993" },
};
const WAYS: Record<string, Fields> = {
  "The textbook’s: φ, Euclid by hand": { totient: "phi", backend: "euclid" },
  "The paper’s: λ, Fraction-Integer": { totient: "", backend: "" },
};

export function derive(lab: Lab): View {
  const { keyring } = lab;
  const [answer, output] = [
    h("div", { class: "card lead", role: "status" }),
    h("div", { class: "output" }),
  ];
  const form = new Form(output);
  /** The key that the view shows, and the fields that still hold an example's value. */
  let [shown, examples]: [CurrentKey | undefined, string[]] = [undefined, []];
  /** Whether that key is another view's, whose numbers are not in the fields. */
  let isBorrowed = false;

  const ways = Object.entries(WAYS).map(([label, fields]) => ({
    fields,
    element: button(label, () => {
      form.apply(fields);
    }),
  }));

  function show(result: Results["derive"] | undefined): void {
    for (const [name] of NUMBERS) {
      const found = result?.numbers[name].value.map((piece) =>
        typeof piece === "string" ? piece : piece.short,
      );
      form.control(name)?.setAttribute("placeholder", found?.join("") ?? "");
    }
    if (!result) {
      fill(answer, h("p", { class: "blurb" }, "No answer yet: see the note in the form."));
      return;
    }
    const { numbers, legal } = result;
    const d = (
      value: Results["derive"]["numbers"]["d"],
      totient: "phi" | "lambda",
      where: string,
    ): HTMLElement =>
      h(
        "p",
        {},
        h("span", { class: "answer" }, "d = ", ...rich(value.value)),
        h(
          "span",
          { class: "blurb" },
          `with ${numbers[totient].label} = `,
          ...rich(numbers[totient].value),
          where,
        ),
      );
    fill(
      answer,
      d(numbers.d_phi, "phi", ", as in textbooks"),
      d(numbers.d_lambda, "lambda", ", the smallest"),
    );
    const choose = (e: number): HTMLElement =>
      button(
        String(e),
        () => {
          form.apply({ e: String(e), d: "", dp: "", dq: "", ...primesOf(result) });
        },
        { class: "quiet" },
      );
    const isAll = legal.count === String(legal.first.length);
    fill(
      output,
      card(
        h("h3", {}, "The key"),
        h("p", {}, result.summary),
        facts(
          TILES.map((name) => numbers[name]),
          "tiles",
        ),
        ...notices(result.working.notices, form.apply),
      ),
      !isBorrowed &&
        card(
          h("h3", {}, "Legal values of e"),
          h(
            "p",
            { class: "blurb" },
            legal.count
              ? `${legal.count} values are below φ and share no factor with it. Pick one.`
              : "These share no factor with φ. Pick one.",
          ),
          actions(...legal.first.map(choose), !isAll && "…"),
        ),
      working(result.working),
    );
  }

  /** The primes, if they were found by way of an exponent that is about to change. */
  function primesOf({ numbers }: Results["derive"]): Fields {
    const { p, q, phi } = form.values();
    const digits = (name: Quantity): string =>
      numbers[name].value.map((piece) => (typeof piece === "string" ? piece : piece.full)).join("");
    return (p ?? q ?? phi) ? {} : { p: digits("p"), q: digits("q") };
  }

  /** With a `source`, the result becomes the key that is in use. */
  async function run(source?: string): Promise<void> {
    const [inputs, base] = [form.values(), isBorrowed ? shown : undefined];
    for (const { fields, element } of ways)
      element.setAttribute(
        "aria-pressed",
        String(Object.entries(fields).every(([name, value]) => (inputs[name] ?? "") === value)),
      );
    for (const name of NAMES)
      form.control(name)?.classList.toggle("example", examples.includes(name));
    lab.remember();
    if (base && !base.d && !source) {
      offerToBreak();
      return;
    }
    const result = await form.run("derive", { ...inputs, ...(base && keyFields(base)) });
    if (form.blamed === "e" && examples.includes("e")) {
      giveWay(["e"]);
      return run(source);
    }
    if (!result && output.getAttribute("aria-busy") === "true") return;
    show(result);
    // The example never displaces a key that came while it was being worked out.
    if (!result || !source || (source === AS_EXAMPLE && keyring.current)) return;
    shown = keyring.add(result.key, source, base ? undefined : inputs);
    keyring.use(shown);
  }

  function offerToBreak(): void {
    form.stop();
    form.refuse();
    show(undefined);
    output.hidden = true;
    const breakIt = (): void => {
      if (shown?.recipe) take(shown.recipe, "broken in Derive");
      else void run("broken in Derive");
    };
    fill(
      answer,
      h(
        "p",
        {},
        "The key in use has no d. ",
        button("Break the key", breakIt, { class: "primary" }),
      ),
    );
  }

  function giveWay(names: string[]): void {
    const going = examples.filter((name) => names.includes(name));
    examples = examples.filter((name) => !going.includes(name));
    form.set({ ...form.values(), ...Object.fromEntries(going.map((name) => [name, ""])) });
  }

  function take(inputs: Fields, source?: string, areExamples = false): void {
    [isBorrowed, examples] = [false, areExamples ? Object.keys(pick(inputs, NAMES)) : []];
    form.set(inputs);
    void run(source);
  }

  function follow(): void {
    const key = keyring.current;
    if (key && key === shown) return;
    shown = key;
    if (key?.recipe && key.d && !generates(key.recipe)) {
      take(key.recipe, undefined, key.source === AS_EXAMPLE);
    } else if (key) {
      [isBorrowed, examples] = [true, []];
      form.set({});
      void run();
    } else {
      take(keyring.isGone ? {} : EXAMPLE, AS_EXAMPLE, true);
    }
  }

  form.lay(
    row(...NUMBERS.map(([name, label]) => form.text(name, label))),
    h(
      "div",
      { class: "switch", role: "group", "aria-label": "Way of working" },
      ...ways.map(({ element }) => element),
    ),
    row(
      form.select("backend", "Backend", [["", "default"], ...backendChoices(lab)]),
      form.select("totient", "Totient", [
        ["", "default"],
        ["lambda", "λ, Carmichael’s"],
        ["phi", "φ, Euler’s"],
      ]),
    ),
    h(
      "p",
      { class: "blurb small" },
      `A backend is a method of finding d. The default, fraction, is from the paper ${PAPER}.`,
    ),
    actions(
      h("span", {}, "Examples:"),
      ...Object.entries(EXAMPLES).map(([label, inputs]) =>
        button(
          label,
          () => {
            take(inputs, "from Derive", true);
          },
          { class: "quiet" },
        ),
      ),
      button("Clear", () => {
        take({});
        form.control("p")?.focus();
      }),
    ),
  );
  // An example's numbers give way to any that are typed and would settle the same thing.
  form.onInput((name) => {
    const wasEmpty = !examples.includes(name);
    examples = examples.filter((other) => other !== name);
    isBorrowed &&= !NAMES.some((number) => number === name);
    if (
      name === "n" ||
      name === "phi" ||
      (wasEmpty && examples.includes("n") && (name === "p" || name === "q"))
    )
      giveWay(NAMES);
    else if (name === "e") giveWay(["d"]);
    else if (name.startsWith("d") || !["p", "q", "n"].some((other) => examples.includes(other)))
      giveWay(["e"]);
  });
  form.onEdit(() => void run(isBorrowed ? undefined : "from Derive"));
  return {
    name: "derive",
    title: "Derive",
    blurb:
      "Find d, or any other part of a key. Type whichever numbers you have, and the rest appear with their working.",
    content: [answer, h("div", { class: "split" }, form.element, output)],
    options: DERIVE_OPTIONS,
    inputs: () => (shown === keyring.current && !isBorrowed ? form.values() : {}),
    open(inputs, origin) {
      shown = origin === "restored" || isEmpty(inputs) ? undefined : keyring.current;
      if (origin === "restored" || isEmpty(inputs)) follow();
      else take(inputs, "from Derive");
    },
    follow,
  };
}
