use rsalab::check::Conformance;
use rsalab::explain::Align::{Left, Right};
use rsalab::explain::Table;
use serde_json::json;

use crate::args::BackendList;
use crate::failure::{Result, verdict};
use crate::io::{output, progress};
use crate::render::{aligned, json};

/// Test backends on thousands of edge cases, and find the smallest pair that each gets wrong
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab check
  rsalab check --backend euclid --plugin 'python3 mine.py'")]
pub(crate) struct Check {
    #[command(flatten)]
    backends: BackendList,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(crate) fn run(self) -> Result {
        let check = rsalab::check::Check::new().backends(&self.backends.get());
        let results = progress::spinner("Checking the backends", || check.run())?;
        output::print(if self.json { as_json(&results) } else { aligned(&table(&results)) })?;
        verdict("the check", results.iter().map(|result| &result.status))
    }
}

fn table(results: &[Conformance]) -> Table {
    let mut table = Table::new([
        ("backend", Left),
        ("status", Left),
        ("right", Right),
        ("declined", Right),
        ("reason", Left),
    ]);
    for Conformance { backend, status, cases, declined, .. } in results {
        let reason = status.reason().unwrap_or_default();
        table.row([
            backend,
            &status.to_string(),
            &cases.to_string(),
            &declined.to_string(),
            reason,
        ]);
    }
    table
}

fn as_json(results: &[Conformance]) -> String {
    let fields = |result: &Conformance| {
        let counterexample = result.counterexample.as_ref().map(|example| {
            json!({
                "e": example.e.to_string(),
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
        })
    };
    json::pretty(&json!({ "results": results.iter().map(fields).collect::<Vec<_>>() }))
}
