//! The answers that floating point gives, so that a wrong answer can be compared with them.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

/// A floating-point number holds a whole number of up to this many bits exactly.
const EXACT_BITS: u64 = 53;

/// Whether `got` is the right answer `d`, rounded to floating point.
pub(super) fn is_rounded(got: &BigInt, d: &BigInt) -> bool {
    let fits_a_float = got.to_f64().and_then(BigInt::from_f64).as_ref() == Some(got);
    let is_near = (got - d).bits() + 50 <= d.bits();
    d.bits() > EXACT_BITS && fits_a_float && is_near
}

/// Whether Euclid's algorithm gives `got` if it takes each quotient in floating point, as `int(a / b)` does.
pub(super) fn is_from_rounded_quotients(got: &BigInt, e: &BigUint, n: &BigUint) -> bool {
    if n.bits() <= EXACT_BITS {
        return false;
    }
    let n = BigInt::from(n.clone());
    let mut a = n.clone();
    let mut b = BigInt::from(e.clone());
    let mut x = BigInt::ZERO;
    let mut y = BigInt::from(1);
    while !b.is_zero() {
        // The 64 extra bits make this round as a division of two whole numbers does in Python.
        let scaled: BigInt = (&a << 64) / &b;
        let Some(quotient) =
            scaled.to_f64().and_then(|scaled| BigInt::from_f64(scaled / 2f64.powi(64)))
        else {
            return false;
        };
        (x, y) = (y.clone(), x - quotient * y);
        (a, b) = (b.clone(), a % b);
    }
    (x - got).is_multiple_of(&n) && !(got * BigInt::from(e.clone()) - 1u8).is_multiple_of(&n)
}

/// The paper's method, if it tests in floating point whether r is exactly whole. It needs the
/// fractional parts of (n + 1)/e and n/e, and there are two ways to get one.
#[derive(Clone, Copy)]
pub(super) enum PapersTest {
    /// (x mod e)/e.
    DividesRemainder,
    /// x/e, less its whole part.
    DropsWholePart,
}

impl PapersTest {
    pub(super) const ALL: [Self; 2] = [Self::DividesRemainder, Self::DropsWholePart];

    /// `None` if it finds no whole r in a million steps, or if a fractional part is 0.
    pub(super) fn answer(self, e: &BigUint, n: &BigUint) -> Option<BigInt> {
        let s_f = self.fraction(n + 1u8, e)?;
        let d_f = self.fraction(n.clone(), e)?;
        let r = (1..1 << 20).map(|i| (f64::from(i) - s_f) / d_f).find(|r| r.fract() == 0.0)?;
        Some(((n * (BigUint::from_f64(r)? + 1u8) + 1u8) / e).into())
    }

    fn fraction(self, x: BigUint, e: &BigUint) -> Option<f64> {
        let dividend = match self {
            Self::DividesRemainder => x % e,
            Self::DropsWholePart => x,
        };
        let fraction = (dividend.to_f64()? / e.to_f64()?).fract();
        if fraction > 0.0 { Some(fraction) } else { None }
    }
}
