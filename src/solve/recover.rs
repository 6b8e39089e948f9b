//! Finding p and q: from the exponents, or by factoring a classroom modulus.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use crate::arith::{Kernel, Power};
use crate::entropy;
use crate::error::{Error, Result};
use crate::inverse::gcd;
use crate::key::{Exponent, PrivateKey, PrivateNumbers, PublicKey, Totient, check_size};
use crate::prime::is_prime;

const MAX_FACTORED_BITS: u64 = 96;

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

/// Two factors of n, the larger first. They are primes if n, e and d are an RSA key.
///
/// e·d − 1 is a multiple of λ(n), so repeatedly squaring g to its odd part must reach 1. For at
/// least half of all g, the value just before is a square root of 1 other than ±1, and such a root
/// is 1 modulo one prime and −1 modulo the other (NIST SP 800-56B, appendix C).
pub(crate) fn recover_primes(n: &BigUint, e: &BigUint, d: &BigUint) -> Result<[BigUint; 2]> {
    PublicKey::new(n.clone(), e.clone())?;
    check_size("d", d)?;
    let mismatch = || {
        Error::InvalidKey("d does not undo e modulo n; check that the three belong together".into())
    };
    if d.is_zero() {
        return Err(mismatch());
    }
    if n.bits() <= 64 {
        return factor_modulus(n);
    }
    let multiple = e * d - 1u8;
    let twos = multiple.trailing_zeros().unwrap_or(0);
    let (odd, kernel) = (multiple >> twos, Kernel::active()?);
    let split = |factor: BigUint| {
        let other = n / &factor;
        (!factor.is_one() && !other.is_one())
            .then(|| if factor > other { [factor, other] } else { [other, factor] })
    };
    let pow =
        |base: &BigUint, exponent| kernel.pow(&[Power { base, exponent, modulus: n }]).remove(0);

    let minus_one = n - 1u8;
    for attempt in 0..64 {
        let mut x = pow(&entropy::nontrivial_residue(n)?, &odd);
        let mut root = BigUint::one();
        for _ in 0..twos {
            if !x.is_one() {
                root = x;
                x = &root * &root % n;
            }
        }
        if !x.is_one() {
            // Or else the base happened to share a factor with n.
            return split(gcd(&x, n)).ok_or_else(mismatch);
        }
        if let Some(factors) = split(gcd(&(root - 1u8), n)) {
            return Ok(factors);
        }
        // A power of one prime p has no such root, so every attempt would fail. It gives itself
        // away because 2^(n−1) ≡ 1 (mod p).
        if attempt == 2 {
            let shared = gcd(&(pow(&2u8.into(), &minus_one) + &minus_one), n);
            if shared == *n && is_prime(n) {
                return Err(Error::InvalidKey(
                    "n is prime, but must be the product of two primes".into(),
                ));
            } else if let Some(factors) = split(shared) {
                return Ok(factors);
            }
        }
    }
    Err(Error::InvalidKey("n is not the product of two different primes".into()))
}

/// The smallest odd e up to 65537 that undoes d.
fn find_exponent(n: &BigUint, d: &BigUint) -> Result<BigUint> {
    PublicKey::new(n.clone(), 3u8.into())?;
    check_size("d", d)?;
    let missing =
        || Error::InvalidKey("no e up to 65537 goes with this n and d; give e too".into());
    let mut candidates = (3..=65537u32).step_by(2);
    if n.bits() <= MAX_FACTORED_BITS {
        // A toy modulus has too many elements of small order to trust the test below.
        let [p, q] = factor_modulus(n)?;
        let lambda = Totient::Lambda.of(&p, &q);
        return candidates
            .find(|&e| (d * e % &lambda).is_one())
            .map(Into::into)
            .ok_or_else(missing);
    }
    let message = entropy::nontrivial_residue(n)?;
    let mut x =
        Kernel::active()?.pow(&[Power { base: &message, exponent: d, modulus: n }]).remove(0);
    let square = &x * &x % n;
    let undoes = |_: &u32| {
        x = &x * &square % n;
        x == message
    };
    candidates.find(undoes).map(Into::into).ok_or_else(missing)
}

impl PrivateKey {
    /// Rebuilds a key from n, e and d by recovering its primes, the larger first. d is kept as
    /// given. [`Exponent::Smallest`] looks for the smallest e, up to 65537, that undoes d.
    ///
    /// ```
    /// use rsalab::{Exponent, PrivateKey};
    ///
    /// let key = PrivateKey::from_exponents(&3233u32.into(), &Exponent::from(17), &2753u32.into())?;
    /// assert_eq!(key.numbers().p(), 61u32.into());
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    pub fn from_exponents(n: &BigUint, e: &Exponent, d: &BigUint) -> Result<Self> {
        let e = match e {
            Exponent::Fixed(e) => e.clone(),
            Exponent::Smallest => find_exponent(n, d)?,
        };
        let [p, q] = recover_primes(n, &e, d)?;
        Self::validated(PublicKey::new(n.clone(), e)?, PrivateNumbers::complete(d, &p, &q))
    }
}
