//! The results of a round trip and of a check: their tables, and the sentences below them.

use super::export;
use super::setup::Setup;
use super::tables::reason;
use crate::check::Conformance;
use crate::explain::Align::{Left, Right};
use crate::explain::{Detail, Table, escape};
use crate::prose::listed;
use crate::roundtrip::{Outcome, Reach, Spread, Status};

/// Goes below a table in which a backend declined anything.
pub const DECLINED: &str = "Declined: the backend gave no answer, because it needs too many steps or \
                            is not made for such numbers. That is not a failure.";

pub const NOT_IN_SPREAD: &str =
    "Not covered: pairs with no inverse, odd moduli, rare carries, and keys of over 2080 bits.";

pub const NOT_IN_ONE_KEY: &str =
    "Not covered: any other key. One key is a weaker test, which misses most bugs.";

pub fn not_in_check(results: &[Conformance]) -> String {
    let up_to = results.iter().map(|result| result.all_pairs_up_to).max().unwrap_or_default();
    format!("Not covered: most pairs with n above {up_to}, and all with n of over 16384 bits.")
}

pub fn keys_of(spread: &Spread) -> String {
    format!(
        "{} keys, from 8 bits to over 2048, with many values of e and both totients",
        spread.keys
    )
}

/// The results on a spread of keys.
pub fn spread(outcomes: &[Outcome]) -> Table {
    let row = |it: &'_ Outcome| {
        let ([bits, e_bits], counts) = (sizes(it.reach), [it.keys, it.declined, it.messages]);
        let [keys, declined, messages] = counts.map(|count| count.to_string());
        [keys, declined, messages, bits, e_bits]
    };
    let columns = ["keys passed", "keys declined", "messages", "largest key", "longest e"];
    table(columns, outcomes.iter().map(|it| (&it.backend, &it.status, row(it))))
}

/// The results on one key.
pub fn one_key(outcomes: &[Outcome]) -> Table {
    let row = |it: &Outcome| {
        [it.steps.map_or("-".to_owned(), |steps| steps.to_string()), it.messages.to_string()]
    };
    table(["steps", "messages"], outcomes.iter().map(|it| (&it.backend, &it.status, row(it))))
}

pub fn check(results: &[Conformance]) -> Table {
    let row = |it: &Conformance| {
        let [bits, e_bits] = sizes(it.reach);
        [it.cases.to_string(), it.declined.to_string(), bits, e_bits]
    };
    let columns = ["right", "declined", "largest n", "longest e"];
    table(columns, results.iter().map(|it| (&it.backend, &it.status, row(it))))
}

fn sizes(reach: Reach) -> [String; 2] {
    [reach.bits, reach.e_bits]
        .map(|bits| if bits == 0 { "-".into() } else { format!("{bits} bits") })
}

fn table<'a, const N: usize>(
    columns: [&str; N],
    rows: impl Iterator<Item = (&'a String, &'a Status, [String; N])>,
) -> Table {
    let names = [("backend", Left), ("status", Left)];
    let mut table = Table::new(names.into_iter().chain(columns.map(|name| (name, Right))));
    for (backend, status, cells) in rows {
        table.row([backend.clone(), status.to_string()].into_iter().chain(cells));
    }
    table
}

/// One paragraph for each backend that did not pass.
fn round_trip_notes(outcomes: &[Outcome]) -> Vec<String> {
    let notes =
        outcomes.iter().map(|it| round_trip_note(it, Detail::Short).join("; ").replace(":;", ":"));
    notes.filter(|note| !note.is_empty()).collect()
}

/// Which backends passed, which failed and which were skipped.
fn conclusion(outcomes: &[Outcome]) -> String {
    let (mut passed, mut failed, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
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
    let mut notes = round_trip_notes(&result.outcomes);
    if result.outcomes.iter().any(|outcome| outcome.declined > 0) {
        notes.push(DECLINED.into());
    }
    notes.extend([conclusion(&result.outcomes), NOT_IN_SPREAD.into()]);
    export::markdown(&format!("{}.", keys_of(result)), setup, &spread(&result.outcomes), notes)
}

/// `heading` says which key it was.
pub fn one_key_markdown(heading: &str, outcomes: &[Outcome], setup: &Setup) -> String {
    let mut notes = round_trip_notes(outcomes);
    notes.extend([conclusion(outcomes), NOT_IN_ONE_KEY.into()]);
    export::markdown(&format!("{heading}."), setup, &one_key(outcomes), notes)
}

/// A heading and then details. It is empty for a backend that passed.
pub fn round_trip_note(outcome: &Outcome, detail: Detail) -> Vec<String> {
    let Outcome { backend, status, counterexample, .. } = outcome;
    let Some(example) = counterexample else { return Vec::from_iter(reason(backend, status)) };
    let mut lines = example.sentences(|number| number.to_string());
    lines[0] = format!("{backend} failed on {}:", lines[0]);
    lines.extend(status.reason().map(Into::into));
    lines.iter().map(|line| detail.text(escape(line))).collect()
}

/// Why the backend did not pass, with every digit.
pub fn check_note(result: &Conformance) -> Option<String> {
    reason(&result.backend, &result.status)
}
