//! What a round trip reports.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use crate::key::{PublicKey, Totient};

/// How a backend did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It was never wrong. If it was given many problems, it found at least 20 inverses.
    Passed,
    /// Its answer was wrong, in the way given.
    Failed(String),
    /// It was never wrong, but it declined too often to be judged, for the reason given.
    Skipped(String),
}

impl Status {
    /// Why the backend did not pass.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Passed => None,
            Self::Failed(reason) | Self::Skipped(reason) => Some(reason),
        }
    }
}

/// `passed`, `failed` or `skipped`.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Passed => "passed",
            Self::Failed(_) => "failed",
            Self::Skipped(_) => "skipped",
        })
    }
}

/// The largest problems for which a backend found the inverse. Both sizes are 0 if it found none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// The size of the largest key, or in a [check](crate::check), of the largest modulus.
    pub bits: u64,
    /// The size of the longest e, which may belong to another problem.
    pub e_bits: u64,
}

impl Reach {
    pub(crate) fn extend(&mut self, e: &BigUint, n: &BigUint) {
        (self.bits, self.e_bits) = (self.bits.max(n.bits()), self.e_bits.max(e.bits()));
    }
}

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

/// A key on which a backend failed. `Debug` leaves out the private numbers.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The first prime.
    pub p: BigUint,
    /// The second prime.
    pub q: BigUint,
    /// The public exponent.
    pub e: BigUint,
    /// The modulus in which d had to invert e.
    pub totient: Totient,
    /// What the backend answered: a number, or `none`. `None` if it broke down instead.
    pub got: Option<String>,
    /// The number in `got`, if it is one.
    pub(super) number: Option<BigInt>,
    /// The right d.
    pub expected: BigUint,
    /// A message that did not come back, if the backend's d loses any.
    pub lost: Option<LostMessage>,
}

/// A message that a wrong d did not decrypt.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LostMessage {
    /// The message that was encrypted.
    pub message: BigUint,
    /// Its ciphertext.
    pub ciphertext: BigUint,
    /// What the wrong d made of the ciphertext.
    pub decrypted: BigUint,
}

impl Counterexample {
    /// The key, the two answers and the lost message, as one sentence each. `write` writes a number.
    pub(crate) fn sentences(&self, write: impl Fn(&BigUint) -> String) -> Vec<String> {
        let modulus = self.totient.of(&self.p, &self.q);
        let [p, q, e, modulus, right] =
            [&self.p, &self.q, &self.e, &modulus, &self.expected].map(&write);
        let answer = self.number.as_ref().map_or("it gave no d".to_owned(), |d| {
            format!(
                "it gave d = {}{}",
                if d.is_negative() { "-" } else { "" },
                write(d.magnitude())
            )
        });
        let lost = self.lost.iter().map(|lost| {
            let [m, c, back] = [&lost.message, &lost.ciphertext, &lost.decrypted].map(&write);
            format!("the message {m} encrypts to {c}, which its d decrypts to {back}")
        });
        let key = format!("p = {p}, q = {q}, e = {e}, with {:#}(n) = {modulus}", self.totient);
        [key, format!("{answer}, and the right d is {right}")].into_iter().chain(lost).collect()
    }
}

impl fmt::Debug for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Counterexample");
        fields.field("e", &self.e).field("totient", &self.totient).finish_non_exhaustive()
    }
}
