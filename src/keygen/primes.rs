//! The first step of making a key: finding two primes.

use num_bigint::BigUint;
use num_traits::One;

use super::{Exponent, KeyGen};
use crate::arith::Kernel;
use crate::error::{Error, Result};
use crate::inverse::gcd;
use crate::key::Totient;
use crate::parallel;
use crate::prime::{Candidates, Search, Seed};

impl KeyGen<'_> {
    /// The seed gives a stream of candidates. This takes the first two primes in it that suit the options.
    pub(super) fn find_primes(&self, kernel: Kernel) -> Result<[BigUint; 2]> {
        let seed = match &self.seed {
            Some(seed) => seed.clone(),
            None => Seed::random()?,
        };
        // A prime p is of no use if e shares a factor with p − 1. For e = 65537 that is rare, and the
        // det-keygen specification then drops both primes. For e = 3 it is every second prime, so for
        // other values of e we skip such a candidate before we test it.
        let skip_for = match &self.exponent {
            Exponent::Fixed(e) if *e != BigUint::from(65537u32) => Some(e),
            _ => None,
        };
        let search = Search::new(
            Candidates::new(&seed, self.bits),
            self.bits,
            skip_for,
            kernel,
            parallel::thread_count(self.threads),
        );
        while let Some([p, q]) = search.next_pair()? {
            if self.suits(&p, &q) {
                return Ok([p, q]);
            }
        }
        Err(Error::NoSuchKey { bits: self.bits })
    }

    fn suits(&self, p: &BigUint, q: &BigUint) -> bool {
        let n = p * q;
        let gap = if p < q { q - p } else { p - q };
        // FIPS 186-5 A.1.1 wants |p − q| > 2^(bits/2 − 100). Smaller keys need only p ≠ q.
        let least_gap = if self.bits >= 2048 {
            BigUint::one() << (self.bits.div_ceil(2) - 100)
        } else {
            BigUint::ZERO
        };
        let e_works = match &self.exponent {
            Exponent::Fixed(e) => *e < n && gcd(e, &Totient::Phi.of(p, q)).is_one(),
            Exponent::Smallest => true,
        };
        n.bits() == u64::from(self.bits)
            && gap > least_gap
            && gcd(&(p - 1u8), &(q - 1u8)).bits() <= 32
            && e_works
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kernel_and_threads_never_change_a_seeded_key() {
        for (bits, e) in [(200, 3), (777, 65537), (1024, 3), (2048, 65537), (2049, 17)] {
            let keygen = KeyGen::new().bits(bits).exponent(e).seed(Seed::from_text("kernels"));
            let expected = keygen.clone().threads(1).find_primes(Kernel::Portable).unwrap();
            for kernel in Kernel::supported() {
                for threads in [1, 2, 7] {
                    let found = keygen.clone().threads(threads).find_primes(kernel).unwrap();
                    assert_eq!(
                        found,
                        expected,
                        "{bits} bits, {}, {threads} threads",
                        kernel.name()
                    );
                }
            }
        }
    }

    #[test]
    fn unsuitable_pairs_are_dropped() {
        let keygen = KeyGen::new().exponent(65537);
        let p = (BigUint::from(7u8) << 1021) + 3u8;
        let far = (BigUint::from(13u8) << 1020) + 7u8;
        assert!(keygen.suits(&p, &far));
        assert!(!keygen.suits(&p, &p), "equal");
        assert!(!keygen.suits(&p, &(&p + (BigUint::one() << 924))), "too close");
        let one_more_than_multiple = |x: &BigUint, of: u64| x - x % of + 1u8;
        assert!(
            !keygen.suits(&p, &one_more_than_multiple(&far, 2 * 65537)),
            "e divides the totient"
        );
        assert!(
            !keygen.suits(
                &one_more_than_multiple(&p, 1 << 32),
                &one_more_than_multiple(&far, 1 << 32)
            ),
            "a large gcd"
        );
    }
}
