//! Factoring a classroom modulus, by Pollard's rho method.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::search::{Factor, FactorSearch, Miss};
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::prime::prime_factors;

pub(super) const MAX_BITS: u32 = 96;

pub(super) fn find(
    search: &FactorSearch<'_>,
    _: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    let factor = factor_modulus(search.n).ok().and_then(|[p, _]| search.divide(&p));
    let factor = factor.ok_or(Miss::Inapplicable)?;
    let [p, q] = factor.pair();
    working.section("Finding the primes by factoring");
    working.line(format_args!(
        "n is short enough for general methods, such as Pollard's rho: $n = {p}·{q}$"
    ));
    Ok(factor)
}

/// The two primes of a modulus of up to 96 bits, the larger first.
///
/// ```
/// assert_eq!(rsalab::factor_modulus(&3233u32.into())?, [61u32.into(), 53u32.into()]);
/// # Ok::<(), rsalab::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if n has more than 96 bits. [`Error::InvalidKey`] if it is not the product of
/// two different odd primes.
pub fn factor_modulus(n: &BigUint) -> Result<[BigUint; 2]> {
    let bits = n.bits();
    let Some(n) = n.to_u128().filter(|_| bits <= MAX_BITS.into()) else {
        return Err(Error::TooLarge(format!(
            "n has {bits} bits, and factoring stops at {MAX_BITS}"
        )));
    };
    let primes = prime_factors(n);
    let fact = match primes[..] {
        [q, p] if q != p && q != 2 => return Ok([p.into(), q.into()]),
        [] => format!("n is {n}"),
        [_] => format!("{n} is prime"),
        _ => format!("{n} = {}", primes.iter().map(u128::to_string).collect::<Vec<_>>().join("·")),
    };
    let square = match primes[..] {
        [q, p] if q == p => format!(". Here p = q, so the totient is p·(p − 1) = {}", p * (p - 1)),
        _ => String::new(),
    };
    Err(Error::InvalidKey(format!(
        "{fact}, but n must be the product of two different odd primes{square}"
    )))
}
