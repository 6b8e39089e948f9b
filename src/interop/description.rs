//! A fault in words. [`Interop::validate`](super::Interop::validate) puts these in its error, and the
//! front ends put them in their report.

use super::function::{Function, Operation};
use super::report::{Example, Fault, Row, merge};
use crate::explain::{Detail, escape};
use crate::prose::{listed, plural};

/// Why code that has no fault has still not passed.
#[doc(hidden)]
pub const NONE_PASSED: &str = "no function passed, because none answered a valid case";

pub(crate) struct Description {
    pub(crate) lines: Vec<String>,
    /// The name of the smallest case that shows the fault.
    pub(crate) case: String,
}

/// Describes each distinct fault. A fault that several functions share is given once.
pub(crate) fn describe_faults(rows: &[Row], detail: Detail) -> Vec<Description> {
    let mut faults: Vec<Fault> = Vec::new();
    for row in rows {
        for fault in &row.faults {
            // The two halves of a round trip have the same fault, which must be counted once.
            let is_counted = row.function == Function::DecryptText
                && faults.iter().any(|old| old.is_same_as(fault));
            if !is_counted {
                merge(&mut faults, fault.clone());
            }
        }
    }
    faults.iter().map(|fault| describe(fault, rows, detail)).collect()
}

fn describe(fault: &Fault, rows: &[Row], detail: Detail) -> Description {
    let has_it = |row: &&Row| row.faults.iter().any(|other| other.is_same_as(fault));
    let functions = Vec::from_iter(rows.iter().filter(has_it).map(|row| row.function));
    let cases = plural(fault.cases as u64, "case");
    let mut lines = vec![format!("{}, in {} ({cases})", fault.cause, listed(&functions, "and"))];
    lines.push(format!("  {}", fault.finding));
    lines.extend(fault.details.iter().map(|detail| format!("  - {detail}")));
    lines.extend(fault.advice.iter().map(|advice| format!("  What to change: {advice}")));
    lines.push(format!("  The smallest case is {}", fault.example.name));
    lines.extend(fault.example.lines(functions[0].operation(), detail));
    let lines = lines.iter().map(|line| escape(line)).collect();
    Description { lines, case: fault.example.name.clone() }
}

impl Example {
    /// The lines that show it to a person.
    fn lines(&self, operation: Operation, detail: Detail) -> Vec<String> {
        let value = |text: &str| match hex::decode(text) {
            Ok(bytes) if operation.is_padded() => show_bytes(&bytes, detail),
            _ if operation == Operation::Text => show_text(text, detail),
            _ => detail.text(text),
        };
        let mut lines = Vec::new();
        let mut add = |label: &str, text: &str| lines.push(format!("    {label:<10} {text}"));
        if let Some(key) = &self.key {
            add("key", key);
        }
        // `keygen()` has no input.
        if operation != Operation::Keygen || !self.input.is_empty() {
            add("input", &value(&self.input));
        }
        if let Some(signature) = &self.signature {
            add("signature", &value(signature));
        }
        if operation != Operation::Text {
            add("expected", &value(&self.expected));
        }
        if operation == Operation::Text && !self.got_a_text {
            add("got", &self.got);
        } else {
            add("got", &value(&self.got));
        }
        if let Some(block) = &self.block {
            add("opens to", block);
        }
        for line in self.printed.lines() {
            add("printed", line);
        }
        lines
    }
}

/// A text in quotation marks. A character that cannot be seen is written as its code.
pub(super) fn show_text(text: &str, detail: Detail) -> String {
    const SHOWN: usize = 40;
    let characters = Vec::from_iter(text.chars());
    if characters.len() <= SHOWN || detail == Detail::Full {
        return format!("{text:?}");
    }
    let start = String::from_iter(&characters[..SHOWN / 2]);
    let end = String::from_iter(&characters[characters.len() - SHOWN / 2..]);
    format!("{start:?}…{end:?} ({} characters)", characters.len())
}

/// Plain text as it is, and anything else in hex.
pub(super) fn show_bytes(bytes: &[u8], detail: Detail) -> String {
    let hex = hex::encode(bytes);
    let length = plural(bytes.len() as u64, "byte");
    match str::from_utf8(bytes) {
        _ if bytes.len() > 24 && detail == Detail::Short => {
            format!("{}…{} ({length})", &hex[..24], &hex[hex.len() - 16..])
        }
        Ok(text) if !text.contains(char::is_control) => format!("\"{text}\" ({length})"),
        _ => format!("{hex} ({length})"),
    }
}
