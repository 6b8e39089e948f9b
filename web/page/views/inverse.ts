import { button, fill, h } from "../dom";
import { Form, row } from "../form";
import { isEmpty } from "../address";
import { numberLine } from "../number-line";
import { ANSWER, backendChoices, PAPER, type Lab, type View } from "../lab";
import type { InverseRun } from "../protocol";
import { exports, parts, rich, verdict, working } from "../render";

export function inverse(lab: Lab): View {
  const panels = h("div", { class: "pair" });
  const slider = h("input", { type: "range", min: 1, "aria-label": "Rows shown" });
  const stepper = h(
    "div",
    { class: "actions stepper" },
    button("First", () => {
      show(1);
    }),
    button("Back", () => {
      show(slider.valueAsNumber - 1);
    }),
    button("Next", () => {
      show(slider.valueAsNumber + 1);
    }),
    button("All", () => {
      show(Infinity);
    }),
    slider,
  );
  const byHand = h("div");
  /** For each panel that has a picture: draws it for the row that is the last one shown. */
  const pictures = new WeakMap<Element, (i: number) => void>();
  const output = h("div", { class: "output" }, stepper, panels, byHand);
  const form = new Form(output);

  /** Shows so many rows of each table, and what follows a table once it is whole. */
  function show(wanted: number): void {
    const tables = [...panels.children].map((panel) => ({
      panel,
      rows: [...panel.querySelectorAll("tbody tr")],
    }));
    const most = Math.max(0, ...tables.map(({ rows }) => rows.length));
    const shown = Math.max(1, Math.min(wanted, most));
    for (const { panel, rows } of tables) {
      panel.classList.toggle("unfinished", shown < rows.length);
      // Two tables seldom have the same length, so each has its own count.
      const all = rows.filter((row) => row.childElementCount > 1).length;
      const numbered = rows.slice(0, shown).filter((row) => row.childElementCount > 1);
      const position = panel.querySelector(".position");
      if (position)
        position.textContent = `Row ${numbered.length} of ${all}${all < rows.length ? " that are shown" : ""}`;
      pictures.get(panel)?.(Number(numbered.at(-1)?.firstElementChild?.textContent));
      rows.forEach(
        (row, i) =>
          (row.className = i >= shown ? "later" : i === shown - 1 && shown < most ? "current" : ""),
      );
    }
    stepper.hidden = most < 2;
    Object.assign(slider, { max: most, value: shown });
  }

  function panel({ backend, answer, failure, hops, working: steps }: InverseRun): HTMLElement {
    const element = h(
      "div",
      { class: "card working" },
      h("div", { class: "heading" }, h("h3", {}, backend), exports(steps)),
      h("p", { class: "blurb" }, lab.backends.find(({ name }) => name === backend)?.description),
      ...steps.sections.flatMap(parts),
      answer && h("p", { class: "answer" }, "d = ", ...rich(answer)),
      failure && h("p", { class: "notice warning" }, failure.message),
    );
    element.querySelector(".sheet")?.before(h("p", { class: "position", role: "status" }));
    if (hops) {
      const figure = h("figure", { class: "hops" });
      element.querySelector(".position")?.before(figure);
      pictures.set(element, (i) => fill(figure, ...numberLine(hops, i)));
    }
    return element;
  }

  async function run(): Promise<void> {
    const result = await form.run("inverse", form.values());
    if (!result) return;
    form.refuse(result.runs.find(({ failure }) => failure)?.failure ?? undefined);
    form.showVerdict(verdict(result.marking, form.apply));
    panels.before(stepper);
    fill(panels, ...result.runs.map(panel));
    // The buttons that step through the rows belong just above the first table that they move.
    panels.querySelector(".position")?.before(stepper);
    fill(byHand, working(result.byHand, "By hand, as in a textbook"));
    show(Infinity);
  }

  stepper.addEventListener("click", () => {
    stepper.scrollIntoView({ block: "nearest" });
  });
  form.clearsAnswerOn(["e"]);
  slider.addEventListener("input", () => {
    show(slider.valueAsNumber);
  });
  form.onEdit(() => {
    lab.edit(form.inputs());
  });
  form.lay(
    row(
      form.text("e", "e, to invert"),
      form.text("n", "n, the modulus"),
      form.text("answer", ANSWER, "", { placeholder: "your d" }),
      form.select("backend", "Backend", backendChoices(lab), "euclid"),
      form.select("versus", "Side by side with", [["", "nothing"], ...backendChoices(lab)]),
    ),
    form.verdict,
  );
  return {
    name: "inverse",
    title: "Inverse",
    blurb: `Find the d with e·d mod n = 1. Each backend is one method of doing that: euclid is the textbook’s, and fraction is from the paper ${PAPER}.`,
    content: [form.element, output],
    options: form.names(),
    show({ inputs }) {
      form.set(
        isEmpty(inputs) ? { e: "7", n: "60", backend: "fraction", versus: "euclid" } : inputs,
      );
      return run();
    },
  };
}
