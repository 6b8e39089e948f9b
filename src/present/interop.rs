//! The report of a test of RSA code: its table, its notes and its JSON.

use serde_json::json;

use super::export::pretty;
use super::wrap;
use crate::Hash;
use crate::explain::Align::{Left, Right};
use crate::explain::{Detail, Table, escape};
use crate::interop::{Fault, Function, Operation, Row, describe_faults};
use crate::prose::listed;
use crate::roundtrip::Status;

/// Whether the code has any function with padding.
fn has_padding(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.function.operation().is_padded() && !row.is_missing)
}

/// The rows that a person is shown. A missing function is listed only beside others of its kind.
fn shown(rows: &[Row]) -> Vec<&Row> {
    let is_of_a_used_kind = |row: &&Row| match row.function.operation() {
        operation if operation.is_padded() => has_padding(rows),
        operation => {
            rows.iter().any(|other| other.function.operation() == operation && !other.is_missing)
        }
    };
    let shown = Vec::from_iter(rows.iter().filter(is_of_a_used_kind));
    if shown.is_empty() { rows.iter().collect() } else { shown }
}

pub fn table(rows: &[Row]) -> Table {
    let has_padding = has_padding(rows);
    let mut columns = vec![("function", Left), ("status", Left), ("cases", Right)];
    if has_padding {
        columns.extend([("hash", Left), ("MGF1", Left), ("salt", Right)]);
    }
    columns.push(("causes", Left));
    let mut table = Table::new(columns);
    for row in shown(rows) {
        let mut cells =
            vec![row.function.to_string(), row.status.to_string(), row.cases.to_string()];
        if has_padding {
            for hash in [row.hash, row.mgf1_hash] {
                cells.push(hash.map_or("-".into(), |hash| hash.to_string()));
            }
            cells.push(row.salt_len.map_or("-".into(), |len| format!("{len} bytes")));
        }
        let mut causes = Vec::from_iter(row.faults.iter().map(|fault| fault.cause.to_string()));
        causes.dedup();
        cells.push(causes.join(", "));
        table.row(cells);
    }
    table
}

/// What goes below the table: one paragraph for each fault, and one for the notes. Their lines fit
/// `width` columns. `repeating` gives the command that runs a case again.
pub fn paragraphs(
    rows: &[Row],
    detail: Detail,
    width: usize,
    repeating: &dyn Fn(&str) -> String,
) -> Vec<String> {
    let fitted = |lines: &[String]| Vec::from_iter(lines.iter().map(|line| wrap(line, width)));
    let mut paragraphs = Vec::new();
    for fault in describe_faults(rows, detail) {
        let mut lines = fitted(&fault.lines);
        // The command is not wrapped, so that it can be pasted into a shell.
        let command = escape(&format!("  To run it again: {}", repeating(&fault.case)));
        lines.push(command);
        paragraphs.push(lines.join("\n"));
    }
    let notes = notes(rows);
    if !notes.is_empty() {
        paragraphs.push(fitted(&notes).join("\n"));
    }
    paragraphs
}

/// A limit, a warning or the reason for a skip, with the functions that share it.
struct Note {
    kind: &'static str,
    text: String,
    functions: Vec<Function>,
}

/// The limits, the warnings and the reasons for a skip. One that several functions share is given once.
fn notes(rows: &[Row]) -> Vec<String> {
    let mut notes: Vec<Note> = Vec::new();
    for row in rows {
        let mut add = |kind, text: String| match notes.iter_mut().find(|note| note.text == text) {
            Some(note) => note.functions.push(row.function),
            None => notes.push(Note { kind, text, functions: vec![row.function] }),
        };
        for limit in &row.limits {
            if row.function.operation() == Operation::Text {
                add("Limit", limit.clone());
            } else {
                add("Limit", format!("it refuses a key when {limit}"));
            }
        }
        for warning in &row.warnings {
            add("Warning", warning.clone());
        }
        if let Status::Skipped(reason) = &row.status
            && !row.is_missing
        {
            add("Skip", reason.clone());
        }
    }
    let sentence = |Note { kind, text, functions }| {
        escape(&format!("{kind} in {}: {text}.", listed(&functions, "and")))
    };
    notes.into_iter().map(sentence).collect()
}

pub fn not_covered(rows: &[Row], is_one_key: bool) -> String {
    let mut gaps = Vec::new();
    if rows.len() < Function::ALL.len() {
        gaps.push("the cases that you did not choose");
    }
    if shown(rows).iter().any(|row| matches!(row.status, Status::Skipped(_))) {
        gaps.push("the skipped functions");
    }
    if is_one_key {
        gaps.push("any other key");
    }
    if rows.iter().any(|row| row.function.operation() == Operation::Text && !row.is_missing) {
        gaps.push("whether another program can read the encrypted texts");
    }
    if has_padding(rows) {
        gaps.extend(["padding under keys of over 4096 bits", "OAEP labels"]);
    }
    gaps.extend(["the quality of the random numbers", "leaks through timing or error messages"]);
    format!("Not covered: {}. This is no security audit.", listed(&gaps, "and"))
}

/// `repeating` is as for [`paragraphs`].
pub fn json(rows: &[Row], repeating: &dyn Fn(&str) -> String) -> String {
    let fault = |Fault { cause, finding, details, advice, cases, example, .. }: &Fault| {
        json!({
            "cause": cause.to_string(),
            "finding": finding,
            "details": details,
            "advice": advice,
            "cases": cases,
            "case": {
                "name": example.name,
                "key": example.key,
                "input": example.input,
                "signature": example.signature,
                "expected": example.expected,
                "got": example.got,
                "printed": example.printed,
            },
            "repeat": repeating(&example.name),
        })
    };
    let result = |row: &Row| {
        json!({
            "function": row.function.to_string(),
            "status": row.status.to_string(),
            "reason": row.status.reason(),
            "cases": row.cases,
            "hash": row.hash.map(Hash::name),
            "mgf1_hash": row.mgf1_hash.map(Hash::name),
            "salt_length": row.salt_len,
            "faults": Vec::from_iter(row.faults.iter().map(fault)),
            "limits": row.limits,
            "warnings": row.warnings,
        })
    };
    pretty(&json!({ "results": Vec::from_iter(rows.iter().map(result)) }))
}
