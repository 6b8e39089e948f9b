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

use std::fmt;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::arith::{Kernel, Power};
use crate::entropy;
use crate::error::Result;
use crate::inverse::{self, Backend, Inverse, InverseError, Inverter};
use crate::key::{PrivateKey, PrivateNumbers, Totient};
use crate::scheme::{Padding, raw};

/// How a backend did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Every message came back.
    Passed,
    /// Its answer was wrong, in the way given.
    Failed(String),
    /// It declined to answer, for the reason given.
    Skipped(String),
}

impl Status {
    /// For a backend that gave no inverse where there is one.
    pub(crate) fn unanswered(error: &InverseError) -> Self {
        match error {
            _ if error.is_refusal() => Self::Skipped(error.to_string()),
            InverseError::Faulty { reason, .. } => Self::Failed(reason.clone()),
            _ => Self::Failed(format!("an inverse exists, but it reported: {error}")),
        }
    }

    /// Why the backend did not pass.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Passed => None,
            Self::Failed(reason) | Self::Skipped(reason) => Some(reason),
        }
    }
}

/// `passed`, `failed` or `skipped`.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Passed => "passed",
            Self::Failed(_) => "failed",
            Self::Skipped(_) => "skipped",
        })
    }
}

/// One backend's result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The backend's name.
    pub backend: String,
    /// How it did.
    pub status: Status,
    /// Its steps, if it answered and counts them.
    pub steps: Option<u64>,
    /// How many messages came back, if all did.
    pub messages: usize,
}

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

/// Messages encrypted to one key, waiting for a d.
pub(crate) struct Trial<'a> {
    key: &'a PrivateKey,
    pub(crate) totient: BigUint,
    messages: Vec<BigUint>,
    ciphertexts: Vec<BigUint>,
    /// OAEP messages with their ciphertexts.
    padded: Vec<(Vec<u8>, Vec<u8>)>,
    /// The same d decrypts the same way whichever backend found it, so each is tried once.
    tried: Vec<(BigUint, Status)>,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(key: &'a PrivateKey, totient: Totient) -> Result<Self> {
        let (public, p, q) = (key.public_key(), key.numbers().p(), key.numbers().q());
        let n = public.n();
        let messages: Vec<BigUint> = match n.to_u16() {
            Some(n) => (0..n).map(Into::into).collect(),
            None => {
                let edges = [
                    0u8.into(),
                    1u8.into(),
                    2u8.into(),
                    n - 1u8,
                    p.clone(),
                    n - &p,
                    q.clone(),
                    n - &q,
                ];
                let random = (0..4).map(|_| entropy::nontrivial_residue(n));
                edges.into_iter().map(Ok).chain(random).collect::<Result<_>>()?
            }
        };
        let mut padded = Vec::new();
        if let Ok(longest) = Padding::default().max_message_len(public) {
            for mut message in [vec![], vec![0; longest]] {
                entropy::fill(&mut message)?;
                let ciphertext = public.encrypt(&Padding::default(), &message)?;
                padded.push((message, ciphertext));
            }
        }
        let ciphertexts = powers(&messages, public.e(), n)?;
        Ok(Self {
            key,
            totient: totient.of(&p, &q),
            messages,
            ciphertexts,
            padded,
            tried: Vec::new(),
        })
    }

    pub(crate) fn judge(&mut self, answer: &Result<Inverse, InverseError>) -> Result<Status> {
        let d = match answer {
            Ok(answer) => &answer.d,
            Err(error) => return Ok(Status::unanswered(error)),
        };
        if let Some((_, status)) = self.tried.iter().find(|(tried, _)| tried == d) {
            return Ok(status.clone());
        }
        let status = self.fault(d)?.map_or(Status::Passed, Status::Failed);
        self.tried.push((d.clone(), status.clone()));
        Ok(status)
    }

    /// The first thing that goes wrong with this d.
    fn fault(&self, d: &BigUint) -> Result<Option<String>> {
        let (public, numbers) = (self.key.public_key(), self.key.numbers());
        // Bare numbers, since a `PrivateKey` would refuse a wrong d before it could be tried.
        let on_trial = PrivateNumbers::complete(d, &numbers.p(), &numbers.q());
        for (route, decrypted) in [
            ("c^d mod n", powers(&self.ciphertexts, d, public.n())?),
            ("the CRT", raw::crt(&on_trial, &self.ciphertexts)?),
        ] {
            let wrong =
                decrypted.iter().zip(&self.messages).filter(|(back, sent)| back != sent).count();
            if wrong > 0 {
                return Ok(Some(format!(
                    "decryption by {route} gave the wrong message for {wrong} of {}",
                    self.messages.len()
                )));
            }
        }
        for (message, ciphertext) in &self.padded {
            let power = |c: &BigUint| Ok(raw::crt(&on_trial, std::slice::from_ref(c))?.remove(0));
            let back = Padding::default().decrypt(public, ciphertext, power);
            if !back.is_ok_and(|back| *back == *message) {
                return Ok(Some(format!(
                    "OAEP decryption lost a message of {} bytes",
                    message.len()
                )));
            }
        }
        // Any d + k·λ decrypts, but only one of them is the inverse that was asked for.
        let exact = inverse::is_inverse(d, public.e(), &self.totient);
        Ok((!exact)
            .then(|| "its d decrypts, but is not the inverse of e below the totient".to_owned()))
    }
}

fn powers(bases: &[BigUint], exponent: &BigUint, modulus: &BigUint) -> Result<Vec<BigUint>> {
    Ok(Kernel::active()?
        .pow(&bases.iter().map(|base| Power { base, exponent, modulus }).collect::<Vec<_>>()))
}
