//! Taking primes from a stream of candidates, in stream order, on any number of threads.

use std::collections::BTreeMap;
use std::iter::Enumerate;
use std::sync::Mutex;

use num_bigint::BigUint;
use num_integer::Integer;
use num_prime::nt_funcs::is_prime64;
use num_traits::{One, ToPrimitive};

use super::{primality, sieve};
use crate::arith::{Kernel, Nat, WordModulus};
use crate::error::Result;
use crate::parallel::{self, lock};

pub(crate) struct Search<'a, I> {
    shared: Mutex<Shared<I>>,
    key_bits: u32,
    kernel: Kernel,
    threads: usize,
    /// If set, candidates c with gcd(e, c − 1) ≠ 1 are skipped.
    e: Option<&'a BigUint>,
}

struct Shared<I> {
    candidates: Enumerate<I>,
    /// Candidates that have passed the first test, by their place in the stream.
    likely: BTreeMap<usize, BigUint>,
}

impl<'a, I: Iterator<Item = Nat> + Send> Search<'a, I> {
    /// A search among odd candidates of half of `key_bits`, rounded up.
    pub(crate) fn new(
        candidates: I,
        key_bits: u32,
        e: Option<&'a BigUint>,
        kernel: Kernel,
        threads: usize,
    ) -> Self {
        // About one candidate per 28 bits of key reaches the kernel. Threads beyond those needed
        // to test them all at once are idle, and below 1024 bits none repays its start.
        let useful = if key_bits < 1024 { 1 } else { key_bits as usize / 28 / kernel.lanes() };
        let shared = Shared { candidates: candidates.enumerate(), likely: BTreeMap::new() };
        Self { shared: Mutex::new(shared), key_bits, kernel, threads: threads.min(useful), e }
    }

    /// The next two primes, or `None` if the candidates run out.
    pub(crate) fn next_pair(&self) -> Result<Option<[BigUint; 2]>> {
        let mut primes = Vec::new();
        if self.key_bits <= 128 {
            primes.extend(std::iter::from_fn(|| self.next_word_prime()).take(2));
            return Ok(primes.try_into().ok());
        }
        while primes.len() < 2 {
            let likely = self.next_likely(2 - primes.len());
            if likely.is_empty() {
                break;
            }
            let confirmed = primality::confirm(
                self.kernel,
                self.threads,
                &likely,
                primality::rounds(self.key_bits),
            )?;
            for (n, is_prime) in likely.into_iter().zip(confirmed) {
                if is_prime {
                    primes.push(n);
                }
            }
        }
        Ok(primes.try_into().ok())
    }

    /// A single word has an exact test.
    fn next_word_prime(&self) -> Option<BigUint> {
        let wanted = |(_, c): &(usize, Nat)| c.to_word().is_some_and(is_prime64) && self.suits_e(c);
        lock(&self.shared).candidates.find(wanted).map(|(_, prime)| prime.to_big())
    }

    /// The next `count` candidates to pass the sieve and base 2.
    ///
    /// Workers stop drawing once enough have passed, but test all that they have drawn. So when
    /// they are done, no earlier candidate is undecided, and any surplus waits for the next call.
    fn next_likely(&self, count: usize) -> Vec<BigUint> {
        let sieve_admits = sieve::for_size(self.key_bits.div_ceil(128) as usize, self.kernel);
        let draw = || {
            let mut shared = lock(&self.shared);
            if shared.likely.len() < count { shared.candidates.next() } else { None }
        };
        // Checking a short e is cheaper than sieving, and checking a long one is dearer.
        let short_e = self.e.is_none_or(|e| e.bits() <= 64);
        let survives = |c: &Nat| {
            (!short_e || self.suits_e(c)) && sieve_admits(c) && (short_e || self.suits_e(c))
        };

        parallel::run(self.threads, || {
            loop {
                let survivors = std::iter::from_fn(draw).filter(|(_, c)| survives(c));
                let (places, batch): (Vec<_>, Vec<_>) = survivors
                    .take(self.kernel.lanes())
                    .map(|(place, c)| (place, c.to_big()))
                    .unzip();
                if batch.is_empty() {
                    break;
                }
                let passed = primality::pass_base_two(self.kernel, &batch);
                let likely = places
                    .into_iter()
                    .zip(batch)
                    .zip(passed)
                    .filter(|(_, has_passed)| *has_passed)
                    .map(|(entry, _)| entry);
                lock(&self.shared).likely.extend(likely);
            }
        });

        let likely = &mut lock(&self.shared).likely;
        std::iter::from_fn(|| likely.pop_first()).take(count).map(|(_, n)| n).collect()
    }

    fn suits_e(&self, candidate: &Nat) -> bool {
        self.e.is_none_or(|e| match e.to_u64() {
            Some(e) => {
                let rest = WordModulus::new(e).remainder(candidate.words());
                rest.checked_sub(1).unwrap_or(e - 1).gcd(&e) == 1
            }
            None => e.gcd(&((candidate.to_big() - 1u8) % e)).is_one(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pseudoprime_is_passed_over_and_order_is_kept() {
        // All of these pass base 2. Those with 1021, 1031 and 1033 are composite.
        let mersenne = |p: u32| (BigUint::one() << p) - 1u8;
        let stream = [1021, 607, 1031, 1033, 521, 1279, 127, 89].map(|p| Nat::from(&mersenne(p)));
        for kernel in Kernel::supported() {
            for threads in [1, 3] {
                let search = Search::new(stream.iter().cloned(), 2558, None, kernel, threads);
                assert_eq!(search.next_pair().unwrap(), Some([607, 521].map(mersenne)));
                assert_eq!(search.next_pair().unwrap(), Some([1279, 127].map(mersenne)));
                assert_eq!(search.next_pair().unwrap(), None);
            }
        }
    }
}
