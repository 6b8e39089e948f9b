import { actions, button, card, copyButton, fill, h } from "../dom";
import { isGenerated, omit, pick, same, type Address, type KeyName } from "../address";
import { download } from "../download";
import { folded, Form, row } from "../form";
import { keyFields } from "../keyring";
import { backendChoices, type Lab, type View } from "../lab";
import type { Fields, Key } from "../protocol";
import { facts, notices } from "../render";

/** The field that is never in the address. */
const PASSPHRASE = "new-passphrase";
const GENERATE = ["bits", "e", "seed", "backend"];
const CONVERT = ["format", "half", "one-line"];

/** As on the command line, an e that is not named is the smallest. */
const keyOf = (fields: Fields): KeyName => ({ bits: "2048", ...pick(fields, GENERATE) });
const namesKey = (inputs: Fields): boolean => GENERATE.some((name) => name in inputs);

export function keys(lab: Lab): View {
  const [description, converted] = [card(), h("div")];
  const converter = new Form(converted);
  const output = h("div", { class: "output" }, description, converter.element);
  const generator = new Form(output);
  const slot = h("div", { class: "output" });
  const unused = h(
    "p",
    { class: "notice", role: "status", hidden: "" },
    "These settings did not make the key in use. Generate makes a key from them.",
  );

  /** The key whose file is shown. */
  let shown: Key | undefined;

  /** Until the new file is ready, the old one cannot be taken. */
  function hold(): void {
    for (const one of converted.querySelectorAll("button")) one.disabled = true;
  }

  async function convert(key: Key): Promise<void> {
    shown = key;
    const result = await converter.run("convert", { ...converter.values(), ...keyFields(key) });
    if (!result) return;
    fill(
      converted,
      ...notices(result.notices, converter.apply),
      h("pre", { tabindex: 0, role: "group", "aria-label": "The key file" }, result.text),
      actions(
        button(
          "Download",
          () => {
            download(result);
          },
          { class: "primary" },
        ),
        copyButton("Copy", result.text),
      ),
    );
  }

  async function show({ inputs, key }: Address): Promise<void> {
    generator.set(namesKey(inputs) ? { e: "", ...inputs } : {});
    converter.set({ ...inputs, ...pick(converter.values(), [PASSPHRASE]) });
    hold();
    const lookup = lab.keyring.peek(key);
    if (!lookup || !("key" in lookup) || lookup.key !== shown) converter.withdraw();
    unused.hidden = true;
    const found = await generator.waitFor(lab.key());
    if (found && namesKey(inputs)) unused.hidden = same(keyOf(inputs), found.recipe ?? key);
    const result = found && (await generator.run("load", keyFields(found.key)));
    if (!found || !result) return;
    fill(
      description,
      h("h3", {}, "The current key"),
      ...notices(found.notices ?? [], generator.apply),
      facts(found.facts ?? result.facts),
      ...(found.key.isSet
        ? notices(
            result.notices.filter(({ warning }) => !warning),
            ({ select }) => {
              lab.opener.open(found.key.text ?? "", select);
            },
          )
        : []),
    );
    const { half, format = "" } = converter.values();
    converter.reveal([PASSPHRASE], !half && found.key.d !== "");
    converter.reveal(["one-line"], ["pkcs8", "pkcs1", "openssh"].includes(format));
    await convert(found.key);
  }

  function generate(): void {
    lab.use(keyOf(generator.values()));
  }

  generator.lay(
    h("h3", {}, "Generate"),
    row(
      generator.text("bits", "Size in bits", "2048", { inputmode: "numeric", placeholder: "2048" }),
      generator.text("e", "e", "65537", { placeholder: "the smallest" }),
      generator.text("seed", "Seed", "", { placeholder: "random" }),
    ),
    folded(
      "More options",
      row(generator.select("backend", "Backend", [["", "default"], ...backendChoices(lab)])),
    ),
    actions(h("button", { class: "primary" }, "Generate")),
    unused,
  );
  converter.lay(
    h("h3", {}, "Convert"),
    row(
      converter.select("format", "Format", lab.formats),
      converter.select("half", "Contents", [
        ["", "the whole key"],
        ["public", "the public half"],
      ]),
      converter.select("one-line", "Lines", [
        ["", "as usual"],
        ["yes", "one, with \\n"],
      ]),
      converter.text(PASSPHRASE, "New passphrase", "", {
        type: "password",
        placeholder: "none",
        autocomplete: "new-password",
      }),
    ),
    converted,
  );
  const content = h(
    "div",
    { class: "split" },
    h("div", { class: "output" }, generator.element, slot),
    output,
  );

  generator.element.addEventListener("submit", generate);
  const edit = (settings: Fields): void => {
    hold();
    lab.edit({ ...settings, ...pick(converter.inputs(), CONVERT) });
  };
  generator.onEdit(() => {
    edit(generator.inputs());
  });
  converter.onEdit(() => {
    edit(omit(lab.address().inputs, CONVERT));
  });
  const regenerate = generator.apply;
  generator.apply = (changes) => {
    regenerate(changes);
    generate();
  };
  return {
    name: "keygen",
    title: "Keys",
    blurb:
      "Make a key or open one, see what is in it, and save it in any format. The same seed always gives the same key.",
    content: [content],
    options: [...GENERATE, ...CONVERT],
    keyBox: { slot },
    // A seed fixes the key, even before Generate is pressed.
    keyForLink: (inputs) => (inputs.seed ? keyOf(inputs) : undefined),
    keyIn: (inputs) => (namesKey(inputs) ? keyOf(inputs) : undefined),
    withKey: (inputs, key) => (isGenerated(key) ? { ...key, ...pick(inputs, CONVERT) } : inputs),
    show,
  };
}
