//! How large a number may be, and how an error speaks of one.

use num_bigint::BigUint;

/// The most bits in a parsed number or an operand of an inverse.
pub(crate) const MAX_OPERAND_BITS: u64 = 65536;

/// The longest number that a message spells out. A key of up to this size is a toy.
pub(crate) const MAX_SHOWN_BITS: u64 = 96;

/// A number for an error message: itself if short, or else its size. A long one may be a secret.
pub(crate) fn brief(number: &BigUint) -> String {
    if number.bits() <= MAX_SHOWN_BITS {
        number.to_string()
    } else {
        format!("a {}-bit number", number.bits())
    }
}
