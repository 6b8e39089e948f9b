import { actions, button, card, copyButton, fill, h } from "../dom";
import { Form, row } from "../form";
import { backendChoices, EXAMPLE, isEmpty, type CurrentKey, type Lab, type View } from "../lab";
import type { Fields, Results } from "../protocol";
import { facts, notices } from "../render";

/** One byte more than the library reads, so that it can say when a file is too large. */
const MOST_BYTES = 2 ** 20 + 1;

async function base64(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function download({ text, name }: Results["convert"]): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

export function keys(lab: Lab): View {
  const [description, converted] = [card(), h("div")];
  const converter = new Form(converted);
  const output = h("div", { class: "output" }, description, converter.element);
  const [generator, loader] = [new Form(output), new Form(output)];
  const picker = h("input", { type: "file", hidden: "", "aria-label": "Key file" });
  let [shown, dropped]: [CurrentKey?, File?] = [];

  async function convert(): Promise<void> {
    const result =
      shown && (await converter.run("convert", { ...converter.values(), key: shown.text }));
    if (!result) return;
    fill(
      converted,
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

  function describe(result: Results["load"], key: CurrentKey | undefined): void {
    const warnings = notices(result.warnings.map((text) => ({ warning: true, text })));
    fill(
      description,
      h("h3", {}, key ? "The current key" : "This file"),
      ...warnings,
      facts(result.facts),
    );
    shown = key;
    lab.key = key ?? lab.key;
    converter.element.hidden = !key;
    void convert();
  }

  async function adopt(key: CurrentKey): Promise<void> {
    const result = await generator.run("load", { file: await base64(new Blob([key.text])) });
    if (result) describe(result, key);
  }

  async function generate(): Promise<void> {
    const inputs = generator.values();
    lab.remember("keygen", inputs);
    loader.stop();
    const key = await generator.run("keygen", inputs);
    if (key) await adopt(inputs.seed ? { ...key, recipe: inputs } : key);
  }

  async function load(): Promise<void> {
    const { file: pasted, ...options } = loader.values();
    const source = dropped ?? new Blob([pasted ?? ""]);
    generator.stop();
    if (!dropped && !pasted) {
      loader.stop();
      loader.refuse();
      output.hidden = false;
      return;
    }
    lab.remember("keygen", {});
    const result = await loader.run("load", { ...options, file: await base64(source) });
    if (result) describe(result, result.key ?? undefined);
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

  /** Shows the key that another view made, or the example. */
  async function resume(): Promise<void> {
    if (output.getAttribute("aria-busy") === "true" || (shown && shown === lab.key)) return;
    if (shown) lab.remember("keygen", {});
    const example = lab.key ? undefined : (await generator.run("derive", EXAMPLE))?.key;
    const key = lab.key ?? (example && { ...example, recipe: EXAMPLE });
    if (key) await adopt(key);
  }

  generator.lay(
    h("h3", {}, "Generate"),
    row(
      generator.text("bits", "Size in bits", "2048", { inputmode: "numeric", placeholder: "2048" }),
      generator.text("e", "e", "65537", { placeholder: "the smallest" }),
      generator.text("seed", "Seed", "", { placeholder: "random" }),
      generator.select("backend", "Backend", backendChoices(lab), "fraction"),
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
    actions(
      button("Choose a file", () => {
        picker.click();
      }),
      picker,
    ),
  );
  converter.lay(
    h("h3", {}, "Convert"),
    row(
      converter.select(
        "format",
        "Format",
        Object.entries({
          pkcs8: "PKCS #8",
          pkcs1: "PKCS #1",
          jwk: "JWK",
          jwks: "JWK set",
          openssh: "OpenSSH",
          xml: ".NET XML",
        }),
      ),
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

  generator.element.addEventListener("submit", () => void generate());
  converter.onEdit(() => void convert());
  loader.onEdit(() => void load());
  loader.control("file")?.addEventListener("input", () => {
    dropped = undefined;
    loader.control("file")?.removeAttribute("placeholder");
  });
  picker.addEventListener("change", () => {
    take(picker.files?.[0]);
    picker.value = "";
  });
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
      "Make a key or open one, see what is in it, and save it in any format. One seed always gives one key.",
    content: [content],
    open(inputs: Fields) {
      if (isEmpty(inputs)) {
        void resume();
      } else {
        // As on the command line, an e that is not named is the smallest.
        generator.set({ e: "", ...inputs });
        void generate();
      }
    },
    resume: () => void resume(),
  };
}
