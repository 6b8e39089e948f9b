//! An *entrant* is a backend under test, with its result so far. In a round trip, each d that it gives is used to decrypt.

use super::outcome::Outcome;
use crate::error::Result;
use crate::inverse::{Backend, Inverter, Judgement};
use crate::testing::{Counterexample, Needs, Tally, Trial};

/// After a failure in which no message was lost, this many more keys are tried to find one in which it is.
const KEYS_TO_LOSE_A_MESSAGE: usize = 40;

pub(super) struct TripEntrant<'a> {
    tally: Tally<'a>,
    steps: Option<u64>,
    messages: usize,
    /// The size of the largest key that it passed. The tally knows only the totients.
    key_bits: u64,
    counterexample: Option<Counterexample>,
    keys_since_failure: usize,
}

impl<'a> TripEntrant<'a> {
    pub(super) fn new(backend: &'a dyn Backend, needs: Needs) -> Self {
        let tally = Tally::new(Inverter::new(backend), needs);
        Self {
            tally,
            steps: None,
            messages: 0,
            key_bits: 0,
            counterexample: None,
            keys_since_failure: 0,
        }
    }

    /// Asks the backend for this key's d, and tries it. Keys must come from the smallest up.
    pub(super) fn try_key(
        &mut self,
        trial: &mut Trial<'_>,
        max_steps: Option<u64>,
        keep_steps: bool,
    ) -> Result<()> {
        if self.tally.is_broken {
            return Ok(());
        }
        if self.tally.has_failed() {
            self.keys_since_failure += 1;
        }
        let public = trial.key.public_key();
        let judgement = self.tally.ask(public.e(), &trial.modulus, max_steps);
        if let Some(reason) = trial.failure(&judgement)? {
            let new = trial.counterexample(&judgement)?;
            // A message that does not come back is the clearest proof of a wrong d. So we prefer
            // such a key to a smaller key on which every message came back.
            if self
                .counterexample
                .as_ref()
                .is_none_or(|old| old.lost.is_none() && new.lost.is_some())
            {
                self.counterexample = Some(new);
                self.tally.fail(reason);
            }
        } else if let Judgement::Right(Ok(answer)) = judgement {
            self.messages += trial.message_count();
            self.key_bits = self.key_bits.max(public.n().bits());
            if keep_steps {
                self.steps = answer.steps;
            }
        }
        Ok(())
    }

    /// Whether it has failed, and more keys would give no better example of that.
    pub(super) fn is_settled(&self) -> bool {
        let has_lost_a_message =
            self.counterexample.as_ref().is_some_and(|example| example.lost.is_some());
        self.tally.is_broken
            || has_lost_a_message
            || self.keys_since_failure >= KEYS_TO_LOSE_A_MESSAGE
    }

    pub(super) fn outcome(self) -> Outcome {
        let Self { tally, steps, messages, key_bits, counterexample, .. } = self;
        let mut reach = tally.reach;
        let keys = tally.right;
        let declined = tally.declined;
        reach.bits = key_bits;
        let backend = tally.name();
        let status = tally.status();
        Outcome { backend, status, steps, messages, keys, declined, reach, counterexample }
    }
}
