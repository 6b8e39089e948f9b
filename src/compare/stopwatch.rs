//! Timing calls that may take nanoseconds or seconds.

use std::hint::black_box;
use std::sync::LazyLock;

use web_time::{Duration, Instant};

/// How long one sample lasts. Reading the clock must cost less than a hundredth of that time. A sample
/// must also last twenty ticks of the clock, and in a browser one tick may be a millisecond.
static SAMPLE: LazyLock<Duration> = LazyLock::new(|| {
    let tick = |_| {
        let start = Instant::now();
        std::iter::repeat_with(|| start.elapsed()).find(|elapsed| !elapsed.is_zero())
    };
    (0..5)
        .filter_map(tick)
        .min()
        .unwrap_or_default()
        .saturating_mul(20)
        .max(Duration::from_micros(30))
});
/// A call this long, and as long as a sample, needs only one sample.
const LONG: Duration = Duration::from_millis(2);
/// A first call may be slow only because a browser compiles its code then. One this long is truly slow.
const VERY_LONG: Duration = Duration::from_millis(50);

/// How many samples a call gets on one key. A coarse clock's samples are long, so it gets fewer:
/// five of Firefox's would take ten times as long as five of Chromium's.
pub(super) fn rounds() -> u32 {
    (Duration::from_millis(12).div_duration_f64(*SAMPLE) as u32).clamp(1, 5)
}

/// The samples of one call.
#[derive(Default)]
pub(super) struct Stopwatch {
    first: Duration,
    repeats: u32,
    /// The least time of one call in any sample.
    least_ns: Option<f64>,
}

impl Stopwatch {
    /// Makes the first call, as a warm-up, and returns its result.
    pub(super) fn start<T>(call: impl FnOnce() -> T) -> (Self, T) {
        let start = Instant::now();
        let result = call();
        (Self { first: start.elapsed(), ..Self::default() }, result)
    }

    /// Takes one sample, repeating the call until it has run long enough to time. It returns every
    /// result, so that they can be checked without slowing the sample.
    fn sample<T>(&mut self, mut call: impl FnMut() -> T) -> Vec<T> {
        let is_long = self.least_ns.is_some_and(|least| least >= nanoseconds(LONG.max(*SAMPLE)));
        if is_long || self.first >= VERY_LONG.max(*SAMPLE) {
            return Vec::new();
        }
        let mut results = Vec::with_capacity(2 * self.repeats as usize);
        // The clock is read after each batch of calls. The batches grow slowly, so that the
        // sample does not last much longer than it must.
        let start = Instant::now();
        let mut calls = 0;
        let mut batch = self.repeats.max(1);
        let elapsed = loop {
            results.extend((0..batch).map(|_| black_box(call())));
            calls += batch;
            match start.elapsed() {
                elapsed if elapsed >= *SAMPLE || calls >= 1 << 18 => break elapsed,
                _ => batch = calls.div_ceil(4),
            }
        };
        self.repeats = calls;
        let time = nanoseconds(elapsed) / f64::from(calls);
        self.least_ns = Some(self.least_ns.map_or(time, |least| least.min(time)));
        results
    }

    /// Like [`sample`](Self::sample), but equal results come once, because they need only one check.
    pub(super) fn distinct_results<T: PartialEq>(&mut self, call: impl FnMut() -> T) -> Vec<T> {
        let mut results = self.sample(call);
        results.dedup();
        results
    }

    /// The time of one call. An interruption can only add time, so the quickest sample is the truest.
    pub(super) fn nanoseconds(&self) -> f64 {
        self.least_ns.unwrap_or(nanoseconds(self.first))
    }
}

fn nanoseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e9
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_slow_first_call_is_not_taken_for_the_time() {
        let mut watch = super::Stopwatch { first: 2 * super::LONG, ..Default::default() };
        assert!(!watch.sample(|| ()).is_empty() && watch.least_ns.is_some());
    }
}
