// Fields, each with a place for its own error, and the running of a call on them.

import { button, fill, h, type Child } from "./dom";
import { Engine } from "./engine";
import { CANCELLED, type Found, type Lookup } from "./keyring";
import type { Fields, Operation, Outcome, Refusal, Results } from "./protocol";
import { advice, notices } from "./render";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
/** A value and its label. */
export type Choice = [string, string];

/** The event that says that the next edit is a step in the history. */
export const STEP = "step";

let ids = 0;

/** A box of text cuts off what does not fit it. So for printing, the style sheet shows this copy. */
function mirror(control: Control): void {
  if (
    control.parentElement &&
    control.type !== "password" &&
    !(control instanceof HTMLSelectElement)
  )
    control.parentElement.dataset.text = control.value;
}

/** Scrolls as little as it can. The field that is being typed in stays in view too. */
function keepInView(element: HTMLElement): void {
  element.scrollIntoView({ block: "nearest" });
  if (document.activeElement?.matches("input, textarea"))
    document.activeElement.scrollIntoView({ block: "nearest" });
}

export class Form {
  readonly element = h("form", { class: "card", autocomplete: "off", novalidate: "" });
  /** The part of the result that is shown among the fields. It comes and goes with the output. */
  readonly verdict = h("div", { class: "among" });
  private readonly outputs: HTMLElement[];
  private readonly fields = new Map<
    string,
    { control: Control; error: HTMLElement; initial: string }
  >();
  private readonly engine = new Engine();
  private readonly alert = h("div", { class: "error", role: "alert" });
  private readonly progress = h("progress", { "aria-label": "Progress" });
  private readonly clock = h("span");
  private readonly busy = h(
    "div",
    { class: "busy", hidden: "" },
    this.progress,
    this.clock,
    button("Cancel", () => {
      this.cancel();
    }),
  );
  private timer: number | undefined;
  private readings: Fields = {};
  private question: string[] = [];
  private edited: (names: string[]) => void = () => undefined;

  /** What a button does: it changes these fields as if they had been typed, in a step that Back undoes. */
  apply = (changes: Fields): void => {
    this.element.dispatchEvent(new Event(STEP, { bubbles: true }));
    this.set({ ...this.values(true), ...changes });
    this.changed(Object.keys(changes));
  };

