//! The pairs (e, n) on which code for inverses often goes wrong. They are the same in every run.

use std::collections::BTreeSet;

use num_bigint::{BigInt, BigUint};
use num_prime::nt_funcs::is_prime64;
use num_traits::One;
use sha2::{Digest, Sha256};

use super::runs::Runs;
use crate::error::Result;
use crate::key::{MAX_BITS, Totient};
use crate::keygen::KeyGen;
use crate::prime::Seed;
use crate::testing::spread::{self, SpreadKey};

/// Where the integers and floats of one language or another run out.
const BOUNDARIES: [u64; 7] = [31, 32, 53, 63, 64, 65, 128];
/// Every pair up to this modulus is a case.
pub(super) const LARGEST_SMALL: u64 = 256;
/// How many pairs are made of runs of ones and zeros.
const PAIRS_OF_RUNS: usize = 4000;

/// Each as (n, e) with 2 ≤ e < n, so that the smallest come first.
pub(super) fn all() -> Result<BTreeSet<(BigUint, BigUint)>> {
    let mut pairs = BTreeSet::new();
    let mut add = |e: &BigUint, n: &BigUint| {
        if e.bits() >= 2 && e < n {
            pairs.insert((n.clone(), e.clone()));
        }
    };
    let seed = Seed::from_text("check");
    for (e, n) in small_from(3).take_while(|(_, n)| *n <= LARGEST_SMALL.into()) {
        add(&e, &n);
    }
    for (e, n) in Runs::new(&seed).take(PAIRS_OF_RUNS) {
        add(&e, &n);
    }
    for [e, n] in (4..=30).filter_map(|power| hard_for_a_search(2 * power)) {
        // The second has d = 3, and the third has the shortest search for k.
        for [e, n] in [[e, n], [e, 3 * e - 1], [3, n]] {
            add(&e.into(), &n.into());
        }
    }
    // With these, a check finds whatever a round trip finds.
    for SpreadKey { key, totient } in
        spread::cases(&KeyGen::new().seed(seed.clone()).generate()?.key)?
    {
        add(key.public_key().e(), &totient.of(&key.numbers().p(), &key.numbers().q()));
    }

    let short = [2u32, 3, 7, 65537].map(BigUint::from);
    for bits in BOUNDARIES {
        // Even and odd, on both sides of the power of two, and then anywhere below it.
        let near = (0..6u8).map(|i| (BigUint::one() << bits) + i - 3u8);
        for (n, i) in near.chain((0..6).map(|i| arbitrary(bits, i))).zip(6..) {
            let long = [
                &n - 1u8,
                &n - 2u8,
                &n / 2u8,
                &n / 3u8 * 2u8,
                arbitrary(bits - 1, i),
                arbitrary(bits / 2, i),
            ];
            for e in short.iter().chain(&long) {
                add(e, &n);
            }
        }
    }

    // Neighbours in Fibonacci's sequence take Euclid the most steps.
    let next = |(a, b): &(BigUint, BigUint)| Some((b.clone(), a + b));
    let fibonacci = std::iter::successors(Some((BigUint::one(), BigUint::one())), next);
    for (place, (e, n)) in fibonacci.enumerate().take(1501) {
        if place < 100 || place % 100 == 0 {
            add(&e, &n);
        }
    }

    for (bits, e) in [(512, 3), (1024, 17), (2048, 65537)] {
        let key = KeyGen::new().bits(bits).exponent(e).seed(seed.clone()).generate()?.key;
        let x = key.numbers();
        for n in [Totient::Lambda, Totient::Phi].map(|totient| totient.of(&x.p(), &x.q())) {
            for e in short.iter().chain([&e.into(), &x.d(), &x.p()]) {
                add(e, &n);
            }
        }
        add(&x.q(), &x.p());
        add(&x.p(), key.public_key().n());
    }

    // Keys of these sizes take too long to find, so any even number stands in for the totient.
    for bits in [2049, 3072, 4096, 4097, 8192, 8193, MAX_BITS.into()] {
        let n: BigUint = arbitrary(bits - 1, 0) << 1 | BigUint::one() << (bits - 2);
        for start in [3u8.into(), 65537u32.into(), arbitrary(70, 0)] {
            // The answer must be as long as n. The top two bits of n are set, so a third of e do.
            let gives_long_d = |e: &BigUint| e.modinv(&n).is_some_and(|d| d.bits() == bits);
            if let Some(e) = (0u32..).map(|i| &start + i).find(gives_long_d) {
                add(&e, &n);
            }
        }
        add(&(&n - 1u8), &n);
    }
    // One long e, for Euclid's method to take thousands of steps.
    add(
        &(arbitrary(u64::from(MAX_BITS) - 1, 1) | BigUint::one()),
        &(BigUint::one() << (MAX_BITS - 1)),
    );
    Ok(pairs)
}

