//! Telling a slow search from an endless loop.
//!
//! Both fall silent on a long e. But a search's time rises with the size of its answer, and that can
//! be measured on small problems. A search is then given only the problems that it has time for, so
//! silence is a failure from any program.

use std::time::Duration;

use num_traits::ToPrimitive;
use rsalab::BigUint;
use rsalab::present::{Rung, ladder};

use super::reply::{Reply, ask};
use crate::foreign::{PATIENCE, Session};

/// An answer that takes this long, time after time, was not delayed by chance.
const SLOW: Duration = Duration::from_millis(40);
/// What a search may spend, in all, on problems that are beyond the budget of a built-in search.
const SPARE_TIME: Duration = Duration::from_secs(2);

/// A program whose time was seen to rise with the size of the problem.
pub(super) struct Search {
    counter: Counter,
    seconds_per_step: f64,
    spare: Duration,
}

/// The number that a search counts up to, where e·d = 1 + k·n. The paper's i is below k. A search
/// that counts down, or never stops early, may take as many steps as e or n.
#[derive(Clone, Copy)]
enum Counter {
    K,
    D,
    E,
    N,
}

impl Counter {
    fn steps(self, e: &BigUint, n: &BigUint) -> f64 {
        let d = || e.modinv(n).unwrap_or_else(|| n.clone());
        let steps = match self {
            Self::K => e * d() / n,
            Self::D => d(),
            Self::E => e.clone(),
            Self::N => n.clone(),
        };
        steps.to_f64().unwrap_or(f64::INFINITY)
    }
}

impl Search {
    /// Climbs the ladder until an answer is slow. `None` if the program is not a search.
    ///
    /// A fault on the ladder also gives `None`. `check` has the same pairs, and reports it there.
    pub(super) fn detect(session: &mut Session) -> Option<Self> {
        let mut quickest_of_three = |(e, n): &(BigUint, BigUint), good_enough: Duration| {
            let mut best = Duration::MAX;
            for _ in 0..3 {
                best = best.min(ask(session, e, n, *PATIENCE).ok()?.1);
                if best < good_enough {
                    break;
                }
            }
            Some(best)
        };
        let rungs: Vec<Rung> = ladder().collect();
        let overhead = quickest_of_three(&rungs[0].small_d, Duration::ZERO)?;
        let slow = SLOW.max(4 * overhead);
        let mut timed =
            rungs.iter().map_while(|rung| Some((rung, quickest_of_three(&rung.hard, slow)?)));
        let (rung, took) = timed.find(|(_, took)| *took >= slow)?;

        let quick = overhead + took / 8;
        let mut is_quick = |pair| Some(quickest_of_three(pair, quick)? < quick);
        let counter = match (is_quick(&rung.small_d)?, is_quick(&rung.small_e)?) {
            (true, true) => Counter::K,
            (true, false) => Counter::D,
            (false, true) => Counter::E,
            (false, false) => Counter::N,
        };
        // No search can solve the top rung. It may say `skip`, or be stopped.
        let (e, n) = &rungs.last()?.hard;
        if let Ok((Reply::Number { .. }, _)) = ask(session, e, n, 4 * took) {
            return None;
        }
        let seconds_per_step = took.as_secs_f64() / counter.steps(&rung.hard.0, &rung.hard.1);
        Some(Self { counter, seconds_per_step, spare: SPARE_TIME })
    }

    /// Whether the search needs so long that silence would prove nothing.
    pub(super) fn is_too_slow_for(&self, e: &BigUint, n: &BigUint) -> bool {
        self.time(self.counter.steps(e, n), e, n).is_none()
    }

    /// Whether to give it this problem, in a test that allows a built-in search `budget` steps.
    pub(super) fn admits(&mut self, e: &BigUint, n: &BigUint, budget: u64) -> bool {
        let steps = self.counter.steps(e, n);
        match self.time(steps, e, n) {
            Some(_) if steps <= budget as f64 => true,
            Some(time) => self.spare.checked_sub(time).map(|left| self.spare = left).is_some(),
            None => false,
        }
    }

    /// The most time that these steps should take, if that is well within our patience. At worst,
    /// each step divides a number as long as n by e.
    fn time(&self, steps: f64, e: &BigUint, n: &BigUint) -> Option<Duration> {
        let words = (e.bits().div_ceil(64) * n.bits().div_ceil(64)) as f64;
        let time = Duration::try_from_secs_f64(self.seconds_per_step * steps * words).ok();
        time.filter(|&time| time < *PATIENCE / 4)
    }
}
