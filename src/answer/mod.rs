//! Explaining a wrong answer: the check that it fails, the likeliest slip, and the right value.

mod slips;

use std::collections::BTreeSet;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use crate::inverse;
use crate::key::Totient;
use crate::number::{bracketed, reduce, signed};
use crate::prose::is_classroom;
use slips::{Attempt, Slip};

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
    pub(crate) fn is_classroom(&self) -> bool {
        self.primes.map_or(is_classroom(self.t), |[p, q]| is_classroom(&(p * q)))
    }

    /// The multiplication that tests an answer, such as `7·30 mod 180 = 30`.
    pub(crate) fn check(&self, answer: &BigInt) -> String {
        let rest = reduce(&(self.e * answer), self.t);
        format!("{}·{} mod {} = {rest}", bracketed(self.e), bracketed(answer), self.t)
    }

    /// The x in e·x + t·y = 1 that Euclid's algorithm finds, which is the one nearest to zero.
    fn coefficient(&self) -> BigInt {
        let (d, t) = (BigInt::from(self.d.clone()), BigInt::from(self.t.clone()));
        if &d * 2 > t { d - t } else { d }
    }

    /// The last step on the way to d.
    pub(crate) fn last_step(&self) -> String {
        let (Self { e, t, d, .. }, x) = (self, self.coefficient());
        if x.is_negative() {
            return format!("Bézout's coefficient is {0}, and {0} + {t} = {d}", signed(&x));
        }
        let k = (*e * x - 1) / BigInt::from((*t).clone());
        format!("{}·{d} = 1 + {}·{t}", bracketed(e), bracketed(&k))
    }

    /// The likeliest slip, where the student may have meant any of these questions. The first has the
    /// largest modulus.
    pub(crate) fn slip(questions: &[Self], answer: &BigInt) -> Option<String> {
        likeliest(answer, questions.first()?.t, |slip| match slip {
            Slip::Inverse(recompute) => questions.iter().flat_map(recompute).collect(),
            Slip::Power(_) => Vec::new(),
        })
    }
}

/// Why a d does not undo e. Only for a classroom key does it show numbers.
pub(crate) struct WrongD {
    /// In words that follow "since".
    pub(crate) check: String,
    /// Sentences: the likeliest slip, and the right d.
    pub(crate) help: Vec<String>,
}

impl WrongD {
    /// In terms of `totient`, or of φ and then λ if none was named. `None` if e has no inverse.
    pub(crate) fn new(
        e: &BigUint,
        d: &BigInt,
        primes: [&BigUint; 2],
        totient: Option<Totient>,
    ) -> Option<Self> {
        let totients = totient.map_or(vec![Totient::Phi, Totient::Lambda], |own| vec![own]);
        let solve = |totient: &Totient| {
            let t = totient.of(primes[0], primes[1]);
            Some((inverse::general(e, &t).ok()?, t))
        };
        let (solved, e) =
            (totients.iter().map(solve).collect::<Option<Vec<_>>>()?, &e.clone().into());
        let questions = Vec::from_iter(solved.iter().map(|(d, t)| InverseQuestion {
            e,
            t,
            d,
            primes: Some(primes),
        }));
        let (first, name) = (&questions[0], totients[0]);
        let mut help = Vec::from_iter(InverseQuestion::slip(&questions, d));
        if !first.is_classroom() {
            return Some(Self { check: format!("e·d mod {name:#}(n) is not 1"), help });
        }
        let other = questions.get(1).filter(|other| other.d != first.d);
        let other = other.map(|other| format!(" With λ, it is {}.", other.d)).unwrap_or_default();
        help.push(format!(
            "The right answer is d = {} with {name:#}: {}.{other}",
            first.d,
            first.last_step()
        ));
        Some(Self { check: format!("{}, and not 1", first.check(d)), help })
    }
}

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
    /// A d that was given with the exercise, but is wrong.
    pub(crate) wrong_d: Option<&'a BigUint>,
}

#[cfg_attr(not(feature = "present"), expect(dead_code, reason = "only the front ends ask it"))]
impl PowerQuestion<'_> {
    /// Recomputing a longer power in each wrong way would take too long.
    const MAX_BITS: u64 = 4096;

    pub(crate) fn slip(&self, answer: &BigInt) -> Option<String> {
        let is_quick = [self.b, self.x, self.n].iter().all(|it| it.bits() <= Self::MAX_BITS);
        likeliest(answer, self.n, |slip| match slip {
            Slip::Power(recompute) if is_quick => recompute(self),
            _ => Vec::new(),
        })
    }

    /// The last step of square-and-multiply, as a sentence, if there is any step.
    pub(crate) fn last_step(&self) -> Option<String> {
        let Self { b, x, n, .. } = *self;
        let earlier = if x.bit(0) { x - 1u8 } else { x / 2u8 };
        let value = (earlier.bits() > 1).then(|| b.modpow(&earlier, n))?;
        let factor = if x.bit(0) { b } else { &value };
        Some(format!(
            "The last step is {value}·{factor} mod {n}, as {b}^{earlier} mod {n} = {value}."
        ))
    }
}

/// A sentence for the slip that gives this wrong answer, and the fewest others.
///
/// An answer can match a slip by chance. So a slip is named only if it gives at most a tenth of the
/// numbers below the modulus.
fn likeliest(
    answer: &BigInt,
    modulus: &BigUint,
    recompute: impl Fn(&Slip) -> Vec<Attempt>,
) -> Option<String> {
    let matching = |attempts: Vec<Attempt>| {
        let values = attempts.iter().map(|(value, _)| value);
        let possible =
            values.filter(|it| *it == answer || !it.is_negative() && it.magnitude() < modulus);
        let count = BTreeSet::from_iter(possible).len();
        let (_, way) = attempts.into_iter().find(|(value, _)| value == answer)?;
        (BigUint::from(10 * count) <= *modulus).then_some((count, way))
    };
    let (_, way) =
        slips::ALL.iter().map(recompute).filter_map(matching).min_by_key(|(count, _)| *count)?;
    Some(format!("The likeliest slip is {way}."))
}
