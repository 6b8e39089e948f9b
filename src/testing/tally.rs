//! The one place where a backend's judgements add up to passed, failed or skipped.

use num_bigint::BigUint;

use super::status::{Reach, Status};
use crate::inverse::{InverseResult, Inverter, Judgement, judge};
use crate::prose::plural;

/// A backend that is given many problems must find this many inverses to pass.
const ENOUGH_INVERSES: usize = 20;

/// What a backend must answer to pass. In both cases it must never be wrong.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Needs {
    /// Every problem.
    All,
    /// [`ENOUGH_INVERSES`] of many problems, which come from the smallest up.
    Enough,
}

pub(crate) struct Tally<'a> {
    pub(crate) inverter: Inverter<'a>,
    needs: Needs,
    /// How many answers were right, with or without an inverse.
    pub(crate) right: usize,
    pub(crate) declined: usize,
    pub(crate) reach: Reach,
    /// It crashed or stopped answering, so it is no use to ask it again.
    pub(crate) is_broken: bool,
    inverses: usize,
    /// Why it last declined.
    refusal: Option<String>,
    failure: Option<String>,
    /// The likely cause of its first failure.
    suspect: Option<String>,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(inverter: Inverter<'a>, needs: Needs) -> Self {
        Self {
            inverter,
            needs,
            right: 0,
            declined: 0,
            reach: Reach::default(),
            is_broken: false,
            inverses: 0,
            refusal: None,
            failure: None,
            suspect: None,
        }
    }

    pub(crate) fn name(&self) -> String {
        self.inverter.backend.name().to_owned()
    }

    /// Asks for the inverse of e modulo n, and counts the answer.
    pub(crate) fn ask(&mut self, e: &BigUint, n: &BigUint, max_steps: Option<u64>) -> Judgement {
        let inverter = self.inverter.max_steps(max_steps);
        let mut judgement = inverter.judged(e, n);
        // The first pairs are asked twice, because a backend may keep something from one call to the next.
        let is_early = self.needs == Needs::Enough && self.inverses < ENOUGH_INVERSES;
        if is_early && matches!(judgement, Judgement::Right(Ok(_))) {
            judgement = inverter.judged(e, n);
            if let Judgement::Wrong(mistake) = &mut judgement {
                mistake.was_right_before = true;
            }
        }
        self.count(e, n, judgement)
    }

    /// Judges and counts an answer that was got in another way, such as under a stopwatch.
    pub(crate) fn add(&mut self, e: &BigUint, n: &BigUint, outcome: InverseResult) -> Judgement {
        self.count(e, n, judge(self.inverter.backend, e, n, outcome))
    }

    fn count(&mut self, e: &BigUint, n: &BigUint, judgement: Judgement) -> Judgement {
        match &judgement {
            Judgement::Right(outcome) => {
                self.right += 1;
                if outcome.is_ok() {
                    self.inverses += 1;
                    self.reach.extend(e, n);
                }
            }
            Judgement::Declined(error) => {
                self.declined += 1;
                self.refusal = Some(error.to_string());
            }
            Judgement::Wrong(_) | Judgement::Broken(_) => {
                self.is_broken |= matches!(judgement, Judgement::Broken(_));
                if !self.has_failed() {
                    self.suspect = self.inverter.suspect(e, n, &judgement);
                    self.failure = judgement.failure();
                }
            }
        }
        judgement
    }

    /// Gives the backend's failure in these words.
    pub(crate) fn fail(&mut self, reason: String) {
        self.failure = Some(reason);
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Whether it has neither failed nor declined.
    pub(crate) fn has_answered_all(&self) -> bool {
        !self.has_failed() && self.declined == 0
    }

    pub(crate) fn status(&self) -> Status {
        match (&self.failure, &self.refusal) {
            (Some(reason), _) => match &self.suspect {
                Some(cause) => Status::Failed(format!("{reason}. {cause}")),
                None => Status::Failed(reason.clone()),
            },
            (_, Some(refusal)) if self.needs == Needs::All || self.inverses == 0 => {
                Status::Skipped(refusal.clone())
            }
            _ if self.needs == Needs::All || self.inverses >= ENOUGH_INVERSES => Status::Passed,
            _ => Status::Skipped(format!(
                "it gave {}, and it must give {ENOUGH_INVERSES} to pass",
                plural(self.inverses as u64, "inverse")
            )),
        }
    }
}
