import { actions, base64, button, card, copyButton, fileButton, fill, h } from "../dom";
import { isGenerated, pick, type Address, type KeyName } from "../address";
import { folded, Form, row } from "../form";
import { keyFields } from "../keyring";
import { backendChoices, type Lab, type View } from "../lab";
import type { Fields, Key, Results } from "../protocol";
import { facts, notices } from "../render";

function download({ text, name }: Results["convert"]): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

const GENERATE = ["bits", "e", "seed", "backend"];
const CONVERT = ["format", "half"];

/** As on the command line, an e that is not named is the smallest. */
const keyOf = (fields: Fields): KeyName => ({ bits: "2048", ...pick(fields, GENERATE) });
const namesKey = (inputs: Fields): boolean => GENERATE.some((name) => name in inputs);

export function keys(lab: Lab): View {
  const [description, converted, opened] = [card(), h("div"), h("div", { class: "output" })];
  const converter = new Form(converted);
  const output = h("div", { class: "output" }, description, converter.element);
  const [generator, loader] = [new Form(output), new Form(opened)];
  /** Like the loader's fields, it only feeds the keyring, and so is in no address. */
  let dropped: File | undefined;

  async function convert(key: Key): Promise<void> {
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

  async function show({ inputs }: Address): Promise<void> {
    generator.set(namesKey(inputs) ? { e: "", ...inputs } : {});
    converter.set(inputs);
    const found = await generator.waitFor(lab.key());
    const result = found && (await generator.run("load", keyFields(found.key)));
    if (!found || !result) return;
    fill(
      description,
      h("h3", {}, "The current key"),
      ...notices(found.notices ?? [], generator.apply),
      facts(found.facts ?? result.facts),
    );
    await convert(found.key);
  }

  function generate(): void {
    lab.use(keyOf(generator.values()));
  }

  async function load(repair = ""): Promise<void> {
    const { file: pasted, ...options } = loader.values();
    if (!dropped && !pasted) {
      loader.withdraw();
      return;
    }
    opened.setAttribute("aria-busy", "true");
    const file = await base64(dropped ?? new Blob([pasted ?? ""]));
    const result = await loader.run("load", { ...options, repair, file });
    if (!result) return;
    fill(opened, ...notices(result.notices, loader.apply), !result.key && facts(result.facts));
    if (result.key) lab.use(lab.keyring.hold({ key: result.key, facts: result.facts }));
  }

  function take(file: File | undefined): void {
    if (!file) return;
    dropped = file;
    loader.set({});
    loader
      .control("file")
      ?.setAttribute("placeholder", `Reading ${file.name}. Paste here to read something else.`);
    void load();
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
  );
  loader.lay(
    h("h3", {}, "Open"),
    loader.area("file", "Paste a key or a certificate, or drop a file"),
    row(
      loader.text("passphrase", "Passphrase", "", {
        type: "password",
        placeholder: "if it has one",
      }),
      loader.text("select", "Which key", "", { placeholder: "if several" }),
    ),
    fileButton("Choose a file", "Key file", take),
    opened,
  );
  converter.lay(
    h("h3", {}, "Convert"),
    row(
      converter.select("format", "Format", lab.formats),
      converter.select("half", "Contents", [
        ["", "the whole key"],
        ["public", "the public half"],
      ]),
    ),
    converted,
  );
  const content = h(
    "div",
    { class: "split" },
    h("div", { class: "output" }, generator.element, loader.element),
    output,
  );

  generator.element.addEventListener("submit", generate);
  const edit = (): void => {
    lab.edit({ ...generator.inputs(), ...converter.inputs() });
  };
  generator.onEdit(edit);
  converter.onEdit(edit);
  loader.onEdit((names) => {
    if (names.includes("file")) {
      dropped = undefined;
      loader.control("file")?.removeAttribute("placeholder");
    }
    void load();
  });
  const [regenerate, reload] = [generator.apply, loader.apply];
  generator.apply = (changes) => {
    regenerate(changes);
    generate();
  };
  loader.apply = (changes) => {
    if (changes.repair) void load(changes.repair);
    else reload(changes);
  };
  content.addEventListener("dragover", (event) => {
    event.preventDefault();
  });
  content.addEventListener("drop", (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    take(event.dataTransfer?.files[0]);
  });
  return {
    name: "keygen",
    title: "Keys",
    blurb:
      "Make a key or open one, see what is in it, and save it in any format. The same seed always gives the same key.",
    content: [content],
    options: [...GENERATE, ...CONVERT],
    usesKey: true,
    keyIn: (inputs) => (namesKey(inputs) ? keyOf(inputs) : undefined),
    withKey: (inputs, key) => (isGenerated(key) ? { ...key, ...pick(inputs, CONVERT) } : inputs),
    show,
  };
}
