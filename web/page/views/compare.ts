import { chart } from "../chart";
import { actions, card, fill, h } from "../dom";
import { Form, row } from "../form";
import { PAPER, type Lab, type View } from "../lab";
import type { Results } from "../protocol";
import { table } from "../render";

export function compare(lab: Lab): View {
  const [charts, roundTrip, timings, conclusion] = [
    h("div", { class: "pair" }),
    card(),
    card(),
    card(),
  ];
  const output = h(
    "div",
    { class: "output filling", hidden: "" },
    charts,
    roundTrip,
    timings,
    conclusion,
  );
  const form = new Form(output);
  const drawn = new Set(["euclid", "baghdad", "fraction", "arazi"]);
  let ran = {};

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
    timings.hidden = !result.timings;
    draw(result.charts);
    const findings = result.conclusion.map((text) => h("p", {}, text));
    fill(conclusion, findings.length > 0 && h("h3", {}, "Conclusion"), ...findings);
    fill(
      roundTrip,
      h("h3", {}, "Round trip"),
      h(
        "p",
        { class: "blurb" },
        `Each backend derives d for one ${result.key}, and that d must decrypt every message.`,
      ),
      table(result.roundTrip, "Round trip"),
    );
    fill(
      timings,
      h("h3", {}, "Timings"),
      h(
        "p",
        { class: "blurb" },
        "Times are medians over the keys, and steps are means. Each call is repeated until it outlasts the browser’s coarse clock.",
      ),
      result.timings && table(result.timings, "Timings"),
    );
  }

  async function run(): Promise<void> {
    ran = form.values();
    lab.remember();
    const result = await form.run("compare", form.values(), show);
    if (result) show(result);
  }

  form.element.addEventListener("submit", () => void run());
  form.lay(
    row(
      h("div", { class: "wide" }, form.text("e", "Values of e", "3,17,257,4099,65537")),
      form.text("bits", "Key size in bits", "1024", { inputmode: "numeric" }),
      form.text("keys", "Keys for each e", "5", { inputmode: "numeric" }),
      form.text("seed", "Seed", "compare", { placeholder: "random" }),
    ),
    actions(h("button", { class: "primary" }, "Run")),
  );
  return {
    name: "compare",
    title: "Compare",
    blurb: `A backend is a method of finding d from e. Race them all on real keys, here in your browser, and see where the method of the paper ${PAPER}, called fraction, wins and loses.`,
    content: [form.element, output],
    options: Object.keys(form.values(true)),
    inputs: () => ran,
    open(inputs) {
      form.set(inputs.bits ? { seed: "", ...inputs } : inputs);
      void run();
    },
  };
}
