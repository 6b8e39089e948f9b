//! The private key.

use std::fmt;

use num_bigint::BigUint;

use super::cache::{Blinding, Prepared};
use super::validate::{self, refuse};
use super::{PrivateNumbers, PublicKey, Totient};
use crate::arith::Moduli;
use crate::error::Result;

/// A two-prime private key. Its private numbers are wiped on drop and hidden from `Debug`.
#[derive(Clone)]
pub struct PrivateKey {
    public: PublicKey,
    numbers: PrivateNumbers,
    prepared: Prepared,
    pub(crate) blinding: Blinding,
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
        Ok(Self::new(public, numbers))
    }

    /// For distinct odd primes and a d that the caller vouches for, or means to put on trial.
    pub(crate) fn assemble(p: &BigUint, q: &BigUint, e: BigUint, d: &BigUint) -> Result<Self> {
        Ok(Self::new(PublicKey::new(p * q, e)?, PrivateNumbers::complete(d, p, q)))
    }

    fn new(public: PublicKey, numbers: PrivateNumbers) -> Self {
        Self { public, numbers, prepared: Prepared::default(), blinding: Blinding::default() }
    }

    /// p and q, ready for arithmetic.
    pub(crate) fn primes(&self) -> Result<&Moduli> {
        self.prepared.get(|| [self.numbers.p.clone(), self.numbers.q.clone()])
    }
}

impl PartialEq for PrivateKey {
    fn eq(&self, other: &Self) -> bool {
        (&self.public, &self.numbers) == (&other.public, &other.numbers)
    }
}

impl Eq for PrivateKey {}

impl fmt::Debug for PrivateKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PrivateKey")
            .field("public", &self.public)
            .field("numbers", &self.numbers)
            .finish()
    }
}
