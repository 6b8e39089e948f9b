//! From what was seen in a function's calls to the causes of its faults.
//!
//! Some flaws name their own cause, such as a zero in the filler. For the others we compare: if the
//! ordinary cases pass, and cases with some oddity fail more than once, that oddity is the cause.

use super::function::Operation;
use super::keys::TestKey;
use super::power;
use super::report::{Cause, Example, Fault, Row, add_new};
use super::seen::{Flaw, Seen};
use super::trial::Trial;
use crate::prose::plural;
use crate::roundtrip::Status;

pub(super) const BROKE_DOWN: &str = "it broke down, so its other cases were not run";

/// Puts the result of `trial` into its row. `all` has the trials of all the functions.
pub(super) fn complete(mut row: Row, trial: &Trial<'_>, all: &[&Trial<'_>]) -> Row {
    row.cases = trial.seen.len();
    add_faults(trial, all, &mut row);
    if trial.left_out > 0 && row.cases > 0 {
        row.warnings.push(format!("it left out {}", plural(trial.left_out as u64, "case")));
    }
    if trial.missed_rarity {
        row.warnings.push("to save time, its rarest outputs were not waited for".into());
    }
    if trial.has_broken_down() {
        row.warnings.push(BROKE_DOWN.into());
    }
    if trial.seen.iter().any(|seen| seen.is_valid && seen.is_right()) {
        row.status = Status::Passed;
    } else if row.cases > 0 {
        row.status = Status::Skipped("it returned nothing for each valid case".into());
    }
    row.finish()
}

fn add_faults(trial: &Trial<'_>, all: &[&Trial<'_>], row: &mut Row) {
    let (seen, operation) = (&trial.seen[..], trial.function().operation());
    let ordinary = || seen.iter().filter(|it| it.oddity.is_none());
    let ordinary_passes = ordinary().count() > 0 && ordinary().all(|it| it.open_flaw().is_none());
    let with_refused = Vec::from_iter(seen.iter().filter(|it| it.open_flaw().is_some()));
    let (refused, failures): (Vec<_>, Vec<_>) =
        with_refused.iter().copied().partition(|it| is_limit(it.key, trial, all));
    if !failures.iter().any(|it| it.oddity.is_none()) {
        add_new(&mut row.limits, refused.iter().filter_map(|it| Some(it.key.oddity?.what.into())));
    }

    for it in seen {
        for flaw in it.flaws.iter().filter(|flaw| flaw.explains_itself()) {
            match (flaw, it.oddity) {
                (Flaw::AcceptedHarmless, Some(oddity)) => row.warnings.push(format!(
                    "it takes {}, which RFC 8017 says to refuse. The result was right",
                    oddity.what
                )),
                (Flaw::AcceptedInvalid, _) => row.add(of_oddity(it, operation)),
                (Flaw::SameSalt, _) => add_new(
                    &mut row.warnings,
                    ["it used the same salt twice, which PSS allows, but which is unusual".into()],
                ),
                _ => row.add(of_flaw(flaw, it)),
            }
        }
    }
    // If the ordinary key fails too, then to refuse the smaller keys may be part of the same fault.
    let of_power =
        |failures: &[_]| power::explain(seen, failures).or_else(|| of_size(seen, failures));
    let of_all = || of_power(&with_refused).filter(|_| !ordinary_passes && !failures.is_empty());
    if let Some(fault) = of_all().or_else(|| of_power(&failures)) {
        return row.add(fault);
    }
    let fails_again =
        |it: &Seen<'_>| failures.iter().filter(|other| other.oddity == it.oddity).count() > 1;
    let mut unexplained: Option<Fault> = None;
    for (it, flaw) in failures.iter().filter_map(|it| Some((it, it.open_flaw()?))) {
        if ordinary_passes && it.is_valid && (fails_again(it) || *flaw == Flaw::Silent) {
            row.add(of_oddity(it, operation));
        } else {
            // Nothing tells these failures apart, so the first one stands for all of them.
            unexplained.get_or_insert_with(|| Fault { cases: 0, ..of_flaw(flaw, it) }).cases += 1;
        }
    }
    unexplained.into_iter().for_each(|fault| row.add(fault));
}

/// Whether the function refuses this key altogether, and may do so.
fn is_limit(key: &TestKey, trial: &Trial<'_>, all: &[&Trial<'_>]) -> bool {
    if !key.oddity.is_some_and(|oddity| oddity.may_be_refused) {
        return false;
    }
    let is_under_key = |seen: &&Seen<'_>| seen.key.name == key.name;
    // To call a valid signature false is no way to refuse a key that the code uses for signatures.
    let is_used_for_signatures = all.iter().any(|other| {
        other.function().operation().is_signature()
            && other.seen.iter().filter(is_under_key).any(Seen::is_right)
    });
    trial.seen.iter().filter(is_under_key).all(|seen| match seen.flaws[..] {
        [Flaw::Refused] => true,
        [Flaw::CalledInvalid] => !is_used_for_signatures,
        _ => false,
    })
}

