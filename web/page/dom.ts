// Building elements. A string always becomes text, never markup.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number>;

export function fill<E extends Element>(element: E, ...children: Child[]): E {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

function make<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, ...children);
}

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return make(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return make(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(
  label: string,
  action: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/** `done` gives the words that say that it worked. */
export function copyButton(
  label: string,
  source: string | (() => string),
  done = (): string => "Copied",
): HTMLButtonElement {
  const flash = (words: string) => () => {
    element.textContent = words;
    setTimeout(() => (element.textContent = label), 1000 + 80 * words.length);
  };
  const copy = async (): Promise<void> => {
    const text = typeof source === "string" ? source : source();
    // A page served over plain HTTP has no clipboard object, but still has the older command.
    if (isSecureContext) return navigator.clipboard.writeText(text);
    const supply = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", supply, { once: true });
    // eslint-disable-next-line @typescript-eslint/no-deprecated
    if (!document.execCommand("copy")) throw new Error("refused");
  };
  const element = button(label, () => void copy().then(flash(done()), flash("Could not copy")), {
    "aria-live": "polite",
  });
  return element;
}

export const card = (...children: Child[]): HTMLElement => h("div", { class: "card" }, ...children);
export const actions = (...children: Child[]): HTMLElement =>
  h("div", { class: "actions" }, ...children);

/** One byte more than the library reads, so that it can say when a file is too large. */
const MOST_BYTES = 2 ** 20 + 1;

export async function base64(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Calls `take` with a file that is dropped on `element`, or pasted into it. */
export function onFile(element: HTMLElement, take: (file: File) => void): void {
  const receive = (event: Event, data: DataTransfer | null): void => {
    const file = data?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    take(file);
  };
  element.addEventListener("drop", (event) => {
    receive(event, event.dataTransfer);
  });
  element.addEventListener("paste", (event) => {
    // Some programs copy a picture of the text as well as the text.
    if (!event.clipboardData?.getData("text/plain")) receive(event, event.clipboardData);
  });
}

export const textOf = (file: Blob): Promise<string> => file.slice(0, MOST_BYTES).text();

/** A button that asks for a file. `name` says what the file is. */
export function fileButton(label: string, name: string, take: (file: File) => void): HTMLElement {
  const picker = h("input", { type: "file", hidden: "", "aria-label": name });
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) take(picker.files[0]);
    picker.value = "";
  });
  return actions(
    button(label, () => {
      picker.click();
    }),
    picker,
  );
}

/** Buttons that are one stop for the Tab key. The arrow keys move among them. */
export function toolbar(label: string, buttons: HTMLElement[], current: number): HTMLElement {
  const bar = h("div", { class: "actions", role: "toolbar", "aria-label": label }, ...buttons);
  const choose = (index: number): void => {
    buttons.forEach((one, i) => (one.tabIndex = i === index ? 0 : -1));
  };
  bar.addEventListener("keydown", (event) => {
    const [at, last] = [buttons.findIndex((one) => one === event.target), buttons.length - 1];
    const places: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowUp: at - 1,
      ArrowRight: at + 1,
      ArrowDown: at + 1,
      Home: 0,
      End: last,
    };
    const next = places[event.key];
    if (next === undefined || !buttons[next]) return;
    event.preventDefault();
    choose(next);
    buttons[next].focus();
  });
  choose(Math.max(0, current));
  return bar;
}
