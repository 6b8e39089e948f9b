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
        Self::new(public, numbers)
    }

    /// For distinct odd primes, which the caller has tested.
    pub(crate) fn assemble(p: &BigUint, q: &BigUint, e: BigUint, d: &BigUint) -> Result<Self> {
        Self::new(PublicKey::new(p * q, e)?, PrivateNumbers::complete(d, p, q))
    }

    /// Like [`assemble`](Self::assemble), but one prime may be 2.
    pub(crate) fn of_exercise(p: &BigUint, q: &BigUint, e: BigUint, d: &BigUint) -> Result<Self> {
        let n = p * q;
        if n.bit(0) {
            return Self::assemble(p, q, e, d);
        }
        Self::new(PublicKey::with_even_modulus(n, e), PrivateNumbers::complete(d, p, q))
    }

    /// Every key comes through here, so none exists whose d does not undo its e.
    fn new(public: PublicKey, numbers: PrivateNumbers) -> Result<Self> {
        refuse(validate::exponent_problems(public.n(), public.e(), &numbers))?;
        Ok(Self { public, numbers, prepared: Prepared::default(), blinding: Blinding::default() })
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

#[cfg(test)]
mod tests {
    use num_integer::Integer;

    use super::*;
    use crate::error::Error;

    #[test]
    fn a_key_is_built_exactly_when_d_undoes_e() {
        for (p, q) in [(3u32, 5u32), (7, 13), (13, 23)] {
            let (n, lambda) = (p * q, (p - 1).lcm(&(q - 1)));
            for (e, d) in (3..n).step_by(2).flat_map(|e| (0..n + 9).map(move |d| (e, d))) {
                let key = PrivateKey::assemble(&p.into(), &q.into(), e.into(), &d.into());
                assert_eq!(key.is_ok(), e * d % lambda == 1 && d < n, "{p} {q} {e} {d}");
            }
        }
    }

    #[test]
    fn a_faulty_result_is_withheld() {
        let mut key = crate::KeyGen::new().bits(256).generate().unwrap().key;
        key.numbers.dp = key.numbers.dq.clone();
        assert_eq!(key.decrypt_int(&42u8.into()), Err(Error::Fault));
    }
}
