//! Problems of rising size, whose times show whether a backend is a search.
//!
//! Write e·d = 1 + k·n. A search tries values of k or of d one by one, so its time grows with the
//! answer. The time of any other method grows only with the number of digits.

use num_bigint::BigUint;
use num_prime::nt_funcs::is_prime64;

/// Three pairs (e, n) of about one size. Each e is a prime, and each n is even, as a totient is.
#[cfg_attr(not(feature = "present"), expect(unreachable_pub, reason = "`present` exports it"))]
pub struct Rung {
    /// k is near e/2 and d is near n/2, so a search from either end is long.
    pub hard: (BigUint, BigUint),
    /// e is as large as in `hard`, but k = 1 and d = 3.
    pub small_d: (BigUint, BigUint),
    /// d is about as large as in `hard`, but e = 3.
    pub small_e: (BigUint, BigUint),
}

/// Each rung is about four times as large as the one before it. All fit a signed 64-bit integer.
#[cfg_attr(not(feature = "present"), expect(unreachable_pub, reason = "`present` exports it"))]
pub fn ladder() -> impl Iterator<Item = Rung> {
    (4..=30).filter_map(|power| {
        let e = (1u64 << (2 * power)..).find(|&e| is_prime64(e))?;
        let pair = |e: u64, n: u64| (BigUint::from(e), BigUint::from(n));
        let is_hard = |&n: &u64| {
            let d = BigUint::from(e).modinv(&n.into()).and_then(|d| u64::try_from(d).ok());
            !n.is_multiple_of(3) && d.is_some_and(|d| (n / 5 * 2..n / 5 * 3).contains(&d))
        };
        // Near the golden ratio, Euclid's algorithm meets no large quotient.
        let n = ((e as f64 * 1.618_033_988_749_895) as u64 & !1..).step_by(2).find(is_hard)?;
        Some(Rung { hard: pair(e, n), small_d: pair(e, 3 * e - 1), small_e: pair(3, n) })
    })
}
