//! The numbers of a key that someone already has.

use std::fmt;

use num_bigint::{BigInt, BigUint};

use crate::error::Quantity;
use crate::key::Totient;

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
    /// The number, without its sign.
    pub(super) fn get(&self, quantity: Quantity) -> Option<&BigUint> {
        let Self { n, e, d, p, q, phi, dp, dq } = self;
        let [n, e, p, q, phi, dp, dq] = [n, e, p, q, phi, dp, dq].map(Option::as_ref);
        [n, e, d.as_ref().map(BigInt::magnitude), p, q, phi, dp, dq][quantity as usize]
    }

    /// Which numbers there are, in the order of the fields.
    pub fn quantities(&self) -> Vec<Quantity> {
        Quantity::ALL.into_iter().filter(|&quantity| self.get(quantity).is_some()).collect()
    }

    /// Which numbers there are, of `n`, `e`, `d`, `p`, `q`, `φ`, `dP` and `dQ`, in that order.
    pub fn names(&self) -> Vec<&'static str> {
        self.quantities().into_iter().map(Quantity::symbol).collect()
    }

    /// The totient that is meant: the one that was named, or else φ if that was given.
    #[doc(hidden)]
    pub fn totient(&self, named: Option<Totient>) -> Option<Totient> {
        named.or(self.phi.as_ref().map(|_| Totient::Phi))
    }

    /// d, dP and dQ, as far as they were given. Each undoes e modulo p − 1 or q − 1.
    pub(crate) fn secrets(&self) -> Vec<(Quantity, BigInt)> {
        let [dp, dq] = [&self.dp, &self.dq].map(|number| number.clone().map(BigInt::from));
        let named = [(Quantity::D, self.d.clone()), (Quantity::Dp, dp), (Quantity::Dq, dq)];
        named.into_iter().filter_map(|(name, number)| Some((name, number?))).collect()
    }
}

impl fmt::Debug for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Given").field(&self.names()).finish()
    }
}
