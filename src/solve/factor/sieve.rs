//! The quadratic sieve, from the `rusqsieve` crate.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use num_bigint::BigUint;
use rusqsieve::{FactorConfig, Natural, ProgressAction, ProgressPhase, ProgressSnapshot};

use super::search::{Factor, FactorSearch, Miss};
use crate::explain::Working;
use crate::prime::is_prime;

/// A few minutes' work on two cores. Every 10 bits more doubles it.
pub(super) const MAX_BITS: u32 = 272;

/// From this size, the sieve is slow enough that a short factor is first looked for with elliptic curves.
const MIN_CURVE_BITS: u64 = 176;

pub(super) fn find(
    search: &FactorSearch<'_>,
    bits: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    if search.n.bits() > bits.into() || is_prime(search.n) {
        return Err(Miss::Inapplicable);
    }
    // For about one modulus in a thousand, the sieve's usual set of small primes gives only useless
    // pairs of squares. A set of another size then succeeds.
    let bound = 1 << (search.n.bits() / 20 + 8);
    let has_sieved = &AtomicBool::new(search.n.bits() < MIN_CURVE_BITS);
    let attempt = |bound| checked(search, || sieve(search, bound, has_sieved));
    let factor =
        attempt(None).or_else(|_| attempt(Some(bound))).or_else(|_| attempt(Some(2 * bound)))?;
    let [p, q] = factor.pair();
    if has_sieved.load(Relaxed) {
        working.section("Finding the primes by the quadratic sieve");
        working.line(
            "The sieve collects squares whose remainders modulo n have only small primes, and \
             multiplies some of them into $x² ≡ y² (mod n)$. Then $gcd(x − y, n)$ is a factor.",
        );
    } else {
        working.section("Finding the primes by a search for a short factor");
        working.line(
            "The time of methods such as the elliptic-curve method depends mostly on \
             the length of the factor.",
        );
    }
    working.line(format_args!("$n = {p}·{q}$"));
    Ok(factor)
}

/// The crate is young, so neither its answer nor its not panicking is taken on trust.
fn checked(
    search: &FactorSearch<'_>,
    sieve: impl FnOnce() -> Result<BigUint, String>,
) -> Result<Factor, Miss> {
    let outcome = catch_unwind(AssertUnwindSafe(sieve)).unwrap_or(Err("it broke down".into()));
    let factor =
        outcome.and_then(|factor| search.divide(&factor).ok_or("it gave no true factor".into()));
    factor.map_err(|why| Miss::Withstood(format!("the quadratic sieve, which failed ({why})")))
}

/// `bound` is the largest of the small primes. Without it, the crate chooses.
fn sieve(
    search: &FactorSearch<'_>,
    bound: Option<u32>,
    has_sieved: &AtomicBool,
) -> Result<BigUint, String> {
    let report = |done| {
        if let Some(watcher) = search.watcher {
            watcher.0(search.n.bits(), done);
        }
    };
    let observe = |progress: &ProgressSnapshot| {
        if progress.phase() == ProgressPhase::Sieving {
            has_sieved.store(true, Relaxed);
            if let Some(done) = progress.amount().fraction() {
                report(done.min(1.0));
            }
        }
        ProgressAction::Continue
    };
    report(0.0);
    let n =
        Natural::<5>::from_le_bytes(&search.n.to_bytes_le()).map_err(|error| error.to_string())?;
    let config = FactorConfig::default()
        .with_ecm(search.n.bits() >= MIN_CURVE_BITS)
        .with_tuning_overrides(None, None, None, None, bound, None, None, None, None, false);
    let factors =
        rusqsieve::factor_with_progress(n, config, observe).map_err(|error| error.to_string())?;
    let least = factors.expanded().next().and_then(|factor| factor.to_string().parse().ok());
    Ok(least.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keygen::KeyGen;
    use crate::prime::Seed;
    use crate::solve::Given;

    #[test]
    #[ignore = "slow; RSALAB_MODULI sets how many are tried, and the default is 100"]
    fn every_random_modulus_is_factored() {
        let count = std::env::var("RSALAB_MODULI").map_or(100, |count| count.parse().unwrap());
        for i in 0..count {
            let keygen =
                KeyGen::new().bits(97 + i % 44).seed(Seed::from_text(&format!("sieve {i}")));
            let (key, given) = (keygen.threads(1).generate().unwrap().key, &Given::default());
            let search = FactorSearch::new(key.public_key().n(), given, None);
            assert!(find(&search, MAX_BITS, &mut Working::notices_only()).is_ok(), "{}", search.n);
        }
    }

    #[test]
    fn a_wrong_factor_or_a_panic_is_a_miss() {
        let (n, given) = (3233u32.into(), Given::default());
        let search = FactorSearch::new(&n, &given, None);
        for (answer, is_factor) in
            [(0u32, false), (1, false), (59, false), (3233, false), (61, true)]
        {
            assert_eq!(checked(&search, || Ok(answer.into())).is_ok(), is_factor);
        }
        assert!(matches!(checked(&search, || panic!("on purpose")), Err(Miss::Withstood(_))));
    }
}
