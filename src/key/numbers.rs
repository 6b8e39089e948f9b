//! The private half of a key.

use std::fmt;

use num_bigint::BigUint;

use super::Totient;
use crate::arith::Nat;
use crate::inverse;

/// The six private numbers of a key. Wiped on drop, and hidden from `Debug`.
///
/// Each method returns a copy, and a `BigUint` cannot be wiped.
#[derive(Clone, PartialEq, Eq)]
pub struct PrivateNumbers {
    pub(crate) d: Nat,
    pub(crate) p: Nat,
    pub(crate) q: Nat,
    pub(crate) dp: Nat,
    pub(crate) dq: Nat,
    pub(crate) qinv: Nat,
}

impl PrivateNumbers {
    /// Works out the CRT values. One that does not exist is left at 0, for validation to find.
    ///
    /// dP and dQ are reduced from d, so that every private operation depends on the backend.
    pub(crate) fn complete(d: &BigUint, p: &BigUint, q: &BigUint) -> Self {
        let reduce =
            |prime: &BigUint| if prime.bits() < 2 { BigUint::ZERO } else { d % (prime - 1u8) };
        let qinv = inverse::general(q, p).unwrap_or_default();
        Self::new([d, p, q, &reduce(p), &reduce(q), &qinv].map(Nat::from))
    }

    /// The inverse of [`all`](Self::all).
    pub(crate) fn new([d, p, q, dp, dq, qinv]: [Nat; 6]) -> Self {
        Self { d, p, q, dp, dq, qinv }
    }

    /// d, p, q, dP, dQ and qInv, which is the order in PKCS #1 and JWK.
    pub(crate) fn all(&self) -> [&Nat; 6] {
        [&self.d, &self.p, &self.q, &self.dp, &self.dq, &self.qinv]
    }

    /// The totients modulo which d is exactly the inverse of `e`.
    pub(crate) fn totients(&self, e: &BigUint) -> Vec<Totient> {
        let d = self.d();
        let p = self.p();
        let q = self.q();
        let gives_d = |totient: &Totient| inverse::is_inverse(&d, e, &totient.of(&p, &q));
        [Totient::Lambda, Totient::Phi].into_iter().filter(gives_d).collect()
    }

    /// The private exponent.
    pub fn d(&self) -> BigUint {
        self.d.to_big()
    }

    /// The first prime, which need not be the larger.
    pub fn p(&self) -> BigUint {
        self.p.to_big()
    }

    /// The second prime.
    pub fn q(&self) -> BigUint {
        self.q.to_big()
    }

    /// d mod (p − 1).
    pub fn dp(&self) -> BigUint {
        self.dp.to_big()
    }

    /// d mod (q − 1).
    pub fn dq(&self) -> BigUint {
        self.dq.to_big()
    }

    /// q⁻¹ mod p.
    pub fn qinv(&self) -> BigUint {
        self.qinv.to_big()
    }
}

impl fmt::Debug for PrivateNumbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PrivateNumbers").finish_non_exhaustive()
    }
}
