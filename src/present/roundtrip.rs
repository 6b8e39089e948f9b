//! The report of a round trip: its table, its notes and its files.

use serde_json::{Value, json};

use super::export::{self, Record, pretty};
use super::setup::Setup;
use super::verdicts::{DECLINED, reason, sizes, table};
use crate::explain::{Detail, Table, escape};
use crate::prose::listed;
use crate::roundtrip::{Counterexample, Outcome, Spread, Status};
use crate::{PublicKey, Totient};

pub const NOT_IN_SPREAD: &str =
    "Not covered: pairs with no inverse, odd moduli, rare carries, and keys of over 2080 bits.";

pub const NOT_IN_ONE_KEY: &str =
    "Not covered: any other key. One key is a weaker test, which misses most bugs.";

pub fn keys_of(spread: &Spread) -> String {
    format!(
        "{} keys, from 8 bits to over 2048, with many values of e and both totients",
        spread.keys
    )
}

/// The results on a spread of keys.
pub fn spread(outcomes: &[Outcome]) -> Table {
    let row = |outcome: &'_ Outcome| {
        let [bits, e_bits] = sizes(outcome.reach);
        let counts = [outcome.keys, outcome.declined, outcome.messages];
        let [keys, declined, messages] = counts.map(|count| count.to_string());
        [keys, declined, messages, bits, e_bits]
    };
    let columns = ["keys passed", "keys declined", "messages", "largest key", "longest e"];
    table(columns, outcomes.iter().map(|outcome| (&outcome.backend, &outcome.status, row(outcome))))
}

/// The results on one key.
pub fn one_key(outcomes: &[Outcome]) -> Table {
    let row = |outcome: &Outcome| {
        [
            outcome.steps.map_or("-".to_owned(), |steps| steps.to_string()),
            outcome.messages.to_string(),
        ]
    };
    table(
        ["steps", "messages"],
        outcomes.iter().map(|outcome| (&outcome.backend, &outcome.status, row(outcome))),
    )
}

/// One paragraph for each backend that did not pass.
fn notes(outcomes: &[Outcome]) -> Vec<String> {
    let notes =
        outcomes.iter().map(|outcome| note(outcome, Detail::Short).join("; ").replace(":;", ":"));
    notes.filter(|note| !note.is_empty()).collect()
}

/// Which backends passed, which failed and which were skipped.
fn conclusion(outcomes: &[Outcome]) -> String {
    let mut passed = Vec::new();
    let mut failed = Vec::new();
    let mut skipped = Vec::new();
    for outcome in outcomes {
        match outcome.status {
            Status::Passed => passed.push(&outcome.backend),
            Status::Failed(_) => failed.push(&outcome.backend),
            Status::Skipped(_) => skipped.push(&outcome.backend),
        }
    }
    let mut sentences = Vec::new();
    for (verdict, names) in [("Passed", passed), ("Failed", failed), ("Skipped", skipped)] {
        if !names.is_empty() {
            sentences.push(format!("{verdict}: {}.", listed(&names, "and")));
        }
    }
    escape(&sentences.join(" "))
}

pub fn spread_markdown(result: &Spread, setup: &Setup) -> String {
    let mut notes = notes(&result.outcomes);
    if result.outcomes.iter().any(|outcome| outcome.declined > 0) {
        notes.push(DECLINED.into());
    }
    notes.extend([conclusion(&result.outcomes), NOT_IN_SPREAD.into()]);
    export::markdown(&format!("{}.", keys_of(result)), setup, &spread(&result.outcomes), notes)
}

/// `heading` says which key it was.
pub fn one_key_markdown(heading: &str, outcomes: &[Outcome], setup: &Setup) -> String {
    let mut notes = notes(outcomes);
    notes.extend([conclusion(outcomes), NOT_IN_ONE_KEY.into()]);
    export::markdown(&format!("{heading}."), setup, &one_key(outcomes), notes)
}

/// A heading and then details. It is empty for a backend that passed.
pub fn note(outcome: &Outcome, detail: Detail) -> Vec<String> {
    let Outcome { backend, status, counterexample, .. } = outcome;
    let Some(example) = counterexample else { return Vec::from_iter(reason(backend, status)) };
    let mut lines = example.sentences(|number| number.to_string());
    lines[0] = format!("{backend} failed on {}:", lines[0]);
    lines.extend(status.reason().map(Into::into));
    lines.iter().map(|line| detail.text(escape(line))).collect()
}

fn fields(outcome: &Outcome) -> Record {
    let counterexample = |example: &Counterexample| {
        let lost = example.lost.as_ref();
        json!({
            "p": example.p.to_string(),
            "q": example.q.to_string(),
            "e": example.e.to_string(),
            "totient": example.totient.to_string(),
            "got": example.got,
            "expected": example.expected.to_string(),
            "message": lost.map(|lost| lost.message.to_string()),
            "ciphertext": lost.map(|lost| lost.ciphertext.to_string()),
            "decrypted": lost.map(|lost| lost.decrypted.to_string()),
        })
    };
    vec![
        ("backend", json!(outcome.backend)),
        ("status", json!(outcome.status.to_string())),
        ("reason", json!(outcome.status.reason())),
        ("steps", json!(outcome.steps)),
        ("messages", json!(outcome.messages)),
        ("keys", json!(outcome.keys)),
        ("declined", json!(outcome.declined)),
        ("counterexample", json!(outcome.counterexample.as_ref().map(counterexample))),
        ("largest_bits", json!(outcome.reach.bits)),
        ("longest_e_bits", json!(outcome.reach.e_bits)),
    ]
}

/// `key` is the one that the steps are for.
pub fn json(key: &PublicKey, totient: Totient, outcomes: &[Outcome], setup: &Setup) -> String {
    let mut export = json!({
        "bits": key.bits(),
        "e": key.e().to_string(),
        "totient": totient.to_string(),
        "results": outcomes.iter().map(|outcome| Value::from_iter(fields(outcome))).collect::<Value>(),
    });
    setup.add_to(&mut export);
    pretty(&export)
}

pub fn csv(outcomes: &[Outcome]) -> String {
    export::csv(outcomes.iter().map(fields).collect())
}
