//! The spread: real keys that are chosen so that the usual bugs of an inverse must show.
//!
//! Write t for the totient, and k for the number with e·d = 1 + k·t. Then 1 ≤ k < e, and:
//!
//! | case | it occurs when |
//! |---|---|
//! | k = 1, which is the paper's s_f = 0 | e divides t + 1 |
//! | k = e − 1, the longest search | e divides t − 1 |
//! | a positive Bézout coefficient, and a small k | d < t/2 |
//! | a negative Bézout coefficient, and k > e/2 | d > t/2 |
//!
//! Each e is picked by one of these rules. Only the 2048-bit primes depend on the seed, so a bug
//! that shows on the other keys shows in every run.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_integer::Integer;
use num_prime::nt_funcs::is_prime64;
use num_traits::One;

use crate::error::Result;
use crate::inverse;
use crate::key::{PrivateKey, Totient};
use crate::keygen::KeyGen;
use crate::prime::Seed;

/// These 8-bit keys are tried with every legal e.
const CLASSROOM: [[u8; 2]; 3] = [[11, 13], [11, 17], [13, 19]];

/// Sizes on both sides of the points where integers and floating-point numbers run out. φ is as
/// long as n or one bit shorter, and λ is shorter still. 1056 bits is too long for an `f64`.
const SIZES: [u32; 22] = [
    12, 16, 18, 24, 31, 32, 33, 36, 53, 54, 56, 63, 64, 65, 68, 127, 128, 129, 132, 256, 1056, 2080,
];

/// A longer totient gets only a few values of e, because its messages are slow to decrypt.
const QUICK_BITS: u64 = 256;

/// The usual values of e, and long primes for the methods that need a prime.
const NAMED: [u128; 10] =
    [3, 5, 7, 17, 257, 65537, (1 << 20) + 7, (1 << 32) + 15, (1 << 64) + 13, (1 << 127) - 1];

/// A key, and the totient that a backend is given for it.
pub(crate) struct SpreadKey {
    pub(crate) key: PrivateKey,
    pub(crate) totient: Totient,
}

fn primes_of(key: &PrivateKey) -> [BigUint; 2] {
    [key.numbers().p(), key.numbers().q()]
}

/// Two primes for each of the [`SIZES`]. They suit e = 255 = 3·5·17, and so each of its factors.
pub(crate) fn sized_primes() -> Result<Vec<[BigUint; 2]>> {
    let keygen =
        KeyGen::new().exponent(255).seed(Seed::from_text("spread")).backend(inverse::GENERAL);
    SIZES.iter().map(|&bits| Ok(primes_of(&keygen.clone().bits(bits).generate()?.key))).collect()
}

/// The keys from the smallest to the largest. `seeded` is among them, with both totients.
pub(crate) fn cases(seeded: &PrivateKey) -> Result<Vec<SpreadKey>> {
    let mut pairs = Vec::from(CLASSROOM.map(|pair| pair.map(BigUint::from)));
    pairs.extend(sized_primes()?);
    pairs.push(primes_of(seeded));
    pairs.sort_by_key(|[p, q]| p * q);

    let mut cases = Vec::new();
    for [p, q] in &pairs {
        for totient in [Totient::Phi, Totient::Lambda] {
            let t = totient.of(p, q);
            for e in exponents(&t) {
                let d = inverse::general(&e, &t)?;
                cases.push(SpreadKey { key: PrivateKey::assemble(p, q, e, &d)?, totient });
            }
        }
    }
    Ok(cases)
}

/// The values of e to try with the totient t. All are below t and coprime to it.
fn exponents(t: &BigUint) -> BTreeSet<BigUint> {
    let is_legal = |e: &BigUint| e < t && inverse::gcd(e, t).is_one();
    let legal_from = |start: BigUint| {
        let odd = std::iter::successors(Some(start | BigUint::one()), |e| Some(e + 2u8));
        odd.take_while(|e| e < t).filter(is_legal)
    };
    let two_to = |bits: u64| BigUint::one() << bits;
    if t.bits() <= 8 {
        return legal_from(3u8.into()).collect();
    }
    let first_with_sign = |bits, negative: bool| {
        legal_from(two_to(bits))
            .find(|e| inverse::general(e, t).is_ok_and(|d| (d * 2u8 > *t) == negative))
    };
    let short_factor = |of: BigUint| {
        (3..1u32 << 14).step_by(2).map(BigUint::from).find(|factor| of.is_multiple_of(factor))
    };
    let is_composite = |e: &BigUint| e.try_into().is_ok_and(|e| !is_prime64(e));

    let is_negative = true;
    let mut chosen = vec![
        legal_from(3u8.into()).next(),
        legal_from(9u8.into()).find(is_composite),
        Some(65537u32.into()),
        short_factor(t + 1u8),
        first_with_sign(65, is_negative),
    ];
    if t.bits() <= QUICK_BITS {
        chosen.extend(NAMED.map(|e| Some(e.into())));
        chosen.extend([short_factor(t - 1u8), Some(t - 1u8)]);
        // This one has k = 1 and a very small d.
        chosen.push(short_factor(t + 1u8).map(|d| (t + 1u8) / d));
        // With a negative coefficient, k > e/2. So k passes 8, 16, 32, 53, 64 and 128 bits too.
        for bits in [9, 17, 31, 33, 54, 63, 65, 129, t.bits() - 2] {
            chosen.extend([false, true].map(|negative| first_with_sign(bits, negative)));
        }
    }
    chosen.into_iter().flatten().filter(|e| !e.is_one() && is_legal(e)).collect()
}
