import { card, copyButton, actions, fill, h } from "../dom";
import { Form, row } from "../form";
import { isEmpty, type Lab, type View } from "../lab";
import { rich, working } from "../render";

export function power(lab: Lab): View {
  const output = h("div", { class: "output" });
  const form = new Form(output);

  async function run(): Promise<void> {
    lab.remember();
    const result = await form.run("power", form.values());
    if (!result) return;
    const heading = h(
      "div",
      { class: "heading" },
      h("h3", {}, "The power"),
      actions(copyButton("Copy", result.output)),
    );
    fill(
      output,
      card(heading, h("p", { class: "result", role: "status" }, ...rich(result.shown))),
      working(result.working),
    );
  }

  form.onEdit(() => void run());
  form.lay(
    row(
      form.text("b", "b, the base"),
      form.text("x", "x, the exponent"),
      form.text("n", "n, the modulus"),
    ),
  );
  return {
    name: "power",
    title: "Power",
    blurb:
      "Raise b to the power x modulo any n, by squaring and multiplying. Every RSA operation is one such power. A negative x raises the inverse of b.",
    content: [form.element, output],
    options: Object.keys(form.values(true)),
    inputs: () => form.values(),
    open(inputs) {
      form.set(isEmpty(inputs) ? { b: "3", x: "200", n: "53" } : inputs);
      void run();
    },
  };
}
