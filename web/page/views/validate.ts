import { actions, button, fill, h } from "../dom";
import { downloads } from "../download";
import { Form, row } from "../form";
import type { Lab, View } from "../lab";
import type { RoundTrip } from "../protocol";
import { banner, table, toneOf } from "../render";

const failures = ({ notes }: RoundTrip): HTMLElement[] =>
  notes.flatMap(([heading = "", ...details]) => [
    h("p", {}, heading.charAt(0).toUpperCase() + heading.slice(1)),
    h("ul", {}, ...details.map((text) => h("li", {}, text))),
  ]);

export function validate(lab: Lab): View {
  const [sound, faulty] = [h("div", { class: "output" }), h("div", { class: "output" })];
  const [builtIn, form] = [new Form(sound), new Form(faulty)];
  /** It has no inputs, so once is enough. */
  let hasRun = false;

  async function runBuiltIn(): Promise<void> {
    if (hasRun) return;
    hasRun = true;
    const result = await builtIn.run("validate", {});
    hasRun = result !== undefined;
    if (!result) return;
    fill(
      sound,
      banner(
        toneOf(result.passed),
        result.passed ? "Every backend passed" : "A backend did not pass",
        h("p", {}, `Each was tried on ${result.keys}.`),
        ...failures(result),
      ),
      table(result.table, "Round trip"),
      ...result.limits.map((text) => h("p", { class: "blurb small" }, text)),
      downloads(result.files),
    );
  }

  async function runFaulty(): Promise<void> {
    const result = await form.run("faulty", form.values());
    if (result)
      fill(
        faulty,
        banner(toneOf(result.passed), result.passed ? "Not caught" : "Failed", ...failures(result)),
      );
  }

  const heading = (title: string, run: () => Promise<void>): HTMLElement =>
    h(
      "div",
      { class: "heading" },
      h("h3", {}, title),
      actions(button("Run again", () => void run())),
    );
  builtIn.lay(
    heading("The built-in backends", () => {
      hasRun = false;
      return runBuiltIn();
    }),
    sound,
  );
  form.lay(
    heading("See a wrong d fail", runFaulty),
    h("p", { class: "blurb" }, "This backend has a bug on purpose. It gets the same keys."),
    row(form.select("bug", "The bug", lab.bugs)),
    faulty,
  );
  form.onEdit(() => {
    lab.edit(form.inputs());
  });
  return {
    name: "roundtrip",
    title: "Validate",
    blurb:
      "A backend is a method of finding d from e. In a round trip, a message is encrypted with e and decrypted with the backend’s d, and must come back the same. One key would miss most bugs, so many are used.",
    content: [h("div", { class: "output" }, builtIn.element, form.element)],
    options: form.names(),
    async show({ inputs }) {
      form.set(inputs);
      await Promise.all([runFaulty(), runBuiltIn()]);
    },
  };
}
