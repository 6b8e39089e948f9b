// Opens a key file, wherever it is pasted or dropped. It is never left as the text of a field.

import { NO_KEY, same, type Address, type KeyName } from "./address";
import { base64, bytesOf, fileButton, fill, h } from "./dom";
import { isKeyFile } from "./engine";
import { Form, row } from "./form";
import type { Keyring } from "./keyring";
import { facts, notices } from "./render";

/** What the opener needs from the rest of the page. */
interface Host {
  keyring: Keyring;
  address: () => Address;
  use: (key: KeyName) => void;
}

export class Opener {
  private readonly output = h("div", { class: "output" });
  /** Keys shows this form. Its fields only feed the keyring, and so are in no address. */
  readonly form = new Form(this.output);
  private dropped: File | undefined;
  /** The key that the fields gave. Once another is chosen, they are cleared. */
  private opened: KeyName = NO_KEY;
  private attempts = 0;

  constructor(private readonly lab: () => Host) {
    const { form } = this;
    form.lay(
      h("h3", {}, "Open"),
      form.area("file", "Paste a key or a certificate, or drop a file"),
      row(
        form.text("passphrase", "Passphrase", "", {
          type: "password",
          placeholder: "if it has one",
        }),
        form.text("select", "Which key", "", { placeholder: "if several" }),
      ),
      fileButton("Choose a file", "Key file", this.open.bind(this)),
      this.output,
    );
    form.onEdit((names) => {
      if (names.includes("file")) this.name(undefined);
      void this.load();
    });
    const reload = form.apply;
    form.apply = (changes) => {
      if (changes.repair) void this.load(changes.repair);
      else reload(changes);
    };
  }

  /** Takes each key file that is pasted, typed or dropped on the page, before any field hears of it. */
  watch(): void {
    const take = (event: Event, text: string): boolean => {
      const isKey = event.target !== this.form.control("file") && isKeyFile(text);
      if (!isKey) return false;
      event.preventDefault();
      event.stopPropagation();
      return true;
    };
    addEventListener(
      "paste",
      (event) => {
        const [text, file] = [
          event.clipboardData?.getData("text/plain") ?? "",
          event.clipboardData?.files[0],
        ];
        if (take(event, text)) this.open(text);
        else if (file) void this.offer(file);
      },
      true,
    );
    addEventListener(
      "input",
      (event) => {
        const field = event.target;
        if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return;
        const text = field.value;
        if (!take(event, text)) return;
        field.value = "";
        this.open(text);
      },
      true,
    );
    addEventListener("dragover", (event) => {
      event.preventDefault();
    });
    addEventListener("drop", (event) => {
      const [text, file] = [
        event.dataTransfer?.getData("text/plain") ?? "",
        event.dataTransfer?.files[0],
      ];
      if (file) event.preventDefault();
      if (file && this.form.element.checkVisibility()) this.open(file);
      else if (file) void this.offer(file);
      else if (take(event, text)) this.open(text);
    });
  }

  /** Opens a file only if it is a key file, and says whether it is. */
  async offer(file: File): Promise<boolean> {
    const isKey = isKeyFile(await bytesOf(file));
    if (isKey) this.open(file);
    return isKey;
  }

  open(source: File | string): void {
    this.form.set(typeof source === "string" ? { file: source } : {});
    this.name(typeof source === "string" ? undefined : source);
    void this.load();
  }

  /** Forgets the file if another key has been chosen since, so that it cannot come back by accident. */
  follow(inUse: KeyName): void {
    if (same(inUse, this.opened)) return;
    this.attempts++;
    this.opened = inUse;
    this.form.set({});
    this.form.withdraw();
    this.name(undefined);
  }

  private name(file: File | undefined): void {
    this.dropped = file;
    const words = file ? `Reading ${file.name}. Paste here to read something else.` : "";
    this.form.control("file")?.setAttribute("placeholder", words);
  }

  private async load(repair = ""): Promise<void> {
    const [lab, attempt] = [this.lab(), ++this.attempts];
    const { file: pasted, ...options } = this.form.values();
    if (!this.dropped && !pasted) {
      this.form.withdraw();
      return;
    }
    // A token's kid can choose from a set of keys.
    const { message = "", text = "" } = lab.address().inputs;
    // The earlier key is given up at once. So if this file fails, no key is in use.
    this.use(NO_KEY, "opening");
    const file = await base64(this.dropped ?? new Blob([pasted ?? ""]));
    if (attempt !== this.attempts) return;
    const token = message || text;
    const outcome = await this.form.attempt("load", { ...options, repair, file, token });
    if (attempt !== this.attempts) return;
    if (!outcome || "refusal" in outcome) {
      this.use(NO_KEY, { message: outcome?.refusal.message ?? "it was cancelled" });
      return;
    }
    const { key, facts: found, notices: said } = outcome.value;
    fill(this.output, ...notices(said, this.form.apply), !key && facts(found));
    if (key) this.use(lab.keyring.hold({ key, facts: found }));
    else this.use(NO_KEY, { message: "its key is not valid" });
  }

  private use(key: KeyName, why?: Keyring["whyNone"]): void {
    const lab = this.lab();
    [this.opened, lab.keyring.whyNone] = [key, why];
    lab.use(key);
  }
}
