//! Marking a student's answer, and naming the mistake that would give a wrong one.

mod slips;

use num_bigint::{BigInt, BigUint};

use crate::number::{bracketed, reduce, signed};
use crate::prose::MAX_SHOWN_BITS;
use slips::Slip;

/// "What is the inverse of e modulo t?", where e and t are coprime.
#[derive(Clone, Copy)]
pub(crate) struct InverseQuestion<'a> {
    pub(crate) e: &'a BigInt,
    pub(crate) t: &'a BigUint,
    /// The right answer.
    pub(crate) d: &'a BigUint,
    /// p and q, if t is the totient of a key.
    pub(crate) primes: Option<[&'a BigUint; 2]>,
}

impl InverseQuestion<'_> {
    /// Whether the numbers are small enough to be shown.
    pub(crate) fn is_toy(&self) -> bool {
        self.primes.map_or(self.t.bits(), |[p, q]| (p * q).bits()) <= MAX_SHOWN_BITS
    }

    /// The multiplication that tests an answer, such as `7·30 mod 180 = 30`.
    pub(crate) fn check(&self, answer: &BigInt) -> String {
        let rest = reduce(&(self.e * answer), self.t);
        format!("{}·{} mod {} = {rest}", bracketed(self.e), bracketed(answer), self.t)
    }

    /// A sentence for each slip that gives exactly this wrong answer.
    pub(crate) fn slips(&self, answer: &BigInt) -> Vec<String> {
        matching(answer, self.is_toy(), |slip| match slip {
            Slip::Inverse(recompute) => recompute(self),
            Slip::Power(_) => Vec::new(),
        })
    }
}

/// Recomputing a longer power in each wrong way would take too long.
const MAX_BITS: u64 = 4096;

/// "What is b to the power x, modulo n?"
#[derive(Clone, Copy)]
pub(crate) struct PowerQuestion<'a> {
    pub(crate) b: &'a BigUint,
    pub(crate) x: &'a BigUint,
    pub(crate) n: &'a BigUint,
    /// The key's other exponent, with its name, if it is known.
    pub(crate) other: Option<(char, &'a BigUint)>,
    /// φ(n), if it is known.
    pub(crate) phi: Option<&'a BigUint>,
}

impl PowerQuestion<'_> {
    /// A sentence for each slip that gives exactly this wrong answer.
    #[cfg_attr(not(feature = "present"), expect(dead_code, reason = "only the front ends ask it"))]
    pub(crate) fn slips(&self, answer: &BigInt) -> Vec<String> {
        let is_quick = [self.b, self.x, self.n].iter().all(|number| number.bits() <= MAX_BITS);
        matching(answer, self.n.bits() <= MAX_SHOWN_BITS, |slip| match slip {
            Slip::Power(recompute) if is_quick => recompute(self),
            _ => Vec::new(),
        })
    }
}

/// A small number can match a slip by chance. So a sentence says what the slip gives, and does not
/// claim that the student made it.
fn matching(
    answer: &BigInt,
    is_toy: bool,
    recompute: impl Fn(&Slip) -> Vec<slips::Attempt>,
) -> Vec<String> {
    let subject = if is_toy { signed(answer) } else { "This".into() };
    let first_match = |slip| recompute(slip).into_iter().find(|(value, _)| value == answer);
    let ways = slips::ALL.iter().filter_map(first_match);
    ways.map(|(_, way)| format!("{subject} is what {way} gives")).collect()
}
