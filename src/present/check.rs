//! The report of a check: its table, its notes and its JSON.

use serde_json::json;

use super::export::pretty;
use super::verdicts::{self, reason, sizes};
use crate::check::Conformance;
use crate::explain::Table;

pub fn not_covered(results: &[Conformance]) -> String {
    let up_to = results.iter().map(|result| result.all_pairs_up_to).max().unwrap_or_default();
    format!("Not covered: most pairs with n above {up_to}, and all with n of over 16384 bits.")
}

pub fn table(results: &[Conformance]) -> Table {
    let row = |result: &Conformance| {
        let [bits, e_bits] = sizes(result.reach);
        [result.cases.to_string(), result.declined.to_string(), bits, e_bits]
    };
    let columns = ["right", "declined", "largest n", "longest e"];
    verdicts::table(
        columns,
        results.iter().map(|result| (&result.backend, &result.status, row(result))),
    )
}

/// Why the backend did not pass, with every digit.
pub fn note(result: &Conformance) -> Option<String> {
    reason(&result.backend, &result.status)
}

pub fn json(results: &[Conformance]) -> String {
    let fields = |result: &Conformance| {
        let counterexample = result.counterexample.as_ref().map(|example| {
            json!({
                "e": example.operand.to_string(),
                "n": example.n.to_string(),
                "got": example.got,
                "expected": example.expected.as_ref().map(ToString::to_string),
            })
        });
        json!({
            "backend": result.backend,
            "status": result.status.to_string(),
            "reason": result.status.reason(),
            "cases": result.cases,
            "declined": result.declined,
            "counterexample": counterexample,
            "largest_bits": result.reach.bits,
            "longest_e_bits": result.reach.e_bits,
            "extra_cases": result.extra_cases,
            "seed": result.seed,
        })
    };
    pretty(&json!({ "results": results.iter().map(fields).collect::<Vec<_>>() }))
}
