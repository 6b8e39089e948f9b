//! The greatest common divisor. If it is not 1, there is no inverse.

use num_bigint::BigUint;
use num_traits::Zero;

use super::methods::lehmer;
use super::{InverseError, Problem};

/// The greatest common divisor. Far quicker on long numbers than `num-integer`'s binary method.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (small, large) = if a < b { (a, b) } else { (b, a) };
    if small.is_zero() { large.clone() } else { lehmer::gcd(&(large % small), small) }
}

/// The error for a search that ran through every candidate.
pub(super) fn no_inverse(problem: &Problem<'_>) -> InverseError {
    InverseError::NoInverse { gcd: problem.gcd() }
}