  /** `output` is marked as stale whenever it does not answer what the fields say. */
  constructor(output: HTMLElement) {
    this.outputs = [output, this.verdict];
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
    });
  }

  lay(...children: Child[]): HTMLElement {
    return fill(this.element, ...children, this.alert, this.busy);
  }

  text(name: string, label: string, initial = "", attributes: Fields = {}): HTMLElement {
    return this.add(
      name,
      label,
      // With a placeholder, the style sheet can tell that a field is empty.
      h("input", { spellcheck: "false", autocapitalize: "off", placeholder: " ", ...attributes }),
      initial,
    );
  }

  area(name: string, label: string, initial = "", attributes: Fields = {}): HTMLElement {
    return this.add(
      name,
      label,
      h("textarea", {
        rows: 3,
        spellcheck: "false",
        autocapitalize: "off",
        placeholder: " ",
        ...attributes,
      }),
      initial,
    );
  }

  select(
    name: string,
    label: string,
    choices: Choice[],
    initial = choices[0]?.[0] ?? "",
  ): HTMLElement {
    const options = choices.map(([value, text]) => h("option", { value }, text));
    const field = this.add(name, label, h("select", {}, ...options), initial);
    // A menu cannot wrap its text, so one with a long choice takes more room.
    field.classList.toggle(
      "wide",
      choices.some(([, text]) => text.length > 14),
    );
    return field;
  }

  private add(name: string, label: string, control: Control, initial: string): HTMLElement {
    const id = `field-${++ids}`;
    const error = h("div", { class: "error", id: `${id}-error`, "aria-live": "polite" });
    Object.assign(control, { id, name, value: initial });
    control.setAttribute("aria-describedby", error.id);
    control.addEventListener("input", () => {
      mirror(control);
      this.changed([name]);
    });
    this.fields.set(name, { control, error, initial });
    return h("div", { class: "field" }, h("label", { for: id }, label), control, error);
  }

  control(name: string): Control | undefined {
    return this.fields.get(name)?.control;
  }

  /** The fields that are not empty, or all of them. */
  values(all = false): Fields {
    const entries = [...this.fields].map(([name, { control }]) => [name, control.value] as const);
    return Object.fromEntries(entries.filter(([, value]) => all || value !== ""));
  }

  /** The fields as an address has them. One that has been emptied is named, so that it stays empty. */
  inputs(): Fields {
    const named = [...this.fields].filter(([, { control, initial }]) => control.value || initial);
    return Object.fromEntries(named.map(([name, { control }]) => [name, control.value]));
  }

  names(): string[] {
    return [...this.fields.keys()];
  }

  /** A field that is not named goes back to how it began. */
  set(values: Fields): void {
    for (const [name, { control, initial }] of this.fields) {
      const value = values[name] ?? initial;
      if (control.value !== value) control.value = value;
      mirror(control);
      if (value !== initial) control.closest("details")?.setAttribute("open", "");
      // A link may name a choice that is not on offer. The library then says whether it is one.
      if (control instanceof HTMLSelectElement && control.value !== value) {
        control.append(h("option", { value }, value));
        control.value = value;
      }
    }
  }

  /** Shows a field only where it applies. One that is at fault, or that the result depends on, is always shown. */
  reveal(names: string[], applies: boolean): void {
    for (const name of names)
      this.control(name)?.parentElement?.classList.toggle("unused", !applies);
  }

  /** Calls `action` with the names of the fields, whenever the user changes some. */
  onEdit(action: (names: string[]) => void): void {
    this.edited = action;
  }

  /** A new value in one of these fields asks a new question, so the answer to the old one is cleared. */
  clearsAnswerOn(names: string[]): void {
    this.question = names;
  }

  private changed(names: string[]): void {
    const values = this.values(true);
    const isNewQuestion = names.some((name) => this.question.includes(name) && values[name]);
    if (isNewQuestion && !names.includes("answer")) this.set({ ...values, answer: "" });
    // An error belongs to the text that caused it.
    for (const name of names) {
      this.fields.get(name)?.error.replaceChildren();
      this.control(name)?.setAttribute("aria-invalid", "false");
    }
    this.edited(names);
  }

  /** Shows a verdict among the fields. It is scrolled into view while the answer is being typed. */
  showVerdict(...content: Child[]): void {
    fill(this.verdict, ...content);
    if (document.activeElement === this.control("answer")) keepInView(this.verdict);
  }

  /** Gives the result, or shows why there is none. */
  async run<O extends Operation>(
    operation: O,
    fields: Fields,
    onPartial?: (partial: Results[O]) => void,
  ): Promise<Results[O] | undefined> {
    const outcome = await this.attempt(operation, fields, onPartial);
    return outcome && "value" in outcome ? outcome.value : undefined;
  }

  /** Like `run`, but also gives a refusal. `undefined` means that the call was cancelled. */
  async attempt<O extends Operation>(
    operation: O,
    fields: Fields,
    onPartial?: (partial: Results[O]) => void,
  ): Promise<Outcome<Results[O]> | undefined> {
    const start = performance.now();
    clearInterval(this.timer);
    this.progress.removeAttribute("value");
    this.markBusy(true);
    this.readings = {};
    // Quick work shows nothing, so that the form does not flicker as it is typed in.
    this.timer = window.setInterval(() => {
      // The last error was about other inputs.
      if (this.busy.hidden) this.refuse();
      this.busy.hidden = false;
      this.clock.textContent = `${((performance.now() - start) / 1000).toFixed(1)} s`;
    }, 200);
    if (this.alert.textContent === CANCELLED.message) this.refuse();
    const outcome = await this.engine.call(operation, fields, ({ partial, readings }) => {
      this.readings = readings;
      this.refuse();
      onPartial?.(partial);
    });
    if (!outcome) return undefined;
    this.rest();
    this.readings = outcome.readings ?? {};
    for (const [name, { control, initial }] of this.fields) {
      const matters = control.value !== initial && outcome.used?.includes(name);
      control.parentElement?.classList.toggle("used", Boolean(matters));
    }
    this.refuse("refusal" in outcome ? outcome.refusal : undefined);
    for (const output of this.outputs) output.hidden = "refusal" in outcome;
    return outcome;
  }

  /** Gives the key in use. Meanwhile the output is stale, and if there is no key it is hidden. */
  async waitFor(key: Promise<Lookup | undefined>): Promise<Found | undefined> {
    this.stop();
    this.markBusy(true);
    const lookup = await key;
    if (lookup && "key" in lookup) return lookup;
    if (lookup) this.withdraw("refusal" in lookup ? lookup.refusal : undefined);
    return undefined;
  }

  /** Shows no result, and perhaps the reason. */
  withdraw(refusal?: Refusal): void {
    this.stop();
    this.readings = {};
    this.refuse(refusal);
    for (const output of this.outputs) output.hidden = true;
  }

  showProgress(done: number): void {
    this.progress.value = done;
  }

  /** Shows a refusal beside its field, or clears the last one. Notes on how a number was read stay. */
  refuse(refusal?: Refusal): void {
    const blamed = this.fields.get(refusal?.field ?? "");
    const said = [
      refusal?.message,
      ...advice(refusal?.advice ?? [], this.apply),
      ...notices(refusal?.notices ?? [], this.apply),
    ];
    for (const [name, field] of this.fields) {
      const reading = this.readings[name];
      const note = reading && h("div", { class: "notice" }, `Note: ${reading}`);
      fill(field.error, ...(field === blamed ? said : []), note);
      field.control.setAttribute("aria-invalid", String(field === blamed));
    }
    fill(this.alert, ...(blamed ? [] : said));
    blamed?.control.closest("details")?.setAttribute("open", "");
    if (blamed?.control === document.activeElement) keepInView(blamed.error);
  }

  /** Scrolls to the error, if there is one. */
  showError(): void {
    const error = this.element.querySelector<HTMLElement>(".error:not(:empty)");
    if (error) keepInView(error);
  }

  /** Stops any call, without a word. */
  stop(): void {
    this.engine.cancel();
    this.rest();
  }

  private cancel(): void {
    this.stop();
    for (const output of this.outputs) output.classList.add("stale");
    this.refuse(CANCELLED);
  }

  private rest(): void {
    clearInterval(this.timer);
    if (this.busy.contains(document.activeElement))
      this.element.querySelector<HTMLElement>("input, select")?.focus();
    this.busy.hidden = true;
    for (const output of this.outputs) output.classList.remove("stale");
    this.markBusy(false);
  }

  private markBusy(isBusy: boolean): void {
    for (const output of this.outputs) output.setAttribute("aria-busy", String(isBusy));
  }
}

export const row = (...fields: Child[]): HTMLElement => h("div", { class: "fields" }, ...fields);

/** Fields that stay folded away until they are wanted, or one of them is used. */
export const folded = (summary: string, ...children: Child[]): HTMLElement =>
  h("details", {}, h("summary", {}, summary), ...children);
