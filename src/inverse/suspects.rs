//! The likely cause of a backend's failure. A cause is named only on evidence: the wrong number
//! itself, the type of an error, or further calls that test the idea.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::external::{Afresh, External, Language};
use super::floats::{self, PapersTest};
use super::judge::Judgement;
use super::{Inverter, gcd};
use crate::prose::brief;

const WHOLE_NUMBER_TEST: &str = "Use whole numbers: with s = (n + 1) mod e and f = n mod e, r is whole \
    when (i·e − s) mod f is 0";

/// Up to this size no method is slow, so silence means a loop.
const SMALL_BITS: u64 = 16;

/// Pairs (e, n) in which e divides n + 1. The paper calls this case s_f = 0.
const WITH_ZERO_FRACTION: [(u8, u8); 4] = [(3, 8), (7, 20), (5, 24), (11, 120)];
/// Pairs that every method solves.
const EASY: [(u8, u8); 4] = [(7, 60), (3, 10), (5, 18), (11, 40)];

/// A backend that has failed on e and n, where 2 ≤ e < n.
pub(super) struct FailedPair<'a> {
    pub(super) inverter: Inverter<'a>,
    pub(super) e: &'a BigUint,
    pub(super) n: &'a BigUint,
    pub(super) judgement: &'a Judgement,
}

impl FailedPair<'_> {
    /// The likely cause, in a few sentences.
    pub(super) fn suspect(&self) -> Option<String> {
        let external = self.inverter.backend.external();
        let language = external.map_or(Language::Rust, External::language);
        let (last_call, got) = match self.judgement {
            Judgement::Wrong(mistake) => (mistake.last_call.clone(), mistake.got.as_ref()),
            _ => (external.map(External::last_call).unwrap_or_default(), None),
        };

        if last_call.shows_float || got.is_some_and(|got| self.is_rounded(got)) {
            return Some(floating_point(language));
        }
        if last_call.was_silent {
            if !self.loops_as_the_papers_test_does(external?) {
                return None;
            }
            return Some(format!(
                "If it uses floating point, that may be the cause: it never ends on pairs where \
                 round-off makes the paper's test miss the whole r. {WHOLE_NUMBER_TEST}"
            ));
        }
        if !matches!(self.judgement, Judgement::Wrong(_)) {
            return None;
        }

        if let Some(function) = external.filter(|_| language.is_function()) {
            if self.is_right_afresh(function) {
                return Some(format!(
                    "It is wrong only after earlier calls: a new process gives the right answer for \
                     e = {} and n = {}. So look for something that it keeps from one call to the next",
                    brief(self.e),
                    brief(self.n)
                ));
            }
            if takes_the_other_order(function) {
                return Some(
                    "It takes (n, e): it is right if the two numbers are given in that order. Swap \
                     its parameters, so that it takes (e, n)"
                        .into(),
                );
            }
        }
        if got.is_some_and(|got| self.answers_as_the_papers_test_does(got)) {
            return Some(format!(
                "This points to floating point: its answers are the ones that the paper's test for a \
                 whole r gives with round-off. {WHOLE_NUMBER_TEST}"
            ));
        }
        if self.stops_at_zero_fraction() {
            return Some(
                "Its wrong answers come when e divides n + 1, which is the paper's case s_f = 0. The \
                 paper's listing stops there with no result, but the answer is d = (n + 1)/e"
                    .into(),
            );
        }
        None
    }

    fn is_rounded(&self, got: &BigInt) -> bool {
        let Some(d) = self.e.modinv(self.n).map(BigInt::from) else { return false };
        (floats::is_rounded(got, &d) && self.rounds_other_answers())
            || floats::is_from_rounded_quotients(got, self.e, self.n)
    }

    /// An answer of 54 bits that is wrong by 1 can look rounded by chance. Answers of 60 bits cannot.
    fn rounds_other_answers(&self) -> bool {
        let prime = BigUint::from(1_000_000_000_000_000_009u64);
        [3u8, 5, 7].map(BigUint::from).iter().all(|e| {
            match (self.number_for(e, &prime), e.modinv(&prime)) {
                (Some(got), Some(d)) => floats::is_rounded(&got, &d.into()),
                _ => false,
            }
        })
    }

    /// The number that the backend gives for another pair, whether it is right or wrong.
    fn number_for(&self, e: &BigUint, n: &BigUint) -> Option<BigInt> {
        match self.inverter.judged(e, n) {
            Judgement::Right(Ok(answer)) => Some(answer.d.into()),
            Judgement::Wrong(mistake) => mistake.got,
            _ => None,
        }
    }

    /// One wrong answer can match by chance. So its answers to other pairs must match too.
    fn answers_as_the_papers_test_does(&self, got: &BigInt) -> bool {
        PapersTest::ALL.into_iter().any(|test| {
            let matches = |(e, n): &(BigUint, BigUint)| match test.answer(e, n) {
                Some(answer) => self.number_for(e, n) == Some(answer),
                // It would never end here, so it is not asked.
                None => true,
            };
            test.answer(self.e, self.n).as_ref() == Some(got) && small_pairs().iter().all(matches)
        })
    }

    /// Whether it is right where the paper's test in floating point is right, and is silent on one
    /// more pair where that test never ends.
    fn loops_as_the_papers_test_does(&self, program: &dyn External) -> bool {
        let e = self.e;
        let n = self.n;
        if n.bits() > SMALL_BITS || !gcd(e, n).is_one() || has_zero_fraction(e, n) {
            return false;
        }
        let pairs = small_pairs();
        PapersTest::ALL.into_iter().filter(|test| test.answer(e, n).is_none()).any(|test| {
            let solved =
                pairs.iter().filter(|(e, n)| test.answer(e, n) == e.modinv(n).map(BigInt::from));
            let mut endless = pairs.iter().filter(|pair| {
                test.answer(&pair.0, &pair.1).is_none() && (&pair.0, &pair.1) != (e, n)
            });
            solved.take(5).all(|(e, n)| program.ask_afresh(e, n) == right_answer(e, n))
                && endless.next().is_some_and(|(e, n)| program.ask_afresh(e, n) == Afresh::Silent)
        })
    }

    fn stops_at_zero_fraction(&self) -> bool {
        let is_wrong = |(e, n): (u8, u8)| {
            matches!(self.inverter.judged(&e.into(), &n.into()), Judgement::Wrong(_))
        };
        has_zero_fraction(self.e, self.n)
            && WITH_ZERO_FRACTION.into_iter().all(is_wrong)
            && !EASY.into_iter().any(is_wrong)
    }

    /// It is asked several times, because a function that is wrong at random can be right once.
    fn is_right_afresh(&self, function: &dyn External) -> bool {
        (0..3).all(|_| function.ask_afresh(self.e, self.n) == right_answer(self.e, self.n))
    }
}

