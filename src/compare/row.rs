//! What a comparison reports.

use num_bigint::BigUint;

use crate::inverse::Clock;
use crate::keygen::Exponent;
use crate::testing::Status;

/// The e at which Fraction-Integer and Euclid's algorithm take the same time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum BreakEven {
    /// With the range in which the faster of the two depends on the key.
    At(u32, [u32; 2]),
    /// The two were not both compared, or their times do not cross.
    NotSeen,
    TimingsDisagree,
}

/// One of the measurements that the break-even e comes from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Evidence {
    pub(crate) e: u32,
    pub(crate) fraction_ns: f64,
    pub(crate) euclid_ns: f64,
}

/// One backend at one size and e.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The backend's name.
    pub backend: String,
    /// The key size.
    pub bits: u32,
    /// The e that was asked for.
    pub e: Exponent,
    /// The median e of the keys drawn, which says more when that was the smallest.
    pub median_e: BigUint,
    /// Passed, if it passed on every key. A backend is not run again after one that it did not.
    pub status: Status,
    /// Whether each d equalled the key's own. `None` if it declined.
    pub agrees: Option<bool>,
    /// Whether each d passed the [round trip](crate::roundtrip). `None` if it declined.
    pub round_trip: Option<bool>,
    /// Its cost, if it passed.
    pub measurement: Option<Measurement>,
    /// The mean time of a one-thread key generation at this size, without its inverse.
    pub keygen_ns: f64,
    /// The e at which `fraction` and `euclid` take the same median time at this size, to two
    /// digits. `None` unless both were compared and their times cross.
    pub break_even_e: Option<u32>,
    /// The values of e around `break_even_e` at which the faster one depends on the key. In every row below this
    /// range `fraction` is the faster, and in every row above it `euclid` is.
    pub break_even_range: Option<[u32; 2]>,
    pub(crate) evidence: Vec<Evidence>,
    /// Whether `break_even_e` is `None` because the timings contradict each other. That happens
    /// on a busy machine, or with very few keys.
    pub timings_disagree: bool,
}

/// The cost of the method alone, without the check of its answer. Each totient gives one time, and
/// the median and quartiles are over totients.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// How many totients were timed. That may be more than the number of keys.
    pub totients: usize,
    /// The mean number of steps, if the backend counts them.
    pub mean_steps: Option<f64>,
    /// Where the times come from. With [`Clock::UpperLimit`], every time, the ratio and the share are
    /// only upper limits, and the backend must not be ranked by them.
    pub clock: Clock,
    /// The median time, in nanoseconds.
    pub median_ns: f64,
    /// The lower quartile of the times.
    pub q1_ns: f64,
    /// The upper quartile of the times.
    pub q3_ns: f64,
    /// How far the median may be off by chance, in nanoseconds. Two backends are too close to tell apart if their
    /// medians differ by less than the sum of their noise.
    pub noise_ns: f64,
    /// The median over that of the fastest backend at this size and e.
    pub ratio: f64,
    /// The median's part, from 0 to 1, of a one-thread key generation with this backend.
    pub keygen_share: f64,
}

impl Row {
    /// Its measurement, unless that is only an upper limit.
    pub fn ranked(&self) -> Option<&Measurement> {
        self.measurement.as_ref().filter(|measured| measured.clock != Clock::UpperLimit)
    }
}
