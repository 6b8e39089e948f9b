//! From what was seen in a function's calls to the causes of its faults.
//!
//! Some flaws name their own cause, such as a zero in the filler. For the others we compare: if the
//! ordinary cases pass, and cases with some oddity fail more than once, that oddity is the cause.

use super::exam::Exam;
use super::function::{Operation, Pair};
use super::keys::TestKey;
use super::oddity::{INPUT_HAS_ZERO, OTHER_SIZE, Oddity};
use super::power;
use super::raised::Raised;
use super::report::{Cause, Example, Fault, Row, add_new};
use super::scheme::Scheme;
use super::seen::{Flaw, Seen};
use super::symptom::Symptom;
use crate::prose::{listed, plural};
use crate::testing::Status;

pub(super) const BROKE_DOWN: &str = "it broke down, so its other cases were not run";

const FIRST_BYTE: &str = "it decrypts an OAEP block whose first byte is not 00. RFC 8017 says to refuse \
    such a block. The CFRG's draft guidance on RSA (draft-irtf-cfrg-rsa-guidance) says to ignore that \
    byte, so that no error can give it away";

/// Puts the result of `exam` into its row. `all` has the exams of all the functions.
pub(super) fn complete(mut row: Row, exam: &Exam<'_>, all: &[&Exam<'_>]) -> Row {
    row.cases = exam.seen.len();
    add_faults(exam, all, &mut row);
    if let Scheme::Unidentified(Pair { maker, reader }) = exam.scheme
        && row.function == reader
    {
        for fault in row.faults.iter_mut().filter(|fault| fault.cause != Cause::AcceptsInvalid) {
            fault.advice.push(format!(
                "Its input came from {maker}, so the fault may be in either function."
            ));
        }
    }
    if exam.left_out > 0 && row.cases > 0 {
        row.warnings.push(format!("it left out {}", plural(exam.left_out as u64, "case")));
    }
    if exam.missed_rarity {
        row.warnings.push("to save time, its rarest outputs were not waited for".into());
    }
    if exam.has_broken_down() {
        row.warnings.push(BROKE_DOWN.into());
    }
    if exam.seen.iter().any(|seen| seen.is_valid && seen.is_right()) {
        row.set_status(Status::Passed);
    } else if row.cases > 0 {
        row.set_status(Status::Skipped("it returned nothing for each valid case".into()));
    }
    row.finish()
}

fn add_faults(exam: &Exam<'_>, all: &[&Exam<'_>], row: &mut Row) {
    let seen = &exam.seen[..];
    let operation = exam.function().operation();
    add_flaws_that_explain_themselves(seen, operation, row);

    let open = Vec::from_iter(seen.iter().filter(|call| call.open_flaw().is_some()));
    let (refused, failures): (Vec<_>, Vec<_>) =
        open.iter().copied().partition(|call| is_limit(call.key, exam, all));
    let ordinary = Vec::from_iter(seen.iter().filter(|call| call.oddity.is_none()));
    let ordinary_fails = failures.iter().any(|call| call.oddity.is_none());
    let ordinary_passes = !ordinary.is_empty() && !ordinary_fails;

    if !ordinary_passes && !failures.is_empty() {
        // The ordinary key fails too, so to refuse the smaller keys may be part of the same fault.
        if let Some(fault) = power::explain(seen, &open) {
            return row.add(fault);
        }
        if let Some(limit) = small_keys_only(seen, &open) {
            return row.limits.push(limit);
        }
        if let Some(fault) = of_size(seen, &open) {
            return row.add(fault);
        }
    }
    if !ordinary_fails {
        row.limits = limits(&refused, seen);
    }
    if let Some(fault) = power::explain(seen, &failures).or_else(|| of_size(seen, &failures)) {
        return row.add(fault);
    }

    // Some cases cannot avoid a zero byte in their input. If such bytes fail, that explains those too.
    let fails_on_zeros =
        failures.iter().filter(|call| call.oddity == Some(INPUT_HAS_ZERO)).count() > 1;
    let oddity_of = |call: &Seen<'_>| {
        if fails_on_zeros && call.input_has_zero { Some(INPUT_HAS_ZERO) } else { call.oddity }
    };
    let ordinary_passes =
        !ordinary.is_empty() && failures.iter().all(|call| oddity_of(call).is_some());

    let mut unexplained: Option<Fault> = None;
    for call in &failures {
        let Some(flaw) = call.open_flaw() else { continue };
        let fails_again =
            failures.iter().filter(|other| oddity_of(other) == oddity_of(call)).count() > 1;
        if let Some(oddity) = oddity_of(call)
            && ordinary_passes
            && call.is_valid
            && (fails_again || *flaw == Flaw::Silent)
        {
            row.add(of_oddity(oddity, call, operation));
        } else if let Some(fault) = &mut unexplained {
            // Nothing tells these failures apart, so the first one stands for all of them.
            fault.cases += 1;
        } else {
            unexplained = Some(of_flaw(flaw, call));
        }
    }
    if let Some(fault) = unexplained {
        row.add(fault);
    }
}

