//! Key generation. [`pipeline`] has its four steps in one function. [`primes`] finds p and q,
//! [`exponent`] chooses e, and [`round_trip`] tests the key. This file has the options.

mod exponent;
mod legal;
mod pipeline;
mod primes;
mod round_trip;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use num_bigint::BigUint;
use num_traits::One;

use crate::error::{Error, Result};
use crate::explain::Working;
use crate::inverse::{self, Backend, Inverter};
use crate::key::{self, MAX_BITS, PrivateKey, Totient};
use crate::parallel;
use crate::prime::{FEW_PRIMES_BITS, Seed};
pub use exponent::Exponent;
pub(crate) use legal::LegalExponents;
pub(crate) use round_trip::{show_round_trip, try_out};

const MIN_BITS: u32 = 8;

/// Options for making keys.
///
/// The defaults are 2048 bits, the smallest e, the `fraction` backend, λ, a seed from the system,
/// and every core.
///
/// ```
/// use rsalab::{KeyGen, Seed, inverse};
///
/// let keygen = KeyGen::new().bits(512).exponent(65537).seed(Seed::from_text("demo"));
/// let first = keygen.generate()?;
/// let second = keygen.backend(inverse::backend("stein")?).generate()?;
/// assert_eq!(first.key, second.key);
/// # Ok::<(), rsalab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct KeyGen<'a> {
    bits: u32,
    exponent: Exponent,
    pub(crate) inverter: Inverter<'a>,
    totient: Totient,
    seed: Option<Seed>,
    threads: usize,
}

/// A key that has encrypted and decrypted once, and what its d cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The key.
    pub key: PrivateKey,
    /// The backend's steps, if it counts them.
    pub steps: Option<u64>,
}

