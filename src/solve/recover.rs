//! Finding a factor of n from what is known of the private key.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{CheckedSub, One, Signed, Zero};

use crate::arith::{Kernel, Power};
use crate::entropy;
use crate::error::Result;
use crate::explain::Working;
use crate::inverse::{self, gcd};

/// Where the search for a missing e ends.
pub(super) const LAST_GUESS: u32 = 65537;

/// The larger of the two numbers with sum `s` and product `n`, if they are whole.
pub(super) fn factor_from_sum(n: &BigUint, s: &BigUint) -> Option<BigUint> {
    let discriminant = (s * s).checked_sub(&(n * 4u8))?;
    let root = discriminant.sqrt();
    (&root * &root == discriminant).then(|| (s + root) / 2u8)
}

/// Records how [`factor_from_sum`] found `factor`, once φ(n) is known.
pub(super) fn show_quadratic(n: &BigUint, s: &BigUint, factor: &BigUint, working: &mut Working) {
    let (other, root) = (n / factor, factor * 2u8 - s);
    working
        .line(format_args!("The primes have the product n and the sum $s = n − φ(n) + 1 = {s}$."));
    working.line("So they are the two roots of $x² − s·x + n$.");
    working.line(format_args!("$r = √(s² − 4·n) = √({}) = {root}$", &root * &root));
    working.line(format_args!("$(s + r)/2 = {factor}$, and $(s − r)/2 = {other}$"));
}

/// A factor of n, given a multiple k of one less than one of its primes. `formula` is how k came.
///
/// Modulo that prime, g^k is 1. So start from g to the odd part of k and square, and take the last
/// value that is not 1 modulo n. For at least half of all g, it is 1 modulo one prime and not
/// modulo the other (NIST SP 800-56B, appendix C).
pub(super) fn split(
    n: &BigUint,
    k: &BigUint,
    formula: &str,
    working: &mut Working,
) -> Result<Option<BigUint>> {
    let Some(twos) = k.trailing_zeros() else { return Ok(None) };
    let (odd, kernel) = (k >> twos, Kernel::active()?);
    let pow =
        |base: &BigUint, exponent| kernel.pow(&[Power { base, exponent, modulus: n }]).remove(0);
    let proper = |factor: BigUint| (!factor.is_one() && factor != *n).then_some(factor);

    let minus_one = n - 1u8;
    let bases = num_prime::nt_funcs::nprimes(64).into_iter().filter(|&g| !(n % g).is_zero());
    for (attempt, g) in bases.enumerate() {
        let (mut x, mut squarings) = (pow(&g.into(), &odd), 0);
        let mut reaches_one = x.is_one();
        while !reaches_one && squarings < twos {
            match &x * &x % n {
                square if square.is_one() => reaches_one = true,
                square => (x, squarings) = (square, squarings + 1),
            }
        }
        if let Some(factor) = proper(gcd(&(&x + &minus_one), n)) {
            working.section("Finding the primes from the exponents");
            working.line(format_args!("$k = {formula} = {k} = 2^{twos}·{odd}$"));
            working.line("For a prime of n, k is a multiple of one less than it, so modulo that prime $g^k$ is 1.");
            working.line(format_args!(
                "Take $g = {g}$, raise it to the odd part of k, and square it for as long as that neither gives 1 nor passes k:"
            ));
            working.line(format_args!("$x = g^{} mod n = {x}$", &odd << squarings));
            working.line(format_args!(
                "$gcd(x − 1, n) = {factor}$, and $n/{factor} = {}$",
                n / &factor
            ));
            return Ok(Some(factor));
        }
        if !reaches_one {
            // k is no such multiple.
            break;
        }
        // A power of one prime p has no such value, so every attempt would fail. It gives itself
        // away because 2^(n−1) ≡ 1 (mod p).
        if attempt == 8 {
            match gcd(&(pow(&2u8.into(), &minus_one) + &minus_one), n) {
                shared if shared == *n && crate::prime::is_prime(n) => break,
                shared
                    if shared != *n && (n % (&shared * &shared)).is_zero() && !shared.is_one() =>
                {
                    return Ok(Some(shared));
                }
                _ => {}
            }
        }
    }
    Ok(None)
}

/// The smallest odd e up to [`LAST_GUESS`] that undoes `secret` modulo some prime of n. A toy
/// modulus has too many elements of small order for this test to be trusted.
pub(super) fn guess_exponent(n: &BigUint, secret: &BigInt) -> Result<Option<BigUint>> {
    let message = entropy::nontrivial_residue(n)?;
    let base = match secret.is_negative() {
        true => inverse::general(&message, n).unwrap_or_default(),
        false => message.clone(),
    };
    let power = Power { base: &base, exponent: secret.magnitude(), modulus: n };
    let mut x = Kernel::active()?.pow(&[power]).remove(0);
    let (square, opposite) = (&x * &x % n, n - message);
    let shares_factor = |x: &BigUint| !gcd(x, n).is_one();

    // One gcd, of their product, serves a whole run of differences.
    let candidates: Vec<u32> = (3..=LAST_GUESS).step_by(2).collect();
    for run in candidates.chunks(128) {
        let difference = |_| {
            x = &x * &square % n;
            &x + &opposite
        };
        let differences: Vec<BigUint> = run.iter().map(difference).collect();
        if shares_factor(
            &differences.iter().fold(BigUint::one(), |product, x| (product * x).mod_floor(n)),
        ) {
            return Ok(differences.iter().position(shares_factor).map(|i| run[i].into()));
        }
    }
    Ok(None)
}
