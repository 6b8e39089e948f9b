//! Trial division with no division in it.
//!
//! Small primes are grouped so that each group's product M fits a word. A candidate with words xᵢ
//! is congruent to Σ xᵢ·(2⁶⁴ⁱ mod M), which costs one multiplication per word. One Montgomery step
//! shortens that sum to a word, and one more multiplication tests the word for each prime.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use crate::arith::{Kernel, Nat, inverse_mod_word_size, wide};
use crate::parallel::lock;

pub(super) struct Sieve {
    words: usize,
    depth: u64,
    groups: Vec<Group>,
    primes: Vec<SmallPrime>,
    /// For each group in turn, 2⁶⁴ⁱ mod M for each word i.
    weights: Vec<u64>,
}

struct Group {
    product: u64,
    /// product⁻¹ mod 2⁶⁴.
    inverse: u64,
    primes: Range<usize>,
}

/// Multiplying by p⁻¹ mod 2⁶⁴ permutes the words and takes each multiple k·p to k. So the
/// multiples of p are exactly the words that land on `last_quotient` or below.
struct SmallPrime {
    inverse: u64,
    last_quotient: u64,
}

impl Sieve {
    /// The sieve for candidates of so many words, which must be two or more. The last one built
    /// is kept, since a run of keys is nearly always of one size.
    pub(super) fn for_size(words: usize, kernel: Kernel) -> Arc<Self> {
        static LAST: Mutex<Option<Arc<Sieve>>> = Mutex::new(None);
        let depth = depth(words, kernel);
        let mut last = lock(&LAST);
        last.take_if(|sieve| (sieve.words, sieve.depth) != (words, depth));
        last.get_or_insert_with(|| Arc::new(Self::new(words, depth))).clone()
    }

    fn new(words: usize, depth: u64) -> Self {
        let mut sieve = Self { words, depth, groups: vec![], primes: vec![], weights: vec![] };
        // Keeps a sum of `words` products within 128 bits.
        let largest_product = u64::MAX / words as u64;
        let mut primes = num_prime::nt_funcs::primes(depth).into_iter().skip(1).peekable();
        while primes.peek().is_some() {
            let (first, mut product) = (sieve.primes.len(), 1);
            while let Some(p) = primes.next_if(|&p| p <= largest_product / product) {
                product *= p;
                sieve.primes.push(SmallPrime {
                    inverse: inverse_mod_word_size(p),
                    last_quotient: u64::MAX / p,
                });
            }
            let next =
                |&weight: &u64| Some(((u128::from(weight) << 64) % u128::from(product)) as u64);
            sieve.weights.extend(std::iter::successors(Some(1), next).take(words));
            sieve.groups.push(Group {
                product,
                inverse: inverse_mod_word_size(product),
                primes: first..sieve.primes.len(),
            });
        }
        sieve
    }

    /// Whether no odd prime up to the sieve's depth divides `candidate`.
    pub(super) fn admits(&self, candidate: &Nat) -> bool {
        self.groups.iter().zip(self.weights.chunks_exact(self.words)).all(|(group, weights)| {
            let sum: u128 =
                candidate.words().iter().zip(weights).map(|(&x, &weight)| wide(x, weight)).sum();
            // Subtract the multiple of M that clears the low word. What is left is ±sum/2⁶⁴
            // modulo M, which has the same factors in common with M.
            let multiple = wide((sum as u64).wrapping_mul(group.inverse), group.product);
            let rest = ((sum >> 64) as u64).abs_diff((multiple >> 64) as u64);
            self.primes[group.primes.clone()]
                .iter()
                .all(|p| rest.wrapping_mul(p.inverse) > p.last_quotient)
        })
    }
}

/// A prime p is worth trying while it costs less than 1/p of an exponentiation. The one grows
/// with the size and the other with its cube, so the best depth grows with its square. The cap
/// keeps the table under 8 MB.
fn depth(words: usize, kernel: Kernel) -> u64 {
    (384 * words * words / kernel.lanes()).min(1 << 18) as u64
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn agrees_with_trial_division() {
        let primes = &num_prime::nt_funcs::primes(5000)[1..];
        for words in [2, 3, 16, 17, 128] {
            let sieve = Sieve::new(words, 5000);
            // Near all ones, where the sums are largest.
            for below in (1..1500u32).step_by(2) {
                let candidate = (BigUint::from(1u8) << (64 * words)) - below;
                let expected = primes.iter().all(|&p| &candidate % p != BigUint::ZERO);
                assert_eq!(
                    sieve.admits(&Nat::from(&candidate)),
                    expected,
                    "{words} words, {below}"
                );
            }
        }
    }
}