impl Default for KeyGen<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> KeyGen<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self {
            bits: 2048,
            exponent: Exponent::Smallest,
            inverter: Inverter::new(inverse::DEFAULT),
            totient: Totient::Lambda,
            seed: None,
            threads: 0,
        }
    }

    /// The exact size of n, from 8 to 16384.
    #[must_use]
    pub fn bits(mut self, bits: u32) -> Self {
        self.bits = bits;
        self
    }

    /// The public exponent. From 64 bits up, a fixed e must have fewer bits than the key.
    #[must_use]
    pub fn exponent(mut self, exponent: impl Into<Exponent>) -> Self {
        self.exponent = exponent.into();
        self
    }

    /// The backend that derives d. If it cannot, that is an error: there is no fallback.
    #[must_use]
    pub fn backend(mut self, backend: &'a dyn Backend) -> Self {
        self.inverter.backend = backend;
        self
    }

    /// See [`Inverter::max_steps`].
    #[must_use]
    pub fn max_steps(mut self, max_steps: impl Into<Option<u64>>) -> Self {
        self.inverter = self.inverter.max_steps(max_steps);
        self
    }

    /// The modulus in which d inverts e.
    #[must_use]
    pub fn totient(mut self, totient: Totient) -> Self {
        self.totient = totient;
        self
    }

    /// Makes the key reproducible.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Option<Seed>>) -> Self {
        self.seed = seed.into();
        self
    }

    /// The most threads to use, or 0 for one per core. It never changes the key.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Generates one key.
    ///
    /// # Errors
    /// Those of [`check`](Self::check). [`Error::NoSuchKey`] if no key of a small size has this e.
    /// [`Error::Backend`] if the backend gives up or is wrong. [`Error::Io`] if the system gives no
    /// random bytes, or [`Error::InvalidOption`] if `RSALAB_KERNEL` names a kernel that this processor
    /// lacks.
    pub fn generate(&self) -> Result<Generated> {
        self.explain(&mut Working::notices_only())
    }

    /// Like [`generate`](Self::generate), and records the working.
    ///
    /// # Errors
    /// As for [`generate`](Self::generate).
    pub fn explain(&self, working: &mut Working) -> Result<Generated> {
        Exponent::remark(self.exponent.fixed(), working);
        self.check()?;
        self.make_key(None, working)
    }

    /// Generates keys numbered 1 to `count` and hands each to `deliver`, from several threads and
    /// in no fixed order. With a seed, key i depends only on the seed and i. The first error
    /// stops the batch.
    ///
    /// # Errors
    /// The first error of `deliver`, or of [`generate`](Self::generate).
    pub fn generate_batch<E: From<Error> + Send>(
        &self,
        count: u64,
        deliver: impl Fn(u64, Generated) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        let threads = parallel::thread_count(self.threads);
        let workers = count.clamp(1, threads as u64) as usize;
        let taken = AtomicU64::new(0);
        let failed = AtomicBool::new(false);
        // Each worker takes the next number that no other has taken, until none is left or one fails.
        let work = || loop {
            let number = taken.fetch_add(1, Relaxed) + 1;
            if number > count || failed.load(Relaxed) {
                return Ok(());
            }
            let seed = self.seed.as_ref().map(|seed| seed.for_key(number));
            let delivered = match self.clone().seed(seed).threads(threads / workers).generate() {
                Ok(generated) => deliver(number, generated),
                Err(error) => Err(error.into()),
            };
            if delivered.is_err() {
                failed.store(true, Relaxed);
                return delivered;
            }
        };
        parallel::run(workers, work).into_iter().collect()
    }

    /// Builds the key on two given primes, which keep their order. The size, seed and threads
    /// play no part.
    ///
    /// ```
    /// let key = rsalab::KeyGen::new().exponent(17).derive(&61u32.into(), &53u32.into())?.key;
    /// assert_eq!(key.numbers().d(), 413u32.into());
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidKey`] unless p and q are different odd primes and e is below n.
    /// [`Error::SharedFactor`] if e has no inverse. [`Error::InvalidOption`] if e is even or 1.
    /// [`Error::Backend`] if the backend gives up or is wrong.
    pub fn derive(&self, p: &BigUint, q: &BigUint) -> Result<Generated> {
        self.exponent.check()?;
        key::check_primes(p, q)?;
        self.make_key(Some([p.clone(), q.clone()]), &mut Working::notices_only())
    }

    /// Refuses options that no key can meet. Generating does this first, before it searches for primes.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if the size or e is out of range. [`Error::Backend`] if the backend
    /// cannot finish at this size.
    pub fn check(&self) -> Result<()> {
        if !(MIN_BITS..=MAX_BITS).contains(&self.bits) {
            return Err(Error::InvalidOption(format!(
                "keys have {MIN_BITS} to {MAX_BITS} bits, not {}",
                self.bits
            )));
        }
        self.exponent.check()?;
        let largest_e = match &self.exponent {
            Exponent::Fixed(e) => e.clone(),
            Exponent::Smallest => BigUint::from(MAX_BITS),
        };
        // If e has as many bits as n, nearly every n may be below it, and the search could take very
        // long. So that is allowed only for short keys, which have few primes to try.
        let most_bits = if self.bits < FEW_PRIMES_BITS { self.bits } else { self.bits - 1 };
        if self.exponent != Exponent::Smallest && largest_e.bits() > most_bits.into() {
            return Err(Error::InvalidOption(format!(
                "e must be smaller than n, but it has {} bits and the key has {}; choose a \
                 smaller e or a larger key",
                largest_e.bits(),
                self.bits
            )));
        }
        // A backend may refuse before the primes are found, so it needs a lower limit on the totient.
        // φ is above 2^(bits − 2), and we reject primes that would make λ less than φ/2³².
        let smallest_totient = BigUint::one() << self.bits.saturating_sub(34);
        self.inverter
            .screen(&largest_e, &smallest_totient)
            .map_err(|cause| Error::backend(self.inverter.backend.name(), cause))
    }
}
