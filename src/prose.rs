//! How a sentence gives a count, a list or a number.

use std::fmt::Display;

use num_bigint::BigUint;

/// `1 step`, or `2 steps`.
pub fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: &[impl Display], conjunction: &str) -> String {
    let items: Vec<_> = items.iter().map(ToString::to_string).collect();
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The longest number that a message spells out.
pub(crate) const MAX_SHOWN_BITS: u64 = 96;

/// Whether this modulus makes a *classroom key*: one so small that it can be factored at once, and that
/// its private numbers may be shown.
pub(crate) fn is_classroom(n: &BigUint) -> bool {
    n.bits() <= MAX_SHOWN_BITS
}

/// A number for an error message: itself if short, or else its size. A long one may be a secret.
pub(crate) fn brief(number: &BigUint) -> String {
    if number.bits() <= MAX_SHOWN_BITS {
        number.to_string()
    } else {
        format!("a {}-bit number", number.bits())
    }
}

/// The start of a line, in quotation marks. It is too short to give a private exponent away.
pub fn quote(line: &str) -> String {
    const QUOTED: usize = 48;
    format!("\"{line:.QUOTED$}{}\"", if line.chars().nth(QUOTED).is_some() { "…" } else { "" })
}
