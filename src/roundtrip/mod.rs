//! Validating backends by really encrypting and decrypting with the d that each derives.
//!
//! ```
//! use rsalab::roundtrip::{RoundTrip, Status};
//!
//! let key = rsalab::KeyGen::new().bits(12).generate()?.key;
//! for outcome in RoundTrip::new().run(&key)? {
//!     assert_eq!(outcome.status, Status::Passed);
//! }
//! # Ok::<(), rsalab::Error>(())
//! ```

mod outcome;
mod trial;

pub use outcome::{Outcome, Status};
pub(crate) use trial::Trial;

use crate::error::Result;
use crate::inverse::{self, Backend, Inverter};
use crate::key::{PrivateKey, Totient};

/// Options for a round trip. The defaults are every built-in backend and λ.
#[derive(Clone, Debug)]
pub struct RoundTrip<'a> {
    backends: Vec<&'a dyn Backend>,
    totient: Totient,
    max_steps: Option<u64>,
}

impl Default for RoundTrip<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> RoundTrip<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self { backends: inverse::backends().to_vec(), totient: Totient::Lambda, max_steps: None }
    }

    /// The backends to validate.
    #[must_use]
    pub fn backends(mut self, backends: &[&'a dyn Backend]) -> Self {
        self.backends = backends.to_vec();
        self
    }

    /// The modulus in which d inverts e.
    #[must_use]
    pub fn totient(mut self, totient: Totient) -> Self {
        self.totient = totient;
        self
    }

    /// See [`Inverter::max_steps`].
    #[must_use]
    pub fn max_steps(mut self, max_steps: impl Into<Option<u64>>) -> Self {
        self.max_steps = max_steps.into();
        self
    }

    /// Derives d afresh from the primes and e of `key` with each backend, and tests it.
    ///
    /// The messages are 0, 1, 2, n − 1, multiples of p and of q, and random ones, or all of them
    /// when n has 16 bits or fewer. Each is decrypted as c^d mod n and through the CRT. Where OAEP
    /// fits, its empty and longest messages follow.
    pub fn run(&self, key: &PrivateKey) -> Result<Vec<Outcome>> {
        let mut trial = Trial::new(key, self.totient)?;
        let judge = |&backend: &&dyn Backend| {
            // Unchecked, so that a wrong d is caught by the decryption and not before it.
            let answer = Inverter::new(backend)
                .max_steps(self.max_steps)
                .unchecked(key.public_key().e(), &trial.totient);
            let status = trial.judge(&answer)?;
            let messages = if status == Status::Passed {
                trial.messages.len() + trial.padded.len()
            } else {
                0
            };
            Ok(Outcome {
                backend: backend.name().to_owned(),
                status,
                steps: answer.ok().and_then(|answer| answer.steps),
                messages,
            })
        };
        self.backends.iter().map(judge).collect()
    }
}
