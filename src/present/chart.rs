//! Line charts, as data for `svg` and the page to draw.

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
        let (low, high) = (end(self.ticks.first()), end(self.ticks.last()));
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
