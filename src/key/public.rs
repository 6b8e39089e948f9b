//! The public key.

use std::fmt;

use num_bigint::BigUint;

use super::cache::Prepared;
use super::validate::{self, check_size, refuse};
use crate::arith::Moduli;
use crate::error::Result;

/// An odd modulus n of at most 16384 bits, and an odd exponent e with 3 ≤ e < n.
#[derive(Clone)]
pub struct PublicKey {
    n: BigUint,
    e: BigUint,
    prepared: Prepared,
}

impl PublicKey {
    /// The key with these numbers, if they are in range.
    ///
    /// # Errors
    /// [`Error::InvalidKey`](crate::Error::InvalidKey) unless n is odd and at least 15, and e is odd
    /// with 3 ≤ e < n. [`Error::TooLarge`](crate::Error::TooLarge) if n has more than 16384 bits.
    pub fn new(n: BigUint, e: BigUint) -> Result<Self> {
        check_size("n", &n)?;
        refuse(validate::public_problems(&n, &e))?;
        Ok(Self { n, e, prepared: Prepared::default() })
    }

    /// The key of an exercise in which one prime is 2. The caller has checked e. No file can hold it.
    pub(super) fn with_even_modulus(n: BigUint, e: BigUint) -> Self {
        Self { n, e, prepared: Prepared::default() }
    }

    /// True only for the key of an exercise. The kernels and the CRT cannot work with such a key.
    pub(crate) fn has_even_modulus(&self) -> bool {
        !self.n.bit(0)
    }

    /// The modulus.
    pub fn n(&self) -> &BigUint {
        &self.n
    }

    /// n, ready for arithmetic.
    pub(crate) fn modulus(&self) -> Result<&Moduli> {
        self.prepared.get(|| [(&self.n).into()])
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

impl PartialEq for PublicKey {
    fn eq(&self, other: &Self) -> bool {
        (&self.n, &self.e) == (&other.n, &other.e)
    }
}

impl Eq for PublicKey {}

impl fmt::Debug for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PublicKey").field("n", &self.n).field("e", &self.e).finish()
    }
}
