//! Listing and testing primes of up to 64 bits.

use num_modular::{ModularCoreOps, ModularPow};

/// The sieve of Eratosthenes.
pub(crate) fn primes_below(limit: usize) -> Vec<u64> {
    // Place i stands for the odd number 2i + 1.
    let (is_composite, mut primes) = (&mut vec![false; limit / 2][..], Vec::new());
    primes.extend((limit > 2).then_some(2));
    for place in 1..limit / 2 {
        if !is_composite[place] {
            let prime = 2 * place + 1;
            primes.push(prime as u64);
            let mut multiple = prime.saturating_mul(prime) / 2;
            while multiple < limit / 2 {
                is_composite[multiple] = true;
                multiple += prime;
            }
        }
    }
    primes
}

/// An exact test. No composite below 2⁶⁴ passes Miller-Rabin for all of the first twelve primes
/// (Sorenson and Webster, 2017).
pub(crate) fn is_prime64(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let first = base.powm((n - 1) >> twos, &n);
        let squares = std::iter::successors(Some(first), |&x| Some(x.mulm(x, &n)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_word_test_agrees_with_num_prime() {
        // The last of these passes for the first nine primes.
        let pseudoprimes = [2047, 3215031751, 341550071728321, 3825123056546413051];
        for n in (0..70_000).chain(u64::MAX - 20_000..=u64::MAX).chain(pseudoprimes) {
            assert_eq!(is_prime64(n), num_prime::nt_funcs::is_prime64(n), "{n}");
        }
    }

    #[test]
    fn the_sieve_agrees_with_division() {
        for limit in 0..400 {
            let is_prime = |n: &u64| (2..*n).all(|divisor| !n.is_multiple_of(divisor));
            assert_eq!(primes_below(limit as usize), Vec::from_iter((2..limit).filter(is_prime)));
        }
    }
}
