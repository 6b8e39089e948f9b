import { actions, button, card, copyButton, fill, h } from "../dom";
import { Form, row } from "../form";
import { EXAMPLE, isEmpty, pick, type Lab, type View } from "../lab";
import type { Fields } from "../protocol";
import { notices, rich, working } from "../render";

/** The fields of Derive and of Keys that a link may use to say which key. */
const RECIPE = ["p", "q", "n", "phi", "e", "d", "dp", "dq", "backend", "totient", "bits", "seed"];
const OUTPUTS: Fields = { encrypt: "Ciphertext", decrypt: "Message", sign: "Signature" };

export function messages(lab: Lab): View {
  const output = h("div", { class: "output" });
  const form = new Form(output);
  const keyName = h("strong");
  const padding = row(
    form.select("padding", "Padding", [
      ["", "OAEP or PSS, if it fits"],
      ["none", "none, as in textbooks"],
    ]),
  );
  const coding = row(
    form.select("alphabet", "Alphabet", [
      ["bytes", "UTF-8 bytes"],
      ["a0", "A = 00"],
      ["a1", "space = 00, A = 01"],
    ]),
    form.text("block", "Block size", "", {
      placeholder: "the longest",
      inputmode: "numeric",
    }),
  );

  async function run(): Promise<void> {
    if (!lab.key) return;
    const inputs = form.values();
    const { message = "", form: kind = "text", ...options } = inputs;
    lab.remember("messages", { ...lab.key.recipe, ...options, [kind]: message });
    keyName.textContent = lab.key.name;
    padding.hidden = coding.hidden = kind !== "text";
    const result = await form.run("message", { ...inputs, key: lab.key.text });
    if (!result) return;
    coding.hidden ||= result.padded;
    const decrypt = (): void => {
      form.set({ ...inputs, action: "decrypt", message: result.output });
      form.control("message")?.focus();
      void run();
    };
    fill(
      output,
      card(
        h(
          "div",
          { class: "heading" },
          h("h3", {}, OUTPUTS[inputs.action ?? ""] ?? "Result"),
          actions(
            copyButton("Copy", result.output),
            inputs.action === "encrypt" && lab.key.private && button("Decrypt this", decrypt),
          ),
        ),
        h("p", { class: "result", role: "status" }, ...rich(result.shown)),
        h("p", { class: "blurb" }, `By ${result.scheme}.`),
        ...notices(result.working.notices),
      ),
      working(result.working),
    );
  }

  async function open(inputs: Fields): Promise<void> {
    form.set({
      ...inputs,
      form: "int" in inputs ? "int" : "text",
      message: inputs.int ?? inputs.text ?? "Hello",
    });
    const named = pick(inputs, RECIPE);
    const recipe = isEmpty(named) && !lab.key ? EXAMPLE : named;
    if (!isEmpty(recipe)) {
      const generates = "bits" in recipe || "seed" in recipe;
      const key = generates
        ? await form.run("keygen", recipe)
        : (await form.run("derive", recipe))?.key;
      if (!key) return;
      lab.key = generates && !recipe.seed ? key : { ...key, recipe };
    }
    await run();
  }

  form.onEdit(() => void run());
  form.lay(
    h("p", {}, "Using the ", keyName, ". Derive and Keys change it."),
    row(
      form.select("action", "Action", [
        ["encrypt", "Encrypt"],
        ["decrypt", "Decrypt"],
        ["sign", "Sign"],
      ]),
      form.select("form", "The message is", [
        ["text", "text"],
        ["int", "numbers"],
      ]),
    ),
    form.area("message", "Message, or ciphertext to decrypt"),
    padding,
    coding,
  );
  return {
    name: "messages",
    title: "Messages",
    blurb: "Encrypt, decrypt and sign with the current key.",
    content: [h("div", { class: "split" }, form.element, output)],
    open: (inputs) => void open(inputs),
    resume: () => void run(),
  };
}
