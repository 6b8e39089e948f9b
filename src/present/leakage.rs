//! The report of a test for timing leaks: its table, its notes and its JSON.

use serde_json::json;

use super::export::pretty;
use super::verdicts::not_timed;
use crate::Exponent;
use crate::explain::Align::{Left, Right};
use crate::explain::Table;
use crate::inverse::Clock;
use crate::leakage::{Row, Timing};

pub fn table(rows: &[Row]) -> Table {
    let mut table =
        Table::new([("backend", Left), ("t", Right), ("step counts", Right), ("verdict", Left)]);
    for Row { backend, status, timing, .. } in rows {
        let Some(timing) = timing else {
            table.row([
                backend,
                "-",
                "-",
                &format!("{status}: {}", status.reason().unwrap_or_default()),
            ]);
            continue;
        };
        let steps = timing.distinct_steps.map_or("-".into(), |count| count.to_string());
        let t =
            if timing.clock == Clock::UpperLimit { "-".into() } else { format!("{:.1}", timing.t) };
        table.row([backend, &t, &steps, &verdict(timing)]);
    }
    table
}

pub(super) fn verdict(timing: &Timing) -> String {
    match timing.samples() {
        _ if timing.clock == Clock::UpperLimit => "cannot be judged without its own times".into(),
        _ if timing.leaks => "leaks".into(),
        samples if timing.has_too_few_samples() => format!("too few samples ({samples}) to tell"),
        samples => format!("none seen in {samples} samples"),
    }
}

/// A note for each backend that rsalab's own clock could not time.
pub fn notes(rows: &[Row]) -> Vec<String> {
    let mut notes = Vec::new();
    for row in rows {
        match row.timing.as_ref().map(|timing| timing.clock) {
            Some(Clock::Own) => notes.push(format!("{} was timed by its own clock", row.backend)),
            Some(Clock::UpperLimit) => notes.push(not_timed(&row.backend, "judged")),
            _ => {}
        }
    }
    notes
}

pub fn json(rows: &[Row], bits: u32, e: &Exponent) -> String {
    let fields = |row: &Row| {
        let timing = row.timing.as_ref();
        let judged = timing.filter(|timing| timing.clock != Clock::UpperLimit);
        json!({
            "backend": row.backend,
            "status": row.status.to_string(),
            "reason": row.status.reason(),
            "t": timing.map(|timing| (timing.t * 100.0).round() / 100.0),
            "leaks": judged.map(|timing| timing.leaks),
            "distinct_steps": timing.and_then(|timing| timing.distinct_steps),
            "samples": timing.map(Timing::samples),
            "too_few_samples": timing.map(Timing::has_too_few_samples),
            "self_timed": timing.is_some_and(|timing| timing.clock == Clock::Own),
        })
    };
    let rows: Vec<_> = rows.iter().map(fields).collect();
    pretty(&json!({ "bits": bits, "e": e.to_string(), "rows": rows }))
}
