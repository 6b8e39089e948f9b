//! Factoring a short number completely, by trial division and Pollard's rho method.

use num_integer::Integer;
use num_modular::{Montgomery, Reducer};

use super::is_prime;

/// The primes of n, the smallest first, each as often as it divides n. The time grows as the fourth
/// root of n, and is about half a second at 96 bits.
pub(crate) fn prime_factors(mut n: u128) -> Vec<u128> {
    let mut primes = Vec::new();
    for divisor in 2..256 {
        while n > 1 && n.is_multiple_of(divisor) {
            primes.push(divisor);
            n /= divisor;
        }
    }
    let mut unsplit = Vec::from_iter((n > 1).then_some(n));
    while let Some(part) = unsplit.pop() {
        if is_prime(&part.into()) {
            primes.push(part);
        } else if let Some(factor) = (1..).find_map(|c| rho(part, c)) {
            unsplit.extend([factor, part / factor]);
        }
    }
    primes.sort_unstable();
    primes
}

/// A proper factor of an odd composite n, unless this c is unlucky.
///
/// Modulo a prime p of n, the sequence x → x² + c repeats after about √p steps. Then p divides the
/// difference of two terms. As in Brent's version, each term is compared with one that was saved
/// earlier, and many differences are multiplied together before each gcd.
fn rho(n: u128, c: u128) -> Option<u128> {
    let ring = Montgomery::<u128>::new(n);
    let (mut x, mut len) = (2, 1);
    loop {
        // Short batches at first, so that two small primes are seldom found at once.
        let (saved, batch) = (x, (len / 16).clamp(1, 1024));
        for _ in 0..len / batch {
            let mut product = 1;
            for _ in 0..batch {
                x = ring.add(&ring.sqr(x), &c);
                product = ring.mul(&product, &x.abs_diff(saved));
            }
            match product.gcd(&n) {
                1 => {}
                factor => return (factor != n).then_some(factor),
            }
        }
        len *= 2u64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_factors_are_those_of_num_prime() {
        let awkward = [
            257u128.pow(2),
            257u128.pow(11),
            4294967291u128.pow(2),
            1_000_003u128.pow(4),
            (1 << 96) - 1,
        ];
        let products = (1..200).map(|i| ((1 << 30) + i) * ((1 << 40) + 7 * i));
        for n in (1..3000).chain(65_000..100_000).chain(awkward).chain(products) {
            let theirs = num_prime::nt_funcs::factorize128(n).into_iter();
            let theirs: Vec<_> =
                theirs.flat_map(|(p, count)| std::iter::repeat_n(p, count)).collect();
            assert_eq!(prime_factors(n), theirs, "{n}");
        }
    }
}
