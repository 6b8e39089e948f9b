//! Factoring n when two exponents are known. They give a multiple k of p − 1 or of q − 1 (NIST SP
//! 800-56B, appendix C).
//!
//! Modulo that prime, g^k is 1. So start from g to the odd part of k and square, and take the last
//! value that is not 1 modulo n. For at least half of all g, it is 1 modulo just one of the primes.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};
use sha2::{Digest, Sha512};

use super::search::{Factor, FactorSearch, Miss};
use crate::error::Advised;
use crate::error::Quantity::{D, E, N};
use crate::explain::Working;
use crate::inverse::gcd;
use crate::prime::is_prime;
use crate::prose::{is_classroom, listed};

const SMALL_BASES: [u8; 8] = [2, 3, 5, 7, 11, 13, 17, 19];
/// With 128 hashed bases after the small ones, one key in 2¹²⁸ is missed.
pub(super) const BASES: u32 = 136;

pub(super) fn find(
    search: &FactorSearch<'_>,
    bases: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    let e = search.given.e.clone().map(BigInt::from);
    let secrets = search.given.secrets();
    let multiples: Vec<(String, BigInt)> = match (&e, &secrets[..]) {
        (Some(e), _) => {
            secrets.iter().map(|(name, x)| (format!("e·{name} − 1"), e * x - 1)).collect()
        }
        (None, [(D, d), parts @ ..]) => {
            parts.iter().map(|(name, x)| (format!("d − {name}"), d - x)).collect()
        }
        _ => Vec::new(),
    };
    let found = multiples.iter().find_map(|(formula, k)| split(search, k, formula, bases, working));
    // A classroom modulus goes on to be factored, which gives a plainer account of what disagrees.
    if found.is_some() || e.is_none() || secrets.is_empty() || is_classroom(search.n) {
        return found.ok_or(Miss::Inapplicable);
    }
    let names: Vec<_> = secrets.iter().map(|&(name, _)| name).collect();
    let reason = format!(
        "{} does not undo e modulo n; check that they belong together",
        listed(&names, "or")
    );
    Err(Miss::Refuted(Advised::invalid(&[&names[..], &[E, N]].concat(), reason).into()))
}

/// Primes can be chosen to defeat any fixed bases, but not bases that are hashed from their product.
pub(super) fn hashed_base(n: &BigUint, index: u32) -> BigUint {
    let hash = Sha512::new().chain_update(index.to_be_bytes()).chain_update(n.to_bytes_be());
    BigUint::from_bytes_be(&hash.finalize()) % (n - 3u8) + 2u8
}

/// Tries `bases` values of g. `formula` is how k came.
pub(super) fn split(
    search: &FactorSearch<'_>,
    k: &BigInt,
    formula: &str,
    bases: u32,
    working: &mut Working,
) -> Option<Factor> {
    let n = search.n;
    let twos = k.trailing_zeros()?;
    let odd = k.magnitude() >> twos;
    let less_one = |x: &BigUint| gcd(&(x + n - 1u8), n);
    let all = SMALL_BASES.map(BigUint::from).into_iter().chain((0..).map(|i| hashed_base(n, i)));
    // Each row has g, the squarings so far, and the power.
    let mut rows = Vec::new();
    let mut failed = Vec::new();
    for g in all.take(bases as usize).filter(|g| gcd(g, n).is_one()) {
        let mut x = search.pow(&g, &odd);
        let mut last = None;
        for squarings in 0..=twos {
            if working.is_shown() {
                rows.push((g.clone(), squarings, x.clone()));
            }
            if x.is_one() {
                break;
            }
            let square = if squarings < twos { &x * &x % n } else { x.clone() };
            last = Some((squarings, std::mem::replace(&mut x, square)));
        }
        let (squarings, last) = last.unwrap_or((0, BigUint::one()));
        let shared = less_one(&last);
        if let Some(factor) = search.divide(&shared) {
            let formula = if k.is_negative() { format!("−({formula})") } else { formula.into() };
            working.section("Finding the primes from the exponents");
            working.line(format_args!("$k = {formula} = {} = 2^{twos}·{odd}$", k.magnitude()));
            working.line(
                "If k is a multiple of one less than a prime of n, then modulo that prime $g^k$ is \
                 1.",
            );
            working.rows(
                "For each base g, j starts at the odd part of k. Each row doubles j, and so \
                 squares the power, until that is 1 or j is k.",
                &["g", "j", "g^j mod n"],
                rows.len() as u64,
                |i| {
                    let (g, squarings, x) = &rows[i as usize];
                    [g, &(&odd << squarings), x].map(BigUint::to_string).into()
                },
            );
            if !failed.is_empty() {
                let failed = listed(&failed, "and");
                working.line(format_args!(
                    "No factor comes from {failed}: the power is 1 from the start, or is $n − 1$ \
                     just before."
                ));
            }
            working.line(format_args!(
                "With $g = {g}$, the last power that is not 1 is $x = g^{} mod n = {last}$.",
                &odd << squarings
            ));
            working.line(format_args!(
                "$gcd(x − 1, n) = {shared}$, and $n/{shared} = {}$",
                n / &shared
            ));
            return Some(factor);
        }
        failed.push(g);
        // If the power never reached 1, k is no such multiple.
        if !x.is_one() || (failed.len() == SMALL_BASES.len() && is_prime(n)) {
            return None;
        }
        // Every g fails for a power of one prime p, which shows in 2^(n − 1) ≡ 1 (mod p).
        if failed.len() == SMALL_BASES.len()
            && let Some(factor) = search.divide(&less_one(&search.pow(&2u8.into(), &(n - 1u8))))
            && !gcd(&factor.pair()[0], &factor.pair()[1]).is_one()
        {
            return Some(factor);
        }
    }
    None
}
