//! The public key.

use num_bigint::BigUint;

use super::validate::{self, check_size, refuse};
use crate::error::Result;

/// An odd modulus n of at most 16384 bits, and an odd exponent e with 3 ≤ e < n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PublicKey {
    n: BigUint,
    e: BigUint,
}

impl PublicKey {
    /// The key with these numbers, if they are in range.
    pub fn new(n: BigUint, e: BigUint) -> Result<Self> {
        check_size("n", &n)?;
        refuse(validate::public_problems(&n, &e))?;
        Ok(Self { n, e })
    }

    /// The modulus.
    pub fn n(&self) -> &BigUint {
        &self.n
    }

    /// The public exponent.
    pub fn e(&self) -> &BigUint {
        &self.e
    }

    /// The size of the modulus.
    pub fn bits(&self) -> u32 {
        self.n.bits() as u32
    }

    /// The length in bytes of the modulus, and so of every ciphertext and signature.
    pub fn block_len(&self) -> usize {
        self.n.bits().div_ceil(8) as usize
    }
}
