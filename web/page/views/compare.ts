import { chart } from "../chart";
import { actions, card, fill, h } from "../dom";
import { Form, row } from "../form";
import type { Lab, View } from "../lab";
import type { Results } from "../protocol";
import { table } from "../render";

export function compare(lab: Lab): View {
  const [charts, roundTrip, timings] = [h("div", { class: "pair" }), card(), card()];
  const output = h("div", { class: "output filling", hidden: "" }, charts, roundTrip, timings);
  const form = new Form(output);

  function show(result: Results["compare"]): void {
    form.showProgress(result.done);
    output.hidden = false;
    timings.hidden = !result.timings;
    fill(charts, ...result.charts.map(chart));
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
        "Medians over the keys. Each call is repeated until it outlasts the browser’s coarse clock.",
      ),
      result.timings && table(result.timings, "Timings"),
    );
  }

  async function run(): Promise<void> {
    lab.remember("compare", form.values());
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
    blurb: "Race every backend on the totients of real keys, here in your browser.",
    content: [form.element, output],
    open(inputs) {
      form.set(inputs.bits ? { seed: "", ...inputs } : inputs);
      void run();
    },
  };
}
