//! Trial division by small primes, done with multiplications because they are faster.
//!
//! Small primes are grouped so that each group's product M fits a word. A candidate with words xᵢ
//! is congruent to Σ xᵢ·(2⁶⁴ⁱ mod M), which costs one multiplication per word. One Montgomery step
//! shortens that sum to a word, and one more multiplication tests the word for each prime.

use std::sync::{Arc, Mutex};

use super::primes_below;
use crate::arith::{Filter, Kernel, Nat, UNOPTIMISED, inverse_mod_word_size, wide};
use crate::parallel::lock;

/// Trial division for candidates of so many words, which must be two or more. The last one built
/// is kept, since a run of keys is nearly always of one size.
pub(super) fn for_size(words: usize, kernel: Kernel) -> Arc<Filter> {
    type Kept = ((usize, &'static str), Arc<Filter>);
    static LAST: Mutex<Option<Kept>> = Mutex::new(None);
    let mut last = lock(&LAST);
    let wanted = (words, kernel.name());
    last.take_if(|(built_for, _)| *built_for != wanted);
    last.get_or_insert_with(|| (wanted, Arc::new(build(words, kernel)))).1.clone()
}

/// A prime p is worth trying while it costs less than 1/p of an exponentiation. The one grows
/// with the size and the other with its cube, so the best depth grows with its square. The cap
/// keeps the table under 14 MB.
fn build(words: usize, kernel: Kernel) -> Filter {
    let primes = |factor: usize| odd_primes((factor * words * words).min(1 << 18) as u64);

    kernel.trial_division(64 * words, || primes(192)).unwrap_or_else(|| {
        // In an unoptimised build the sieve is slow, but a multiplier in assembly is not.
        let is_outpaced = UNOPTIMISED && !matches!(kernel, Kernel::Portable);
        let factor = if is_outpaced { 24 } else { 384 / kernel.lanes() };
        let sieve = Sieve::new(words, &primes(factor));
        Box::new(move |candidate| sieve.admits(candidate))
    })
}

fn odd_primes(depth: u64) -> Vec<u64> {
    primes_below(depth as usize).split_off(1)
}

struct Sieve {
    words: usize,
    groups: Vec<Group>,
    primes: Vec<SmallPrime>,
    /// For each group in turn, 2⁶⁴ⁱ mod M for each word i.
    weights: Vec<u64>,
}

struct Group {
    product: u64,
    /// product⁻¹ mod 2⁶⁴.
    inverse: u64,
    /// Where its primes end in the list. They start where those of the group before end.
    end: usize,
}

/// Multiplying by p⁻¹ mod 2⁶⁴ permutes the words and takes each multiple k·p to k. So the
/// multiples of p are exactly the words that land on `last_quotient` or below.
struct SmallPrime {
    inverse: u64,
    last_quotient: u64,
}

impl Sieve {
    fn new(words: usize, primes: &[u64]) -> Self {
        let mut sieve = Self { words, groups: vec![], primes: vec![], weights: vec![] };
        // Keeps a sum of `words` products within 128 bits.
        let largest_product = u64::MAX / words as u64;
        let mut primes = primes.iter().copied().peekable();
        while primes.peek().is_some() {
            let mut product = 1;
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
                end: sieve.primes.len(),
            });
        }
        sieve
    }

    /// Whether none of the primes divides `candidate`.
    fn admits(&self, candidate: &Nat) -> bool {
        let x = candidate.words();
        let primes = &self.primes[..];
        let mut next = 0;
        let len = x.len();
        for (group, weights) in self.groups.iter().zip(self.weights.chunks_exact(self.words)) {
            let weights = &weights[..len];
            let mut sum = 0;
            let mut i = 0;
            while i < len {
                sum += x[i] as u128 * weights[i] as u128;
                i += 1;
            }
            // Subtract the multiple of M that clears the low word. What is left is ±sum/2⁶⁴
            // modulo M, which has the same factors in common with M.
            let multiple = wide((sum as u64).wrapping_mul(group.inverse), group.product);
            let rest = ((sum >> 64) as u64).abs_diff((multiple >> 64) as u64);
            while next < group.end {
                if rest.wrapping_mul(primes[next].inverse) <= primes[next].last_quotient {
                    return false;
                }
                next += 1;
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn agrees_with_trial_division() {
        // The largest primes fit only two to a lane.
        let primes =
            [&odd_primes(3000)[..], &[131_059, 131_063, 131_071, 262_127, 262_133, 262_139]]
                .concat();
        for words in [2, 3, 16, 17, 128] {
            let sieve = Sieve::new(words, &primes);
            let on_vectors = |kernel: Kernel| kernel.trial_division(64 * words, || primes.clone());
            let mut filters: Vec<_> = Kernel::supported().filter_map(on_vectors).collect();
            filters.push(Box::new(move |candidate| sieve.admits(candidate)));

            // Near all ones, where the sums are largest, and with each prime as the only small factor.
            let top = BigUint::from(1u8) << (64 * words);
            let is_rough = |x: &BigUint| primes.iter().all(|&p| x % p != BigUint::ZERO);
            let rough = (1u32..).map(|below| (&top >> 18) - below).find(is_rough).unwrap();
            let near_top = (1..1000u32).step_by(2).map(|below| &top - below);
            for candidate in near_top.chain(primes.iter().map(|&p| &rough * p)) {
                let (expected, nat) = (is_rough(&candidate), Nat::from(&candidate));
                assert!(filters.iter().all(|admits| admits(&nat) == expected), "{candidate}");
            }
        }
    }
}
