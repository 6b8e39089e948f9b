//! Trial division.

use super::search::{Factor, Flaw, Miss, Search};
use crate::arith::{Nat, WordModulus};
use crate::explain::Working;
use crate::prime::primes_below;
use crate::prose::MAX_SHOWN_BITS;

/// A first look, which takes a millisecond and can spare the slower ways. A toy modulus is left to
/// those, since their working is what an exercise asks for.
pub(super) fn find_early(
    search: &Search<'_>,
    limit: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    if search.n.bits() <= MAX_SHOWN_BITS {
        return Err(Miss::Inapplicable);
    }
    find(search, limit, working).map_err(|_| Miss::Inapplicable)
}

pub(super) fn find(search: &Search<'_>, limit: u32, working: &mut Working) -> Result<Factor, Miss> {
    let words = Nat::from(search.n);
    let last = words.to_word().map_or(u64::MAX, u64::isqrt).min(limit.into());
    let primes = primes_below(last as usize + 1);
    let rest = |prime: u64| WordModulus::new(prime).remainder(words.words());
    let (place, factor) = (primes.iter().position(|&prime| rest(prime) == 0))
        .and_then(|place| Some((place, search.divide(&primes[place].into())?)))
        .ok_or_else(|| Miss::Withstood(format!("every prime factor below 2^{}", limit.ilog2())))?;

    working.section("Finding the primes by trial division");
    working.rows(
        "Each row divides n by the next prime t, until nothing is left over.",
        &["t", "n mod t"],
        place as u64 + 1,
        |i| vec![primes[i as usize].to_string(), rest(primes[i as usize]).to_string()],
    );
    working.line(format_args!("$n = {}·{}$", factor.pair()[1], factor.pair()[0]));
    Ok(factor.showing(Flaw::SmallFactor))
}
