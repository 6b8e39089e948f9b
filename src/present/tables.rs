//! Results as tables.

use super::chart::{duration, three_figures};
use crate::compare::{Measurement, Row};
use crate::explain::Align::{Left, Right};
use crate::explain::{Detail, Table, escape};
use crate::roundtrip::{Outcome, Status};

/// The results on a spread of keys.
pub fn spread(outcomes: &[Outcome]) -> Table {
    outcome_table(outcomes, ["keys passed", "keys declined", "messages"], |outcome| {
        [outcome.keys, outcome.declined, outcome.messages].map(|count| count.to_string())
    })
}

/// The results on one key.
pub fn one_key(outcomes: &[Outcome]) -> Table {
    outcome_table(outcomes, ["steps", "messages"], |Outcome { steps, messages, .. }| {
        [steps.map_or("-".to_owned(), |steps| steps.to_string()), messages.to_string()]
    })
}

fn outcome_table<const N: usize>(
    outcomes: &[Outcome],
    columns: [&str; N],
    cells: fn(&Outcome) -> [String; N],
) -> Table {
    let names = [("backend", Left), ("status", Left)];
    let mut table = Table::new(names.into_iter().chain(columns.map(|name| (name, Right))));
    for outcome in outcomes {
        let start = [outcome.backend.clone(), outcome.status.to_string()];
        table.row(start.into_iter().chain(cells(outcome)));
    }
    table
}

/// What goes below a round trip's table: for each backend that did not pass, a heading and details.
pub fn round_trip_notes(outcomes: &[Outcome]) -> Vec<Vec<String>> {
    let note = |Outcome { backend, status, counterexample, .. }: &Outcome| {
        let Some(example) = counterexample else {
            return reason(backend, status).map(|it| vec![it]);
        };
        let mut lines = example.sentences(|number| number.to_string());
        lines[0] = format!("{backend} failed on {}:", lines[0]);
        lines.extend(status.reason().map(Into::into));
        Some(lines.iter().map(|line| Detail::Short.text(escape(line))).collect())
    };
    outcomes.iter().filter_map(note).collect()
}

/// What goes below a comparison's table: each reason for a skip or a failure, once.
pub fn comparison_notes(rows: &[Row]) -> Vec<String> {
    let mut notes = Vec::new();
    for note in rows.iter().filter_map(|row| reason(&row.backend, &row.status)) {
        notes.extend((!notes.contains(&note)).then_some(note));
    }
    notes
}

fn reason(backend: &str, status: &Status) -> Option<String> {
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
