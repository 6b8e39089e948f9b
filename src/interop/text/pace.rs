//! Keeping the round trips within their time.
//!
//! `c ** d % n` builds a number of about d·log n bits, so its time grows quickly with d. We therefore
//! start with a key whose exponents are small, and allow larger ones only while the code stays quick.

use std::rc::Rc;

use num_bigint::BigUint;
use web_time::Duration;

use super::texts::Kind;
use super::trip::{Ending, Trip};
use crate::interop::keygen::ValidKey;
use crate::prose::{listed, plural};

/// Code that takes less than this for one letter is given keys with larger exponents.
const QUICK_LETTER: Duration = Duration::from_millis(8);
/// No text is started if it is expected to take longer than this.
const LONGEST_TRIP: Duration = Duration::from_secs(6);
/// Under an n with more bits than this, `c ** d` never ends, so the choice of key does not matter.
const SMALL_KEY_BITS: u64 = 64;

pub(super) struct Pace {
    /// The largest e + d that a key may have.
    allowed_sum: BigUint,
    /// The largest e + d that `keygen` has made.
    largest_sum: BigUint,
    /// The length of the shortest text that has failed.
    shortest_failure: usize,
}

impl Pace {
    /// `sums` has e + d for the keys so far. At first, only the smallest fiftieth of them is allowed.
    pub(super) fn new(sums: &[BigUint]) -> Self {
        let mut sums = sums.to_vec();
        sums.sort();
        Self {
            allowed_sum: sums.get(sums.len() / 50).cloned().unwrap_or_default(),
            largest_sum: sums.pop().unwrap_or_default(),
            shortest_failure: usize::MAX,
        }
    }

    pub(super) fn allows(&self, key: Option<&ValidKey>) -> bool {
        key.is_none_or(|key| key.n.bits() > SMALL_KEY_BITS || &key.e + &key.d <= self.allowed_sum)
    }

    /// Takes note of how long one letter took.
    pub(super) fn learn(&mut self, letter: &Trip) {
        if let Some(key) = &letter.key.numbers {
            // The time grows no faster than the square of the exponent.
            let factor = QUICK_LETTER.div_duration_f64(letter.took).sqrt().clamp(1.0, 100.0) as u32;
            self.allowed_sum = ((&key.e + &key.d) * factor).max(self.allowed_sum.clone());
        }
    }

    /// Whether no text of this length or less has failed before. If so, this one is noted.
    pub(super) fn is_shortest_failure(&mut self, length: usize) -> bool {
        let is_shortest = length < self.shortest_failure;
        self.shortest_failure = self.shortest_failure.min(length);
        is_shortest
    }

    /// Whether the last trip fell silent, and the code was already slow in the trips before it.
    pub(super) fn excuses_silence(&self, trips: &[Trip]) -> bool {
        let [.., before, last] = trips else { return false };
        let expected = expected_time(std::slice::from_ref(before), &last.text);
        matches!(last.ending, Ending::Silent(_)) && 50 * expected > last.took
    }

    /// A warning that says how far the test got, if time made it leave something out.
    pub(super) fn how_far(&self, trips: &[Trip], only: Option<Kind>) -> Option<String> {
        if trips.last()?.broke_down() {
            return None;
        }
        let is_tried = |kind: &Kind| trips.iter().any(|trip| trip.kind == *kind);
        let (tried, untried): (Vec<_>, Vec<_>) = Kind::ALL.into_iter().partition(is_tried);
        let left_out_texts = only.is_none() && !untried.is_empty();
        let left_out_keys = !self.allows_all_keys(trips);
        if !left_out_texts && !left_out_keys {
            return None;
        }

        let words = |kinds: &[Kind]| Vec::from_iter(kinds.iter().map(|kind| kind.words()));
        let keys = trips.chunk_by(|a, b| Rc::ptr_eq(&a.key, &b.key)).count();
        let mut sentence = format!(
            "it is slow. To save time, the test got only as far as {}, under {}",
            words(&tried).last()?,
            plural(keys as u64, "key")
        );
        if left_out_keys {
            sentence += " with small exponents";
        }
        if left_out_texts {
            sentence += &format!(". It did not try {}", listed(&words(&untried), "or"));
        }
        Some(sentence)
    }

    fn allows_all_keys(&self, trips: &[Trip]) -> bool {
        let has_long_keys = trips.iter().filter_map(Trip::n).any(|n| n.bits() > SMALL_KEY_BITS);
        // Most of the times must be long, because a busy machine can delay any one call.
        let letters = Vec::from_iter(trips.iter().filter(|trip| trip.length() == 1));
        let slow_letters = letters.iter().filter(|trip| 16 * trip.took > QUICK_LETTER).count();
        has_long_keys || self.allowed_sum >= self.largest_sum || 2 * slow_letters < letters.len()
    }
}

/// How long a text will take, if each character takes as long as in the last text that came back.
pub(super) fn expected_time(earlier: &[Trip], text: &str) -> Duration {
    let Some(last) = earlier.iter().rfind(|trip| trip.got().is_some()) else {
        return Duration::ZERO;
    };
    last.took.mul_f64(text.chars().count() as f64 / last.length() as f64)
}

/// Whether a text that starts `now` should be tried.
pub(super) fn fits(expected: Duration, now: Duration, deadline: Duration) -> bool {
    expected < LONGEST_TRIP && now + expected < deadline
}

/// Whether c^d has millions of bits before it is reduced.
pub(super) fn has_huge_powers(key: &ValidKey) -> bool {
    (&key.e).max(&key.d) * key.n.bits() > BigUint::from(5_000_000u32)
}
