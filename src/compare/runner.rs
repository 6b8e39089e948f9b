//! One backend's part in a race: its answers, and its time on each problem.

use std::hint::black_box;

use super::Measurement;
use super::stopwatch::{Stopwatch, quantile, rounds};
use super::totients::Pair;
use crate::error::Result;
use crate::inverse::{Clock, Inverter, Judgement};
use crate::roundtrip::{Needs, Tally, Trial};

pub(super) struct Runner<'a> {
    pub(super) tally: Tally<'a>,
    pub(super) laps: Vec<Lap>,
}

/// What one problem cost.
pub(super) struct Lap {
    steps: Option<u64>,
    clock: Clock,
    calls: Stopwatch,
    /// The least time that the backend reported.
    own_ns: Option<f64>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(inverter: Inverter<'a>) -> Self {
        Self { tally: Tally::new(inverter, Needs::All), laps: Vec::new() }
    }

    /// Gives one problem to each runner that is still in the race, and times those that are right.
    /// If the problem is a key's, then each d must also decrypt the messages of `trial`.
    pub(super) fn run_lap(
        runners: &mut [Self],
        (e, n): &Pair,
        mut trial: Option<&mut Trial<'_>>,
    ) -> Result<()> {
        let mut timed = Vec::new();
        for Self { tally, laps } in runners.iter_mut().filter(|it| it.tally.has_answered_all()) {
            let (calls, outcome) = Stopwatch::start(|| tally.inverter.under_test(e, n));
            let judgement = tally.add(e, n, outcome);
            if let Some(reason) = trial.as_mut().map_or(Ok(None), |it| it.failure(&judgement))? {
                tally.fail(reason);
            } else if let Judgement::Right(Ok(answer)) = judgement {
                let (steps, clock, own_ns) = (answer.steps, answer.clock, answer.own_nanoseconds());
                timed.push((tally, laps, Lap { steps, clock, calls, own_ns }));
            }
        }
        // Taking turns spreads any drift in the machine's speed over all of them.
        for _ in 0..rounds() {
            for (tally, _, lap) in timed.iter_mut().filter(|(tally, ..)| tally.has_answered_all()) {
                let mut outcomes =
                    lap.calls.sample(|| tally.inverter.under_test(black_box(e), black_box(n)));
                // The clock has stopped. Equal answers need only one judgement.
                outcomes.dedup();
                for outcome in outcomes {
                    if let Judgement::Right(Ok(answer)) = tally.add(e, n, outcome) {
                        lap.own_ns =
                            lap.own_ns.into_iter().chain(answer.own_nanoseconds()).reduce(f64::min);
                    }
                }
            }
        }
        timed.into_iter().for_each(|(_, laps, lap)| laps.push(lap));
        Ok(())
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
        self.tally.has_answered_all().then(|| quantile(&self.times(), 0.5))
    }

    pub(super) fn measurement(&self, fastest_ns: Option<f64>, keygen_ns: f64) -> Measurement {
        let (times, count) = (self.times(), self.laps.len() as f64);
        let total_steps: Option<f64> =
            self.laps.iter().map(|lap| lap.steps.map(|it| it as f64)).sum();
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
