import { identity } from "../address";
import { chart } from "../chart";
import { actions, card, fill, h } from "../dom";
import { folded, Form, row } from "../form";
import { PAPER, type Lab, type View } from "../lab";
import type { Results } from "../protocol";
import { table } from "../render";

export function compare(lab: Lab): View {
  const [conclusion, charts, timings] = [
    h("div", { class: "card conclusion" }),
    h("div", { class: "pair" }),
    h("div"),
  ];
  const details = card(folded("Every timing, in a table", timings));
  const output = h("div", { class: "output filling", hidden: "" }, conclusion, charts, details);
  const form = new Form(output);
  const drawn = new Set(["euclid", "baghdad", "fraction", "arazi"]);
  /** The inputs of the last run. Timings vary, so they are not measured again unless that is asked. */
  let ran = "";

  function draw(all: Results["compare"]["charts"]): void {
    const focused = document.activeElement?.getAttribute("data-series");
    fill(
      charts,
      ...all.map((one) =>
        chart(one, drawn, () => {
          draw(all);
        }),
      ),
    );
    [...charts.querySelectorAll("input")].find((box) => box.dataset.series === focused)?.focus();
  }

  function show(result: Results["compare"]): void {
    form.showProgress(result.done);
    output.hidden = false;

    draw(result.charts);
    // The verdict on the paper's method leads, and the fastest at each e comes last.
    const { findings, fastest } = result;
    fill(
      conclusion,
      h("h3", {}, findings.length > 0 ? "Conclusion" : "Measuring…"),
      ...findings.map((text) => h("p", {}, text)),
      fastest.length > 0 && h("ul", {}, ...fastest.map((text) => h("li", {}, text))),
    );
    fill(
      timings,
      h(
        "p",
        { class: "blurb" },
        "Times are medians over the keys, and steps are means. Each call is repeated until it outlasts the browser’s coarse clock.",
      ),
      result.timings && table(result.timings, "Timings"),
    );
  }

  async function run(): Promise<void> {
    ran = identity(form.values());
    const result = await form.run("compare", form.values(), show);
    if (result) show(result);
  }

  form.element.addEventListener("submit", () => void run());
  form.onEdit(() => {
    lab.edit(form.inputs());
  });
  form.lay(
    row(
      h("div", { class: "wide" }, form.text("e", "Values of e", "3,17,257,4099,65537")),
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
    options: form.names(),
    async show({ inputs }) {
      form.set(inputs.bits ? { seed: "", ...inputs } : inputs);
      if (identity(form.values()) !== ran) await run();
    },
  };
}
