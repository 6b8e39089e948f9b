//! From the round trips to a result, with its limits and its warnings.

use super::cause;
use super::reading::{Measure, Reading, read};
use super::texts::Kind;
use super::trip::Trip;
use crate::interop::report::Row;
use crate::prose::listed;
use crate::testing::Status;

pub(super) fn judge(mut row: Row, trips: &[Trip]) -> Row {
    let readings = read(trips);
    let read_as = |wanted: &[Reading]| {
        let pairs = trips.iter().zip(&readings);
        let found = pairs.filter(|(_, reading)| wanted.contains(reading));
        Vec::from_iter(found.map(|(trip, _)| trip))
    };
    row.cases = trips.len();

    let has_letters = trips.iter().any(|trip| trip.kind.is_letters() && trip.came_back());
    if !has_letters {
        let letters = Vec::from_iter(trips.iter().filter(|trip| trip.kind.is_letters()));
        row.faults.extend(cause::fault(&letters, &[], letters.len()));
        return row.finish();
    }
    let good = read_as(&[Reading::CameBack, Reading::ChangedCase]);
    row.faults.extend(cause::fault(&read_as(&[Reading::Wrong]), &good, trips.len()));

    let refused = read_as(&[Reading::Refused]);
    if let Some(first) = refused.first() {
        let texts = kinds(&refused, trips);
        let ending = first.describe_ending();
        row.limits.push(format!("it refuses {texts}. For example, {ending}"));
    }
    for measure in [Measure::LargestCharacter, Measure::OneNumber] {
        let too_large = read_as(&[Reading::TooLarge(measure)]);
        if let Some(last) = too_large.iter().max_by_key(|trip| trip.kind) {
            row.warnings.push(too_large_warning(measure, &kinds(&too_large, trips), last));
        }
    }
    if let Some(trip) = read_as(&[Reading::ChangedCase]).first() {
        row.warnings.push(format!("it changes the case of letters: {}", trip.describe_ending()));
    }
    if let Some(trip) = read_as(&[Reading::LostCharacters]).first() {
        let example = trip.describe_ending();
        row.warnings.push(format!("it drops characters other than the letters A to Z: {example}"));
    }
    if trips.iter().filter(|trip| trip.length() > 4 && trip.came_back()).all(shows_its_text)
        && trips.iter().any(shows_its_text)
    {
        row.warnings.push("each ciphertext shows its text, so nothing is hidden".into());
    }
    row.set_status(Status::Passed);
    row.finish()
}

fn shows_its_text(trip: &Trip) -> bool {
    let start = String::from_iter(trip.text.chars().take(20));
    trip.length() > 4 && trip.ciphertext.as_ref().is_some_and(|shown| shown.contains(&start))
}

fn too_large_warning(measure: Measure, texts: &str, example: &Trip) -> String {
    let is = if example.n().is_some() { "is" } else { "may be" };
    let what = match measure {
        Measure::LargestCharacter => "the code of one of its characters",
        Measure::OneNumber => "the whole text as one number",
    };
    format!(
        "it changes {texts} in silence, because n {is} too small for {what}. Refuse \
         such a text with an error"
    )
}

/// The kinds of text in `chosen`, such as `accents (sometimes) and an emoji`.
fn kinds(chosen: &[&Trip], all: &[Trip]) -> String {
    let mut names = Vec::new();
    for kind in Kind::ALL {
        if chosen.iter().any(|trip| trip.kind == kind) {
            let also_came_back = all.iter().any(|trip| trip.kind == kind && trip.came_back());
            names.push(format!(
                "{}{}",
                kind.words(),
                if also_came_back { " (sometimes)" } else { "" }
            ));
        }
    }
    listed(&names, "and")
}
