//! Validating backends by really encrypting and decrypting with the d that each derives.
//!
//! [`RoundTrip::validate`] tries each backend on a *spread*: about a thousand real keys, chosen so
//! that the usual bugs must show. It returns an error if a backend fails, so `?` in a test is enough.
//!
//! ```
//! use rsalab::inverse::backend;
//! use rsalab::roundtrip::RoundTrip;
//!
//! let outcomes = RoundTrip::new().backends(&[backend("euclid")?]).validate()?;
//! assert!(outcomes[0].keys > 500);
//! # Ok::<(), rsalab::Error>(())
//! ```

mod entrant;
mod outcome;

pub use crate::testing::{Counterexample, LostMessage, Reach, Status};
pub use outcome::{Outcome, Spread};

use crate::error::{Error, Result};
use crate::inverse::{self, Backend};
use crate::key::{PrivateKey, Totient};
use crate::keygen::KeyGen;
use crate::prime::Seed;
use crate::prose::brief;
use crate::testing::spread::{self, SpreadKey};
use crate::testing::{Messages, Needs, Trial};
use entrant::TripEntrant;

/// Options for a round trip. The defaults are every built-in backend and λ.
#[derive(Clone, Debug)]
pub struct RoundTrip<'a> {
    backends: Vec<&'a dyn Backend>,
    totient: Totient,
    max_steps: Option<u64>,
    seed: Option<Seed>,
}

impl Default for RoundTrip<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> RoundTrip<'a> {
    /// The default options.
    pub fn new() -> Self {
        let backends = inverse::backends().to_vec();
        Self { backends, totient: Totient::Lambda, max_steps: None, seed: None }
    }

    /// The backends to validate.
    #[must_use]
    pub fn backends(mut self, backends: &[&'a dyn Backend]) -> Self {
        self.backends = backends.to_vec();
        self
    }

    /// The modulus in which d inverts e. The spread uses both, and reports the steps for this one.
    #[must_use]
    pub fn totient(mut self, totient: Totient) -> Self {
        self.totient = totient;
        self
    }

    /// See [`Inverter::max_steps`](inverse::Inverter::max_steps).
    #[must_use]
    pub fn max_steps(mut self, max_steps: impl Into<Option<u64>>) -> Self {
        self.max_steps = max_steps.into();
        self
    }

    /// Makes the spread's 2048-bit key reproducible. Its other keys are the same in every run.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Option<Seed>>) -> Self {
        self.seed = seed.into();
        self
    }

    /// Like [`run_spread`](Self::run_spread), for use in a test. The error names the key on which the backend failed.
    ///
    /// # Errors
    /// [`Error::Validation`] if a backend fails, or if none passes. Otherwise as for
    /// [`run_spread`](Self::run_spread).
    pub fn validate(&self) -> Result<Vec<Outcome>> {
        let outcomes = self.run_spread()?.outcomes;
        let mut failures = Vec::new();
        let mut reasons = String::new();
        for Outcome { backend, status, counterexample, .. } in &outcomes {
            let Some(reason) = status.reason() else { continue };
            reasons += &format!("; {backend}: {reason}");
            if let Some(example) = counterexample {
                let sentences = example.sentences(brief).join("; ");
                failures.push(format!("{backend} failed on {sentences}; {reason}"));
            }
        }
        if !failures.is_empty() {
            Err(Error::Validation(failures.join(". ")))
        } else if outcomes.iter().all(|outcome| outcome.status != Status::Passed) {
            Err(Error::Validation(format!("no backend passed{reasons}")))
        } else {
            Ok(outcomes)
        }
    }

    /// Tries each backend on the spread, and reports failures in the outcomes.
    ///
    /// The keys have from 8 to 2080 bits, many kinds of e, and both totients. Some e have more than
    /// 64 bits. A backend that searches must therefore keep to [`Problem::budget`], which is small
    /// for a long e. A backend that panics has failed, and one that passes fewer than 20 keys is skipped.
    ///
    /// [`Problem::budget`]: inverse::Problem::budget
    ///
    /// # Errors
    /// A backend that fails is reported in its outcome, and not as an error. [`Error::Io`] if the
    /// system gives no random bytes, or [`Error::InvalidOption`] if `RSALAB_KERNEL` names a kernel that
    /// this processor lacks.
    pub fn run_spread(&self) -> Result<Spread> {
        self.run_spread_counting(&mut |_, _| {})
    }

    /// Like [`run_spread`](Self::run_spread). `report` gets how many keys are done, and how many there are.
    #[doc(hidden)]
    pub fn run_spread_counting(&self, report: &mut dyn FnMut(usize, usize)) -> Result<Spread> {
        let seeded =
            KeyGen::new().seed(self.seed.clone()).backend(inverse::GENERAL).generate()?.key;
        let cases = spread::cases(&seeded)?;
        let mut entrants = self.entrants(Needs::Enough);
        for (done, SpreadKey { key, totient }) in cases.iter().enumerate() {
            let is_main = key.public_key() == seeded.public_key() && *totient == self.totient;
            let amount = if is_main { Messages::Many } else { Messages::Few };
            let mut trial = Trial::new(key, *totient, amount)?;
            let budget = self.max_steps.unwrap_or(inverse::test_budget(key.public_key().e()));
            for entrant in &mut entrants {
                entrant.try_key(&mut trial, Some(budget), is_main)?;
            }
            report(done + 1, cases.len());
            if entrants.iter().all(TripEntrant::is_settled) {
                break;
            }
        }
        let outcomes = entrants.into_iter().map(TripEntrant::outcome).collect();
        Ok(Spread { key: seeded.public_key().clone(), keys: cases.len(), outcomes })
    }

    /// Derives d afresh from the primes and e of `key` with each backend, and tests it.
    ///
    /// One key misses most bugs, and a backend that fails is reported in its outcome, not as an
    /// error. To test a backend, prefer [`validate`](Self::validate).
    ///
    /// The messages are 0, 1, 2, n − 1, multiples of p and of q, and random ones, or all of them
    /// when n has 16 bits or fewer. Each is decrypted as c^d mod n and through the CRT. Where OAEP
    /// fits, its empty and longest messages follow.
    ///
    /// # Errors
    /// As for [`run_spread`](Self::run_spread).
    pub fn run(&self, key: &PrivateKey) -> Result<Vec<Outcome>> {
        let mut trial = Trial::new(key, self.totient, Messages::Many)?;
        let keep_steps = true;
        let mut outcomes = Vec::new();
        for mut entrant in self.entrants(Needs::All) {
            entrant.try_key(&mut trial, self.max_steps, keep_steps)?;
            outcomes.push(entrant.outcome());
        }
        Ok(outcomes)
    }

    fn entrants(&self, needs: Needs) -> Vec<TripEntrant<'a>> {
        self.backends.iter().map(|&backend| TripEntrant::new(backend, needs)).collect()
    }
}
