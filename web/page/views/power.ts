import { card, copyButton, actions, fill, h } from "../dom";
import { Form, row } from "../form";
import { isEmpty } from "../address";
import { ANSWER, type Lab, type View } from "../lab";
import { rich, verdict, working } from "../render";

export function power(lab: Lab): View {
  const output = h("div", { class: "output" });
  const form = new Form(output);

  async function run(): Promise<void> {
    const result = await form.run("power", form.values());
    if (!result) return;
    const heading = h(
      "div",
      { class: "heading" },
      h("h3", {}, "The power"),
      actions(copyButton("Copy", result.output)),
    );
    form.showVerdict(verdict(result.marking, form.apply));
    fill(
      output,
      card(heading, h("p", { class: "result", role: "status" }, ...rich(result.shown))),
      working(result.working),
    );
  }

  form.onEdit(() => {
    lab.edit({ b: "", ...form.inputs() });
  });
  form.lay(
    row(
      form.text("b", "b, the base"),
      form.text("x", "The exponent"),
      form.text("n", "n, the modulus"),
      form.text("answer", ANSWER, "", { placeholder: "your result" }),
      form.select("layout", "Working", [
        ["", "square and multiply"],
        ["squares", "repeated squaring"],
      ]),
    ),
    form.verdict,
  );
  return {
    name: "power",
    title: "Power",
    blurb:
      "Raise b to a power modulo any n, by squaring and multiplying. Every RSA operation is one such power. A negative exponent raises the inverse of b.",
    content: [form.element, output],
    options: form.names(),
    show({ inputs }) {
      form.set(isEmpty(inputs) ? { b: "3", x: "200", n: "53" } : inputs);
      return run();
    },
  };
}
