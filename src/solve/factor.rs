//! Factoring a classroom modulus.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::error::{Error, Result};

pub(super) const MAX_FACTORED_BITS: u64 = 96;

/// The two primes of a modulus of up to 96 bits, the larger first.
///
/// ```
/// assert_eq!(rsalab::factor_modulus(&3233u32.into())?, [61u32.into(), 53u32.into()]);
/// # Ok::<(), rsalab::Error>(())
/// ```
pub fn factor_modulus(n: &BigUint) -> Result<[BigUint; 2]> {
    let Some(n) = n.to_u128().filter(|_| n.bits() <= MAX_FACTORED_BITS) else {
        return Err(Error::TooLarge(format!(
            "n has {} bits, and factoring stops at {MAX_FACTORED_BITS}; give d and e too, \
             or p and q",
            n.bits()
        )));
    };
    let powers = if n < 2 { Default::default() } else { num_prime::nt_funcs::factorize128(n) };
    let primes: Vec<u128> =
        powers.into_iter().flat_map(|(p, count)| std::iter::repeat_n(p, count)).collect();
    let fact = match primes[..] {
        [q, p] if q != p && q != 2 => return Ok([p.into(), q.into()]),
        [] => format!("n is {n}"),
        [_] => format!("{n} is prime"),
        _ => format!("{n} = {}", primes.iter().map(u128::to_string).collect::<Vec<_>>().join("·")),
    };
    Err(Error::InvalidKey(format!("{fact}, but n must be the product of two different odd primes")))
}
