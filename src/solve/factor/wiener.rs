//! Wiener's continued fractions, for a small d. With d known, the same finds a small e.
//!
//! 1. Let G = gcd(p − 1, q − 1), so that e·d = 1 + k·φ/G. A d made with φ has a k that G divides.
//! 2. Write k/G in lowest terms as K/g, and let D = g·d. Then e·D = g + K·φ.
//! 3. φ is n − (p + q − 1), so K/D is within K·(p + q)/(D·n) of e/n. By Legendre's theorem it is a
//!    convergent if that is below 1/(2·D²), which for balanced primes holds when d < n^¼/(3·√G).
//! 4. Doing the same with m·e in place of e, for an m that divides G, leaves only G/m in that bound.
//!    G divides n − 1 and, for e < λ, is below n/e, so there are few m to try.
//!
//! A convergent can give the true φ with a false d, so d is shown only if the primes bear it out.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{CheckedSub, One, ToPrimitive, Zero};

use super::quadratic;
use super::search::{Factor, FactorSearch, Miss, Weakness};
use crate::error::Quantity::{D, E};
use crate::explain::Working;
use crate::inverse::{gcd, is_inverse};
use crate::key::Totient;
use crate::prime::are_prime;

/// Up to this size the later ways are quick, and plainer than a lucky convergent.
const SHORT: u64 = 64;
const MAX_MULTIPLIERS: usize = 64;

pub(super) fn find(
    search: &FactorSearch<'_>,
    limit: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    let n = search.n;
    let d = search.given.d.as_ref().and_then(BigInt::to_biguint);
    let (e, known, sought) = match (&search.given.e, &d) {
        (Some(e), _) if !e.is_zero() => (e, E, D),
        (None, Some(d)) if !d.is_zero() => (d, D, E),
        _ => return Err(Miss::Inapplicable),
    };
    let is_long = n.bits() > SHORT;
    let most = (n / e).to_u32().unwrap_or(limit).min(limit)
        * u32::from(is_long && e.bits() > n.bits() / 2);
    let multipliers =
        (2..=most).rev().filter(|&m| m % 2 == 0 && (n % m).is_one()).take(MAX_MULTIPLIERS);
    for m in [1].into_iter().chain(multipliers) {
        let Some((rows, g, factor)) = expand(search, e, m) else { continue };
        let [_, k, d] = &rows[rows.len() - 1];
        let [p, q] = factor.pair();
        let is_true = |x: &BigUint| {
            is_inverse(x, e, &Totient::Lambda.of(p, q)) && are_prime([p, q]) == [true; 2]
        };
        let small = Some(d / &g).filter(|x| is_true(x) && (sought == D || !x.is_one()));
        if small.is_none() && !is_long {
            break;
        }
        let goal = if small.is_some() { format!("a small {sought}") } else { "the primes".into() };
        let times = if m == 1 { String::new() } else { format!("{m}·") };
        working.section(format_args!("Finding {goal} by Wiener's continued fractions"));
        working.rows(
            format_args!(
                "Each row has the next quotient of the continued fraction of ${times}{known}/n$, \
                 and its convergent $K/D$. Each K or D is the quotient times the one above, plus \
                 the one above that. To start, imagine two rows above the first: one with K as 0 and \
                 D as 1, and below it one with K as 1 and D as 0."
            ),
            &["quotient", "K", "D"],
            rows.len() as u64,
            |i| rows[i as usize].iter().map(BigUint::to_string).collect(),
        );
        working.line(format_args!(
            "In the last row, $K = {k}$ and $D = {d}$. A convergent is in lowest terms, so D may be \
             {sought} times a small factor g of $gcd(p − 1, q − 1)$. That g makes ${known}·D − g$ a \
             multiple of K. Here $g = {g}$."
        ));
        if let Some(x) = &small {
            working.line(format_args!("${sought} = D/g = {x}$"));
        }
        working.line(format_args!("$φ(n) = {times}({known}·D − g)/K = {}$", Totient::Phi.of(p, q)));
        quadratic::show(&factor, working);
        return Ok(factor.showing(Weakness::Wiener(small)));
    }
    Err(Miss::Withstood(format!("Wiener's continued fractions for a small {sought}")))
}

/// The quotient, K and D of each convergent of m·e/n, up to the one that gives a factor, and its g.
fn expand(
    search: &FactorSearch<'_>,
    e: &BigUint,
    m: u32,
) -> Option<(Vec<[BigUint; 3]>, BigUint, Factor)> {
    let mut above = e * m;
    let mut below = search.n.clone();
    let mut rows = Vec::new();
    let [mut older, mut old] = [[0u8, 1], [1, 0]].map(|pair| pair.map(BigUint::from));
    // Beyond K·D = √n, no convergent is near enough.
    while !below.is_zero() && old[0].bits() + old[1].bits() <= search.n.bits() / 2 + 2 {
        let (quotient, rest) = above.div_rem(&below);
        let [k, d] = [0, 1].map(|i| &quotient * &old[i] + &older[i]);
        rows.push([quotient, k.clone(), d.clone()]);
        if let Some((g, factor)) = try_convergent(search, e, m, &k, &d) {
            return Some((rows, g, factor));
        }
        (above, below, older, old) = (below, rest, old, [k, d]);
    }
    None
}

/// g ≡ e·D (mod K), which settles it if g ≤ K. Otherwise, g divides both D and n − 1, and their gcd
/// is g times whatever d happens to share with n − 1, which is looked for up to 2¹⁶. A short K also
/// gets the next few g in turn, which breaks an e such as φ/g + 1, though its d is not small.
fn try_convergent(
    search: &FactorSearch<'_>,
    e: &BigUint,
    m: u32,
    k: &BigUint,
    d: &BigUint,
) -> Option<(BigUint, Factor)> {
    let product = Some(e * d).filter(|_| !k.is_zero())?;
    let least = (&product - 1u8) % k + 1u8;
    let shared = if m == 1 { gcd(d, &(search.n - 1u8)) } else { BigUint::ZERO };
    let cofactors = 1..=(&shared / &least).to_u16().unwrap_or(u16::MAX);
    let larger = cofactors.filter(|&h| (&shared % h).is_zero()).map(|h| &shared / h);
    (0..if k.bits() <= 8 { 64u8 } else { 1 })
        .map(|i| &least + k * i)
        .chain(larger)
        .filter(|g| d.is_multiple_of(g))
        .find_map(|g| {
            let (part, rest) = product.checked_sub(&g)?.div_rem(k);
            Some((g, rest.is_zero().then(|| quadratic::solve(search, &(part * m)))??))
        })
}
