// The library's working, tables and facts as elements.

import { actions, button, copyButton, fill, h, type Child } from "./dom";
import type {
  Advice,
  Facts,
  Fields,
  Line,
  Notice,
  Rich,
  Table,
  Tone,
  Verdict,
  Working,
} from "./protocol";

/** A long number opens in place, with a button to copy it. */
function longNumber({ short, full }: { short: string; full: string }): HTMLElement {
  const extra = h("span");
  const toggle = button(
    short,
    () => {
      const opening = toggle.getAttribute("aria-expanded") !== "true";
      toggle.setAttribute("aria-expanded", String(opening));
      toggle.textContent = opening ? "Shorten" : short;
      fill(
        extra,
        opening && h("span", { class: "digits" }, full),
        opening && copyButton("Copy", full),
      );
    },
    { class: "shortened", "aria-expanded": "false", title: "Show every digit" },
  );
  return h("span", { class: "long" }, extra, toggle);
}

export const rich = (text: Rich): Child[] =>
  text.map((piece) => (typeof piece === "string" ? piece : longNumber(piece)));

/** A formula may be broken into lines only after an operator or a comma, and before `mod`. */
const breakable = (text: string): Child[] =>
  text
    .split(/((?<=[=≡+−,]) | (?=\(?mod )|(?<=\d{6})[·/])/)
    .flatMap((part, i) =>
      i % 2 === 0 ? [part && h("span", { class: "term" }, part)] : [part, h("wbr")],
    );

/** Sets what follows ^ or _ above or below the line. */
function formula(text: Rich): Child[] {
  return text.flatMap((piece, i): Child[] => {
    const before = text[i - 1];
    if (typeof piece !== "string") {
      return [
        typeof before === "string" && /\^(\(−)?$/.test(before)
          ? h("sup", {}, longNumber(piece))
          : longNumber(piece),
      ];
    }
    return piece
      .split(/([_^](?:\(−\d+\)|\(−$|[a-zA-Z0-9]*))/)
      .flatMap((part, j) =>
        j % 2 === 0
          ? breakable(part)
          : [
              h(
                part.startsWith("^") ? "sup" : "sub",
                {},
                part.slice(1).replace(/^\((.*)\)$/, "$1"),
              ),
            ],
      );
  });
}

/** A formula of up to this many characters fits a phone, and so is kept on one line. */
const SHORT_FORMULA = 32;

function kindOf(text: Rich): string {
  const shown = text.map((piece) => (typeof piece === "string" ? piece : piece.short)).join("");
  const isShort = shown.length <= SHORT_FORMULA && text.every((piece) => typeof piece === "string");
  return isShort ? "maths short" : "maths";
}

export const line = (spans: Line): Child[] =>
  spans.flatMap(({ maths, text }) =>
    maths ? [h("span", { class: kindOf(text) }, ...formula(text))] : rich(text),
  );

export function table({ columns, rows, gap }: Table, label: string): HTMLElement {
  // The column that names each row stays in view when the table is scrolled sideways.
  const names = columns.findIndex(({ numeric }) => !numeric);
  const kind = (i: number): string => {
    if (columns[i]?.numeric) return "numeric";
    return i === names && i < columns.length - 1 ? "words name" : "words";
  };
  const body = rows.map((cells) =>
    h(
      "tr",
      cells.length ? {} : { class: "break", "aria-hidden": "true" },
      ...cells.map((cell, i) => h("td", { class: kind(i) }, ...rich(cell))),
    ),
  );
  if (gap)
    body.splice(
      gap.after,
      0,
      h("tr", {}, h("td", { colspan: columns.length, class: "gap" }, gap.words)),
    );
  const head = columns.map(({ name }, i) =>
    h("th", { scope: "col", class: kind(i) }, ...formula([name])),
  );
  const whole = h("table", {}, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...body));
  return scrolling(whole, label);
}

const overflows = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const area = target.closest(".scroll");
    if (!target.isConnected) overflows.unobserve(target);
    else
      area?.parentElement?.classList.toggle("overflows", area.scrollWidth > area.clientWidth + 1);
  }
});

