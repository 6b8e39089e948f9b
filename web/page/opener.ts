// The box that asks for a key. It is the only place where a key file is opened.
// There is one box, and it moves to the view that is shown.

import { NO_KEY, same, type KeyName } from "./address";
import { base64, fileButton, fill, h, onFile } from "./dom";
import { Form, row } from "./form";
import type { Keyring } from "./keyring";
import { facts, notices } from "./render";

/** What the opener needs from the rest of the page. */
interface Host {
  keyring: Keyring;
  use: (key: KeyName) => void;
}

/** Where a view has the box. */
export interface KeyBox {
  slot: HTMLElement;
  /** In place of the usual label. */
  label?: string;
  /** Whether the line about the key in use is in the slot too, and not at the top of the view. */
  hasKeybar?: boolean;
}

const LABEL = "Paste a key or a certificate, or drop a file";

/** A box that stays folded away until it is wanted. */
export const foldedKeyBox = (): KeyBox => ({
  slot: h("details", { class: "screen" }, h("summary", {}, "Open a key file")),
});

export class Opener {
  private readonly output = h("div", { class: "output" });
  /** Its fields only feed the keyring, and so are in no address. */
  private readonly form = new Form(this.output);
  private dropped: File | undefined;
  /** The key that the fields gave. Once another is chosen, they are cleared. */
  private opened: KeyName = NO_KEY;
  private attempts = 0;

  constructor(private readonly lab: () => Host) {
    const { form } = this;
    form.lay(
      form.area("file", LABEL),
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
    onFile(form.element, this.open.bind(this));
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

  moveTo({ slot, label = LABEL }: KeyBox): void {
    if (!slot.contains(this.form.element)) slot.append(this.form.element);
    const element = this.form.control("file")?.labels?.[0];
    if (element) element.textContent = label;
  }

  /** Brings the box into view, ready for a paste. */
  focus(): void {
    this.form.element.closest("details")?.setAttribute("open", "");
    this.form.control("file")?.focus();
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
      if (same(this.opened, NO_KEY)) this.use(NO_KEY, { message: "the box is now empty" });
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
      this.form.showError();
      return;
    }
    const { key, facts: found, notices: said } = outcome.value;
    // The line about the key shows its warnings in every view. Only this box can act on their advice.
    const own = said.filter(({ warning, advice }) => !key || !warning || advice.length > 0);
    fill(this.output, ...notices(own, this.form.apply), !key && facts(found));
    const warnings = said.filter(({ warning }) => warning).map(({ text }) => text);
    if (key) this.use(lab.keyring.hold({ key, facts: found, warnings }));
    else this.use(NO_KEY, { message: "its key is not valid" });
  }

  private use(key: KeyName, why?: Keyring["whyNone"]): void {
    const lab = this.lab();
    [this.opened, lab.keyring.whyNone] = [key, why];
    lab.use(key);
  }
}
