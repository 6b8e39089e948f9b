// The paper's method as a picture: equal hops along a number line, until one lands on a whole number.

import { h, svg } from "./dom";
import type { Hops } from "./protocol";

const [WIDTH, HEIGHT, MARGIN, AXIS] = [360, 104, 22, 62];
/** Earlier hops are left out, so that these stay large enough to see. */
const MOST_HOPS = 8;

/** The picture and its caption for the table's row i: the hops up to the first that reaches i. */
export function numberLine({ e, s, f, r }: Hops, i: number): Element[] {
  // Every place is a numerator over e.
  const after = (hops: number): number => s + hops * f;
  const last = Math.ceil((i * e - s) / f);
  const first = Math.max(0, last - MOST_HOPS);
  const [from, to] = [
    first === 0 && s <= 4 * f ? 0 : after(first),
    after(r <= MOST_HOPS ? r : last),
  ];
  const x = (place: number): number =>
    MARGIN + ((place - from) / (to - from)) * (WIDTH - 2 * MARGIN);
  const range = (low: number, high: number): number[] =>
    Array.from({ length: high - low + 1 }, (_, k) => low + k);
  const text = (words: string, at: number, y: number, kind = ""): SVGElement =>
    svg("text", { x: at, y, "text-anchor": "middle", class: kind }, words);

  const hasLanded = last === r;
  const wholes = range(Math.ceil(from / e), Math.floor(to / e)).flatMap((whole) => [
    svg("path", { class: "tick", d: `M${x(whole * e)} ${AXIS - 7}v24` }),
    text(String(whole), x(whole * e), AXIS + 34, whole === i ? "whole target" : "whole"),
  ]);
  // Long fractions would run into each other, so then only the ends are labelled.
  const half = 3.5 * `${to}/${e}`.length;
  const fits = 2 * half < x(from + f) - x(from);
  const stops = range(first, last).flatMap((hop) => {
    const [start, end, isEnd] = [x(after(hop - 1)), x(after(hop)), hasLanded && hop === last];
    const arc = `M${start} ${AXIS}C${start} ${AXIS - 36} ${end} ${AXIS - 36} ${end} ${AXIS}`;
    return [
      hop > first && svg("path", { class: "hop", d: arc }),
      svg("circle", { cx: end, cy: AXIS, r: isEnd ? 6 : 3.5, class: isEnd ? "landed" : "stop" }),
      (fits || hop === first || hop === last) &&
        text(`${after(hop)}/${e}`, Math.min(Math.max(end, half), WIDTH - half), AXIS - 36),
    ];
  });
  const count = `${last} hop${last === 1 ? "" : "s"}`;
  const outcome = hasLanded
    ? `After ${count}, the sum is ${after(last)}/${e} = ${i}, a whole number. So r = ${r}.`
    : `Hop ${last} jumps over ${i}, from ${after(last - 1)}/${e} to ${after(last)}/${e}. So r is not whole for i = ${i}.`;
  const skipped = first > 0 ? ` The picture starts after hop ${first}.` : "";
  return [
    svg(
      "svg",
      {
        viewBox: `0 8 ${WIDTH} ${HEIGHT - 8}`,
        role: "img",
        "aria-label": "A number line with the hops",
      },
      svg("path", { class: "tick", d: `M4 ${AXIS}H${WIDTH - 4}` }),
      ...wholes,
      ...stops,
    ),
    h(
      "figcaption",
      { "aria-live": "polite" },
      "Start at s",
      h("sub", {}, "f"),
      ` = ${s}/${e}, and hop by d`,
      h("sub", {}, "f"),
      ` = ${f}/${e}. Row ${i} of the table asks whether a hop lands on ${i}. ${outcome}${skipped}`,
    ),
  ];
}
