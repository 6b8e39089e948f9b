//! The names of a key's numbers, so that an error can say which is wrong.

use std::fmt;

/// One of the numbers that a key can be built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The modulus.
    N,
    /// The public exponent.
    E,
    /// The private exponent.
    D,
    /// The first prime.
    P,
    /// The second prime.
    Q,
    /// φ(n).
    Phi,
    /// d mod (p − 1).
    Dp,
    /// d mod (q − 1).
    Dq,
}

impl Quantity {
    pub(crate) const ALL: [Self; 8] =
        [Self::N, Self::E, Self::D, Self::P, Self::Q, Self::Phi, Self::Dp, Self::Dq];

    pub(crate) fn symbol(self) -> &'static str {
        ["n", "e", "d", "p", "q", "φ", "dP", "dQ"][self as usize]
    }
}

/// `n`, `e`, `d`, `p`, `q`, `φ`, `dP` or `dQ`.
impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}