/// A prime e of about this size, and an even n for which d is near n/2. A search from either end is then long.
fn hard_for_a_search(bits: u32) -> Option<[u64; 2]> {
    let e = (1u64 << bits..).find(|&e| is_prime64(e))?;
    let is_hard = |&n: &u64| {
        let d = BigUint::from(e).modinv(&n.into()).and_then(|d| u64::try_from(d).ok());
        !n.is_multiple_of(3) && d.is_some_and(|d| (n / 5 * 2..n / 5 * 3).contains(&d))
    };
    // Near the golden ratio, Euclid's algorithm meets no large quotient.
    Some([e, ((e as f64 * 1.618_033_988_749_895) as u64 & !1..).step_by(2).find(is_hard)?])
}

/// Pairs (e, n) whose e is below 2, or not below n. The smallest come first.
pub(super) fn unreduced() -> Vec<(BigInt, BigUint)> {
    let mut sizes = BTreeSet::new();
    for n in 2..=32u8 {
        sizes.extend((0..=2 * n + 1).map(|e| (BigUint::from(n), BigUint::from(e))));
    }
    let lengths = || BOUNDARIES.into_iter().chain([256, 2048]);
    let long =
        lengths().flat_map(|bits| [BigUint::one() << bits, arbitrary(bits, 0) | BigUint::one()]);
    for n in [7u8, 60].map(BigUint::from).into_iter().chain(long) {
        let near_n = [
            BigUint::ZERO,
            BigUint::one(),
            3u8.into(),
            &n - 1u8,
            n.clone(),
            &n + 1u8,
            &n + 3u8,
            &n * 2u8,
        ];
        let of_length = lengths().flat_map(|bits| {
            [(BigUint::one() << bits) + 3u8, arbitrary(bits + 1, 1), (&n << bits) + 3u8]
        });
        sizes.extend(near_n.into_iter().chain(of_length).map(|e| (n.clone(), e)));
    }
    let mut pairs = Vec::new();
    for (n, size) in sizes {
        if size.bits() < 2 || size >= n {
            pairs.push((BigInt::from(size.clone()), n.clone()));
        }
        if size.bits() > 0 {
            pairs.push((-BigInt::from(size), n));
        }
    }
    pairs
}

/// Every pair (e, n) with 2 ≤ e < n, in order, starting at this n.
pub(super) fn small_from(first: u64) -> impl Iterator<Item = (BigUint, BigUint)> {
    (first..).flat_map(|n| (2..n).map(move |e| (e.into(), n.into())))
}

/// A number of exactly so many bits, with no pattern in them.
fn arbitrary(bits: u64, index: u8) -> BigUint {
    let blocks = bits.div_ceil(256);
    let hash = |block: u64| Sha256::digest([(bits + block) as u8, index]);
    let hashes: Vec<u8> = (0..blocks).flat_map(hash).collect();
    BigUint::from_bytes_be(&hashes) >> (256 * blocks - bits) | BigUint::one() << (bits - 1)
}
