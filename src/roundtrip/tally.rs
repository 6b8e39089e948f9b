//! Adding up one backend's results over many keys.

use super::{Outcome, Reach, Status, Trial};
use crate::error::Result;
use crate::inverse::Inverter;

pub(super) struct Tally<'a> {
    inverter: Inverter<'a>,
    outcome: Outcome,
    /// It crashed or stopped answering, so it is not asked again.
    is_broken: bool,
}

impl<'a> Tally<'a> {
    pub(super) fn new(inverter: Inverter<'a>) -> Self {
        let outcome = Outcome {
            backend: inverter.backend.name().to_owned(),
            status: Status::Skipped(String::new()),
            steps: None,
            messages: 0,
            keys: 0,
            declined: 0,
            reach: Reach::default(),
            counterexample: None,
        };
        Self { inverter, outcome, is_broken: false }
    }

    /// Asks the backend for this key's d, and tries it. Keys must come from the smallest up.
    pub(super) fn add(
        &mut self,
        trial: &mut Trial<'_>,
        max_steps: Option<u64>,
        keep_steps: bool,
    ) -> Result<()> {
        if self.is_broken {
            return Ok(());
        }
        // Unchecked, so that a wrong d is caught by the decryption and not before it.
        let (inverter, public) = (self.inverter.max_steps(max_steps), trial.key.public_key());
        let answer = inverter.under_test(public.e(), &trial.modulus);
        let (outcome, status) = (&mut self.outcome, trial.judge(&answer)?);
        if keep_steps {
            outcome.steps = answer.as_ref().ok().and_then(|answer| answer.steps);
        }
        let replaces_status = match status {
            Status::Passed => {
                outcome.keys += 1;
                outcome.reach.extend(public.e(), public.n());
                outcome.messages += trial.message_count();
                outcome.counterexample.is_none()
            }
            Status::Skipped(_) => {
                outcome.declined += 1;
                matches!(outcome.status, Status::Skipped(_))
            }
            Status::Failed(_) => {
                let new = trial.counterexample(&answer)?;
                self.is_broken = new.got.is_none();
                // A lost message is the plainest proof, so it outranks a smaller key without one.
                let is_better = (outcome.counterexample.as_ref())
                    .is_none_or(|old| old.lost.is_none() && new.lost.is_some());
                if is_better {
                    outcome.counterexample = Some(new);
                }
                is_better
            }
        };
        if replaces_status {
            outcome.status = status;
        }
        Ok(())
    }

    /// The result on one key, where one inverse is enough to pass.
    pub(super) fn of_one_key(self) -> Outcome {
        self.outcome
    }

    pub(super) fn of_many_keys(mut self) -> Outcome {
        if self.outcome.status == Status::Passed {
            self.outcome.status = Status::after(self.outcome.keys);
        }
        self.outcome
    }
}
