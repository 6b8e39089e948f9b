//! An *entrant* is a backend under test, with its result so far.
//! In a race, that result includes its time on each problem.

use std::hint::black_box;

use num_bigint::BigUint;

use super::Measurement;
use super::stopwatch::{Stopwatch, rounds};
use super::totients::Pair;
use crate::error::Result;
use crate::inverse::{Clock, Inverse, InverseResult, Inverter, Judgement};
use crate::testing::{Needs, Tally, Trial, quantile};

pub(super) struct RaceEntrant<'a> {
    pub(super) tally: Tally<'a>,
    pub(super) laps: Vec<Lap>,
    /// Whether each d was the right one.
    pub(super) agrees: bool,
    /// Whether each d decrypted. A d that is too large by the totient does, though it does not agree.
    pub(super) decrypts: bool,
}

/// What one problem cost.
pub(super) struct Lap {
    steps: Option<u64>,
    clock: Clock,
    calls: Stopwatch,
    /// The least time that the backend reported.
    own_ns: Option<f64>,
}

impl<'a> RaceEntrant<'a> {
    pub(super) fn new(inverter: Inverter<'a>) -> Self {
        Self {
            tally: Tally::new(inverter, Needs::All),
            laps: Vec::new(),
            agrees: true,
            decrypts: true,
        }
    }

    /// Gives one problem to each entrant that is still in the race, and times those that are right.
    /// If the problem is a key's, then each d must also decrypt the messages of `trial`.
    pub(super) fn run_lap(
        entrants: &mut [Self],
        (e, n): &Pair,
        mut trial: Option<&mut Trial<'_>>,
    ) -> Result<()> {
        let mut timed = Vec::new();
        for entrant in entrants.iter_mut().filter(|entrant| entrant.tally.has_answered_all()) {
            let (calls, outcome) = Stopwatch::start(|| entrant.tally.inverter.under_test(e, n));
            if let Some(answer) = entrant.check(e, n, outcome, trial.as_deref_mut())? {
                let steps = answer.steps;
                let clock = answer.clock;
                let own_ns = answer.own_nanoseconds();
                timed.push((entrant, Lap { steps, clock, calls, own_ns }));
            }
        }
        // Taking turns spreads any drift in the machine's speed over all of them.
        for _ in 0..rounds() {
            for (entrant, lap) in &mut timed {
                if !entrant.tally.has_answered_all() {
                    continue;
                }
                let inverter = entrant.tally.inverter;
                let call = || inverter.under_test(black_box(e), black_box(n));
                for outcome in lap.calls.distinct_results(call) {
                    let answer = entrant.check(e, n, outcome, None)?;
                    if let Some(own) = answer.and_then(|answer| answer.own_nanoseconds()) {
                        lap.own_ns = Some(lap.own_ns.map_or(own, |least| least.min(own)));
                    }
                }
            }
        }
        for (entrant, lap) in timed {
            entrant.laps.push(lap);
        }
        Ok(())
    }

    /// Judges one answer, and returns it if it is right.
    fn check(
        &mut self,
        e: &BigUint,
        n: &BigUint,
        outcome: InverseResult,
        trial: Option<&mut Trial<'_>>,
    ) -> Result<Option<Inverse>> {
        let judgement = self.tally.add(e, n, outcome);
        if matches!(judgement, Judgement::Declined(_)) {
            return Ok(None);
        }
        self.agrees &= matches!(judgement, Judgement::Right(_));
        if let Some(trial) = trial {
            let failure = trial.failure(&judgement)?;
            self.decrypts &= trial.has_decrypted(&judgement);
            if let Some(reason) = failure {
                self.tally.fail(reason);
                return Ok(None);
            }
        }
        match judgement {
            Judgement::Right(outcome) => return Ok(outcome.ok()),
            // There may be no key to decrypt with. But every positive inverse modulo the totient decrypts.
            Judgement::Wrong(mistake) if mistake.is_unreduced() => {}
            _ => self.decrypts = false,
        }
        Ok(None)
    }

    pub(super) fn clock(&self) -> Clock {
        Clock::of_all(self.laps.iter().map(|lap| lap.clock))
    }

    fn times(&self) -> Vec<f64> {
        let is_own = self.clock() == Clock::Own;
        let time = |lap: &Lap| lap.own_ns.filter(|_| is_own).unwrap_or(lap.calls.nanoseconds());
        self.laps.iter().map(time).collect()
    }

    /// `None` unless it has passed on every problem.
    pub(super) fn median_ns(&self) -> Option<f64> {
        if self.tally.has_answered_all() { Some(quantile(&self.times(), 0.5)) } else { None }
    }

    pub(super) fn measurement(&self, fastest_ns: Option<f64>, keygen_ns: f64) -> Measurement {
        let times = self.times();
        let count = self.laps.len() as f64;
        let total_steps: Option<f64> =
            self.laps.iter().map(|lap| lap.steps.map(|steps| steps as f64)).sum();
        let [q1_ns, median_ns, q3_ns] = [0.25, 0.5, 0.75].map(|part| quantile(&times, part));
        // The usual error of a median, as in the notch of a box plot. More keys shrink it, but not
        // the few percent by which one run of a program differs from the next. The upper limit
        // stops a backend with very uneven times from seeming close to every other.
        let by_chance = 1.57 * (q3_ns - q1_ns) / count.sqrt();
        Measurement {
            totients: self.laps.len(),
            mean_steps: total_steps.map(|total| total / count),
            clock: self.clock(),
            median_ns,
            q1_ns,
            q3_ns,
            noise_ns: by_chance.clamp(0.05 * median_ns, 0.25 * median_ns),
            ratio: median_ns / fastest_ns.unwrap_or(median_ns),
            keygen_share: median_ns / (keygen_ns + median_ns),
        }
    }
}
