//! Results as tables.

use super::chart::{duration, three_figures};
use super::summary::totient_name;
use crate::Totient;
use crate::compare::{Measurement, Row};
use crate::explain::Align::{Left, Right};
use crate::explain::{Detail, Table, escape};
use crate::inverse::Clock;
use crate::prose::plural;
use crate::roundtrip::Status;

/// Explains the star beside a time or a name.
pub const OWN_CLOCK: &str = "* timed by the plug-in's own clock";

/// What the figures of a comparison come from.
pub fn comparison_heading(rows: &[Row], keys: u32, totient: Totient) -> String {
    let counts = || rows.iter().filter_map(|row| Some(row.measurement.as_ref()?.totients as u64));
    let times = match (counts().min(), counts().max()) {
        (Some(least), Some(most)) if least < most => {
            format!(" The times are from {least} to {most} totients.")
        }
        (_, Some(count)) if count != u64::from(keys) => {
            format!(" The times are from {count} typical totients.")
        }
        _ => String::new(),
    };
    format!(
        "{} for each size and e, totient {}.{times} Half of the times are within the range under `varies`.",
        plural(keys.into(), "key"),
        totient_name(totient)
    )
}

/// What goes below a comparison's table: its marks, and each reason for a skip or a failure, once.
pub fn comparison_notes(rows: &[Row]) -> Vec<String> {
    let mark = |row: &Row| match row.measurement.as_ref()?.clock {
        Clock::Call => None,
        Clock::Own => Some(OWN_CLOCK.to_owned()),
        Clock::UpperLimit => Some("≤ only an upper limit".to_owned()),
    };
    let reasons = rows.iter().filter_map(|row| reason(&row.backend, &row.status));
    distinct(rows.iter().filter_map(mark).chain(reasons))
}

/// A note for each backend whose times are only upper limits.
pub fn unranked(rows: &[Row]) -> Vec<String> {
    let unranked = rows.iter().filter(|row| row.measurement.is_some() && row.ranked().is_none());
    distinct(unranked.map(|row| not_timed(&row.backend, "ranked")))
}

fn distinct(notes: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::BTreeSet::new();
    notes.filter(|note| seen.insert(note.clone())).collect()
}

/// Why a plug-in is not `judged`, and how to change that.
pub fn not_timed(backend: &str, judged: &str) -> String {
    format!(
        "{} is not {judged}, because its times include reading, printing and the pipe. To change that, end \
         every answer with ns=T, where T is the nanoseconds of one inversion by its own clock",
        escape(backend)
    )
}

pub(super) fn reason(backend: &str, status: &Status) -> Option<String> {
    let verb = if let Status::Skipped(_) = status { "was skipped" } else { "failed" };
    Some(escape(&format!("{backend} {verb}: {}", status.reason()?)))
}

pub fn comparison(rows: &[Row]) -> Table {
    let mut table = Table::new([
        ("bits", Right),
        ("e", Right),
        ("backend", Left),
        ("agrees", Left),
        ("round trip", Left),
        ("steps", Right),
        ("median", Right),
        ("varies", Right),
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
            let figures =
                row.measurement.as_ref().map_or_else(|| ["-"; 5].map(str::to_owned), figures);
            table.row(setting.into_iter().chain(figures).chain([row.status.to_string()]));
        }
    }
    table
}

fn figures(measured: &Measurement) -> [String; 5] {
    let steps = |steps: f64| format!("{steps:.*}", usize::from(steps < 999.95));
    let (steps, time) =
        (measured.mean_steps.map_or("-".to_owned(), steps), duration(measured.median_ns));
    if measured.clock == Clock::UpperLimit {
        return [steps, format!("≤ {time}"), "-".into(), "-".into(), "-".into()];
    }
    [
        steps,
        time + star(measured.clock),
        format!("±{:.0}%", 50.0 * (measured.q3_ns - measured.q1_ns) / measured.median_ns),
        format!("{}×", three_figures(measured.ratio)),
        percentage(measured.keygen_share),
    ]
}

pub fn star(clock: Clock) -> &'static str {
    if clock == Clock::Own { "*" } else { "" }
}

pub(super) fn percentage(share: f64) -> String {
    match 100.0 * share {
        ..0.0005 => "<0.001%".into(),
        percent => format!("{percent:.*}%", if percent < 1.0 { 3 } else { 1 }),
    }
}
