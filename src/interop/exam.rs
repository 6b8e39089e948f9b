//! Putting the cases to one function, as often as is needed to be sure of each result.

use web_time::{Duration, Instant};

use super::ask::Tested;
use super::cases::{Case, RARE_ZERO, Rarity};
use super::function::{Function, Operation};
use super::keys::TestKey;
use super::scheme::Scheme;
use super::seen::{Flaw, Seen};
use super::spot::Spot;
use crate::error::Result;

/// A case that has failed is tried up to this often, to see whether it fails again.
const TRIES_TO_CONFIRM: u32 = 10;
/// Before an oddity is blamed, this many ordinary cases must pass.
const TRIES_TO_COMPARE: u32 = 24;
/// The most calls that are made while waiting for a rare output. They miss one that has a chance of
/// 1 in 256 about once in 100,000 runs.
const MAX_CALLS: u32 = 3000;
/// The most time that is spent on that.
const MAX_WAIT: Duration = Duration::from_secs(10);
/// After this many crashes a function is not called again, because each costs a new start.
const MAX_CRASHES: usize = 4;

/// The record of one function's calls.
pub(super) struct Exam<'a> {
    pub(super) tested: Tested<'a>,
    pub(super) scheme: Scheme,
    pub(super) seen: Vec<Seen<'a>>,
    /// How many calls the function left out.
    pub(super) left_out: usize,
    /// It was too slow to make a rare output that a case waited for.
    pub(super) missed_rarity: bool,
    /// The long keys that it refuses, though its partner makes outputs under them.
    pub(super) partners_keys: Vec<&'a TestKey>,
}

impl<'a> Exam<'a> {
    pub(super) fn new(tested: Tested<'a>, scheme: Scheme) -> Self {
        Self {
            tested,
            scheme,
            seen: Vec::new(),
            left_out: 0,
            missed_rarity: false,
            partners_keys: Vec::new(),
        }
    }

    pub(super) fn function(&self) -> Function {
        self.tested.function
    }

    /// Whether it fell silent or crashed too often. It is then not called again.
    pub(super) fn has_broken_down(&self) -> bool {
        let count = |flaw| self.seen.iter().filter(|seen| seen.flaws.contains(flaw)).count();
        count(&Flaw::Silent) > 0 || count(&Flaw::Crashed) >= MAX_CRASHES
    }

    pub(super) fn has_failed_under(&self, key: &TestKey) -> bool {
        let is_of_key_itself =
            |seen: &&Seen<'_>| seen.key.name == key.name && seen.oddity == key.oddity;
        self.seen.iter().filter(is_of_key_itself).any(|seen| seen.open_flaw().is_some())
    }

    /// Runs the cases. Before each, `report` gets the part of them that is done.
    pub(super) fn run(
        &mut self,
        cases: &[Case<'a>],
        ordinary: &Case<'a>,
        mut report: impl FnMut(f64),
    ) -> Result<()> {
        for (done, case) in cases.iter().enumerate() {
            report(done as f64 / cases.len() as f64);
            // If its key has failed already, then the case cannot show a fault of its own.
            if case.oddity != case.key.oddity
                && case.key.oddity.is_some()
                && self.has_failed_under(case.key)
            {
                continue;
            }
            self.run_case(case)?;
            // A function that leaves out an ordinary case is most likely missing. Textbook RSA is
            // the exception, because it may be made for small keys only.
            let is_textbook = self.function().operation() == Operation::Power;
            if self.seen.is_empty() && case.oddity.is_none() && !is_textbook {
                return Ok(());
            }
        }
        // A fault that strikes at random could pass a few ordinary cases, and then seem to have a cause.
        if self.seen.iter().any(Seen::blames_its_oddity) {
            self.run_case(&Case { tries: TRIES_TO_COMPARE, ..ordinary.clone() })?;
        }
        Ok(())
    }

    /// Tries a case as often as it asks, and more often if that is needed to be sure of the result.
    fn run_case(&mut self, case: &Case<'a>) -> Result<()> {
        // If the code chooses the random bytes, we can only call it until it makes the rare output.
        let awaited = match case.rarity {
            Some(Rarity::Zero(_)) => None,
            rarity if self.function().is_random() => rarity,
            _ => None,
        };
        let start = Instant::now();
        let mut failures = 0;
        for attempt in 0..MAX_CALLS {
            let goes_on = match (failures, awaited) {
                (0, Some(rarity)) => !self.has_made(rarity, case.key),
                (0, None) => attempt < case.tries,
                (1, Some(_)) => true,
                (1, None) => attempt < case.tries.max(TRIES_TO_CONFIRM),
                _ => false,
            };
            if !goes_on || self.has_broken_down() {
                break;
            }
            if awaited.is_some() && start.elapsed() > MAX_WAIT {
                self.missed_rarity |= failures == 0;
                break;
            }
            let Some(seen) = self.tested.ask(self.scheme, case, attempt)? else {
                // With a hash that rsalab lacks, it may be the partner that gave nothing.
                if !matches!(self.scheme, Scheme::Unidentified(_)) {
                    self.left_out += 1;
                }
                break;
            };
            if seen.open_flaw().is_some() {
                failures += 1;
            }
            self.record(seen);
        }
        Ok(())
    }

    fn record(&mut self, mut seen: Seen<'a>) {
        if let Some(filler) = seen.filler()
            && self.seen.iter().any(|earlier| earlier.filler() == Some(filler))
        {
            let is_salt = self.function() == Function::SignPss;
            seen.flaws.push(if is_salt { Flaw::SameSalt } else { Flaw::NotRandom });
        }
        let is_short = seen.flaws == [Flaw::ShortOutput];
        if is_short && self.function().is_random() && seen.key.odds_of_zero() > 1 {
            // This output is rare, so the repeat command names the case that searches for one.
            seen.example.name = format!("{}:{RARE_ZERO}", self.function());
        }
        self.seen.push(seen);
    }

    /// Whether one of the function's right outputs so far has this rarity.
    fn has_made(&self, rarity: Rarity, key: &TestKey) -> bool {
        // Without random bytes, more calls would only give the same output again.
        let repeats = |seen: &Seen<'_>| seen.flaws.contains(&Flaw::NotRandom);
        if rarity != Rarity::WideGap && self.seen.iter().any(repeats) {
            return true;
        }
        if rarity == Rarity::EachZero {
            let spots = Spot::all(self.scheme, key.key.public_key());
            return spots.into_iter().all(|spot| self.has_made(Rarity::Zero(spot), key));
        }
        self.seen.iter().any(|seen| {
            let has_it =
                seen.opened.as_ref().is_some_and(|opened| opened.rarities.contains(&rarity));
            has_it && seen.open_flaw().is_none()
        })
    }
}
