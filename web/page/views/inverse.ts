import { actions, button, fill, h } from "../dom";
import { Form, row } from "../form";
import { backendChoices, isEmpty, PAPER, type Lab, type View } from "../lab";
import type { InverseRun } from "../protocol";
import { exports, parts, rich, working } from "../render";

export function inverse(lab: Lab): View {
  const panels = h("div", { class: "pair" });
  const slider = h("input", { type: "range", min: 1, "aria-label": "Rows shown" });
  const position = h("span", { role: "status" });
  const stepper = actions(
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
    position,
  );
  const byHand = h("div");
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
      rows.forEach(
        (row, i) =>
          (row.className = i >= shown ? "later" : i === shown - 1 && shown < most ? "current" : ""),
      );
    }
    stepper.hidden = most < 2;
    Object.assign(slider, { max: most, value: shown });
    position.textContent = `Row ${shown} of ${most}`;
  }

  function panel({ backend, answer, failure, working: steps }: InverseRun): HTMLElement {
    return h(
      "div",
      { class: "card working" },
      h("div", { class: "heading" }, h("h3", {}, backend), exports(steps)),
      h("p", { class: "blurb" }, lab.backends.find(({ name }) => name === backend)?.description),
      ...steps.sections.flatMap(parts),
      answer && h("p", { class: "answer" }, "d = ", ...rich(answer)),
      failure && h("p", { class: "notice warning" }, failure.message),
    );
  }

  async function run(): Promise<void> {
    lab.remember();
    const result = await form.run("inverse", form.values());
    if (!result) return;
    form.refuse(result.runs.find(({ failure }) => failure)?.failure ?? undefined);
    fill(panels, ...result.runs.map(panel));
    fill(byHand, working(result.byHand, "By hand, as in a textbook"));
    show(Infinity);
  }

  slider.addEventListener("input", () => {
    show(slider.valueAsNumber);
  });
  form.onEdit(() => void run());
  form.lay(
    row(
      form.text("e", "e, to invert"),
      form.text("n", "n, the modulus"),
      form.select("backend", "Backend", backendChoices(lab), "euclid"),
      form.select("versus", "Side by side with", [["", "nothing"], ...backendChoices(lab)]),
    ),
  );
  return {
    name: "inverse",
    title: "Inverse",
    blurb: `Find the d with e·d mod n = 1. Each backend is one method of doing that: euclid is the textbook’s, and fraction is from the paper ${PAPER}.`,
    content: [form.element, output],
    options: Object.keys(form.values(true)),
    inputs: () => form.values(),
    open(inputs) {
      form.set(isEmpty(inputs) ? { e: "7", n: "60", versus: "fraction" } : inputs);
      void run();
    },
  };
}
