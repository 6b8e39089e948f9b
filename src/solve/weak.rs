//! The three shortcuts that let anyone factor a modulus of any size. Each records its working
//! only if it succeeds.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::recover::{factor_from_sum, show_quadratic};
use crate::arith::{Nat, WordModulus};
use crate::explain::Working;

/// How hard to try. Both limits are powers of two, given by their exponents.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) factor_bits: u32,
    pub(super) fermat_bits: u32,
}

/// About a millisecond's worth, at 2048 bits.
pub(super) const QUICK: Effort = Effort { factor_bits: 16, fermat_bits: 16 };
/// About half a second's worth.
pub(super) const THOROUGH: Effort = Effort { factor_bits: 24, fermat_bits: 26 };

pub(super) enum Weakness {
    SmallFactor,
    ClosePrimes,
    /// With the inverse of the exponent.
    SmallInverse(BigUint),
}

/// A factor of an odd n > 1, and what gave it away. With `names` of `['e', 'd']` the exponent is
/// e, and a small d is looked for; the other way round works as well.
pub(super) fn attack(
    n: &BigUint,
    exponent: Option<(&BigUint, [char; 2])>,
    effort: Effort,
    working: &mut Working,
) -> Option<(BigUint, Weakness)> {
    // Wiener's method is the cheapest, and finds the exponent too.
    let by_wiener = exponent.and_then(|(exponent, names)| wiener(n, exponent, names, working));
    by_wiener
        .map(|(factor, inverse)| (factor, Weakness::SmallInverse(inverse)))
        .or_else(|| {
            Some((small_factor(n, 1 << effort.factor_bits, working)?, Weakness::SmallFactor))
        })
        .or_else(|| Some((fermat(n, 1 << effort.fermat_bits, working)?, Weakness::ClosePrimes)))
}

fn small_factor(n: &BigUint, limit: u64, working: &mut Working) -> Option<BigUint> {
    let words = Nat::from(n);
    let limit = words.to_word().map_or(limit, |n| limit.min(n.isqrt()));
    let primes = num_prime::nt_funcs::primes(limit + 1);
    let rest = |prime: u64| WordModulus::new(prime).remainder(words.words());
    let place =
        primes.iter().take_while(|&&prime| prime <= limit).position(|&prime| rest(prime) == 0)?;

    let factor = primes[place];
    working.section("Finding the primes by trial division");
    working.rows(&["t", "n mod t"], place as u64 + 1, |i| {
        let prime = primes[i as usize];
        vec![prime.to_string(), rest(prime).to_string()]
    });
    working.line(format_args!("$n = {factor}·{}$", n / factor));
    Some(factor.into())
}

/// Looks for n = a² − b², which takes about (p − q)²/(8·√n) steps.
fn fermat(n: &BigUint, steps: u32, working: &mut Working) -> Option<BigUint> {
    // A square is a square modulo anything, and each of these rules out about half of the steps.
    const MODULI: [u32; 22] =
        [64, 63, 65, 121, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89];
    let first = (n - 1u8).sqrt() + 1u8;
    let possible = MODULI.map(|m| {
        let [first, n] = [&first, n].map(|x| (x % m).to_u32().unwrap_or(0));
        let squares = (0..m).fold(0u128, |set, x| set | 1 << (x * x % m));
        let passes = |step: &u32| squares >> (((first + step).pow(2) + m - n) % m) & 1 == 1;
        (0..m).filter(passes).fold(0u128, |set, step| set | 1 << step)
    });
    let survives =
        |step: &u32| MODULI.iter().zip(&possible).all(|(m, set)| set >> (step % m) & 1 == 1);
    let attempt = |step: u32| {
        let a = &first + step;
        let excess = &a * &a - n;
        let b = Some(excess.sqrt()).filter(|b| b * b == excess);
        (a, excess, b)
    };
    let (last, a, b) = (0..steps).filter(survives).find_map(|step| {
        let (a, _, b) = attempt(step);
        Some((step, a, b?))
    })?;
    if (&a - &b).is_one() {
        return None;
    }

    working.section("Finding close primes by Fermat's method");
    working
        .line(format_args!("Count a up from $⌈√n⌉ = {first}$ until $a² − n$ is a square, $b²$."));
    working.rows(&["a", "a² − n", "b"], u64::from(last) + 1, |step| {
        let (a, excess, b) = attempt(step as u32);
        vec![a.to_string(), excess.to_string(), b.map(|b| b.to_string()).unwrap_or_default()]
    });
    working.line(format_args!("$n = ({a} + {b})·({a} − {b}) = {}·{}$", &a + &b, &a - &b));
    Some(a + b)
}

