import {
  DERIVE_OPTIONS,
  EXAMPLE,
  isBare,
  isEmpty,
  isGenerated,
  isHeld,
  join,
  NUMBERS,
  omit,
  pick,
  same,
  split,
  type Address,
  type KeyName,
} from "../address";
import { actions, button, card, fill, h, toolbar } from "../dom";
import { folded, Form, row } from "../form";
import { keyFields } from "../keyring";
import { ANSWER, backendChoices, PAPER, type Lab, type View } from "../lab";
import { foldedKeyBox } from "../opener";
import type { Fields, Key, Quantity, Refusal, Results } from "../protocol";
import { published } from "../publishing";
import { facts, notices, rich, verdict, working } from "../render";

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
  "The paper’s: Fraction-Integer": { backend: "" },
};
const METHOD = ["backend", "totient"];
/** The way of working stays as it was chosen. */
const CLEARED = Object.fromEntries([...NUMBERS, "answer"].map((name) => [name, ""]));

/** Whether the key's name is numbers that this view's fields can show. */
const isTyped = (key: KeyName): boolean =>
  !isHeld(key) && !isGenerated(key) && !(isBare(key) && !key.d);

/** With every field empty, one is still named, since an address that names none means the example. */
function keyOf(fields: Fields): KeyName {
  const key = pick(fields, DERIVE_OPTIONS);
  return isEmpty(key) ? { p: "" } : key;
}

