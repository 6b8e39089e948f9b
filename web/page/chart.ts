// Draws a chart whose scales and ticks the library has worked out.

import { h, svg, type Child } from "./dom";
import { downloads } from "./download";
import type { Chart, SavedFile } from "./protocol";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [400, 300, 62, 380, 10, 256];
/** Each line has its own colour. It also differs in its marker or its dashes, for those who cannot tell colours apart. */
const MARKERS = ["M-3-3h6v6h-6z", "M0-4l4 7h-8z", "M0-4l4 4-4 4-4-4z", "M0 4l4-7h-8z"];

function curve(
  index: number,
  { colour, isThick, dashes }: Chart["series"][number],
  points: [number, number][],
  marked = points,
): SVGElement {
  return svg(
    "g",
    { class: isThick ? "series thick" : "series", color: colour },
    svg("polyline", { points: points.join(" "), "stroke-dasharray": dashes }),
    ...marked.map(([x, y]) =>
      svg("path", { d: MARKERS[index % MARKERS.length] ?? "", transform: `translate(${x} ${y})` }),
    ),
  );
}

/** The command line's drawing, without the lines that are not shown. */
function asFile({ title, series, svg: whole }: Chart, shown: string[]): SavedFile {
  const kept = series.flatMap(({ name }, index) => (shown.includes(name) ? [String(index)] : []));
  const text = whole.replace(/<g class='line-(\d+)'>.*?<\/g><\/g>\n/gs, (group, index: string) =>
    kept.includes(index)
      ? group.replace(/translate\(0 \d+\)/, `translate(0 ${26 * kept.indexOf(index)})`)
      : "",
  );
  return { name: `${title.split(" ")[0]?.toLowerCase() ?? "chart"}.svg`, text };
}

/** `shown` names the series that are drawn. Ticking a series in the legend calls `toggle`. */
export function chart(source: Chart, shown: string[], toggle: (name: string) => void): HTMLElement {
  const { title, x, y, series, band } = source;
  const across = (at: number): number => LEFT + 10 + at * (RIGHT - LEFT - 20);
  const up = (at: number): number => BOTTOM - at * (BOTTOM - TOP);
  const label = (text: string, x: number, y: number, anchor = "middle"): SVGElement =>
    svg("text", { x, y, "text-anchor": anchor }, text);
  // A label that would overprint the one before it goes to a second row.
  const freeFrom = [0, 0];
  const tickLabel = (text: string, x: number): Child => {
    const halfWidth = 3.3 * text.length + 2;
    const row = freeFrom.findIndex((free) => x - halfWidth >= free);
    if (row < 0) return false;
    freeFrom[row] = x + halfWidth;
    return label(text, x, BOTTOM + 14 + 11 * row);
  };
  const [left = 0, right = 0] = band?.ends.map(across) ?? [];
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `${title}. The table of timings has the figures.`,
    },
    ...y.ticks.flatMap(({ at, label: text }) => [
      svg("path", { class: "grid", d: `M${LEFT} ${up(at)}H${RIGHT}` }),
      label(text, LEFT - 6, up(at) + 4, "end"),
    ]),
    ...x.ticks.flatMap(({ at, label: text }) => [
      svg("path", { class: "grid", d: `M${across(at)} ${TOP}V${BOTTOM}` }),
      tickLabel(text, across(at)),
    ]),
    band &&
      svg("path", {
        class: "band",
        d: `M${left} ${TOP}H${Math.max(right, left + 2)}V${BOTTOM}H${left}z`,
      }),
    band && label(band.label, LEFT + 6, TOP + 13, "start"),
    label(x.title, (LEFT + RIGHT) / 2, HEIGHT - 6),
    svg("g", { transform: "rotate(-90)" }, label(y.title, -(TOP + BOTTOM) / 2, 11)),
    ...series.map(
      (line, i) =>
        shown.includes(line.name) &&
        curve(
          i,
          line,
          line.points.map(([x, y]) => [across(x), up(y)]),
        ),
    ),
  );
  const entry = (line: Chart["series"][number], i: number): HTMLElement | false => {
    const { name, points } = line;
    const box = h("input", { type: "checkbox", "data-series": `${title}: ${name}` });
    box.checked = shown.includes(name);
    box.addEventListener("change", () => {
      toggle(name);
    });
    const sample = svg(
      "svg",
      { viewBox: "0 -6 30 12", "aria-hidden": "true" },
      curve(
        i,
        line,
        [
          [0, 0],
          [30, 0],
        ],
        [[15, 0]],
      ),
    );
    return points.length > 0 && h("li", {}, h("label", {}, box, sample, name));
  };
  return h(
    "figure",
    { class: "card" },
    h("figcaption", {}, title),
    picture,
    h("ul", { class: "legend" }, ...series.map(entry)),
    downloads([asFile(source, shown)]),
  );
}
