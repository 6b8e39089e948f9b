//! Describing a key, valid or not.

use num_bigint::BigUint;

use super::factor::{self, Effort, FactorSearch, Weakness};
use super::given::Given;
use crate::explain::Working;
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
        let bits = n.bits();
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

        if let Some(numbers) = private {
            report.problems.extend(key::private_problems(n, e, numbers));
            report.totients = numbers.totients(e);
        }
        // Private numbers that do not agree say nothing about the key.
        match private.filter(|_| report.is_valid()) {
            Some(numbers) => report.weaknesses.extend(Self::private_weaknesses(n, numbers)),
            // A shorter modulus is easy to factor whatever its primes are.
            None if bits > 64 && n.bit(0) => report.weaknesses.extend(public_weakness(n, e)),
            None => {}
        }
        report.warn(
            e.bits() > 256,
            format!("large e: it has {} bits, and FIPS 186-5 allows 256", e.bits()),
        );
        report.weaknesses.extend(Self::openssl_refusal(bits, e.bits()).map(Into::into));
        report
    }

    /// Why OpenSSL will refuse a key whose n and e have these sizes, if it will.
    pub(crate) fn openssl_refusal(bits: u64, e_bits: u64) -> Option<&'static str> {
        if e_bits > 64 && bits > 3072 {
            Some(
                "large e: OpenSSL refuses one of more than 64 bits when n has more than \
             3072",
            )
        } else {
            None
        }
    }

    /// What is weak in the private numbers of a valid key.
    pub(crate) fn private_weaknesses(n: &BigUint, numbers: &PrivateNumbers) -> Vec<String> {
        let d = numbers.d();
        let p = numbers.p();
        let q = numbers.q();
        let half = n.bits() / 2;
        let gap = if p < q { &q - &p } else { &p - &q };
        let tests = [
            // These two are FIPS 186-5's bounds. The second is meaningless for classroom sizes.
            (d.bits() <= half, "small d: it has at most half as many bits as n"),
            (
                gap.bits() <= half.saturating_sub(100).max(half / 2),
                "p and q are close together, which helps Fermat's method factor n",
            ),
            (
                p.bits().abs_diff(q.bits()) > half / 2,
                "unbalanced primes: one is far shorter than the other",
            ),
            (numbers.dp.is_one() && numbers.dq.is_one(), "encrypting changes nothing"),
        ];
        tests.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.into()).collect()
    }

    /// Whether there are no problems. A public key alone can be checked only for form.
    pub fn is_valid(&self) -> bool {
        self.problems.is_empty()
    }

    fn warn(&mut self, applies: bool, weakness: String) {
        if applies {
            self.weaknesses.push(weakness);
        }
    }
}

fn public_weakness(n: &BigUint, e: &BigUint) -> Option<String> {
    let given = &Given { e: Some(e.clone()), ..Given::default() };
    let factor = factor::find(
        &FactorSearch::new(n, given, None),
        Effort::Inspect,
        &mut Working::notices_only(),
    )
    .ok()?
    .ok()?;
    Some(match factor.flaw.as_ref()? {
        Weakness::SmallFactor => {
            format!("small factor: trial division finds that {} divides n", factor.pair()[1])
        }
        Weakness::CloseFactors => {
            "two factors of n are close together, and Fermat's method finds them".into()
        }
        Weakness::Wiener(Some(_)) => {
            "small d: Wiener's continued fractions find it from n and e".into()
        }
        Weakness::Wiener(None) => "e gives n away: Wiener's continued fractions factor it".into(),
    })
}
