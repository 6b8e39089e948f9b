//! Factoring n when only d, dP or dQ is known, by trying each small e.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};

use super::exponents::{BASES, hashed_base, split};
use super::search::{Factor, FactorSearch, Miss};
use crate::explain::Working;
use crate::inverse::{self, gcd};
use crate::prose::is_classroom;

/// The true e makes (g^secret)^e − g a multiple of a prime of n. Another number may too, where that
/// prime is small, so the guess is not believed: e is found afterwards from the primes.
pub(super) fn find(
    search: &FactorSearch<'_>,
    last: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    let n = search.n;
    let secrets = search.given.secrets();
    let applies = search.given.e.is_none() && !is_classroom(n);
    let (name, secret) = secrets.first().filter(|_| applies).ok_or(Miss::Inapplicable)?;
    let g = hashed_base(n, 0);
    let base =
        if secret.is_negative() { inverse::general(&g, n).unwrap_or_default() } else { g.clone() };
    let mut x = search.pow(&base, secret.magnitude());
    let square = &x * &x % n;
    let minus_g = n - g;
    let shares_factor = |x: &BigUint| !gcd(x, n).is_one();

    for run in Vec::from_iter((3..=last).step_by(2)).chunks(128) {
        let difference = |_| {
            x = &x * &square % n;
            &x + &minus_g
        };
        let differences: Vec<BigUint> = run.iter().map(difference).collect();
        // One gcd, of their product, clears a whole run.
        if !shares_factor(&differences.iter().fold(BigUint::one(), |product, x| product * x % n)) {
            continue;
        }
        let hits = run.iter().zip(&differences).filter(|(_, x)| shares_factor(x));
        // More than a few are the doing of a tiny prime, which trial division will find.
        for (&t, _) in hits.take(2) {
            let k = BigInt::from(t) * secret - 1;
            if let Some(factor) = split(search, &k, &format!("{t}·{name} − 1"), BASES, working) {
                working.line(format_args!(
                    "The {t} in k is a guess, from trying 3, 5, 7, … in the place of e."
                ));
                return Ok(factor);
            }
        }
    }
    Err(Miss::Withstood(format!("every e up to {last}")))
}
