// Opens a key file, wherever it is pasted or dropped. It is never left as the text of a field.

import { NO_KEY, same, type KeyName } from "./address";
import { base64, bytesOf, fileButton, fill, h } from "./dom";
import { isKeyFile } from "./engine";
import { Form, row } from "./form";
import type { Keyring } from "./keyring";
import { facts, notices } from "./render";

/** What the opener needs from the rest of the page. */
interface Host {
  keyring: Keyring;
  say: (text: string) => void;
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
      if (names.includes("file")) this.replace(form.values().file ?? "");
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
        else if (file) void this.receive(file, event.target);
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
      if (file) void this.receive(file, event.target);
      else if (take(event, text)) this.open(text);
    });
  }

  /** A file that is given where a key is asked for is a choice of key, even if it turns out to be none. */
  private async receive(file: File, target: EventTarget | null): Promise<void> {
    const field = target instanceof Element ? target.closest(".field") : null;
    const asksForKey = this.form.element.checkVisibility() || field?.querySelector("[name=signer]");
    if (asksForKey) this.open(file);
    else if (!(await this.offer(file)))
      this.lab().say(`${file.name} is not a key file, so nothing was changed.`);
  }

  /** Opens a file only if it is a key file, and says whether it is. */
  async offer(file: File): Promise<boolean> {
    const isKey = isKeyFile(await bytesOf(file));
    if (isKey) this.open(file);
    return isKey;
  }

  /** `select` chooses one key of several. */
  open(source: File | string, select = ""): void {
    this.replace(source, select);
    void this.load();
  }

  /** A passphrase may have been typed for the new file. A choice among an earlier file's keys is dropped. */
  private replace(source: File | string, select = ""): void {
    const { passphrase = "" } = this.form.values();
    const file = typeof source === "string" ? source : "";
    this.form.set({ file, passphrase, select });
    this.name(typeof source === "string" ? undefined : source);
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
    // The earlier key is given up at once. So if this file fails, no key is in use.
    this.use(NO_KEY, "opening");
    const file = await base64(this.dropped ?? new Blob([pasted ?? ""]));
    if (attempt !== this.attempts) return;
    const outcome = await this.form.attempt("load", { ...options, repair, file });
    if (attempt !== this.attempts) return;
    if (!outcome || "refusal" in outcome) {
      this.use(NO_KEY, { message: outcome?.refusal.message ?? "it was cancelled" });
      return;
    }
    const { key, facts: found, notices: said } = outcome.value;
    fill(this.output, ...(key?.isSet ? [] : notices(said, this.form.apply)), !key && facts(found));
    if (key) this.use(lab.keyring.hold({ key, facts: found }));
    else this.use(NO_KEY, { message: "its key is not valid" });
  }

  private use(key: KeyName, why?: Keyring["whyNone"]): void {
    const lab = this.lab();
    [this.opened, lab.keyring.whyNone] = [key, why];
    lab.use(key);
  }
}
