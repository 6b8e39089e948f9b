//! Line charts as SVG.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Point = (i32, i32);

const WIDTH: u32 = 880;
const HEIGHT: u32 = 480;
/// The edges of the plotting area. The legend is to its right.
const LEFT: i32 = 90;
const RIGHT: i32 = 650;
const TOP: i32 = 56;
const BOTTOM: i32 = 410;

/// Okabe and Ito's colour-blind-safe palette, without its yellow, which is faint on white. Dashes
/// and markers differ too, so no line depends on its colour alone.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(0, 0, 0),
    RGBColor(86, 180, 233),
];
const MARKERS: [&[Point]; 4] = [
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (6, 4), (-6, 4)],
    &[(0, -6), (6, 0), (0, 6), (-6, 0)],
    &[(0, 6), (6, -4), (-6, -4)],
];

pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
}

/// An axis that runs from its first tick to its last.
pub struct Axis {
    pub title: &'static str,
    pub scale: fn(f64) -> f64,
    /// Values and their labels, in rising order.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// A logarithmic axis with a tick at each value.
    pub fn log_at(title: &'static str, values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let label =
            |value: f64| if value < 1e8 { value.to_string() } else { format!("{value:.1e}") };
        Self {
            title,
            scale: f64::log10,
            ticks: values.into_iter().map(|value| (value, label(value))).collect(),
        }
    }

    /// A logarithmic axis with the powers of ten that cover the heights of `series`.
    pub fn decades(title: &'static str, series: &[Series], label: fn(f64) -> String) -> Self {
        let powers =
            || series.iter().flat_map(|series| &series.points).map(|point| point.1.log10());
        let low = powers().reduce(f64::min).unwrap_or(0.0).floor() as i32;
        let high = powers().reduce(f64::max).unwrap_or(0.0).floor() as i32 + 1;
        let ticks = (low..=high)
            .map(|power| 10f64.powi(power))
            .map(|value| (value, label(value)))
            .collect();
        Self { title, scale: f64::log10, ticks }
    }

    /// A linear axis with round ticks that cover `low..=high`.
    pub fn linear(title: &'static str, low: f64, high: f64, label: impl Fn(f64) -> String) -> Self {
        let rough = (high - low).max(f64::MIN_POSITIVE) / 6.0;
        let decade = 10f64.powf(rough.log10().floor());
        let step = decade
            * [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= rough).unwrap_or(10.0);
        let ticks =
            ((low / step).floor() as i64..=(high / step).ceil() as i64).map(|i| i as f64 * step);
        Self { title, scale: |x| x, ticks: ticks.map(|value| (value, label(value))).collect() }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        let end = |tick: Option<&(f64, String)>| tick.map_or(0.0, |tick| (self.scale)(tick.0));
        let (low, high) = (end(self.ticks.first()), end(self.ticks.last()));
        if high > low { ((self.scale)(value) - low) / (high - low) } else { 0.5 }
    }

    fn pixel(&self, value: f64, from: i32, to: i32) -> i32 {
        from + (self.fraction(value) * f64::from(to - from)).round() as i32
    }
}

/// The charts, one below another, on white of their own so that a dark page cannot hide them.
pub fn svg(charts: &[Chart]) -> Drawn<String> {
    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (WIDTH, HEIGHT * charts.len() as u32))
        .into_drawing_area();
    page.fill(&WHITE)?;
    page.split_evenly((charts.len(), 1))
        .iter()
        .zip(charts)
        .try_for_each(|(area, chart)| chart.draw(area))?;
    page.present()?;
    drop(page);
    Ok(svg)
}

impl Chart {
    fn draw(&self, area: &Area<'_>) -> Drawn {
        self.draw_frame(area)?;
        for (index, series) in self.series.iter().enumerate() {
            let mut points: Vec<Point> = series
                .points
                .iter()
                .map(|&(x, y)| (self.column(x), self.y.pixel(y, BOTTOM, TOP)))
                .collect();
            points.sort_unstable();
            // On a curve of many points, markers would only hide it.
            draw_line(area, index, &points, if points.len() > 20 { &[] } else { &points })?;

            let y = TOP + 10 + 26 * index as i32;
            let mut name = series.name.clone();
            if points.is_empty() {
                name += " (no result)";
            } else {
                draw_line(area, index, &[(RIGHT + 24, y), (RIGHT + 72, y)], &[(RIGHT + 48, y)])?;
            }
            area.draw_text(&name, &font(18, HPos::Left), (RIGHT + 82, y))?;
        }
        Ok(())
    }

    fn draw_frame(&self, area: &Area<'_>) -> Drawn {
        let grid = |ends: [Point; 2]| area.draw(&PathElement::new(ends, RGBColor(222, 222, 222)));
        for (value, label) in &self.y.ticks {
            let y = self.y.pixel(*value, BOTTOM, TOP);
            grid([(LEFT, y), (RIGHT, y)])?;
            area.draw_text(label, &font(17, HPos::Right), (LEFT - 8, y))?;
        }
        let mut free_from = 0;
        for (value, label) in &self.x.ticks {
            let (x, half_width) = (self.column(*value), 4 * label.chars().count() as i32 + 4);
            grid([(x, TOP), (x, BOTTOM)])?;
            if x - half_width >= free_from {
                area.draw_text(label, &font(17, HPos::Center), (x, BOTTOM + 16))?;
                free_from = x + half_width;
            }
        }
        area.draw(&Rectangle::new([(LEFT, TOP), (RIGHT, BOTTOM)], RGBColor(110, 110, 110)))?;
        let middle = (LEFT + RIGHT) / 2;
        area.draw_text(&self.title, &font(23, HPos::Center), (middle, 28))?;
        area.draw_text(self.x.title, &font(18, HPos::Center), (middle, BOTTOM + 46))?;
        area.draw_text(
            self.y.title,
            &font(18, HPos::Center).transform(FontTransform::Rotate270),
            (18, (TOP + BOTTOM) / 2),
        )
    }

    fn column(&self, x: f64) -> i32 {
        self.x.pixel(x, LEFT + 16, RIGHT - 16)
    }
}

fn draw_line(area: &Area<'_>, index: usize, line: &[Point], markers: &[Point]) -> Drawn {
    let colour = COLOURS[index % COLOURS.len()];
    if index < COLOURS.len() {
        area.draw(&PathElement::new(line, colour.stroke_width(2)))?;
    } else {
        area.draw(&DashedPathElement::new(line.iter().copied(), 6, 4, colour.stroke_width(2)))?;
    }
    markers.iter().try_for_each(|(x, y)| {
        let corners: Vec<Point> =
            MARKERS[index % MARKERS.len()].iter().map(|(dx, dy)| (x + dx, y + dy)).collect();
        area.draw(&Polygon::new(corners, colour.filled()))
    })
}

fn font(size: u32, anchor: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size)).pos(Pos::new(anchor, VPos::Center))
}

/// Nanoseconds in the unit that suits them.
pub(super) fn in_unit(nanoseconds: f64) -> (f64, &'static str) {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (size, unit) =
        units.into_iter().find(|(size, _)| nanoseconds >= 0.9995 * size).unwrap_or((1.0, "ns"));
    (nanoseconds / size, unit)
}

pub fn duration(nanoseconds: f64) -> String {
    let (value, unit) = in_unit(nanoseconds);
    format!("{} {unit}", three_figures(value))
}

pub fn three_figures(value: f64) -> String {
    let places = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.places$}")
}
