// Draws a chart whose scales and ticks the library has worked out.

import { actions, button, fill, h, svg, type Child } from "./dom";
import { download } from "./download";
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

/** `shown` names the series that are drawn. */
function picture({ title, x, y, series, band }: Chart, shown: string[]): SVGElement {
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
  return svg(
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
}

/** A short piece of a series' line, for the legend. */
function sample(index: number, line: Chart["series"][number]): SVGElement {
  const ends: [number, number][] = [
    [0, 0],
    [30, 0],
  ];
  return svg(
    "svg",
    { viewBox: "0 -6 30 12", "aria-hidden": "true" },
    curve(index, line, ends, [[15, 0]]),
  );
}

/** A chart with its legend. It is drawn many times during a run, and its controls stay in place, so no click is lost. */
export class Figure {
  private readonly caption = h("figcaption");
  private picture = svg("svg");
  private readonly legend = h("ul", { class: "legend" });
  private readonly entries = new Map<string, { box: HTMLInputElement; look: HTMLElement }>();
  private file: SavedFile = { name: "", text: "" };
  readonly element = h(
    "figure",
    { class: "card" },
    this.caption,
    this.picture,
    this.legend,
    actions(
      button("Download SVG", () => {
        download(this.file);
      }),
    ),
  );

  /** Ticking a series in the legend calls `toggle`. */
  constructor(private readonly toggle: (name: string) => void) {}

  draw(chart: Chart, shown: string[]): void {
    const next = picture(chart, shown);
    this.picture.replaceWith(next);
    this.picture = next;
    this.caption.textContent = chart.title;
    this.file = asFile(chart, shown);
    const hasPoints = (name: string): boolean =>
      chart.series.some((line) => line.name === name && line.points.length > 0);
    for (const [name, { box }] of this.entries) {
      if (hasPoints(name)) continue;
      box.closest("li")?.remove();
      this.entries.delete(name);
    }
    chart.series.forEach((line, index) => {
      if (!hasPoints(line.name)) return;
      const { box, look } = this.entries.get(line.name) ?? this.add(line.name);
      box.checked = shown.includes(line.name);
      box.dataset.series = `${chart.title}: ${line.name}`;
      fill(look, sample(index, line));
    });
  }

  private add(name: string): { box: HTMLInputElement; look: HTMLElement } {
    const entry = { box: h("input", { type: "checkbox" }), look: h("span") };
    entry.box.addEventListener("change", () => {
      this.toggle(name);
    });
    this.legend.append(h("li", {}, h("label", {}, entry.box, entry.look, name)));
    this.entries.set(name, entry);
    return entry;
  }
}
