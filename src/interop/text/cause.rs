//! The cause of a text that did not come back.

use num_bigint::BigUint;

use super::reading::has_gained_only_zeros;
use super::trip::{Ending, Trip};
use crate::interop::function::Function;
use crate::interop::keygen::ValidKey;
use crate::interop::power;
use crate::interop::report::{Cause, Fault};
use crate::interop::seen::SeenPower;
use crate::interop::symptom::Symptom;
use crate::prose::plural;

/// The one fault behind the `failed` trips. `good` has the trips whose text came back.
pub(super) fn fault(failed: &[&Trip], good: &[&Trip], total: usize) -> Option<Fault> {
    let shortest = *failed.iter().min_by_key(|trip| trip.length())?;
    let mut fault = match failed.iter().find(|trip| shows_floating_point(trip)) {
        Some(trip) => power::floating_point(trip.example()),
        None => {
            let (cause, finding, advice) = explain(shortest, good);
            Fault::new(cause, Symptom::TextLost, finding, advice, shortest.example())
        }
    };
    fault.cases = failed.len();
    fault.details.push(format!(
        "{} of {} failed",
        failed.len(),
        plural(total as u64, "round trip")
    ));
    if fault.cause == Cause::Unknown && encrypted_rightly(shortest) {
        fault
            .details
            .push("the ciphertext is m^e mod n, which is right. So look at decrypt_text".into());
    }
    Some(fault)
}

/// The cause, the finding and the advice.
fn explain(trip: &Trip, good: &[&Trip]) -> (Cause, &'static str, &'static str) {
    let same_text = Vec::from_iter(good.iter().filter(|other| other.text == trip.text));
    let is_too_small = |n: &BigUint| trip.text.chars().any(|c| BigUint::from(u32::from(c)) >= *n);
    if trip.broke_down() {
        (Cause::Unknown, "It gives no result that can be judged.", "")
    } else if matches!(&trip.ending, Ending::Raised(error) if error.is_from_input()) {
        (Cause::Unknown, "It waits for typed input.", "Use the arguments in place of input().")
    } else if trip.got().is_some_and(|got| has_gained_only_zeros(&trip.text, got)) {
        (
            Cause::MessageBytes,
            "A text comes back with zero bytes added to it.",
            "Check how many bytes the decrypted number is turned into. A number of b bits needs \
             b/8 bytes, rounded up. A short last block needs its own length.",
        )
    } else if same_text.iter().any(|other| other.has_same_key(trip)) {
        (
            Cause::Unknown,
            "Under one key, the same text comes back in some calls and not in others.",
            "Look at what the code does with its random bytes. For example, they start with a zero \
             byte once in 256 calls, and that byte is lost if they are turned into a number.",
        )
    } else if !same_text.is_empty() {
        (
            Cause::KeyShape,
            "A text comes back under some of its keys, and not under others.",
            "Check that each block is below n, and that each ciphertext has room for \
             any number below n.",
        )
    } else if good.is_empty() && trip.n().is_some_and(is_too_small) {
        (
            Cause::KeyShape,
            "Neither capitals nor small letters come back, and n is too small for their codes.",
            "Choose larger primes. RSA works only for numbers below n.",
        )
    } else if good.is_empty() {
        (Cause::Unknown, "Neither capitals nor small letters come back.", "")
    } else if good.iter().any(|other| other.length() == trip.length()) {
        (
            Cause::MessageBytes,
            "A text comes back changed, though other texts of its length come back.",
            "Check how characters become numbers, and how the numbers become characters again. \
             Raise an error for a character that the code cannot handle.",
        )
    } else {
        (
            Cause::MessageLength,
            "A text comes back changed, though texts of other lengths come back.",
            "Check how the text is cut into blocks, and what happens to the last block.",
        )
    }
}

/// For a text of one character: its code, the key, and the one number in its ciphertext.
fn one_power(trip: &Trip) -> Option<(BigUint, &ValidKey, BigUint)> {
    let [character] = Vec::from_iter(trip.text.chars())[..] else { return None };
    let digits = trip.ciphertext.as_ref()?.trim_matches(|c: char| !c.is_ascii_digit());
    let c = digits.strip_suffix(".0").unwrap_or(digits).parse().ok()?;
    Some((u32::from(character).into(), trip.key.numbers.as_ref()?, c))
}

fn encrypted_rightly(trip: &Trip) -> bool {
    one_power(trip).is_some_and(|(m, key, c)| m.modpow(&key.e, &key.n) == c)
}

fn shows_floating_point(trip: &Trip) -> bool {
    if let Ending::Raised(error) = &trip.ending {
        return error.is_from_floating_point();
    }
    if trip.ciphertext.as_ref().is_some_and(|shown| shown.contains("NaN") && shown.len() < 12) {
        return true;
    }
    let Some((m, key, c)) = one_power(trip) else { return false };
    // Under a tiny n, a wrong number would often match by chance.
    if key.n.bits() < 7 || trip.ended_in != Function::DecryptText {
        return false;
    }
    let power = |base: &BigUint, exponent: &BigUint| SeenPower {
        base: base.clone(),
        exponent: exponent.clone(),
        n: key.n.clone(),
        got: None,
    };
    if !encrypted_rightly(trip) {
        return power(&m, &key.e).rounded_results().contains(&c);
    }
    let [got] = Vec::from_iter(trip.got().unwrap_or_default().chars())[..] else { return false };
    let decryption = power(&c, &key.d);
    // JavaScript keeps only 16 bits of a character's code, and turns NaN into the code 0.
    let is_got = |result: &BigUint| result % 65536u32 == BigUint::from(u32::from(got) % 65536);
    decryption.rounded_results().iter().any(is_got) || (got == '\0' && decryption.is_infinite())
}