fn floating_point(language: Language) -> String {
    let advice = match language {
        Language::Python => "Use whole numbers only, and divide with // in place of /",
        Language::JavaScript => "Use BigInt in place of Number",
        Language::Rust | Language::Lines => "Use whole numbers only",
    };
    format!("This points to floating point, which keeps only 53 bits of a number. {advice}")
}

fn takes_the_other_order(function: &dyn External) -> bool {
    let pairs = EASY.map(|(e, n)| (BigUint::from(e), BigUint::from(n)));
    let (first_e, first_n) = &pairs[0];
    pairs.iter().all(|(e, n)| function.ask_afresh(n, e) == right_answer(e, n))
        && function.ask_afresh(first_e, first_n) != right_answer(first_e, first_n)
}

fn right_answer(e: &BigUint, n: &BigUint) -> Afresh {
    e.modinv(n).map_or(Afresh::NoInverse, |d| Afresh::Number(d.into()))
}

fn has_zero_fraction(e: &BigUint, n: &BigUint) -> bool {
    (n + 1u8) % e == BigUint::ZERO
}

/// Pairs that have an inverse, and on which the paper's method has to search.
fn small_pairs() -> Vec<(BigUint, BigUint)> {
    let mut pairs = Vec::new();
    for n in [23u8, 41, 60].map(BigUint::from) {
        for e in (3u8..20).map(BigUint::from) {
            if gcd(&e, &n).is_one() && !has_zero_fraction(&e, &n) {
                pairs.push((e, n.clone()));
            }
        }
    }
    pairs
}
