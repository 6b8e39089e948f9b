//! The pairs (e, n) on which code for inverses often goes wrong. They are the same in every run.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::One;
use sha2::{Digest, Sha256};

use super::ladder::ladder;
use super::runs::Runs;
use crate::error::Result;
use crate::key::{MAX_BITS, Totient};
use crate::keygen::KeyGen;
use crate::prime::Seed;
use crate::roundtrip::spread::{self, Case};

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
    small_from(3).take_while(|(_, n)| *n <= LARGEST_SMALL.into()).for_each(|(e, n)| add(&e, &n));
    Runs::new(&seed).take(PAIRS_OF_RUNS).for_each(|(e, n)| add(&e, &n));
    for rung in ladder() {
        [rung.hard, rung.small_d, rung.small_e].iter().for_each(|(e, n)| add(e, n));
    }
    // With these, a check finds whatever a round trip finds.
    for Case { key, totient } in spread::cases(&KeyGen::new().seed(seed.clone()).generate()?.key)? {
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
            short.iter().chain(&long).for_each(|e| add(e, &n));
        }
    }

    // Neighbours in Fibonacci's sequence take Euclid the most steps.
    let next = |(a, b): &(BigUint, BigUint)| Some((b.clone(), a + b));
    let fibonacci = std::iter::successors(Some((BigUint::one(), BigUint::one())), next);
    fibonacci
        .enumerate()
        .take(1501)
        .filter(|(i, _)| *i < 100 || i % 100 == 0)
        .for_each(|(_, (e, n))| add(&e, &n));

    for (bits, e) in [(512, 3), (1024, 17), (2048, 65537)] {
        let key = KeyGen::new().bits(bits).exponent(e).seed(seed.clone()).generate()?.key;
        let x = key.numbers();
        for n in [Totient::Lambda, Totient::Phi].map(|totient| totient.of(&x.p(), &x.q())) {
            short.iter().chain([&e.into(), &x.d(), &x.p()]).for_each(|e| add(e, &n));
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
            (0u32..).map(|i| &start + i).find(gives_long_d).iter().for_each(|e| add(e, &n));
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
