//! Judging one backend's answers. After a wrong one, a smaller pair that also fails is looked for.

use num_bigint::BigUint;
use num_traits::One;

use super::{Conformance, Counterexample, cases};
use crate::inverse::{self, Backend, InverseError, Inverter};
use crate::roundtrip::{Reach, Status};

/// The most smaller pairs that are tried after a failure.
const MAX_SHRINKS: usize = 3000;

/// A backend under test, with its result so far.
pub(super) struct Candidate<'a> {
    inverter: Inverter<'a>,
    inverses: usize,
    pub(super) result: Conformance,
}

enum Answer {
    Right,
    Declined,
    Wrong(Box<Counterexample>, String),
}

impl<'a> Candidate<'a> {
    pub(super) fn new(backend: &'a dyn Backend) -> Self {
        let result = Conformance {
            backend: backend.name().to_owned(),
            status: Status::after(0),
            cases: 0,
            declined: 0,
            reach: Reach::default(),
            all_pairs_up_to: cases::LARGEST_SMALL,
            extra_cases: 0,
            seed: None,
            counterexample: None,
        };
        Self { inverter: Inverter::new(backend), inverses: 0, result }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.result.counterexample.is_some()
    }

    /// Asks for the inverse of e modulo n, which is `expected`.
    pub(super) fn examine(&mut self, e: &BigUint, n: &BigUint, expected: Option<&BigUint>) {
        match self.ask(e, n, expected) {
            Answer::Declined => self.result.declined += 1,
            Answer::Right => {
                self.result.cases += 1;
                if expected.is_some() {
                    self.inverses += 1;
                    self.result.reach.extend(e, n);
                    self.result.status = Status::after(self.inverses);
                }
            }
            Answer::Wrong(example, reason) => {
                let (example, reason) = self.shrink(*example, reason);
                let Counterexample { e, n, .. } = &example;
                self.result.status = Status::Failed(format!("for e = {e} and n = {n}, {reason}"));
                self.result.counterexample = Some(example);
            }
        }
    }

    fn ask(&self, e: &BigUint, n: &BigUint, expected: Option<&BigUint>) -> Answer {
        let right =
            || expected.map_or("there is no inverse".into(), |d| format!("the inverse is {d}"));
        let (got, reason) = match self.inverter.max_steps(inverse::test_budget(e)).under_test(e, n)
        {
            Ok(answer) if expected == Some(&answer.d) => return Answer::Right,
            Err(InverseError::NoInverse { .. }) if expected.is_none() => return Answer::Right,
            Err(error) if error.is_refusal() => return Answer::Declined,
            Ok(answer) => {
                let d = answer.d;
                let flaw = if (e * &d % n).is_one() { ", which is not reduced" } else { "" };
                (Some(d.to_string()), format!("it answered {d}{flaw}, but {}", right()))
            }
            Err(InverseError::NoInverse { .. }) => {
                (Some("none".into()), format!("it answered none, but {}", right()))
            }
            Err(InverseError::Faulty { answer, reason }) => {
                (answer, format!("{}, but {reason}", right()))
            }
            Err(error) => (None, format!("{}, but it reported: {error}", right())),
        };
        let example =
            Counterexample { e: e.clone(), n: n.clone(), got, expected: expected.cloned() };
        Answer::Wrong(example.into(), reason)
    }

    /// Moves to a smaller failing pair for as long as there is one nearby. Only wrong answers count,
    /// since a program that has broken down fails on everything.
    fn shrink(&self, mut example: Counterexample, mut reason: String) -> (Counterexample, String) {
        let mut tries = 0..MAX_SHRINKS;
        while example.got.is_some() {
            let (e, n) = (&example.e, &example.n);
            let smaller = [(e >> 1, n >> 1), (e.clone(), n >> 1), (e >> 1, n.clone())]
                .into_iter()
                .chain(less_a_power_of_two(n).map(|n| (e.clone(), n)))
                .chain(less_a_power_of_two(e).map(|e| (e, n.clone())));
            let fails =
                |((e, n), _): ((BigUint, _), _)| match self.ask(&e, &n, e.modinv(&n).as_ref()) {
                    Answer::Wrong(example, reason) if example.got.is_some() => {
                        Some((*example, reason))
                    }
                    _ => None,
                };
            let legal = smaller.filter(|(e, n)| e.bits() >= 2 && e < n);
            let Some(found) = legal.zip(&mut tries).find_map(fails) else { break };
            (example, reason) = found;
        }
        (example, reason)
    }
}

fn less_a_power_of_two(x: &BigUint) -> impl Iterator<Item = BigUint> {
    (0..x.bits()).rev().map(move |bit| x - (BigUint::one() << bit))
}