export function derive(lab: Lab): View {
  const [answer, output] = [
    h("div", { class: "card lead", role: "status" }),
    h("div", { class: "output" }),
  ];
  const form = new Form(output);
  const keyBox = foldedKeyBox();
  const ways = Object.entries(WAYS).map(([label, fields]) => ({
    fields,
    element: button(label, () => {
      form.apply(fields);
    }),
  }));

  function present(result: Results["derive"] | undefined, canChooseE = false): void {
    for (const name of TILES) {
      const found = result?.numbers[name].value.map((piece) =>
        typeof piece === "string" ? piece : piece.short,
      );
      form.control(name)?.setAttribute("placeholder", found?.join("") ?? " ");
    }
    form.showVerdict(verdict(result?.marking ?? null, form.apply));
    if (!result) {
      fill(answer, h("p", { class: "blurb" }, "No answer yet: see the note in the form."));
      return;
    }
    const { numbers, legal } = result;
    const sought = ({ name, value, words }: Results["derive"]["lead"][number]): HTMLElement =>
      h(
        "p",
        {},
        h("span", { class: "answer" }, `${name} = `, ...rich(value)),
        h("span", { class: "blurb" }, ...rich(words)),
      );
    fill(answer, ...result.lead.map(sought));
    const choose = (e: number): HTMLElement =>
      button(
        String(e),
        () => {
          form.apply({ e: String(e), answer: "", d: "", dp: "", dq: "", ...primesOf(result) });
        },
        { class: "quiet" },
      );
    const isAll = legal.count === String(legal.first.length);
    const chosen = legal.first.findIndex((e) => String(e) === result.key.e);
    const choices = toolbar("Legal values of e", legal.first.map(choose), chosen);
    const hadFocus = Boolean(document.activeElement?.closest("[role=toolbar]"));
    if (!isAll) choices.append("…");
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
      working(result.working),
      canChooseE &&
        h(
          "div",
          { class: "card screen" },
          h("h3", {}, "Legal values of e"),
          h(
            "p",
            { class: "blurb" },
            legal.count
              ? `${legal.count} values are below φ and share no factor with it.`
              : "These share no factor with φ.",
            " Pick one.",
          ),
          choices,
        ),
    );
    if (hadFocus) choices.querySelector<HTMLElement>("[tabindex='0']")?.focus();
  }

  /** The primes, if they were found by way of an exponent that is about to change. */
  function primesOf({ numbers }: Results["derive"]): Fields {
    const { p, q, phi } = form.values();
    const digits = (name: Quantity): string =>
      numbers[name].value.map((piece) => (typeof piece === "string" ? piece : piece.full)).join("");
    return (p ?? q ?? phi) ? {} : { p: digits("p"), q: digits("q") };
  }

  async function show({ inputs, key }: Address): Promise<void> {
    const numbers = isBare(key) ? key : {};
    form.set(isTyped(key) ? { ...inputs, ...key } : { ...pick(inputs, METHOD), ...numbers });
    // An answer for a key that is not in the address would put that key's d there.
    form.reveal(["answer"], isTyped(key));
    const values = form.values(true);
    for (const { fields, element } of ways)
      element.setAttribute("aria-pressed", String(same({ ...values, ...fields }, values)));
    answer.hidden = false;
    if (!isTyped(key)) return showOthers();
    const outcome = await form.attempt("derive", form.values());
    if (!outcome) return;
    present("value" in outcome ? outcome.value : undefined, true);
    if ("refusal" in outcome) explain(outcome.refusal);
    // With an answer, the library also solves an exercise whose numbers disagree. That is no key.
    if (values.answer) await lab.key();
    else lab.keyring.learn(key, outcome);
    lab.announce();
  }

  /** Shows any steps that lead to a refusal, and lets the answer go along to Inverse. */
  function explain({ working: steps }: Refusal): void {
    const link = form.element.querySelector<HTMLAnchorElement>("a[href^='#inverse?']");
    const { answer: own } = form.values();
    if (link && own)
      link.href = published(join("inverse", { ...split(link.hash)[1], answer: own }));
    if (!steps) return;
    fill(
      answer,
      h(
        "p",
        {},
        h("span", { class: "answer" }, "There is no d"),
        h("span", { class: "blurb" }, "This e is not legal. The working shows why."),
      ),
    );
    fill(output, working(steps));
    output.hidden = false;
  }

  /** For a key that was generated, opened, or typed without its d. */
  async function showOthers(): Promise<void> {
    present(undefined);
    answer.hidden = true;
    const found = await form.waitFor(lab.key());
    if (!found) return;
    if (found.key.d || found.key.isSet)
      present(
        await form.run("derive", { ...pick(form.values(), METHOD), ...keyFields(found.key) }),
      );
    else offerToBreak(found.key);
    answer.hidden = false;
  }

  function offerToBreak({ n, e }: Key): void {
    form.withdraw();
    const breakIt = button(
      "Break the key",
      () => {
        lab.use({ n, e });
      },
      { class: "primary" },
    );
    fill(answer, h("p", {}, "The key in use has no d. ", breakIt));
  }

  const change = (label: string, fields: Fields, kind = ""): HTMLElement =>
    button(
      label,
      () => {
        form.apply({ ...CLEARED, ...fields });
      },
      { class: kind },
    );
  form.lay(
    row(
      form.text("p", "p"),
      form.text("q", "q"),
      form.text("n", "n"),
      form.text("phi", "φ"),
      form.text("e", "e"),
      form.text("d", "d"),
      form.text("answer", ANSWER, "", { placeholder: "your d, or e" }),
    ),
    form.verdict,
    h(
      "div",
      { class: "switch", role: "group", "aria-label": "Way of working" },
      ...ways.map(({ element }) => element),
    ),
    folded(
      "More options",
      row(
        form.text("dp", "dP"),
        form.text("dq", "dQ"),
        form.select("backend", "Backend", [["", "default"], ...backendChoices(lab)]),
        form.select("totient", "Totient", [
          ["", "default"],
          ["lambda", "λ, Carmichael"],
          ["phi", "φ, Euler"],
        ]),
      ),
      h(
        "p",
        { class: "blurb small" },
        `A backend is a method of finding d. The default, fraction, is from the paper ${PAPER}.`,
      ),
    ),
    actions(
      h("span", {}, "Examples:"),
      ...Object.entries(EXAMPLES).map(([label, fields]) => change(label, fields, "quiet")),
      change("Clear", {}),
    ),
  );
  form.clearsAnswerOn(["e"]);
  form.onEdit((names) => {
    const isNew = isTyped(lab.address().key) || names.some((name) => NUMBERS.includes(name));
    const values = form.values();
    if (isNew) lab.edit({ ...keyOf(values), ...values }, keyOf(values));
    else lab.edit(pick(values, METHOD));
  });
  return {
    name: "derive",
    title: "Derive",
    blurb: "Find d, or any other part of a key, from whichever numbers you have.",
    content: [
      answer,
      h(
        "div",
        { class: "split" },
        h("div", { class: "column" }, form.element, keyBox.slot),
        output,
      ),
    ],
    options: form.names(),
    keyBox,
    keyIn: (inputs) => (isEmpty(omit(inputs, ["answer"])) ? undefined : keyOf(inputs)),
    withKey: (_, key) => (isTyped(key) && !same(key, EXAMPLE) ? key : {}),
    show,
  };
}
