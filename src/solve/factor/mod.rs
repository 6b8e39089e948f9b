//! The methods of factoring n. Each returns only a [`Factor`], which is checked by division, and
//! the exponents are then computed from the primes. A method records its working only if it
//! succeeds.

mod exponents;
mod fermat;
mod guess;
mod quadratic;
mod rho;
mod search;
#[cfg(feature = "sieve")]
mod sieve;
mod trial;
mod wiener;

pub use rho::factor_modulus;
pub(super) use search::{Factor, FactorSearch, Miss, Watcher, Weakness};

use crate::error::Advised;
use crate::explain::Working;
use crate::prose::is_classroom;

/// Where the search for a missing e ends.
pub(super) const LAST_GUESS: u32 = 65537;

/// How hard to try. It picks a column of [`WAYS`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Effort {
    /// For `inspect`: only what shows a weakness, in a few milliseconds.
    Inspect,
    /// For a classroom key, and for trying out numbers that may be wrong.
    Quick,
    #[default]
    Full,
}

type Way = fn(&FactorSearch<'_>, u32, &mut Working) -> Result<Factor, Miss>;

/// The ways in the order that they are tried, each with its limit at each effort. 0 leaves it out.
const WAYS: &[(Way, [u32; 3])] = &[
    (quadratic::find, [0, 1, 1]),
    // the largest factor
    (trial::find_early, [0, 1 << 16, 1 << 16]),
    // bases
    (exponents::find, [0, exponents::BASES, exponents::BASES]),
    // the last e
    (guess::find, [0, LAST_GUESS, LAST_GUESS]),
    // the largest gcd(p − 1, q − 1) that is allowed for
    (wiener::find, [1 << 16, 1 << 16, 1 << 16]),
    // the largest factor
    (trial::find, [1 << 16, 1 << 16, 1 << 24]),
    // steps
    (fermat::find, [1 << 16, 1 << 16, 1 << 26]),
    // bits of n
    (rho::find, [0, rho::MAX_BITS, rho::MAX_BITS]),
    #[cfg(feature = "sieve")]
    (sieve::find, [0, 0, sieve::MAX_BITS]),
];

/// The longest modulus that can be factored whatever its primes are.
pub(super) const MAX_FACTORED_BITS: u32 = WAYS[WAYS.len() - 1].1[Effort::Full as usize];

/// The factor from the first way that gives one, or else what each way tried.
pub(super) fn find(
    search: &FactorSearch<'_>,
    effort: Effort,
    working: &mut Working,
) -> Result<Result<Factor, Vec<String>>, Advised> {
    let effort = if is_classroom(search.n) && matches!(effort, Effort::Full) {
        Effort::Quick
    } else {
        effort
    };
    let mut tried = Vec::new();
    for (way, limits) in WAYS.iter().filter(|(_, limits)| limits[effort as usize] > 0) {
        match way(search, limits[effort as usize], working) {
            Ok(factor) => return Ok(Ok(factor)),
            Err(Miss::Inapplicable) => {}
            Err(Miss::Withstood(what)) => tried.push(what),
            Err(Miss::Refuted(unsolved)) => return Err(*unsolved),
        }
    }
    Ok(Err(tried))
}
