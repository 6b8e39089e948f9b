//! Public and private keys. A value of either type is a valid key.

mod numbers;
mod recover;
mod report;
mod totient;
mod validate;

pub use numbers::PrivateNumbers;
pub use recover::factor_modulus;
pub(crate) use recover::recover_primes;
pub use report::Report;
pub use totient::{Exponent, Totient};
pub(crate) use validate::{check_primes, check_size};

use num_bigint::BigUint;

use crate::error::{Error, Result};

/// The largest modulus, in bits.
pub(crate) const MAX_BITS: u32 = 16384;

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

/// A two-prime private key. Its private numbers are wiped on drop and hidden from `Debug`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrivateKey {
    public: PublicKey,
    numbers: PrivateNumbers,
}

impl PrivateKey {
    /// Rebuilds a key from n, e and d by recovering its primes, the larger first. d is kept as
    /// given. [`Exponent::Smallest`] looks for the smallest e, up to 65537, that undoes d.
    ///
    /// ```
    /// use rsalab::{Exponent, PrivateKey};
    ///
    /// let key = PrivateKey::from_exponents(&3233u32.into(), &Exponent::from(17), &2753u32.into())?;
    /// assert_eq!(key.numbers().p(), 61u32.into());
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    pub fn from_exponents(n: &BigUint, e: &Exponent, d: &BigUint) -> Result<Self> {
        let e = match e {
            Exponent::Fixed(e) => e.clone(),
            Exponent::Smallest => recover::find_exponent(n, d)?,
        };
        let [p, q] = recover_primes(n, &e, d)?;
        Self::validated(PublicKey::new(n.clone(), e)?, PrivateNumbers::complete(d, &p, &q))
    }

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
        self.numbers.totients(&self.public.e)
    }

    /// For numbers from outside: checks everything, including that p and q are prime.
    pub(crate) fn validated(public: PublicKey, numbers: PrivateNumbers) -> Result<Self> {
        refuse(validate::private_problems(&public.n, &public.e, &numbers))?;
        Ok(Self { public, numbers })
    }

    /// For distinct odd primes and a d that the caller vouches for, or means to put on trial.
    pub(crate) fn assemble(p: &BigUint, q: &BigUint, e: BigUint, d: &BigUint) -> Result<Self> {
        Ok(Self { public: PublicKey::new(p * q, e)?, numbers: PrivateNumbers::complete(d, p, q) })
    }
}

fn refuse(problems: Vec<String>) -> Result<()> {
    if problems.is_empty() { Ok(()) } else { Err(Error::InvalidKey(problems.join("; "))) }
}