fn add_flaws_that_explain_themselves(seen: &[Seen<'_>], operation: Operation, row: &mut Row) {
    for call in seen {
        for flaw in call.flaws.iter().filter(|flaw| flaw.explains_itself()) {
            match (flaw, call.oddity) {
                (Flaw::AcceptedHarmless, Some(oddity)) => row.warnings.push(format!(
                    "it accepts {}, which RFC 8017 says to refuse. Its result was right",
                    oddity.what
                )),
                (Flaw::AcceptedInvalid, Some(oddity)) => {
                    row.add(of_oddity(oddity, call, operation))
                }
                (Flaw::IgnoredFirstByte, _) => add_new(&mut row.warnings, [FIRST_BYTE.into()]),
                (Flaw::SplitsMessage, _) => row.warnings.push(
                    "it splits a message that is too long into several blocks, which \
                     other libraries cannot read"
                        .into(),
                ),
                (Flaw::SameSalt, _) => {
                    let warning =
                        "it used the same salt twice, which PSS allows, but which is unusual";
                    add_new(&mut row.warnings, [warning.into()]);
                }
                _ => row.add(of_flaw(flaw, call)),
            }
        }
    }
    // A short output comes in any call, by chance. It goes last, so that each run gives the same order.
    row.faults.sort_by_key(|fault| fault.cause == Cause::ShortOutput);
}

/// What the keys have in common under which the function `refused` every case.
fn limits(refused: &[&Seen<'_>], seen: &[Seen<'_>]) -> Vec<String> {
    let mut limits = Vec::new();
    let mut sizes = Vec::new();
    for call in refused {
        match call.key.oddity {
            Some(OTHER_SIZE) => sizes.push(call.key.bits()),
            Some(oddity) => add_new(&mut limits, [oddity.what.into()]),
            None => {}
        }
    }
    sizes.sort();
    sizes.dedup();
    let taken = || seen.iter().filter(|call| call.is_right()).map(|call| call.key.bits());
    match sizes[..] {
        [] => {}
        [least, _, _, ..] if taken().all(|bits| bits < least) => {
            limits.push(format!("n has {least} bits or more"));
        }
        [.., _, _, most] if taken().all(|bits| bits > most) => {
            limits.push(format!("n has {most} bits or fewer"));
        }
        _ => limits.push(format!("n has {} bits", listed(&sizes, "or"))),
    }
    limits
}

/// The limit of textbook RSA that is right under small keys, and chooses to refuse all larger ones.
fn small_keys_only(seen: &[Seen<'_>], open: &[&Seen<'_>]) -> Option<String> {
    let least_refused = open.iter().map(|call| call.key.bits()).min()?;
    let is_chosen_refusal = |call: &&Seen<'_>| {
        call.power.is_some() && call.raised.as_ref().is_some_and(|error| !error.is_overflow())
    };
    let largest_right =
        seen.iter().filter(|call| call.is_right()).map(|call| call.key.bits()).max()?;
    if largest_right < least_refused && open.iter().all(is_chosen_refusal) {
        Some(format!("n has {least_refused} bits or more"))
    } else {
        None
    }
}

/// Whether the function refuses this key altogether, and may do so.
fn is_limit(key: &TestKey, exam: &Exam<'_>, all: &[&Exam<'_>]) -> bool {
    let partner_takes_it = exam.partners_keys.iter().any(|other| other.name == key.name);
    if partner_takes_it || !key.oddity.is_some_and(|oddity| oddity.may_be_refused) {
        return false;
    }
    let is_under_key = |seen: &&Seen<'_>| seen.key.name == key.name;
    // To call a valid signature false is no way to refuse a key that the code uses for signatures.
    let is_used_for_signatures = all.iter().any(|other| {
        other.function().operation().is_signature()
            && other.seen.iter().filter(is_under_key).any(Seen::is_right)
    });
    exam.seen.iter().filter(is_under_key).all(|seen| match seen.flaws[..] {
        [Flaw::Refused] => true,
        [Flaw::CalledInvalid] => !is_used_for_signatures,
        _ => false,
    })
}

