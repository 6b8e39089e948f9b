//! What makes numbers an RSA key. Each function lists what is wrong, in words for the user.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::PrivateNumbers;
use crate::arith::{Kernel, Power};
use crate::error::{Error, Result};
use crate::prime::are_prime;
use crate::prose::brief;

/// The largest modulus, in bits.
pub(crate) const MAX_BITS: u32 = 16384;

/// Refuses a number too long to work with. This comes before every costly check.
pub(crate) fn check_size(name: &str, number: &BigUint) -> Result<()> {
    match number.bits() {
        bits if bits > MAX_BITS.into() => {
            Err(Error::TooLarge(format!("{name} has {bits} bits, and the limit is {MAX_BITS}")))
        }
        _ => Ok(()),
    }
}

/// Refuses anything but two distinct odd primes.
pub(crate) fn check_primes(p: &BigUint, q: &BigUint) -> Result<()> {
    check_any_primes(p, q)?;
    check_odd(p, q)
}

/// Like [`check_primes`], but one of them may be 2, as it is in some exercises.
pub(crate) fn check_any_primes(p: &BigUint, q: &BigUint) -> Result<()> {
    check_size("p", p)?;
    check_size("q", q)?;
    check_size("n = p·q", &(p * q))?;
    refuse(any_prime_problems(p, q))
}

/// Refuses a prime that is 2.
pub(crate) fn check_odd(p: &BigUint, q: &BigUint) -> Result<()> {
    refuse(even_prime_problems(p, q))
}

pub(crate) fn public_problems(n: &BigUint, e: &BigUint) -> Vec<String> {
    failed([
        (n.is_odd(), "n is even, but must be the product of two odd primes"),
        (*n >= BigUint::from(15u8), "n is below 15, the smallest product of two odd primes"),
        (e.is_odd() && e.bits() >= 2, "e must be odd and at least 3"),
        (e < n, "e must be smaller than n"),
    ])
}

pub(crate) fn private_problems(n: &BigUint, e: &BigUint, numbers: &PrivateNumbers) -> Vec<String> {
    problems_with(prime_problems, n, e, numbers)
}

/// Refuses private numbers that contradict each other. It is quick, because it tests no prime.
pub(crate) fn check_agreement(n: &BigUint, e: &BigUint, numbers: &PrivateNumbers) -> Result<()> {
    refuse(problems_with(|_, _| Vec::new(), n, e, numbers))
}

fn problems_with(
    test_primes: fn(&BigUint, &BigUint) -> Vec<String>,
    n: &BigUint,
    e: &BigUint,
    numbers: &PrivateNumbers,
) -> Vec<String> {
    let d = numbers.d();
    let p = numbers.p();
    let q = numbers.q();
    if &p * &q != *n || p.bits().min(q.bits()) < 2 {
        // The other checks would only repeat this, and testing primes that are not n's is slow.
        return vec!["n is not the product of two primes p and q as the key gives them".to_owned()];
    }
    let expected = PrivateNumbers::complete(&d, &p, &q);
    let mut problems = test_primes(&p, &q);
    problems.extend(exponent_problems(n, e, numbers));
    problems.extend(failed([
        (numbers.dp == expected.dp, "the CRT value dP is not d mod (p − 1)"),
        (numbers.dq == expected.dq, "the CRT value dQ is not d mod (q − 1)"),
        (
            numbers.qinv == expected.qinv && !expected.qinv.is_zero(),
            "the CRT value qInv is not the inverse of q modulo p",
        ),
    ]));
    problems
}

/// For p and q of 2 or more. λ is the lcm of p − 1 and q − 1, so e·d ≡ 1 (mod λ) exactly when that
/// holds modulo both, which spares the gcd.
pub(super) fn exponent_problems(n: &BigUint, e: &BigUint, numbers: &PrivateNumbers) -> Vec<String> {
    let d = numbers.d();
    let product = e * &d;
    let undoes = |prime: BigUint| !d.is_zero() && (&product - 1u8).is_multiple_of(&(prime - 1u8));
    failed([
        (
            !e.is_zero() && undoes(numbers.p()) && undoes(numbers.q()),
            "d does not undo e: e·d mod λ(n) is not 1",
        ),
        (d < *n, "d must be smaller than n"),
    ])
}

fn prime_problems(p: &BigUint, q: &BigUint) -> Vec<String> {
    [even_prime_problems(p, q), any_prime_problems(p, q)].concat()
}

fn even_prime_problems(p: &BigUint, q: &BigUint) -> Vec<String> {
    let two = BigUint::from(2u8);
    failed([
        (*p != two, "p is 2, but a key file needs odd primes"),
        (*q != two, "q is 2, but a key file needs odd primes"),
    ])
}

fn any_prime_problems(p: &BigUint, q: &BigUint) -> Vec<String> {
    let problem = |((name, x), is_prime): ((&str, &BigUint), bool)| match x.bits() {
        ..2 => Some(format!("{name} is {x}, which is not prime")),
        2 => None,
        _ => (!is_prime).then(|| format!("{name} is composite, not prime: it is {}", brief(x))),
    };
    let mut problems: Vec<_> =
        [("p", p), ("q", q)].into_iter().zip(are_prime([p, q])).filter_map(problem).collect();
    problems.extend(failed([(
        p != q,
        "p and q are equal, but must be two different primes: if p = q, the totient is \
         p·(p − 1), and not (p − 1)·(q − 1)",
    )]));
    problems
}

fn failed<const N: usize>(checks: [(bool, &str); N]) -> Vec<String> {
    checks.into_iter().filter(|(holds, _)| !holds).map(|(_, problem)| problem.to_owned()).collect()
}

pub(super) fn refuse(problems: Vec<String>) -> Result<()> {
    if problems.is_empty() { Ok(()) } else { Err(Error::InvalidKey(problems.join("; "))) }
}

/// Whether m^(e·d) mod n = m for a few small m. Without the primes of n, that is all that can be
/// checked. A wrong d seldom passes for all of them.
pub(crate) fn undoes(d: &BigUint, e: &BigUint, n: &BigUint) -> bool {
    let bases = [2u8, 3, 5, 7].map(|m| BigUint::from(m) % n);
    let exponent = &(e * d);
    match Kernel::active() {
        Ok(kernel) if n.bit(0) && exponent.bits() > 0 => {
            kernel.pow(&bases.each_ref().map(|base| Power { base, exponent, modulus: n })) == bases
        }
        _ => bases.iter().all(|m| m.modpow(exponent, n) == *m),
    }
}
