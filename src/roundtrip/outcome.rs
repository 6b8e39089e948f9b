//! What a round trip reports.

use crate::key::PublicKey;
use crate::testing::{Counterexample, Reach, Status};

/// One backend's result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The backend's name.
    pub backend: String,
    /// How it did.
    pub status: Status,
    /// Its steps, if it answered and counts them. In a spread, they are for the 2048-bit key.
    pub steps: Option<u64>,
    /// How many messages came back, on the keys that it passed.
    pub messages: usize,
    /// How many keys it passed.
    pub keys: usize,
    /// How many keys it declined. Declining a key is not a failure.
    pub declined: usize,
    /// The largest key and the longest e that it passed.
    pub reach: Reach,
    /// If it failed: the smallest key on which a message did not come back. If every message came
    /// back, it is the smallest key with a wrong answer.
    pub counterexample: Option<Counterexample>,
}

/// The results on the [spread of keys](super::RoundTrip::run_spread).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spread {
    /// The 2048-bit key that the seed gave. Each outcome's `steps` are for this key.
    pub key: PublicKey,
    /// How many keys the spread has.
    pub keys: usize,
    /// One result for each backend.
    pub outcomes: Vec<Outcome>,
}
