//! The results of testing RSA code: their table, and the sentences below it.

use crate::explain::Align::{Left, Right};
use crate::explain::{Table, escape};
use crate::interop::{Function, Row};
use crate::prose::listed;
use crate::roundtrip::Status;

pub fn table(rows: &[Row]) -> Table {
    let mut table = Table::new([
        ("function", Left),
        ("status", Left),
        ("cases", Right),
        ("hash", Left),
        ("MGF1", Left),
        ("salt", Right),
        ("causes", Left),
    ]);
    for row in rows {
        let mut causes = Vec::from_iter(row.faults.iter().map(|fault| fault.cause.to_string()));
        causes.dedup();
        let found = [row.hash, row.mgf1_hash].map(|hash| hash.map(|hash| hash.to_string()));
        let found = found.into_iter().chain([row.salt_len.map(|len| format!("{len} bytes"))]);
        let start = [row.function.to_string(), row.status.to_string(), row.cases.to_string()];
        let found = found.map(|cell| cell.unwrap_or("-".into()));
        table.row(start.into_iter().chain(found).chain([causes.join(", ")]));
    }
    table
}

/// The limits, the warnings and the reasons for a skip. One that several functions share is given once.
pub fn notes(rows: &[Row]) -> Vec<String> {
    let mut notes: Vec<(&str, String, Vec<Function>)> = Vec::new();
    for row in rows {
        let limits = row.limits.iter().map(|it| ("Limit", format!("it refuses a key when {it}")));
        let warnings = row.warnings.iter().map(|it| ("Warning", it.clone()));
        let skip = match &row.status {
            Status::Skipped(reason) if reason != Row::MISSING => Some(("Skip", reason.clone())),
            _ => None,
        };
        for (kind, text) in limits.chain(warnings).chain(skip) {
            match notes.iter_mut().find(|note| note.1 == text) {
                Some(note) => note.2.push(row.function),
                None => notes.push((kind, text, vec![row.function])),
            }
        }
    }
    let sentence = |(kind, text, functions): (_, _, Vec<_>)| {
        escape(&format!("{kind} in {}: {text}.", listed(&functions, "and")))
    };
    notes.into_iter().map(sentence).collect()
}

pub fn not_covered(rows: &[Row], is_one_key: bool) -> String {
    let has_skips = rows.iter().any(|row| matches!(row.status, Status::Skipped(_)));
    let gaps = [
        (rows.len() < Function::ALL.len()).then_some("the cases that you did not choose"),
        has_skips.then_some("the skipped functions"),
        Some(if is_one_key { "any other key" } else { "padding under keys far from 2048 bits" }),
        Some("OAEP labels"),
        Some("the quality of the random numbers"),
        Some("leaks through timing or error messages"),
    ];
    let gaps = Vec::from_iter(gaps.into_iter().flatten());
    format!("Not covered: {}. This is no security audit.", listed(&gaps, "and"))
}
