//! Line charts, as data for `svg` and the page to draw.

use crate::inverse::TEXTBOOK;

/// The two lines that a reader looks for get the strongest colours of Okabe and Ito's
/// colour-blind-safe palette, and are thick.
const FEATURED_COLOUR: &str = "#d55e00";
const EUCLID_COLOUR: &str = "#1479e0";
/// None of these is near those two, and each can be seen on white and on a dark page.
const OTHER_COLOURS: [&str; 10] = [
    "#009e73", "#cc79a7", "#8a8a8a", "#a69a00", "#9467bd", "#9c7a50", "#17a2a8", "#6b8e23",
    "#d63fa0", "#66808c",
];

/// How a line is drawn, in a file and on the page. No line depends on its colour alone.
pub struct Look {
    pub colour: &'static str,
    pub is_thick: bool,
    /// In the form of SVG's `stroke-dasharray`.
    pub dashes: &'static str,
}

pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// The series that must stand out, which is the paper's method.
    pub featured: Option<usize>,
    /// Explains a mark in the legend.
    pub footnote: Option<&'static str>,
    /// A stretch of the x axis to shade, with its label.
    pub band: Option<([f64; 2], String)>,
}

impl Chart {
    pub fn look(&self, index: usize) -> Look {
        let is_euclid = |index: usize| self.series[index].name == TEXTBOOK.name();
        if self.featured == Some(index) {
            return Look { colour: FEATURED_COLOUR, is_thick: true, dashes: "none" };
        }
        if is_euclid(index) {
            return Look { colour: EUCLID_COLOUR, is_thick: true, dashes: "none" };
        }
        let place =
            (0..index).filter(|&other| self.featured != Some(other) && !is_euclid(other)).count();
        Look {
            colour: OTHER_COLOURS[place % OTHER_COLOURS.len()],
            is_thick: false,
            dashes: ["none", "6 4", "2 3"][place / 4 % 3],
        }
    }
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

    /// Adds ticks to a logarithmic axis that has few. They keep clear of the ticks that it has.
    pub fn add_powers_of_ten(&mut self) {
        let own = Vec::from_iter(self.ticks.iter().map(|tick| tick.0.log10()));
        let (Some(&first), Some(&last)) = (own.first(), own.last()) else { return };
        if own.len() > 3 {
            return;
        }
        // An axis with one value is given a length.
        let (low, high) = if own.len() == 1 { (first - 1.0, last + 1.0) } else { (first, last) };
        let powers =
            (low.ceil() as i32..=high.floor() as i32).step_by(1 + (high - low) as usize / 8);
        let is_clear =
            |power: &f64| own.iter().all(|own| (own - power).abs() > 0.12 * (high - low));
        let values = powers.map(f64::from).filter(is_clear).map(|power| 10f64.powf(power));
        *self = Self::log_at(self.title, values.chain(self.ticks.iter().map(|tick| tick.0)));
    }

    /// A logarithmic axis with the powers of ten that cover the heights of `series`. If any is below
    /// 1, the axis has a linear stretch from 0 to 1 at its foot, so that no point is lost.
    pub fn decades(title: &'static str, series: &[Series], label: fn(f64) -> String) -> Self {
        let scale = |y: f64| if y < 1.0 { y - 1.0 } else { y.log10() };
        let powers = || series.iter().flat_map(|series| &series.points).map(|point| scale(point.1));
        let low = powers().reduce(f64::min).unwrap_or(0.0).floor() as i32;
        let high = powers().reduce(f64::max).unwrap_or(0.0).floor() as i32 + 1;
        let values = (low..=high).map(|power| if power < 0 { 0.0 } else { 10f64.powi(power) });
        Self { title, scale, ticks: values.map(|value| (value, label(value))).collect() }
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
        let low = end(self.ticks.first());
        let high = end(self.ticks.last());
        if high > low { ((self.scale)(value) - low) / (high - low) } else { 0.5 }
    }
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
