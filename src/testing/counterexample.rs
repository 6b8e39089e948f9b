//! A key on which a backend failed.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use crate::key::Totient;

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
        let answer = match &self.number {
            Some(d) if d.is_negative() => format!("it gave d = -{}", write(d.magnitude())),
            Some(d) => format!("it gave d = {}", write(d.magnitude())),
            None => "it gave no d".to_owned(),
        };
        let mut sentences = vec![
            format!("p = {p}, q = {q}, e = {e}, with {:#}(n) = {modulus}", self.totient),
            format!("{answer}, and the right d is {right}"),
        ];
        if let Some(lost) = &self.lost {
            let [m, c, back] = [&lost.message, &lost.ciphertext, &lost.decrypted].map(&write);
            sentences
                .push(format!("the message {m} encrypts to {c}, which its d decrypts to {back}"));
        }
        sentences
    }
}

impl fmt::Debug for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Counterexample");
        fields.field("e", &self.e).field("totient", &self.totient).finish_non_exhaustive()
    }
}