/// e·d = 1 + k·λ, so for a small d, e/n is so near to k/(d·φ/λ) that this is a convergent K/D of
/// its continued fraction. In lowest terms, e·D = g + K·φ, for a small g with D = g·d.
fn wiener(
    n: &BigUint,
    e: &BigUint,
    [known, sought]: [char; 2],
    working: &mut Working,
) -> Option<(BigUint, BigUint)> {
    let (mut above, mut below) = (n.clone(), e.clone());
    let mut convergents = vec![
        [BigUint::ZERO, BigUint::one(), BigUint::ZERO],
        [BigUint::ZERO, BigUint::ZERO, BigUint::one()],
    ];
    let (factor, sum, g) = loop {
        if below.is_zero() {
            return None;
        }
        let (quotient, rest) = above.div_rem(&below);
        let [[_, older_k, older_d], [_, old_k, old_d]] = convergents.last_chunk()?;
        let (k, d) = (&quotient * old_k + older_k, &quotient * old_d + older_d);
        // Beyond K·D = √n, no convergent is near enough.
        if k.bits() + d.bits() > n.bits() / 2 + 2 {
            return None;
        }
        // Every other convergent is above e/n, and has rest = K·n − e·D = K·(p + q − 1) − g.
        let found =
            convergents.len().is_multiple_of(2).then(|| try_convergent(n, &k, &d, &rest)).flatten();
        convergents.push([quotient, k, d]);
        if let Some(found) = found {
            break found;
        }
        (above, below) = (below, rest);
    };

    let [_, k, d] = convergents.last()?;
    working.section(format_args!("Finding a small {sought} by Wiener's continued fractions"));
    working.line(format_args!(
        "If {sought} is small, then for one convergent $K/D$ of ${known}/n$, ${known}·D$ is a multiple of $φ(n)$ plus a small factor g of D."
    ));
    working.rows(&["quotient", "K", "D"], convergents.len() as u64 - 1, |i| {
        convergents[i as usize + 1].iter().map(BigUint::to_string).collect()
    });
    working.line(format_args!("The last works: $K = {k}$, $D = {d}$ and $g = {g}$."));
    working.line(format_args!("${sought} = D/g = {}$", d / &g));
    working.line(format_args!("$φ(n) = ({known}·D − g)/K = {}$", n + 1u8 - &sum));
    show_quadratic(n, &sum, &factor, working);
    Some((factor, d / g))
}

/// A factor of n, p + q and g, if this convergent gives them.
fn try_convergent(
    n: &BigUint,
    k: &BigUint,
    d: &BigUint,
    rest: &BigUint,
) -> Option<(BigUint, BigUint, BigUint)> {
    // g is known modulo K. Only for the very smallest d can it be more than K.
    let candidates = std::iter::successors(Some(k - rest % k), |g| Some(g + k));
    let tries = if k.bits() <= 8 { 64 } else { 1 };
    candidates.take(tries).filter(|g| d.is_multiple_of(g)).find_map(|g| {
        let sum = (rest + &g) / k + 1u8;
        Some((factor_from_sum(n, &sum).filter(|factor| factor != n)?, sum, g))
    })
}
