//! Primes that fit in one word.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_agrees_with_division() {
        for limit in 0..400 {
            let is_prime = |n: &u64| (2..*n).all(|divisor| !n.is_multiple_of(divisor));
            assert_eq!(primes_below(limit as usize), Vec::from_iter((2..limit).filter(is_prime)));
        }
    }
}
