//! Results as tables.

use super::chart::{duration, three_figures};
use crate::compare::{Measurement, Row};
use crate::explain::Align::{Left, Right};
use crate::explain::{Detail, Table, escape};
use crate::roundtrip::Status;

/// What goes below a comparison's table: each reason for a skip or a failure, once.
pub fn comparison_notes(rows: &[Row]) -> Vec<String> {
    let mut notes = Vec::new();
    for note in rows.iter().filter_map(|row| reason(&row.backend, &row.status)) {
        notes.extend((!notes.contains(&note)).then_some(note));
    }
    notes
}

pub(super) fn reason(backend: &str, status: &Status) -> Option<String> {
    let verb = if let Status::Skipped(_) = status { "was skipped" } else { "failed" };
    Some(escape(&format!("{backend} {verb}: {}", status.reason()?)))
}

/// The times of the backend called `marked` get a star.
pub fn comparison(rows: &[Row], marked: Option<&str>) -> Table {
    let mut table = Table::new([
        ("bits", Right),
        ("e", Right),
        ("backend", Left),
        ("agrees", Left),
        ("round trip", Left),
        ("steps", Right),
        ("median", Right),
        ("spread", Right),
        ("ratio", Right),
        ("of keygen", Right),
        ("status", Left),
    ]);
    let answer = |value: Option<bool>| {
        value.map_or("-", |value| if value { "yes" } else { "NO" }).to_owned()
    };
    for (i, group) in rows.chunk_by(|a, b| (a.bits, &a.e) == (b.bits, &b.e)).enumerate() {
        if i > 0 {
            table.row([""; 0]);
        }
        for row in group {
            let setting = [
                row.bits.to_string(),
                Detail::Short.text(&row.e),
                row.backend.clone(),
                answer(row.agrees),
                answer(row.round_trip),
            ];
            let figures = row.measurement.as_ref().map_or_else(
                || ["-"; 5].map(str::to_owned),
                |measured| figures(measured, marked == Some(&row.backend)),
            );
            table.row(setting.into_iter().chain(figures).chain([row.status.to_string()]));
        }
    }
    table
}

fn figures(measured: &Measurement, marked: bool) -> [String; 5] {
    let steps = |steps: f64| format!("{steps:.*}", usize::from(steps < 999.95));
    [
        measured.mean_steps.map_or("-".to_owned(), steps),
        duration(measured.median_ns) + if marked { "*" } else { "" },
        format!("±{:.0}%", 50.0 * (measured.q3_ns - measured.q1_ns) / measured.median_ns),
        format!("{}×", three_figures(measured.ratio)),
        percentage(measured.keygen_share),
    ]
}

pub(super) fn percentage(share: f64) -> String {
    match 100.0 * share {
        ..0.0005 => "<0.001%".into(),
        percent => format!("{percent:.*}%", if percent < 1.0 { 3 } else { 1 }),
    }
}
