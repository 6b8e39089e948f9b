import { identity, omit } from "../address";
import { Figure } from "../chart";
import { actions, card, fill, h } from "../dom";
import { downloads } from "../download";
import { folded, Form, row } from "../form";
import { PAPER, type Lab, type View } from "../lab";
import type { Results } from "../protocol";
import { facts, table } from "../render";

const USUAL_LINES = "euclid,baghdad,fraction,arazi";
const COLUMNS = Object.entries({
  agrees: "Whether every d that the backend gave was the key’s own.",
  "round trip": "Whether messages came back when they were decrypted with that d.",
  steps: "The mean number of steps. Each method has its own kind of step.",
  median:
    "The middle time for one d. Each call is repeated until it outlasts the browser’s coarse clock.",
  varies: "Half of the times are within this much of the median.",
  ratio: "The median, divided by the fastest median at that e.",
  "of keygen": "The median, as a part of the time to make a whole key.",
});

const glossary = (terms: [string, string][]): HTMLElement =>
  facts(
    terms.map(([label, words]) => ({ label, value: [words] })),
    "glossary",
  );

export function compare(lab: Lab): View {
  const [conclusion, charts, timings, saving] = [
    h("div", { class: "card conclusion" }),
    h("div", { class: "pair" }),
    h("div", { class: "output timings" }),
    h("div"),
  ];
  const details = card(
    folded("Every timing, in a table", timings, glossary(COLUMNS)),
    folded(
      "The backends",
      glossary(lab.backends.map(({ name, description }) => [name, description])),
    ),
    saving,
  );
  const output = h("div", { class: "output filling", hidden: "" }, conclusion, charts, details);
  const form = new Form(output);
  /** The inputs of the last run. Timings vary, so they are not measured again unless that is asked. */
  let ran = "";
  let runs = 0;
  let latest: Results["compare"] | undefined;
  let lines = USUAL_LINES;
  const figures: Figure[] = [];

  function edit(): void {
    lab.edit({ ...form.inputs(), ...(lines === USUAL_LINES ? {} : { lines }) });
  }

  const drawn = (): string[] => lines.split(",").filter(Boolean);

  function toggle(name: string): void {
    const others = drawn().filter((one) => one !== name);
    lines = (drawn().includes(name) ? others : [...others, name]).join();
    draw();
    edit();
  }

  function draw(): void {
    const all = latest?.charts ?? [];
    for (const { element } of figures.splice(all.length)) element.remove();
    all.forEach((chart, i) => {
      const figure = (figures[i] ??= new Figure(toggle));
      figure.draw(chart, drawn());
      if (!figure.element.parentNode) charts.append(figure.element);
    });
  }

  function show(result: Results["compare"]): void {
    latest = result;
    form.showProgress(result.done);
    output.hidden = false;
    output.classList.remove("stale");
    draw();
    // The verdict on the paper's method leads, and the fastest at each e comes last.
    const { findings, fastest, heading, notes, files } = result;
    fill(
      conclusion,
      h("h3", {}, findings.length > 0 ? "Conclusion" : "Measuring…"),
      ...findings.map((text) => h("p", {}, text)),
      fastest.length > 0 && h("ul", {}, ...fastest.map((text) => h("li", {}, text))),
    );
    fill(
      timings,
      h("p", { class: "blurb" }, heading),
      table(result.timings, "Timings"),
      ...notes.map((text) => h("p", { class: "notice" }, text)),
    );
    fill(saving, files.length > 0 && downloads(files));
  }

  async function run(): Promise<void> {
    const own = ++runs;
    ran = identity(form.values());
    // Until the first new figure comes, the old ones are about other inputs.
    output.classList.add("stale");
    fill(saving);
    const outcome = await form.attempt("compare", form.values(), show);
    if (outcome && "value" in outcome) show(outcome.value);
    else if (own === runs)
      fill(
        conclusion,
        h("h3", {}, "No conclusion"),
        h("p", {}, "The run was stopped before its end."),
      );
  }

  form.element.addEventListener("submit", () => void run());
  form.onEdit(edit);
  form.lay(
    row(
      h("div", { class: "wide" }, form.text("e", "Values of e", "3, 17, 257, 4099, 65537")),
      form.text("bits", "Key size in bits", "1024", { inputmode: "numeric" }),
      form.text("keys", "Keys for each e", "5", { inputmode: "numeric" }),
      form.text("seed", "Seed", "compare", { placeholder: "random" }),
    ),
    actions(h("button", { class: "primary" }, "Run again")),
  );
  return {
    name: "compare",
    title: "Compare",
    blurb: `A backend is a method of finding d from e. Race them all on real keys, here in your browser, and see where the method of the paper ${PAPER}, called fraction, wins and loses.`,
    content: [form.element, output],
    options: [...form.names(), "lines"],
    async show({ inputs }) {
      form.set(inputs.bits ? { seed: "", ...omit(inputs, ["lines"]) } : inputs);
      const before = lines;
      lines = inputs.lines ?? USUAL_LINES;
      if (identity(form.values()) !== ran) await run();
      else if (lines !== before) draw();
    },
  };
}
