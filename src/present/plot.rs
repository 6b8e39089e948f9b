//! Plots of a comparison and of a leakage test.

use super::chart::{self, Axis, Chart, Series};
use super::compare;
use super::leakage::verdict;
use crate::compare::{Evidence, Measurement, Row};
use crate::explain::{Detail, escape};
use crate::inverse::{Clock, PAPERS, TEXTBOOK};
use crate::leakage::{self, Timing};
use num_traits::ToPrimitive;

/// What is plotted upwards.
struct PlottedFigure {
    name: &'static str,
    axis_title: &'static str,
    of: fn(&Measurement) -> Option<f64>,
    label: fn(f64) -> String,
}

const TIME: PlottedFigure = PlottedFigure {
    name: "Time",
    axis_title: "median time per inverse (log scale)",
    of: |measured| Some(measured.median_ns),
    label: time_label,
};
const E_AXIS: &str = "public exponent e (log scale)";

fn time_label(nanoseconds: f64) -> String {
    let (value, unit) = chart::in_unit(nanoseconds);
    format!("{} {unit}", (value * 100.0).round() / 100.0)
}

/// The table's times, and then a chart of the break-even e for each size.
pub fn times(rows: &[Row]) -> Vec<Chart> {
    let mut all = charts(rows, &TIME);
    all.extend(rows.chunk_by(|a, b| a.bits == b.bits).filter_map(|rows| break_even(&rows[0])));
    all
}

pub fn steps(rows: &[Row]) -> Vec<Chart> {
    let label = |steps: f64| {
        if steps < 1e6 { format!("{steps:.0}") } else { format!("{:.0} M", steps / 1e6) }
    };
    let of = |x: &Measurement| x.mean_steps;
    charts(rows, &PlottedFigure { name: "Steps", axis_title: "mean steps (log scale)", of, label })
}

/// Against size if that is all that varies, or else against e, with one chart for each size.
fn charts(rows: &[Row], measure: &PlottedFigure) -> Vec<Chart> {
    let varies =
        |same: fn(&Row, &Row) -> bool| rows.windows(2).any(|pair| !same(&pair[0], &pair[1]));
    if varies(|a, b| a.bits == b.bits) && !varies(|a, b| a.e == b.e) {
        let setting = format!("with e = {}", Detail::Short.text(&rows[0].e));
        return vec![chart(rows, measure, &setting, "key size (bits, log scale)", |row| {
            row.bits.into()
        })];
    }
    let against_e = |rows: &[Row]| {
        let setting = format!("for {}-bit keys", rows[0].bits);
        let e = |row: &Row| row.median_e.to_f64().unwrap_or(f64::MAX).min(1e300);
        let mut chart = chart(rows, measure, &setting, E_AXIS, e);
        chart.x.add_powers_of_ten();
        chart.footnote.get_or_insert("only the marks were measured");
        chart
    };
    rows.chunk_by(|a, b| a.bits == b.bits).map(against_e).collect()
}

/// The measurements that the break-even e comes from. They have their own values of e and their own
/// problems, so they are not mixed with the table's.
fn break_even(row: &Row) -> Option<Chart> {
    if row.evidence.len() < 2 {
        return None;
    }
    let line = |name: &str, time: fn(&Evidence) -> f64| Series {
        name: name.into(),
        points: row.evidence.iter().map(|point| (f64::from(point.e), time(point))).collect(),
    };
    let series = vec![
        line(PAPERS.name(), |point| point.fraction_ns),
        line(TEXTBOOK.name(), |point| point.euclid_ns),
    ];
    let band = row.break_even_range.map(|[low, high]| {
        ([low, high].map(f64::from), format!("fraction and euclid break even: {low} to {high}"))
    });
    let last = row.evidence.len() - 1;
    let labelled =
        row.evidence.iter().enumerate().filter(|(place, _)| place % 2 == 0 || *place == last);
    Some(Chart {
        title: format!("Break-even of fraction and euclid, for {}-bit keys", row.bits),
        x: Axis::log_at(E_AXIS, labelled.map(|(_, point)| f64::from(point.e))),
        y: Axis::decades(TIME.axis_title, &series, TIME.label),
        series,
        featured: Some(0),
        footnote: None,
        band,
    })
}