/// The fault of textbook RSA that works up to some size of key, and no further.
fn of_size(seen: &[Seen<'_>], failures: &[&Seen<'_>]) -> Option<Fault> {
    let bits = |it: &Seen<'_>| it.key.key.public_key().bits();
    let first = failures.first().filter(|it| it.power.is_some())?;
    let largest_right = seen
        .iter()
        .filter(|it| it.flaws.is_empty())
        .map(bits)
        .filter(|&size| size < bits(first))
        .max()?;
    let ordinary_fails = failures.iter().any(|it| it.oddity.is_none());
    (ordinary_fails && largest_right > 8).then(|| Fault {
        details: vec![format!("it first fails when n has {} bits", bits(first))],
        cases: failures.len(),
        ..Fault::new(
            Cause::KeyShape,
            "It is right under small keys, and fails under larger ones.",
            "Look for a number that is kept in a type of fixed size. The product of two numbers \
             below n has twice as many bits as n.",
            first.example.clone(),
        )
    })
}

fn of_oddity(it: &Seen<'_>, operation: Operation) -> Fault {
    let Some(oddity) = it.oddity else { return of_flaw(&it.flaws[0], it) };
    let (finding, advice) = match (oddity.cause, operation) {
        (Cause::AcceptsInvalid, Operation::Verify) => (
            "It calls a signature valid that is not:",
            "Check every byte of the opened block. With PKCS #1 v1.5, build the block that you \
             expect, and compare all of it.",
        ),
        (Cause::AcceptsInvalid, _) => (
            "It gives a message for a ciphertext that is not valid:",
            "Check every part of the padding, and raise an error if any part is wrong.",
        ),
        (Cause::KeyShape, _) => ("It passes under an ordinary key, and fails when:", oddity.advice),
        (Cause::MessageBytes, _) => ("It passes on plain letters, and fails when:", oddity.advice),
        (Cause::MessageLength, _) => {
            ("It passes on messages of a usual length, and fails when:", oddity.advice)
        }
        (Cause::InputZero, _) => ("It passes on most inputs, and fails when:", oddity.advice),
        _ => ("It passes the ordinary cases, and fails when:", oddity.advice),
    };
    Fault {
        details: vec![oddity.what.into()],
        ..Fault::new(oddity.cause, finding, advice, it.example.clone())
    }
}

fn of_flaw(flaw: &Flaw, it: &Seen<'_>) -> Fault {
    let (cause, finding, advice) = match flaw {
        Flaw::ShortOutput => (
            Cause::ShortOutput,
            "Its output is too short, and is right once a zero byte is put in front. Under a usual \
             key, about one output in 200 starts with a zero byte.",
            "Always write as many bytes as n has. Do not take the length from the number itself.",
        ),
        Flaw::ZeroInFiller => (
            Cause::ZeroInFiller,
            "The random filler of its block holds a zero byte, so the message seems to start early.",
            "Draw each byte of the filler from 1 to 255.",
        ),
        Flaw::NotRandom => (
            Cause::NotRandom,
            "Two of its ciphertexts had the same filler or seed, so anyone can test a guess at a message.",
            "Draw new random bytes from the system on every call.",
        ),
        Flaw::BlockType => (
            Cause::BlockType,
            "Its block has the wrong type, which is the block's second byte.",
            "Start an encrypted block with 00 02 and a random filler. Start a signed block with \
             00 01 and a filler of FF.",
        ),
        Flaw::Wrong(sentence) => (Cause::Unknown, &sentence[..], ""),
        Flaw::CalledInvalid => (Cause::Unknown, "It calls a valid signature not valid.", ""),
        Flaw::Refused => return of_refusal(it.example.clone()),
        _ => return of_no_result(it.example.clone()),
    };
    Fault::new(cause, finding, advice, it.example.clone())
}

/// The fault of a valid call that raised an error.
pub(super) fn of_refusal(example: Example) -> Fault {
    let finding = format!("It refuses a valid case, with {}", example.got);
    Fault::new(Cause::Unknown, &finding, "", example)
}

/// The fault of a call that crashed, fell silent or gave a result of the wrong type.
pub(super) fn of_no_result(example: Example) -> Fault {
    let finding = format!("It gives no result that can be judged: {}.", example.got);
    Fault::new(Cause::Unknown, &finding, "", example)
}
