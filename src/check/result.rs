//! What a check reports.

use num_bigint::{BigInt, BigUint};

use crate::testing::{Reach, Status};

/// One backend's result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conformance {
    /// The backend's name.
    pub backend: String,
    /// Passed if it was never wrong and gave at least 20 inverses; skipped if it gave fewer.
    pub status: Status,
    /// How many cases it got right, up to any failure.
    pub cases: usize,
    /// How many it declined.
    pub declined: usize,
    /// The largest modulus and the longest e for which it gave the inverse.
    pub reach: Reach,
    /// It was given every pair up to this modulus, unless it failed before that.
    pub all_pairs_up_to: u64,
    /// How many pairs it was given after the fixed cases. See [`Check::seconds`](super::Check::seconds).
    pub extra_cases: usize,
    /// The seed of those pairs, if the check had to choose one. Give it to
    /// [`Seed::from_text`](crate::Seed::from_text) to get the same pairs again.
    pub seed: Option<String>,
    /// The smallest failing pair that was found.
    pub counterexample: Option<Counterexample>,
}

/// A pair that a backend got wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The number to invert, reduced modulo n.
    pub e: BigUint,
    /// That number as the backend got it. It differs from `e` only with
    /// [`Check::all_operands`](super::Check::all_operands).
    pub operand: BigInt,
    /// The modulus.
    pub n: BigUint,
    /// What it answered: a number, or `none`. `None` if it broke down instead.
    pub got: Option<String>,
    /// The inverse, if there is one.
    pub expected: Option<BigUint>,
}
