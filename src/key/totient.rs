//! The two totients, λ(n) and φ(n).

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use crate::error::{Error, Result, choose};
use crate::inverse::gcd;

/// The modulus in which d inverts e. Either gives a working key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Totient {
    /// Carmichael's λ(n) = lcm(p − 1, q − 1), which gives the smallest d and is what FIPS 186 asks.
    #[default]
    Lambda,
    /// Euler's φ(n) = (p − 1)(q − 1), as in most textbooks.
    Phi,
}

impl Totient {
    /// The totient of `p·q`, for distinct primes p and q.
    ///
    /// ```
    /// use rsalab::Totient;
    ///
    /// let (p, q) = (61u32.into(), 53u32.into());
    /// assert_eq!(Totient::Lambda.of(&p, &q), 780u32.into());
    /// assert_eq!(Totient::Phi.of(&p, &q), 3120u32.into());
    /// ```
    pub fn of(self, p: &BigUint, q: &BigUint) -> BigUint {
        if p.bits().min(q.bits()) < 2 {
            return BigUint::ZERO;
        }
        let p = p - 1u8;
        let q = q - 1u8;
        match self {
            Self::Lambda => &p * &q / gcd(&p, &q),
            Self::Phi => p * q,
        }
    }

    pub(crate) fn symbol(self) -> char {
        if self == Self::Phi { 'φ' } else { 'λ' }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Phi { Self::Lambda } else { Self::Phi }
    }
}

/// `lambda` or `phi`; with `{:#}`, λ or φ.
impl fmt::Display for Totient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if f.alternate() => write!(f, "{}", self.symbol()),
            Self::Lambda => f.write_str("lambda"),
            Self::Phi => f.write_str("phi"),
        }
    }
}

impl FromStr for Totient {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let name = name.replace('λ', "lambda").replace('φ', "phi");
        choose("totient", &name, [("lambda", Self::Lambda), ("phi", Self::Phi)])
    }
}
