//! Choosing the problems that are timed, so that the figures hardly depend on the seed.
//!
//! A search's steps vary so widely from key to key that the median of 15 keys may be off by a factor
//! of 3. But any two primes make a totient, so 60 primes make 1770 of them. Those are sorted by the
//! steps that Fraction-Integer would take, and a few are picked at even intervals.

use num_bigint::BigUint;

use crate::explain::Working;
use crate::inverse;
use crate::key::Totient;
use crate::keygen::Exponent;

/// With fewer keys than this, only their own totients are timed.
pub(super) const FEWEST_KEYS: u32 = 10;
/// How many keys are generated only for their primes, at each size.
pub(super) const SPARE_KEYS: u32 = 15;
const MOST_PRIMES: usize = 64;
pub(super) const PICKED: usize = 45;

/// e and the totient.
pub(super) type Pair = (BigUint, BigUint);

/// Pairs that stand for all the keys that these primes can make.
pub(super) fn typical(primes: &[&BigUint], exponent: &Exponent, totient: Totient) -> Vec<Pair> {
    let primes = &primes[..primes.len().min(MOST_PRIMES)];
    let mut all = Vec::new();
    for (place, &p) in primes.iter().enumerate() {
        for &q in primes[..place].iter().filter(|&&q| q != p) {
            let Ok(e) = exponent.resolve(p, q, totient, &mut Working::notices_only()) else {
                continue;
            };
            let n = totient.of(p, q);
            let Ok(d) = inverse::general(&e, &n) else { continue };
            // e·d = 1 + k·n, and Fraction-Integer takes about k·(n mod e)/e steps.
            let k = &e * d / &n;
            let steps = k * (&n % &e) / &e;
            all.push((steps, (e, n)));
        }
    }
    all.sort_by(|a, b| a.0.cmp(&b.0));
    let count = PICKED.min(all.len());
    // They come in a scattered order, so that a slow moment does not fall on all those near the median.
    let mut order = Vec::from_iter(0..count);
    order.sort_by_key(|i| i.reverse_bits());
    order.into_iter().map(|i| all[(2 * i + 1) * all.len() / (2 * count)].1.clone()).collect()
}
