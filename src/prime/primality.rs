//! Miller-Rabin, for random candidates.

use std::sync::Mutex;

use num_bigint::BigUint;
use num_traits::One;

use crate::arith::{Kernel, Power};
use crate::error::Result;
use crate::{entropy, parallel};

/// Miller-Rabin rounds for the random candidates of a key of this size. From 2048 bits up these
/// are det-keygen's figures. Shorter random composites pass a round more often, so they get more.
pub(super) fn rounds(key_bits: u32) -> usize {
    match key_bits {
        7494.. => 3,
        2690.. => 4,
        2048.. => 5,
        1024.. => 8,
        _ => 28,
    }
}

/// Which of these odd numbers are strong probable primes to base 2. It is only a filter, and does
/// not count as a round.
pub(super) fn pass_base_two(kernel: Kernel, candidates: &[BigUint]) -> Vec<bool> {
    let two = BigUint::from(2u8);
    let trials: Vec<_> = candidates.iter().map(|n| Round::new(n, two.clone())).collect();
    verdicts(&trials, |powers| kernel.pow_of_two(powers))
}

/// Which of these odd numbers pass every one of `rounds` rounds. The bases come from the system,
/// never from the candidate stream, and the rounds of all candidates share lanes and threads.
pub(super) fn confirm(
    kernel: Kernel,
    threads: usize,
    candidates: &[BigUint],
    rounds: usize,
) -> Result<Vec<bool>> {
    let each_round = candidates.iter().flat_map(|n| std::iter::repeat_n(n, rounds));
    let trials: Vec<_> = each_round
        .map(|n| Ok(Round::new(n, entropy::nontrivial_residue(n)?)))
        .collect::<Result<_>>()?;

    let mut passed = vec![false; trials.len()];
    let batches = Mutex::new(trials.chunks(kernel.lanes()).zip(passed.chunks_mut(kernel.lanes())));
    let next_batch = || parallel::lock(&batches).next();
    parallel::run(threads.min(trials.len().div_ceil(kernel.lanes())), || {
        while let Some((trials, passed)) = next_batch() {
            passed.copy_from_slice(&verdicts(trials, |powers| kernel.pow(powers)));
        }
    });
    Ok(passed.chunks(rounds).map(|rounds| !rounds.contains(&false)).collect())
}

/// One Miller-Rabin round, where n − 1 = odd·2^twos.
struct Round<'a> {
    n: &'a BigUint,
    base: BigUint,
    odd: BigUint,
    twos: u64,
}

impl<'a> Round<'a> {
    fn new(n: &'a BigUint, base: BigUint) -> Self {
        let even = n - 1u8;
        let twos = even.trailing_zeros().unwrap_or(0);
        Self { n, base, odd: even >> twos, twos }
    }

    /// Modulo a prime, x = base^odd is 1, or else reaches −1 in fewer than `twos` squarings.
    fn passes(&self, mut x: BigUint) -> bool {
        let minus_one = self.n - 1u8;
        x.is_one()
            || x == minus_one
            || (1..self.twos).any(|_| {
                x = &x * &x % self.n;
                x == minus_one
            })
    }
}

fn verdicts(trials: &[Round<'_>], pow: impl Fn(&[Power<'_>]) -> Vec<BigUint>) -> Vec<bool> {
    let powers: Vec<_> = trials
        .iter()
        .map(|trial| Power { base: &trial.base, exponent: &trial.odd, modulus: trial.n })
        .collect();
    trials.iter().zip(pow(&powers)).map(|(trial, x)| trial.passes(x)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prime::is_prime;

    fn mersenne(p: u32) -> BigUint {
        (BigUint::one() << p) - 1u8
    }

    /// (6k + 1)(12k + 1)(18k + 1) is a Carmichael number when its three factors are prime.
    fn carmichael_numbers() -> impl Iterator<Item = BigUint> {
        let factors = |k: u64| [6 * k + 1, 12 * k + 1, 18 * k + 1];
        let all_prime =
            |factors: &[u64; 3]| factors.iter().all(|&p| num_prime::nt_funcs::is_prime64(p));
        (1 << 50..).map(factors).filter(all_prime).map(|factors| factors.iter().product())
    }

    #[test]
    fn confirming_rounds_reject_base_two_pseudoprimes() {
        // A composite 2^p − 1 with p prime is always a strong pseudoprime to base 2.
        let numbers = [101, 127, 257, 521, 1021, 1279].map(mersenne);
        let prime = [false, true, false, true, false, true];
        for kernel in Kernel::supported() {
            assert_eq!(pass_base_two(kernel, &numbers), [true; 6]);
            assert_eq!(confirm(kernel, 2, &numbers, rounds(16384)).unwrap(), prime);
        }
        assert_eq!(numbers.each_ref().map(is_prime), prime);
    }

    #[test]
    fn confirming_rounds_reject_carmichael_numbers() {
        for n in carmichael_numbers().take(6) {
            assert!(BigUint::from(5u8).modpow(&(&n - 1u8), &n).is_one(), "it fools Fermat's test");
            assert!(!is_prime(&n));
            for kernel in Kernel::supported() {
                assert_eq!(
                    confirm(kernel, 1, std::slice::from_ref(&n), rounds(2 * n.bits() as u32))
                        .unwrap(),
                    [false]
                );
            }
        }
    }

    #[test]
    fn base_two_rejects_ordinary_composites() {
        let numbers = [mersenne(127) * mersenne(89) * 3u8, mersenne(521), mersenne(521) + 2u8];
        for kernel in Kernel::supported() {
            assert_eq!(pass_base_two(kernel, &numbers), [false, true, false]);
        }
    }

    #[test]
    fn round_counts_follow_the_specification() {
        assert_eq!([2047, 2048, 2689, 2690, 7493, 7494].map(rounds), [8, 5, 5, 4, 4, 3]);
    }
}
