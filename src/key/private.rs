//! The private key.

use num_bigint::BigUint;

use super::validate::{self, refuse};
use super::{PrivateNumbers, PublicKey, Totient};
use crate::error::Result;

/// A two-prime private key. Its private numbers are wiped on drop and hidden from `Debug`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrivateKey {
    public: PublicKey,
    numbers: PrivateNumbers,
}

impl PrivateKey {
    /// The public half.
    pub fn public_key(&self) -> &PublicKey {
        &self.public
    }

    /// d, the primes and the CRT values.
    pub fn numbers(&self) -> &PrivateNumbers {
        &self.numbers
    }

    /// The totients that give this key's d. Often both do, and an unreduced d has neither.
    pub fn totients(&self) -> Vec<Totient> {
        self.numbers.totients(self.public.e())
    }

    /// For numbers from outside: checks everything, including that p and q are prime.
    pub(crate) fn validated(public: PublicKey, numbers: PrivateNumbers) -> Result<Self> {
        refuse(validate::private_problems(public.n(), public.e(), &numbers))?;
        Ok(Self { public, numbers })
    }

    /// For distinct odd primes and a d that the caller vouches for, or means to put on trial.
    pub(crate) fn assemble(p: &BigUint, q: &BigUint, e: BigUint, d: &BigUint) -> Result<Self> {
        Ok(Self { public: PublicKey::new(p * q, e)?, numbers: PrivateNumbers::complete(d, p, q) })
    }
}