fn chart(
    rows: &[Row],
    measure: &PlottedFigure,
    setting: &str,
    x_title: &'static str,
    x: fn(&Row) -> f64,
) -> Chart {
    let mut series: Vec<Series> = Vec::new();
    let has = |backend: &str, clock| {
        let mut measured =
            rows.iter().filter(|row| row.backend == backend).flat_map(|row| &row.measurement);
        measured.any(|measurement| measurement.clock == clock)
    };
    for row in rows.iter().filter(|row| !has(&row.backend, Clock::UpperLimit)) {
        let name = escape(&row.backend) + if has(&row.backend, Clock::Own) { "*" } else { "" };
        let place = series.iter().position(|series| series.name == name).unwrap_or_else(|| {
            series.push(Series { name, points: Vec::new() });
            series.len() - 1
        });
        series[place]
            .points
            .extend(row.measurement.as_ref().and_then(measure.of).map(|y| (x(row), y)));
    }
    Chart {
        title: format!("{} to derive d, {setting}", measure.name),
        x: Axis::log_at(x_title, rows.iter().map(x)),
        y: Axis::decades(measure.axis_title, &series, measure.label),
        featured: series.iter().position(|series| series.name == PAPERS.name()),
        footnote: if rows.iter().any(|row| has(&row.backend, Clock::Own)) {
            Some(compare::OWN_CLOCK)
        } else {
            None
        },
        band: None,
        series,
    }
}

/// For each backend, how the times of the two classes are spread. `first` names the first class.
pub fn distributions(rows: &[leakage::Row], first: &str) -> Vec<Chart> {
    let chart = |row: &leakage::Row| {
        let timing = row.timing.as_ref().filter(|timing| timing.clock != Clock::UpperLimit)?;
        Some(histogram(&row.backend, timing, first))
    };
    rows.iter().filter_map(chart).collect()
}

fn histogram(backend: &str, timing: &Timing, first: &str) -> Chart {
    const BINS: f64 = 60.0;
    let mut pooled = timing.nanoseconds.concat();
    pooled.sort_by(f64::total_cmp);
    // The slowest few were interrupted, and would squeeze the rest into one bin.
    let low = pooled[0];
    let high = pooled[pooled.len() * 97 / 100];
    let width = ((high - low) / BINS).ceil().max(1.0);
    let series = |(name, times): (&str, &Vec<f64>)| {
        let mut shares = [0.0; BINS as usize + 1];
        for time in times.iter().filter(|&&time| time <= high) {
            shares[((time - low + 0.001) / width) as usize] += 100.0 / times.len() as f64;
        }
        let points = shares
            .into_iter()
            .zip(0..)
            .map(|(share, bin)| (low + width * (f64::from(bin) + 0.5), share));
        Series { name: name.to_owned(), points: points.collect() }
    };
    let series: Vec<_> =
        [first, "random totients"].into_iter().zip(&timing.nanoseconds).map(series).collect();
    let tallest =
        series.iter().flat_map(|series| &series.points).map(|point| point.1).fold(1.0, f64::max);
    let verdict = verdict(timing);
    Chart {
        title: format!(
            "{}{}: {verdict} (t = {:.1})",
            escape(backend),
            compare::star(timing.clock),
            timing.t
        ),
        x: Axis::linear("time per inverse", low, low + width * (BINS + 1.0), chart::duration),
        y: Axis::linear("share of samples", 0.0, tallest, |share| {
            format!("{}%", (share * 10.0).round() / 10.0)
        }),
        series,
        featured: None,
        band: None,
        footnote: if timing.clock == Clock::Own { Some(compare::OWN_CLOCK) } else { None },
    }
}
