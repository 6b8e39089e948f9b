// The library's working, tables and facts as elements.

import { actions, button, copyButton, fill, h, type Child } from "./dom";
import type { Facts, Line, Notice, Rich, Table, Working } from "./protocol";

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

/** Sets what follows ^ or _ above or below the line. */
function formula(text: Rich): Child[] {
  return text.flatMap((piece, i): Child[] => {
    const before = text[i - 1];
    if (typeof piece !== "string") {
      return [
        typeof before === "string" && before.endsWith("^")
          ? h("sup", {}, longNumber(piece))
          : longNumber(piece),
      ];
    }
    return piece
      .split(/([_^][a-zA-Z0-9]*)/)
      .map((part, j) =>
        j % 2 === 0 ? part : h(part.startsWith("^") ? "sup" : "sub", {}, part.slice(1)),
      );
  });
}

export const line = (spans: Line): Child[] =>
  spans.flatMap(({ maths, text }) =>
    maths ? [h("span", { class: "maths" }, ...formula(text))] : rich(text),
  );

export function table({ columns, rows, gap }: Table, label: string): HTMLElement {
  const kind = (i: number): string => (columns[i]?.numeric ? "numeric" : "words");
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
  return h(
    "div",
    { class: "scroll", tabindex: 0, role: "group", "aria-label": label },
    h("table", {}, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...body)),
  );
}

export const parts = (section: Working["sections"][number]): HTMLElement[] =>
  section.parts.map((part) =>
    "table" in part ? table(part.table, "Table of steps") : h("p", {}, ...line(part.line)),
  );

export const notices = (all: Notice[]): HTMLElement[] =>
  all.map(({ warning, text }) =>
    h(
      "p",
      { class: warning ? "notice warning" : "notice" },
      h("strong", {}, warning ? "Warning: " : "Note: "),
      text,
    ),
  );

export const exports = ({ markdown, latex }: Working): HTMLElement =>
  actions(copyButton("Copy Markdown", markdown), copyButton("Copy LaTeX", latex));

export function working(steps: Working): HTMLElement {
  const sections = steps.sections.map((section) =>
    h("li", {}, h("h4", {}, ...line(section.title)), ...parts(section)),
  );
  return h(
    "div",
    { class: "card working" },
    h("div", { class: "heading" }, h("h3", {}, "The working"), exports(steps)),
    h("ol", {}, ...sections),
  );
}

export const facts = (all: Facts, kind = "facts"): HTMLElement =>
  h(
    "dl",
    { class: kind },
    ...all.map(({ label, value }) => h("div", {}, h("dt", {}, label), h("dd", {}, ...rich(value)))),
  );
