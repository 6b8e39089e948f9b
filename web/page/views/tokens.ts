import type { Address } from "../address";
import { card, fileButton, fill, h, onFile, textOf } from "../dom";
import { Form } from "../form";
import { keyFields } from "../keyring";
import type { Lab, View } from "../lab";
import { banner, facts, notices, toneOf } from "../render";

export function tokens(lab: Lab): View {
  const output = h("div", { class: "output" });
  const form = new Form(output);
  const slot = h("div", { class: "output" });
  /** The text of the key in use. "Take key 2" chooses from it. */
  let keyText = "";

  async function show({ inputs }: Address): Promise<void> {
    form.set(inputs);
    const found = await form.waitFor(lab.key());
    if (!found) return;
    if (!inputs.token?.trim()) {
      form.withdraw();
      return;
    }
    keyText = found.key.text ?? "";
    const result = await form.run("token", { ...form.values(), ...keyFields(found.key) });
    if (!result) return;
    const title = result.valid ? "Valid" : "Not valid";
    form.showVerdict(
      banner(toneOf(result.valid), title, h("p", { class: "result" }, result.finding)),
      ...notices(result.notices, form.apply),
    );
    fill(
      output,
      card(
        h("h3", {}, "The token"),
        facts(result.facts, "stacked"),
        h(
          "p",
          { class: "blurb" },
          `By ${result.scheme}. Only the signature was checked, and not the claims, such as the expiry.`,
        ),
      ),
    );
  }

  function read(file: File): void {
    void textOf(file).then((token) => {
      form.apply({ token });
    });
  }

  form.lay(
    form.area("token", "The whole JWT", "", { placeholder: "Paste a token, or drop its file" }),
    form.verdict,
    fileButton("Choose a token file", "Token file", read),
  );
  onFile(form.element, read);
  form.onEdit(() => {
    lab.edit(form.inputs());
  });
  const apply = form.apply;
  form.apply = (changes) => {
    if (changes.select) lab.opener.open(keyText, changes.select);
    else apply(changes);
  };
  return {
    name: "tokens",
    title: "Tokens",
    blurb:
      "Check the signature of a JSON Web Token (JWT). Paste the token, and the key or the key set of whoever signed it.",
    content: [
      h("div", { class: "column" }, h("div", { class: "pair" }, form.element, slot), output),
    ],
    options: form.names(),
    keyBox: { slot, label: "The key that signed it", hasKeybar: true },
    show,
  };
}
