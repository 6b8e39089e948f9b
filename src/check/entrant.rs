//! An *entrant* is a backend under test, with its result so far.
//! In a check, after a wrong answer, a smaller pair that also fails is looked for.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::{Conformance, Counterexample, cases};
use crate::inverse::{self, Backend, Inverter, Judgement};
use crate::number::reduce;
use crate::testing::{Needs, Status, Tally};

/// The most smaller pairs that are tried after a failure.
const MAX_SHRINKS: usize = 3000;

pub(super) struct CheckEntrant<'a> {
    tally: Tally<'a>,
    counterexample: Option<Counterexample>,
    /// It was given operands outside 2 ≤ e < n, and declined them all.
    takes_only_reduced: bool,
    pub(super) all_pairs_up_to: u64,
    pub(super) extra_cases: usize,
    pub(super) seed: Option<String>,
}

impl<'a> CheckEntrant<'a> {
    pub(super) fn new(backend: &'a dyn Backend) -> Self {
        Self {
            tally: Tally::new(Inverter::new(backend), Needs::Enough),
            counterexample: None,
            takes_only_reduced: false,
            all_pairs_up_to: cases::LARGEST_SMALL,
            extra_cases: 0,
            seed: None,
        }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.tally.has_failed()
    }

    /// Asks for the inverse of e modulo n, where 2 ≤ e < n.
    pub(super) fn examine(&mut self, e: &BigUint, n: &BigUint) {
        let judgement = self.tally.ask(e, n, Some(inverse::test_budget(e)));
        if self.has_failed() {
            let (e, n, judgement) = self.shrink(e.clone(), n.clone(), judgement);
            self.fail(e.into(), n, &judgement);
        }
    }

    /// Asks for the inverses of these pairs, whose e can be any integer.
    pub(super) fn examine_unreduced(&mut self, pairs: &[(BigInt, BigUint)]) {
        let right_before = self.tally.right;
        for (operand, n) in pairs {
            if self.has_failed() {
                return;
            }
            let e = reduce(operand, n);
            let outcome = self.tally.inverter.unreduced(operand, n);
            match outcome {
                // A backend that always finishes has promised that only for reduced operands.
                Err(error) if error.is_refusal() => self.tally.declined += 1,
                outcome => {
                    let judgement = self.tally.add(&e, n, outcome);
                    self.fail(operand.clone(), n.clone(), &judgement);
                }
            }
        }
        self.takes_only_reduced = self.tally.right == right_before;
    }

    /// Records the counterexample, if the judgement is a failure.
    fn fail(&mut self, operand: BigInt, n: BigUint, judgement: &Judgement) {
        let Some(failure) = judgement.failure() else { return };
        let e = reduce(&operand, &n);
        let expected = e.modinv(&n);
        let right = expected
            .as_ref()
            .map_or("there is no inverse".into(), |d| format!("the inverse is {d}"));
        let reason = match judgement {
            Judgement::Wrong(mistake) => mistake.full_reason(&right),
            _ => format!("{right}, but {failure}"),
        };
        self.tally.fail(format!("for e = {operand} and n = {n}, {reason}"));
        self.counterexample =
            Some(Counterexample { e, operand, n, got: judgement.got(), expected });
    }

    /// Moves to a smaller failing pair for as long as there is one nearby. Only wrong answers count,
    /// since a program that has broken down fails on everything.
    fn shrink(
        &self,
        mut e: BigUint,
        mut n: BigUint,
        mut judgement: Judgement,
    ) -> (BigUint, BigUint, Judgement) {
        let mut tries = 0..MAX_SHRINKS;
        while let Judgement::Wrong(_) = judgement {
            let smaller = [(&e >> 1, &n >> 1), (e.clone(), &n >> 1), (&e >> 1, n.clone())]
                .into_iter()
                .chain(less_a_power_of_two(&n).map(|n| (e.clone(), n)))
                .chain(less_a_power_of_two(&e).map(|e| (e, n.clone())));
            let fails = |((e, n), _): ((BigUint, BigUint), _)| {
                let judgement =
                    self.tally.inverter.max_steps(inverse::test_budget(&e)).judged(&e, &n);
                if matches!(judgement, Judgement::Wrong(_)) {
                    Some((e, n, judgement))
                } else {
                    None
                }
            };
            let legal = smaller.filter(|(e, n)| e.bits() >= 2 && e < n);
            let Some(found) = legal.zip(&mut tries).find_map(fails) else { break };
            (e, n, judgement) = found;
        }
        (e, n, judgement)
    }

    pub(super) fn result(self) -> Conformance {
        let Self { tally, counterexample, takes_only_reduced, all_pairs_up_to, extra_cases, seed } =
            self;
        let status = match tally.status() {
            Status::Passed if takes_only_reduced => {
                Status::Skipped("it declined every e outside 2 ≤ e < n".into())
            }
            status => status,
        };
        let backend = tally.name();
        let cases = tally.right;
        let declined = tally.declined;
        let reach = tally.reach;
        Conformance {
            backend,
            status,
            cases,
            declined,
            reach,
            all_pairs_up_to,
            extra_cases,
            seed,
            counterexample,
        }
    }
}

fn less_a_power_of_two(x: &BigUint) -> impl Iterator<Item = BigUint> {
    (0..x.bits()).rev().map(move |bit| x - (BigUint::one() << bit))
}
