//! Drawing charts as SVG.

use super::chart::{Axis, Chart, Look};

type Point = (i32, i32);

const WIDTH: usize = 880;
const HEIGHT: usize = 480;
/// The edges of the plotting area. The legend is to its right.
const LEFT: i32 = 90;
const RIGHT: i32 = 650;
const TOP: i32 = 56;
const BOTTOM: i32 = 410;

/// A square, a triangle, a diamond and a triangle on its point, as paths from their centres.
const MARKERS: [&str; 4] =
    ["m-4-4h8v8h-8z", "m0-6 6 10h-12z", "m0-6 6 6-6 6-6-6z", "m0 6 6-10h-12z"];

/// The charts, one below another, on white of their own so that a dark page cannot hide them.
pub fn draw(charts: &[Chart]) -> String {
    let height = HEIGHT * charts.len();
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
         viewBox='0 0 {WIDTH} {height}' font-family='sans-serif'>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n"
    );
    for (i, chart) in charts.iter().enumerate() {
        svg += &format!(
            "<g transform='translate(0 {})'>\n{}{}</g>\n",
            HEIGHT * i,
            frame(chart),
            lines(chart)
        );
    }
    svg + "</svg>\n"
}

fn lines(chart: &Chart) -> String {
    let mut svg = String::new();
    // The thick lines are drawn last, so that they lie on top.
    let mut order = Vec::from_iter(chart.series.iter().enumerate());
    order.sort_by_key(|(index, _)| chart.look(*index).is_thick);
    for (index, series) in order {
        let line = |points: &[Point], markers: &[Point]| line(chart, index, points, markers);
        let place = |&(x, y): &(f64, f64)| (column(chart, x), pixel(&chart.y, y, BOTTOM, TOP));
        let mut points: Vec<Point> = series.points.iter().map(place).collect();
        points.sort_unstable();
        // On a curve of many points, markers would only hide it.
        let curve = line(&points, if points.len() > 20 { &[] } else { &points });
        let y = TOP + 10;
        let (curve, sample, name) = if points.is_empty() {
            (String::new(), String::new(), format!("{} (no result)", series.name))
        } else {
            let sample = line(&[(RIGHT + 24, y), (RIGHT + 72, y)], &[(RIGHT + 48, y)]);
            (curve, sample, series.name.clone())
        };
        // The page drops the groups of the lines that it does not show, and moves the others' names up.
        svg += &format!(
            "<g class='line-{index}'>\n{curve}<g transform='translate(0 {})'>\n{sample}{}</g></g>\n",
            26 * index,
            text(&name, 15, "start", (RIGHT + 82, y))
        );
    }
    svg
}

fn frame(chart: &Chart) -> String {
    let mut svg = String::new();
    // A label that would overprint the one before it goes to a second row.
    let mut free_from = [0, 0];
    for (value, label) in &chart.y.ticks {
        let y = pixel(&chart.y, *value, BOTTOM, TOP);
        svg += &format!("<path d='M{LEFT} {y}H{RIGHT}' stroke='#dedede'/>\n");
        svg += &text(label, 14, "end", (LEFT - 8, y));
    }
    for (value, label) in &chart.x.ticks {
        let x = column(chart, *value);
        let half_width = 4 * label.chars().count() as i32 + 4;
        svg += &format!("<path d='M{x} {TOP}V{BOTTOM}' stroke='#dedede'/>\n");
        if let Some(row) = free_from.iter().position(|&free| x - half_width >= free) {
            svg += &text(label, 14, "middle", (x, BOTTOM + 14 + 15 * row as i32));
            free_from[row] = x + half_width;
        }
    }
    if let Some((ends, label)) = &chart.band {
        let [left, right] = ends.map(|x| column(chart, x));
        svg += &format!(
            "<path d='M{left} {TOP}H{}V{BOTTOM}H{left}z' fill='#000' opacity='.14'/>\n",
            right.max(left + 2)
        );
        svg += &if left > (LEFT + RIGHT) / 2 {
            text(label, 14, "end", (left - 5, TOP + 14))
        } else {
            text(label, 14, "start", (right + 5, TOP + 14))
        };
    }
    svg.extend(chart.footnote.map(|note| text(note, 13, "end", (WIDTH as i32 - 12, BOTTOM + 52))));
    let middle = (LEFT + RIGHT) / 2;
    svg + &format!(
        "<path d='M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}z' fill='none' stroke='#6e6e6e'/>\n"
    ) + &text(&chart.title, 19, "middle", (middle, 28))
        + &text(chart.x.title, 15, "middle", (middle, BOTTOM + 52))
        + &format!(
            "<g transform='rotate(-90)'>{}</g>\n",
            text(chart.y.title, 15, "middle", (-(TOP + BOTTOM) / 2, 18))
        )
}

fn column(chart: &Chart, x: f64) -> i32 {
    pixel(&chart.x, x, LEFT + 16, RIGHT - 16)
}

fn pixel(axis: &Axis, value: f64, from: i32, to: i32) -> i32 {
    from + (axis.fraction(value) * f64::from(to - from)).round() as i32
}

fn line(chart: &Chart, index: usize, points: &[Point], markers: &[Point]) -> String {
    let Look { colour, is_thick, dashes } = chart.look(index);
    let width = if is_thick { 4.5 } else { 1.6 };
    let marker = MARKERS[index % MARKERS.len()];
    let points: String = points.iter().map(|(x, y)| format!("{x},{y} ")).collect();
    let markers: String = markers.iter().map(|(x, y)| format!("M{x} {y}{marker}")).collect();
    format!(
        "<polyline points='{points}' fill='none' stroke='{colour}' stroke-width='{width}' \
         stroke-dasharray='{dashes}'/>\n\
         <path d='{markers}' fill='{colour}'/>\n"
    )
}

fn text(words: &str, size: u32, anchor: &str, (x, y): Point) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!(
        "<text x='{x}' y='{y}' dy='.35em' font-size='{size}' text-anchor='{anchor}'>{words}</text>\n"
    )
}