/// The fault of textbook RSA that works up to some size of key, and no further.
fn of_size(seen: &[Seen<'_>], failures: &[&Seen<'_>]) -> Option<Fault> {
    let first = failures.first().filter(|call| call.power.is_some())?;
    let right_sizes = seen.iter().filter(|call| call.is_right()).map(|call| call.key.bits());
    let largest_right = right_sizes.filter(|&bits| bits < first.key.bits()).max()?;
    let ordinary_fails = failures.iter().any(|call| call.oddity.is_none());
    if !ordinary_fails || largest_right <= 8 {
        return None;
    }
    Some(Fault {
        details: vec![format!("it first fails when n has {} bits", first.key.bits())],
        cases: failures.len(),
        ..Fault::new(
            Cause::KeyShape,
            Symptom::LargerKeysFail,
            "It is right under small keys, and fails under larger ones.",
            "Look for a number that is kept in a type of fixed size. The product of two numbers \
             below n has twice as many bits as n.",
            first.example.clone(),
        )
    })
}

fn of_oddity(oddity: Oddity, call: &Seen<'_>, operation: Operation) -> Fault {
    let (finding, advice) = match (oddity.cause, operation) {
        (Cause::AcceptsInvalid, Operation::Verify) => (
            "It calls a signature valid that is not:",
            "Check every byte of the opened block. With PKCS #1 v1.5, build the block that you \
             expect, and compare all of it.",
        ),
        (Cause::AcceptsInvalid, _) => (
            "It gives a message for a ciphertext that is not valid:",
            "Check every part of the padding. Raise one and the same error whichever part is wrong, and \
             raise it only after all the checks. Errors that can be told apart let an attacker \
             decrypt messages.",
        ),
        (Cause::KeyShape, _) => ("It passes under an ordinary key, and fails when:", oddity.advice),
        (Cause::MessageBytes, _) => ("It passes on plain letters, and fails when:", oddity.advice),
        (Cause::MessageLength, _) => {
            ("It passes on messages of a usual length, and fails when:", oddity.advice)
        }
        (Cause::InputZero, _) => {
            ("It passes on inputs with no zero byte, and fails when:", oddity.advice)
        }
        (Cause::BlockZero, _) => {
            ("It passes on most blocks, and fails on about one in 256, when:", oddity.advice)
        }
        _ => ("It passes the ordinary cases, and fails when:", oddity.advice),
    };
    let is_forgery = oddity.cause == Cause::AcceptsInvalid && operation == Operation::Verify;
    let symptom = if is_forgery { Symptom::ForgeryAccepted } else { Symptom::UnusualCasesFail };
    Fault {
        details: vec![oddity.what.into()],
        ..Fault::new(oddity.cause, symptom, finding, advice, call.example.clone())
    }
}

fn of_flaw(flaw: &Flaw, call: &Seen<'_>) -> Fault {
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
            "Two of its ciphertexts had the same filler or seed, so anyone can test a \
             guess at a message.",
            "Draw new random bytes from the system on every call.",
        ),
        Flaw::BlockType => (
            Cause::BlockType,
            "Its block has the wrong type, which is the block's second byte.",
            "Start an encrypted block with 00 02 and a random filler. Start a signed block with \
             00 01 and a filler of FF.",
        ),
        Flaw::Wrong(output) => {
            let symptom = Symptom::Wrong(output.clone());
            return Fault::new(
                Cause::Unknown,
                symptom,
                &output.to_string(),
                "",
                call.example.clone(),
            );
        }
        Flaw::CalledInvalid => {
            let symptom = Symptom::ValidSignatureRejected;
            let finding = "It calls a valid signature not valid.";
            return Fault::new(Cause::Unknown, symptom, finding, "", call.example.clone());
        }
        Flaw::Refused => {
            return of_refusal(call.example.clone(), &call.raised.clone().unwrap_or_default());
        }
        _ => return of_no_result(call.example.clone()),
    };
    Fault::new(cause, Symptom::AsTheCauseSays, finding, advice, call.example.clone())
}

/// The fault of a valid call that raised an error.
pub(super) fn of_refusal(example: Example, error: &Raised) -> Fault {
    if error.is_from_floating_point() {
        return power::floating_point(example);
    }
    let finding = format!("It refuses a valid case, with {}", example.got);
    let advice = if error.is_from_input() {
        "It waits for typed input. Do not call input() in it."
    } else {
        ""
    };
    Fault::new(Cause::Unknown, Symptom::Refusal(example.got.clone()), &finding, advice, example)
}

/// The fault of a call that crashed, fell silent or gave a result of the wrong type.
pub(super) fn of_no_result(example: Example) -> Fault {
    let finding = format!("It gives no result that can be judged: {}.", example.got);
    Fault::new(Cause::Unknown, Symptom::NoResult(example.got.clone()), &finding, "", example)
}
