//! Operands made of long runs of ones and zeros, such as 0x3fffffffc00000ff.
//!
//! Random operands almost never make a carry run through a whole word, or make long division
//! correct a quotient digit. These often do. GMP tests itself with numbers of the same kind.

use num_bigint::BigUint;
use num_traits::One;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use crate::inverse::gcd;
use crate::prime::Seed;

const WORD_BITS: u64 = 32;
const MAX_WORDS: u64 = 16;

/// An endless stream of pairs (e, n) with 2 ≤ e < n. The seed decides all of them.
pub(super) struct Runs(Xoshiro256PlusPlus);

impl Runs {
    pub(super) fn new(seed: &Seed) -> Self {
        Self(Xoshiro256PlusPlus::from_seed(Sha256::digest(seed.bytes()).into()))
    }

    fn below(&mut self, limit: u64) -> u64 {
        self.0.next_u64() % limit
    }

    /// A number whose length is within two bits of a word boundary.
    fn number(&mut self, max_words: u64) -> BigUint {
        let mut bits = WORD_BITS * (1 + self.below(max_words)) + self.below(5) - 2;
        let longest_run = bits >> self.below(4);
        let mut number = BigUint::ZERO;
        // Each pass flips all the bits below one place, so runs of ones and of zeros take turns.
        while bits > 0 {
            number ^= (BigUint::one() << bits) - 1u8;
            bits = bits.saturating_sub(1 + self.below(longest_run));
        }
        number
    }
}

impl Iterator for Runs {
    type Item = (BigUint, BigUint);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let max_words = MAX_WORDS >> self.below(3);
            let mut pair = [self.number(max_words), self.number(max_words)];
            pair.sort();
            let [e, n] = pair;
            match self.below(16) {
                _ if e == n => {}
                // A long gcd that ends in 0…01 looks like 1 to code that reads only its lowest word.
                0 if max_words < MAX_WORDS => {
                    let factor: BigUint = self.number(2) << (2 * WORD_BITS) | BigUint::one();
                    return Some((e * &factor, n * factor));
                }
                // A wrong step shows only if there is an inverse, so most pairs have one.
                choice if choice == 1 || gcd(&e, &n).is_one() => return Some((e, n)),
                _ => {}
            }
        }
    }
}