/** Phones hide their scroll bars, so what is too wide says so in words. */
function scrolling(content: HTMLElement, label: string): HTMLElement {
  const area = h(
    "div",
    { class: "scroll", tabindex: 0, role: "group", "aria-label": label },
    content,
  );
  for (const element of [area, content]) overflows.observe(element);
  return h(
    "div",
    { class: "sheet" },
    h("p", { class: "more" }, "Scroll sideways for more →"),
    area,
  );
}

/** Lined up on their equals signs. */
function equations({ rows, gap }: Table): HTMLElement {
  const lines = rows.map(([left = [], right = []]) => [
    h("span", {}, ...rich(left)),
    h("span", {}, "= ", ...formula(right)),
  ]);
  if (gap) lines.splice(gap.after, 0, [h("span"), h("span", { class: "gap" }, gap.words)]);
  return h("div", { class: "equations maths" }, ...lines.flat());
}

export const parts = (section: Working["sections"][number]): HTMLElement[] =>
  section.parts.map((part) => {
    if ("line" in part) return h("p", {}, ...line(part.line));
    return "table" in part ? table(part.table, "Table of steps") : equations(part.equations);
  });

type Apply = (changes: Fields) => void;

/** Words carry on the sentence before them, and buttons follow. */
export function advice(all: Advice[], apply: Apply): Child[] {
  const buttons = all.flatMap(({ text, set, link }): HTMLElement[] => {
    if (link) return [h("a", { href: link }, text)];
    if (!set) return [];
    return [
      button(text, () => {
        apply(set);
      }),
    ];
  });
  return [
    ...all.map(({ text, set, link }) => !set && !link && `; ${text}`),
    buttons.length > 0 && actions(...buttons),
  ];
}

export const notices = (all: Notice[], apply: Apply): HTMLElement[] =>
  all.map(({ warning, text, advice: help }) =>
    h(
      "div",
      { class: warning ? "notice warning" : "notice" },
      h("strong", {}, warning ? "Warning: " : "Note: "),
      text,
      ...advice(help, apply),
    ),
  );

export const exports = ({ markdown, latex }: Working): HTMLElement =>
  actions(copyButton("Copy Markdown", markdown), copyButton("Copy LaTeX", latex));

export function working(steps: Working, title = "The working"): HTMLElement {
  const sections = steps.sections.map((section) =>
    h("li", {}, h("h4", {}, ...line(section.title)), ...parts(section)),
  );
  return h(
    "div",
    { class: "card working" },
    h("div", { class: "heading" }, h("h3", {}, title), exports(steps)),
    h("ol", {}, ...sections),
  );
}

export const facts = (all: Facts, kind = "facts"): HTMLElement =>
  h(
    "dl",
    { class: kind },
    ...all.map(({ label, value }) => h("div", {}, h("dt", {}, label), h("dd", {}, ...rich(value)))),
  );

const SYMBOLS: Record<Tone, string> = { good: "✓ ", bad: "✗ ", open: "? " };

export const toneOf = (isGood: boolean): Tone => (isGood ? "good" : "bad");

/** The tones differ in colour, in a symbol and in words. */
export const banner = (tone: Tone, title: string, ...details: Child[]): HTMLElement =>
  h(
    "div",
    { class: `verdict ${tone}`, role: "status" },
    h("strong", {}, h("span", { "aria-hidden": "true" }, SYMBOLS[tone]), title),
    ...details,
  );

export function verdict(given: Verdict | null, apply: Apply): Child {
  if (!given) return undefined;
  const lines = given.lines.map((text) => h("p", {}, ...rich(text)));
  return banner(given.tone, given.title, ...lines, ...advice(given.advice, apply));
}
