//! Results as tables.

use super::chart::{duration, three_figures};
use crate::compare::{Measurement, Row};
use crate::explain::Align::{Left, Right};
use crate::explain::{Detail, Table};
use crate::roundtrip::Outcome;

pub fn round_trip(outcomes: &[Outcome]) -> Table {
    let mut table = Table::new([
        ("backend", Left),
        ("status", Left),
        ("steps", Right),
        ("messages", Right),
        ("reason", Left),
    ]);
    for Outcome { backend, status, steps, messages, .. } in outcomes {
        let steps = steps.map_or("-".to_owned(), |steps| steps.to_string());
        table.row([
            backend,
            &status.to_string(),
            &steps,
            &messages.to_string(),
            status.reason().unwrap_or_default(),
        ]);
    }
    table
}

/// The times of the backend called `marked` get a star.
pub fn comparison(rows: &[Row], marked: Option<&str>) -> Table {
    let mut table = Table::new([
        ("bits", Right),
        ("e", Right),
        ("backend", Left),
        ("d agrees", Left),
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
            let status = row
                .status
                .reason()
                .map_or(row.status.to_string(), |reason| format!("{}: {reason}", row.status));
            table.row(setting.into_iter().chain(figures).chain([status]));
        }
    }
    table
}

fn figures(measured: &Measurement, marked: bool) -> [String; 5] {
    let percent = 100.0 * measured.keygen_share;
    [
        measured.mean_steps.map_or("-".to_owned(), |steps| format!("{steps:.1}")),
        duration(measured.median_ns) + if marked { "*" } else { "" },
        format!("±{:.0}%", 50.0 * (measured.q3_ns - measured.q1_ns) / measured.median_ns),
        format!("{}×", three_figures(measured.ratio)),
        format!("{percent:.*}%", if percent < 1.0 { 3 } else { 1 }),
    ]
}
