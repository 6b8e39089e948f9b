import { actions, base64, button, card, copyButton, fileButton, fill, h } from "../dom";
import { Form, row } from "../form";
import { AS_EXAMPLE, EXAMPLE, keyFields, type CurrentKey } from "../keyring";
import { backendChoices, generates, isEmpty, type Lab, type View } from "../lab";
import type { Fields, Notice, Results } from "../protocol";
import { facts, notices } from "../render";

function download({ text, name }: Results["convert"]): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

export function keys(lab: Lab): View {
  const { keyring } = lab;
  const [description, converted] = [card(), h("div")];
  const converter = new Form(converted);
  const output = h("div", { class: "output" }, description, converter.element);
  const [generator, loader] = [new Form(output), new Form(output)];
  let [shown, dropped]: [CurrentKey?, File?] = [];
  /** The reading of a file that is under way, which showing another key must not interrupt. */
  let loading: symbol | undefined;
  /** What Generate was last asked for, while that is being made or is the key in use. */
  let asked: { inputs: Fields; key?: CurrentKey } | undefined;

  async function convert(): Promise<void> {
    const result =
      shown && (await converter.run("convert", { ...converter.values(), ...keyFields(shown) }));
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

  function describe(result: Results["load"], isUsable: boolean, said: HTMLElement[]): void {
    fill(
      description,
      h("h3", {}, isUsable ? "The current key" : "This file"),
      ...said,
      facts(result.facts),
    );
    converter.element.hidden = !isUsable;
    if (isUsable) void convert();
  }

  async function adopt(key: CurrentKey, said: Notice[] = []): Promise<void> {
    shown = key;
    keyring.use(key);
    const result = await loader.run("load", keyFields(key));
    if (result) describe(result, true, notices(said, generator.apply));
  }

  async function generate(): Promise<void> {
    const request: typeof asked = (asked = { inputs: generator.values() });
    loader.stop();
    keyring.setGenerating(true);
    const made = await generator.run("keygen", request.inputs);
    // A later request has taken this one's place, and is still under way.
    if (request !== asked) return;
    if (made) {
      request.key = keyring.add(
        made.key,
        "made in Keys",
        request.inputs.seed ? request.inputs : undefined,
      );
      void adopt(request.key, made.notices);
    }
    keyring.setGenerating(false);
  }

  async function load(repair = ""): Promise<void> {
    const { file: pasted, ...options } = loader.values();
    generator.stop();
    if (!dropped && !pasted) {
      loader.stop();
      loader.refuse();
      output.hidden = false;
      return;
    }
    const request = (loading = Symbol());
    const result = await loader.run("load", {
      ...options,
      repair,
      file: await base64(dropped ?? new Blob([pasted ?? ""])),
    });
    if (loading === request) loading = undefined;
    if (!result) return;
    if (result.key) {
      shown = keyring.add(result.key, "opened in Keys");
      keyring.use(shown);
    }
    describe(result, result.key !== null, notices(result.notices, loader.apply));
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
  async function follow(): Promise<void> {
    const key = keyring.current;
    if (keyring.isGenerating || loading || (key && key === shown)) return;
    if (key) return adopt(key);
    shown = undefined;
    output.hidden = true;
    const example = keyring.isGone ? undefined : await loader.run("derive", EXAMPLE);
    if (example && !keyring.current) await adopt(keyring.add(example.key, AS_EXAMPLE, EXAMPLE));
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
    fileButton("Choose a file", "Key file", take),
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

  generator.element.addEventListener("submit", () => void generate());
  converter.onEdit(() => void convert());
  loader.onEdit(() => void load());
  loader.control("file")?.addEventListener("input", () => {
    dropped = undefined;
    loader.control("file")?.removeAttribute("placeholder");
  });
  const [regenerate, reload] = [generator.apply, loader.apply];
  generator.apply = (changes) => {
    regenerate(changes);
    void generate();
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
      "Make a key or open one, see what is in it, and save it in any format. One seed always gives one key, whichever backend, or method of finding d, is chosen.",
    content: [content],
    options: Object.keys(generator.values(true)),
    inputs() {
      const key = keyring.current;
      if (asked && (keyring.isGenerating || (key && asked.key === key))) return asked.inputs;
      return key?.recipe && generates(key.recipe) ? key.recipe : {};
    },
    open(inputs, origin) {
      // As on the command line, an e that is not named is the smallest.
      if (!isEmpty(inputs)) generator.set({ e: "", ...inputs });
      if (isEmpty(inputs) || origin === "restored") void follow();
      else void generate();
    },
    follow: () => void follow(),
  };
}
