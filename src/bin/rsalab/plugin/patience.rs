//! How long to wait for a plug-in, and which pairs a slow one is not given.
//!
//! A plug-in that does not answer may be slow, or it may be in an endless loop. To tell which, we time
//! it on *probes*, which are shorter pairs of the same kind. A slow method's time climbs with their size.

use std::time::Duration;

use rsalab::inverse::InverseError;
use rsalab::{BigInt, BigUint};

use super::channel::{Attempt, Timed};
use super::pace::{self, Probe, Scale, Size, Trend};
use super::{Plugin, Role, TRIVIAL};
use crate::foreign::{NoAnswer, PATIENCE};
use crate::io::lock::lock;

/// No method is slow for numbers of up to this many bits.
const SMALL_BITS: u64 = 16;

/// What has been learnt about a plug-in's speed.
#[derive(Default)]
pub(super) struct Limits {
    /// Sizes at which it was slow. It is not asked a pair that is at least as large as one of them.
    slow: Vec<Size>,
    /// The longest time that it took on a pair whose probes were all quick. Even a good method needs
    /// time for very long numbers, so we then wait longer.
    longest: Duration,
}

impl Limits {
    fn rules_out(&self, e: &BigUint, n: &BigUint) -> bool {
        if self.slow.is_empty() {
            return false;
        }
        let size = Size::of(e, n);
        self.slow.iter().any(|slow| size.is_at_least(slow))
    }
}

impl Plugin {
    /// Asks one pair. If the plug-in is too slow for it, that counts as declining.
    pub(super) fn ask_patiently(&self, operand: &BigInt, n: &BigUint) -> Attempt {
        self.check_sound()?;
        let ask = |patience| lock(&self.channel).ask(operand, n, patience);
        if self.role == Role::Used || n.bits().max(operand.bits()) <= SMALL_BITS {
            return self.settle(ask(*PATIENCE), "");
        }
        let (short, long) = &reduced_like(operand, n);
        if lock(&self.limits).rules_out(short, long) {
            return Err(too_slow());
        }
        // A test has thousands of pairs, so it cannot wait long for each.
        let usual = match self.role {
            Role::Tested => self.scale()?.slow.max(2 * lock(&self.limits).longest),
            _ => *PATIENCE,
        };
        let answer = ask(PATIENCE.min(4 * usual));
        match &answer {
            Ok((Ok(_) | Err(InverseError::NoInverse { .. }), took)) if *took >= usual => {}
            Err(NoAnswer::NotYet(_) | NoAnswer::Silence(_)) => {}
            _ => return self.settle(answer, ""),
        }
        // The probes go to a second process, so the first goes on undisturbed if it is still at work.
        let trend = self.find_trend(short, long)?;
        let answer = match answer {
            Err(NoAnswer::NotYet(waiting)) if trend != Trend::Slow => {
                lock(&self.channel).wait(operand, n, *waiting)
            }
            answer => answer,
        };
        match (trend, answer) {
            (Trend::Flat, Ok((outcome, took))) => {
                let longest = &mut lock(&self.limits).longest;
                *longest = took.max(*longest);
                outcome
            }
            (Trend::Flat, silence) => self.settle(
                silence,
                ". Its time does not climb on shorter pairs, which points to a loop",
            ),
            (Trend::Rising, silence @ Err(_)) => self.settle(
                silence,
                ". Its time climbs on shorter pairs, but too little to explain this, so \
                 it may be either",
            ),
            (_, answer) => {
                lock(&self.limits).slow.push(Size::of(short, long));
                if let Err(NoAnswer::Silence(_)) = answer {
                    Err(too_slow())
                } else {
                    self.settle(answer, "")
                }
            }
        }
    }

    /// `evidence` is added to the reason, if the plug-in fails by its silence.
    fn settle(&self, answer: Timed<Attempt>, evidence: &str) -> Attempt {
        match answer {
            Ok((outcome, _)) => outcome,
            Err(NoAnswer::NotYet(waiting)) => {
                waiting.give_up();
                Err(too_slow())
            }
            Err(NoAnswer::Silence(reason)) => Err(self.broken(reason + evidence)),
            Err(NoAnswer::Other(reason)) => Err(self.broken(reason)),
        }
    }

    /// Asks the probes for this pair, and says what their times show.
    fn find_trend(&self, e: &BigUint, n: &BigUint) -> Result<Trend, InverseError> {
        let scale = self.scale()?;
        let mut found = Trend::Flat;
        for series in pace::probes(e, n) {
            let mut times = Vec::new();
            for Probe { e, moduli: [n, twin] } in &series {
                let time = |n| self.probe(e, n, PATIENCE.min(2 * self.scale()?.slow));
                // A busy machine can delay any one answer, so a long time counts only if it comes twice.
                // A plug-in may remember its answers. So if the second time is much shorter, we also
                // time the twin, which is a new pair that takes the same work.
                let mut least = time(n)?;
                if least >= scale.noticeable {
                    let again = time(n)?;
                    least =
                        least.min(if again < least / 2 { again.max(time(twin)?) } else { again });
                }
                times.push(least);
                if scale.trend(&times) == Trend::Slow {
                    lock(&self.limits).slow.push(Size::of(e, n));
                    return Ok(Trend::Slow);
                } else if least >= scale.slow {
                    break;
                }
            }
            found = found.max(scale.trend(&times));
        }
        Ok(found)
    }

    /// If the program is not running, this starts it, so that its next time does not include starting.
    fn scale(&self) -> Result<Scale, InverseError> {
        if !lock(&self.channel).session.is_warm() {
            let [e, n] = TRIVIAL.map(BigUint::from);
            for _ in 0..2 {
                self.probe(&e, &n, *PATIENCE)?;
            }
        }
        Ok(Scale::new(*PATIENCE, lock(&self.channel).quickest.unwrap_or_default()))
    }
}

fn too_slow() -> InverseError {
    InverseError::Declined("it is too slow for numbers of this size".into())
}

/// A pair with 2 ≤ e < n whose numbers are as long as these. It is the same pair if that is reduced.
fn reduced_like(operand: &BigInt, n: &BigUint) -> (BigUint, BigUint) {
    let [short, long] =
        if operand.magnitude() < n { [operand.magnitude(), n] } else { [n, operand.magnitude()] };
    let e = short.clone().max(2u8.into());
    let n = long.clone().max(&e + 1u8);
    (e, n)
}
