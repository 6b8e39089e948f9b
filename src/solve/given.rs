//! The numbers that someone brings, and what can be wrong with them.

use std::fmt;

use num_bigint::{BigInt, BigUint};

use crate::error::Error;
use crate::key::check_size;

/// Some of a key's numbers. Start from the default, which has none. `Debug` shows only which.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Given {
    /// The modulus.
    pub n: Option<BigUint>,
    /// The public exponent.
    pub e: Option<BigUint>,
    /// The private exponent. One that is negative, or not below n, is reduced.
    pub d: Option<BigInt>,
    /// The first prime.
    pub p: Option<BigUint>,
    /// The second prime.
    pub q: Option<BigUint>,
    /// φ(n) = (p − 1)(q − 1).
    pub phi: Option<BigUint>,
    /// d mod (p − 1).
    pub dp: Option<BigUint>,
    /// d mod (q − 1).
    pub dq: Option<BigUint>,
}

impl Given {
    fn each(&self) -> impl Iterator<Item = (&'static str, &BigUint)> {
        let Self { n, e, d, p, q, phi, dp, dq } = self;
        let [n, e, p, q, phi, dp, dq] = [n, e, p, q, phi, dp, dq].map(Option::as_ref);
        let numbers = [n, e, d.as_ref().map(BigInt::magnitude), p, q, phi, dp, dq];
        let names = ["n", "e", "d", "p", "q", "φ", "dP", "dQ"];
        names.into_iter().zip(numbers).filter_map(|(name, number)| Some((name, number?)))
    }

    /// Which numbers there are, of `n`, `e`, `d`, `p`, `q`, `φ`, `dP` and `dQ`, in that order.
    pub fn names(&self) -> Vec<&'static str> {
        self.each().map(|(name, _)| name).collect()
    }

    pub(super) fn check_sizes(&self) -> Result<(), Unsolved> {
        self.each().try_for_each(|(name, number)| check_size(name, number).map_err(blame(&[name])))
    }

    /// d, dP and dQ, as far as they were given. Each undoes e modulo p − 1 or q − 1.
    pub(super) fn private_exponents(&self) -> Vec<(&'static str, BigInt)> {
        let [dp, dq] = [&self.dp, &self.dq].map(|number| number.clone().map(BigInt::from));
        let named = [("d", self.d.clone()), ("dP", dp), ("dQ", dq)];
        named.into_iter().filter_map(|(name, number)| Some((name, number?))).collect()
    }
}

impl fmt::Debug for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Given").field(&self.names()).finish()
    }
}

/// Why some numbers gave no key.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unsolved {
    /// What went wrong.
    pub error: Error,
    /// The numbers involved, [by name](Given::names), with the likeliest culprit first.
    pub numbers: Vec<&'static str>,
}

impl Unsolved {
    pub(super) fn invalid(numbers: &[&'static str], reason: impl fmt::Display) -> Self {
        blame(numbers)(Error::InvalidKey(reason.to_string()))
    }
}

pub(super) fn blame(numbers: &[&'static str]) -> impl Fn(Error) -> Unsolved {
    |error| Unsolved { error, numbers: numbers.to_vec() }
}

impl From<Error> for Unsolved {
    fn from(error: Error) -> Self {
        blame(&[])(error)
    }
}

impl From<Unsolved> for Error {
    fn from(unsolved: Unsolved) -> Self {
        unsolved.error
    }
}

impl fmt::Display for Unsolved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for Unsolved {}
