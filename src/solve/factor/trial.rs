//! Trial division.

use super::search::{Factor, FactorSearch, Miss, Weakness};
use crate::arith::{Nat, WordModulus};
use crate::explain::Working;
use crate::prime::primes_below;
use crate::prose::is_classroom;

/// A first look, which takes a millisecond and can spare the slower ways. A classroom modulus is left to
/// those, since their working is what an exercise asks for.
pub(super) fn find_early(
    search: &FactorSearch<'_>,
    limit: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    if is_classroom(search.n) {
        return Err(Miss::Inapplicable);
    }
    find(search, limit, working).map_err(|_| Miss::Inapplicable)
}

/// Tries the primes up to `limit` that this search has not tried yet.
pub(super) fn find(
    search: &FactorSearch<'_>,
    limit: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    let words = Nat::from(search.n);
    let tried = u64::from(search.divided_up_to.replace(limit));
    let last = words.to_word().map_or(u64::MAX, u64::isqrt).min(limit.into());
    let primes = if last > tried { primes_below(last as usize + 1) } else { Vec::new() };
    let rest = |prime: u64| WordModulus::new(prime).remainder(words.words());
    let (place, factor) = (primes.iter().position(|&prime| prime > tried && rest(prime) == 0))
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
    Ok(factor.showing(Weakness::SmallFactor))
}
