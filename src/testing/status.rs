//! How a backend or a function did in a test.

use std::fmt;

use num_bigint::BigUint;

/// How a backend did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It was never wrong. If it was given many problems, it found at least 20 inverses.
    Passed,
    /// Its answer was wrong, in the way given.
    Failed(String),
    /// It was never wrong, but it declined too often to be judged, for the reason given.
    Skipped(String),
}

impl Status {
    /// Why the backend did not pass.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Passed => None,
            Self::Failed(reason) | Self::Skipped(reason) => Some(reason),
        }
    }
}

/// `passed`, `failed` or `skipped`.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Passed => "passed",
            Self::Failed(_) => "failed",
            Self::Skipped(_) => "skipped",
        })
    }
}

/// The largest problems for which a backend found the inverse. Both sizes are 0 if it found none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// The size of the largest key, or in a [check](crate::check), of the largest modulus.
    pub bits: u64,
    /// The size of the longest e, which may belong to another problem.
    pub e_bits: u64,
}

impl Reach {
    pub(crate) fn extend(&mut self, e: &BigUint, n: &BigUint) {
        (self.bits, self.e_bits) = (self.bits.max(n.bits()), self.e_bits.max(e.bits()));
    }
}
