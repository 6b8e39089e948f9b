//! The second step of making a key: choosing the public exponent e.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::One;

use super::legal::LegalExponents;
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::inverse::gcd;
use crate::key::Totient;
use crate::number::parse_number;
use crate::prose::{MAX_SHOWN_BITS, brief, is_classroom};

/// How e is chosen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exponent {
    /// The smallest odd number from 3 up that is coprime to the totient, as the paper recommends.
    #[default]
    Smallest,
    /// This number, which must be odd, with 3 ≤ e < n.
    Fixed(BigUint),
}

impl Exponent {
    /// The number, unless it is left to be found.
    pub fn fixed(&self) -> Option<&BigUint> {
        match self {
            Self::Smallest => None,
            Self::Fixed(e) => Some(e),
        }
    }

    /// Why no key can have this e, if none can.
    pub(crate) fn fault(e: &BigUint) -> Option<String> {
        if e.bits() >= 2 && e.bit(0) {
            return None;
        }
        let reason = if e.is_one() { "it hides nothing" } else { "the totient is even" };
        Some(format!("e must be odd and at least 3, so {} will not do: {reason}", brief(e)))
    }

    /// Adds a note if e looks like a typing mistake.
    pub(crate) fn remark(e: Option<&BigUint>, working: &mut Working) {
        if e == Some(&10001u32.into()) {
            working.note(
                "e was read as the decimal 10001; the usual 65537 is written 0x10001, in hex",
            );
        }
    }

    /// Refuses an e that no key can have.
    pub(crate) fn check(&self) -> Result<()> {
        let fault = self.fixed().and_then(Self::fault);
        fault.map_or(Ok(()), |fault| Err(Error::InvalidOption(fault)))
    }

    /// The e for a key on these primes.
    pub(crate) fn resolve(
        &self,
        p: &BigUint,
        q: &BigUint,
        totient: Totient,
        working: &mut Working,
    ) -> Result<BigUint> {
        let modulus = totient.of(p, q);
        working
            .section(format_args!("Public exponent: e must share no factor with ${totient:#}(n)$"));
        let Self::Fixed(e) = self else {
            let e = smallest_exponent(&modulus, working);
            if working.is_shown() {
                LegalExponents::show(p, q, totient, working);
            }
            return Ok(e.into());
        };
        let factor = gcd(e, &modulus);
        if !factor.is_one() {
            working.line(format_args!(
                "$gcd({e}, {modulus}) = {factor}$, which is not 1. So $e = {e}$ has no \
                 inverse, and is not legal."
            ));
            let smallest = smallest_exponent(&modulus, &mut Working::notices_only());
            return Err(Error::SharedFactor { factor, smallest });
        }
        if *e >= p * q {
            return Err(Error::InvalidKey("e must be smaller than n".into()));
        }
        working.line(format_args!("$e = {e}$ as given: $gcd({e}, {modulus}) = 1$"));
        if *e > modulus {
            let acts = if is_classroom(&(p * q)) {
                format!(" = {modulus}, so it acts as {}", e % &modulus)
            } else {
                ", so it acts as its remainder".into()
            };
            let e = if e.bits() <= MAX_SHOWN_BITS { format!("e = {e}") } else { "e".into() };
            working.note(format_args!("{e} is above {totient:#}(n){acts}"));
        }
        Ok(e.clone())
    }
}

impl From<u64> for Exponent {
    fn from(e: u64) -> Self {
        Self::Fixed(e.into())
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Smallest => f.write_str("smallest"),
            Self::Fixed(e) => e.fmt(f),
        }
    }
}

/// `smallest`, or a valid e in any form that [`parse_number`] reads.
impl FromStr for Exponent {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let exponent = if text.trim().eq_ignore_ascii_case("smallest") {
            Self::Smallest
        } else {
            Self::Fixed(parse_number(text)?)
        };
        exponent.check().map(|()| exponent)
    }
}

/// This ends before e reaches 2¹⁴: the product of the primes below that is longer than any totient, so
/// one of them does not divide it.
fn smallest_exponent(totient: &BigUint, working: &mut Working) -> u32 {
    let mut e = 3u32;
    loop {
        let factor = gcd(&e.into(), totient);
        if factor.is_one() {
            working.line(format_args!(
                "$e = {e}$ is the smallest that works: $gcd({e}, {totient}) = 1$"
            ));
            return e;
        }
        working.line(format_args!(
            "$e = {e}$ is rejected: it shares the factor {factor}, as $gcd({e}, {totient}) = \
             {factor}$"
        ));
        e += 2;
    }
}
