//! Describing a key, valid or not.

use num_bigint::BigUint;
use num_traits::One;

use crate::inverse::gcd;
use crate::key::{self, PrivateNumbers, Totient};

/// What is wrong or weak in a key.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Why the key is invalid. Empty for a valid key.
    pub problems: Vec<String>,
    /// What would make it a poor choice for real secrets, though it works.
    pub weaknesses: Vec<String>,
    /// The totients modulo which d is exactly the inverse of e. Often both give the same d.
    pub totients: Vec<Totient>,
}

impl Report {
    pub(crate) fn new(n: &BigUint, e: &BigUint, private: Option<&PrivateNumbers>) -> Self {
        let mut report =
            Self { problems: key::public_problems(n, e), weaknesses: vec![], totients: vec![] };
        let (bits, half) = (n.bits(), n.bits() / 2);
        report.warn(
            bits < 2048,
            format!("short modulus: {bits} bits, where 2048 is the usual minimum"),
        );
        report.warn(
            e.bits() <= 16,
            format!(
                "small e: {e} is sound with padding, but FIPS 186-5 and some software want \
                 65537 or more"
            ),
        );

        let Some(numbers) = private else {
            let small_primes: BigUint = num_prime::nt_funcs::primes(1000).iter().product();
            report.warn(
                bits > 64 && !gcd(&small_primes, n).is_one(),
                "n has a prime factor below 1000".into(),
            );
            report.warn(bits >= 512 && falls_to_fermat(n), CLOSE_PRIMES.into());
            return report;
        };
        report.problems.extend(key::private_problems(n, e, numbers));
        let (d, p, q) = (numbers.d(), numbers.p(), numbers.q());
        // These two are FIPS 186-5's bounds. The second is meaningless for toy sizes.
        report.warn(d.bits() <= half, "small d: it has at most half as many bits as n".into());
        let gap = if p < q { &q - &p } else { &p - &q };
        report.warn(gap.bits() <= half.saturating_sub(100).max(half / 2), CLOSE_PRIMES.into());
        report.warn(
            p.bits().abs_diff(q.bits()) > half / 2,
            "unbalanced primes: one is far shorter than the other".into(),
        );

        report.totients = numbers.totients(e);
        report
    }

    /// Whether there are no problems. A public key alone can be checked only for form.
    pub fn is_valid(&self) -> bool {
        self.problems.is_empty()
    }

    fn warn(&mut self, applies: bool, weakness: String) {
        self.weaknesses.extend(applies.then_some(weakness));
    }
}

const CLOSE_PRIMES: &str = "p and q are close together, which helps Fermat's method factor n";

/// Whether the first step of Fermat's method finds n = a² − b².
fn falls_to_fermat(n: &BigUint) -> bool {
    let a = (n - 1u8).sqrt() + 1u8;
    let excess = &a * &a - n;
    excess.sqrt().pow(2) == excess
}
