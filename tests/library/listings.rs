//! The paper's listings as they are printed, faults included. Each is given e and n.

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rsalab::BigInt;

/// A listing that has not ended after this many passes is taken never to end.
const PASSES: u32 = 2000;

/// §2.2, with the parity test outside the halving loop, and the subtraction in one branch only.
pub(crate) fn stein_as_printed(e: BigInt, n: BigInt) -> Option<BigInt> {
    let (zero, one) = (BigInt::ZERO, BigInt::one());
    let mut u = [one.clone(), zero.clone(), e.clone()];
    let mut t = if e.is_odd() { [zero, -one, -&n] } else { u.clone() };
    for _ in 0..PASSES {
        t[2] = &t[2] >> t[2].trailing_zeros()?;
        if t[0].is_odd() || t[1].is_odd() {
            (t[0], t[1]) = (&t[0] + &n, &t[1] - &e);
        }
        (t[0], t[1]) = (&t[0] >> 1, &t[1] >> 1);
        if t[2].is_positive() {
            u = t.clone();
        } else {
            let v = [&n - &t[0], -(&e + &t[1]), -&t[2]];
            t = [0, 1, 2].map(|i| &u[i] - &v[i]);
        }
        if t[0].is_negative() {
            (t[0], t[1]) = (&t[0] + &n, &t[1] - &e);
        }
        if t[2].is_zero() {
            return Some(u[0].clone());
        }
    }
    None
}

/// §2.3, with `v ← t` only when p = 1. It gives the gcd too.
pub(crate) fn gordon_as_printed(e: BigInt, n: BigInt) -> (BigInt, BigInt) {
    let (mut g, mut u, mut i, mut v) = (n.clone(), e, BigInt::ZERO, BigInt::from(1));
    loop {
        let s = (0u32..).take_while(|&s| &u << s <= g).last();
        let t = s.map_or(BigInt::ZERO, |s| &u << s);
        (g, u) = (u, g - t);
        let t = std::mem::replace(&mut i, v.clone());
        v = s.map_or(v.clone(), |s| t - (v << s));
        if u == BigInt::ZERO || u == g {
            return (g, if i.is_negative() { i + n } else { i });
        }
    }
}

/// §2.4, which feeds the quotient back in. Here d is the fraction above/below.
pub(crate) fn baghdad_as_printed(e: BigInt, n: BigInt) -> Option<BigInt> {
    let (mut above, mut below) = (BigInt::one(), BigInt::one());
    (0..50).find_map(|_| {
        (above, below) = (&above + &n * &below, &below * &e);
        above.is_multiple_of(&below).then(|| &above / &below)
    })
}

/// §3 in floating point, with "r is an integer" tested by equality, and no answer when s_f = 0.
/// The brackets are read as they were meant.
pub(crate) fn fraction_as_printed(e: BigInt, n: BigInt) -> Option<BigInt> {
    let part = |x: BigInt| Some((x % &e).to_f64()? / e.to_f64()?);
    let (s_f, d_f) = (part(&n + 1u8).filter(|&s_f| s_f != 0.0)?, part(n.clone())?);
    let r = (1..PASSES).map(|i| (f64::from(i) - s_f) / d_f).find(|r| r.fract() == 0.0)?;
    Some((n * (r as u128 + 1) + 1u8) / e)
}

/// §3 with its last line as printed: d = (n·(r + 1)) + 1/e, in whole numbers.
pub(crate) fn fraction_with_printed_brackets(e: BigInt, n: BigInt) -> Option<BigInt> {
    let k = (&e * e.modinv(&n)? - 1u8) / &n;
    Some(n * k + 1u8 / e)
}
