//! Listing small primes, and factoring short numbers.

/// The sieve of Eratosthenes.
pub(crate) fn primes_below(limit: usize) -> Vec<u64> {
    // Place i stands for the odd number 2i + 1.
    let is_composite = &mut vec![false; limit / 2][..];
    let mut primes = Vec::new();
    if limit > 2 {
        primes.push(2);
    }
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

/// The primes of n, the smallest first, each as often as it divides n. The time grows as the fourth
/// root of n.
pub(crate) fn prime_factors(n: u128) -> Vec<u128> {
    let powers = if n < 2 { Default::default() } else { num_prime::nt_funcs::factorize128(n) };
    powers.into_iter().flat_map(|(prime, count)| std::iter::repeat_n(prime, count)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prime::is_prime;

    #[test]
    fn the_prime_factors_are_in_order_and_give_the_number() {
        let powers = [257u128.pow(2), 257u128.pow(11), 4294967291u128.pow(2), 1_000_003u128.pow(4)];
        for n in (1..3000).chain(powers).chain([(1 << 96) - 1]) {
            let primes = prime_factors(n);
            assert!(primes.is_sorted() && primes.iter().all(|&p| is_prime(&p.into())), "{n}");
            assert_eq!(primes.iter().product::<u128>(), n);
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
