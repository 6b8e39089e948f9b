//! Testing your own RSA code against rsalab's, in both directions.
//!
//! Code that is tested only against itself can hide a bug, because two halves with the same bug
//! agree. Here rsalab opens each ciphertext and signature that your code makes, and gives your code
//! its own. For each fault it names the [`Cause`].
//!
//! Implement the functions of [`Rsa`] that you have, and call [`Interop::validate`] in a test:
//!
//! ```
//! use rsalab::interop::{Answer, Interop, Rsa};
//! use rsalab::{BigUint, PrivateKey};
//!
//! struct Mine;
//!
//! impl Rsa for Mine {
//!     fn encrypt_int(&self, key: &PrivateKey, m: &BigUint) -> Answer<BigUint> {
//!         Ok(Some(m.modpow(key.public_key().e(), key.public_key().n())))
//!     }
//! }
//!
//! Interop::new().validate(&Mine)?;
//! # Ok::<(), rsalab::Error>(())
//! ```

mod blame;
mod cases;
mod code;
mod forgery;
mod keygen;
mod keys;
mod oddity;
mod power;
mod problem;
mod report;
mod scheme;
mod seen;
mod trial;

pub use code::{Answer, Function, NewKey, Rsa};
pub use report::{Cause, Example, Fault, Row};
#[doc(hidden)]
pub use {code::Call, code::Reply, report::paragraphs};

use crate::error::{Error, Result};
use crate::explain::Detail;
use crate::key::PrivateKey;
use crate::prime::Seed;
use crate::roundtrip::Status;
use crate::scheme::Hash;
use cases::Case;
use keys::Keys;
use trial::Trial;

/// Options for testing RSA code. By default every function is tried under the
/// [awkward keys](crate::demo::awkward_keys), and may use any hash that rsalab has.
#[derive(Clone, Debug)]
pub struct Interop {
    /// The hash and the hash of MGF1, as far as they are demanded.
    hashes: [Option<Hash>; 2],
    key: Option<PrivateKey>,
    seed: Seed,
    case: Option<String>,
}

impl Default for Interop {
    fn default() -> Self {
        Self::new()
    }
}

impl Interop {
    /// The default options.
    pub fn new() -> Self {
        Self { hashes: [None; 2], key: None, seed: Seed::from_text("interop"), case: None }
    }

    /// Demands this hash in OAEP and in signatures.
    #[must_use]
    pub fn hash(mut self, hash: impl Into<Option<Hash>>) -> Self {
        self.hashes[0] = hash.into();
        self
    }

    /// Demands this hash in MGF1, the mask of OAEP and PSS.
    #[must_use]
    pub fn mgf1_hash(mut self, hash: impl Into<Option<Hash>>) -> Self {
        self.hashes[1] = hash.into();
        self
    }

    /// Uses only this key, which is a weaker test.
    #[must_use]
    pub fn key(mut self, key: impl Into<Option<PrivateKey>>) -> Self {
        self.key = key.into();
        self
    }

    /// Changes the random bytes in rsalab's inputs. Without a seed, they are the same in every run.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Option<Seed>>) -> Self {
        self.seed = seed.into().unwrap_or(Self::new().seed);
        self
    }

    /// Runs only one function, such as `sign_pss`, or only one of its cases, such as
    /// `sign_pss:empty`. The ordinary cases still run, to compare it with.
    #[must_use]
    pub fn case(mut self, name: &str) -> Self {
        self.case = Some(name.trim().to_owned());
        self
    }

    /// Like [`run`](Self::run), for use in a test.
    ///
    /// # Errors
    /// [`Error::Validation`] if a function fails, with each fault in full, or if none passes.
    /// Otherwise as for `run`.
    pub fn validate(&self, code: &dyn Rsa) -> Result<Vec<Row>> {
        let rows = self.run(code)?;
        let faults =
            paragraphs(&rows, Detail::Short, |name| format!("Interop::new().case({name:?})"));
        if !faults.is_empty() {
            Err(Error::Validation(faults.concat().join("\n")))
        } else if rows.iter().all(|row| row.status != Status::Passed) {
            Err(Error::Validation("no function passed, because none answered a valid case".into()))
        } else {
            Ok(rows)
        }
    }

    /// Tests the code, and gives one row for each function. A fault is reported in its row.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if no [case](Self::case) has the name that was given.
    pub fn run(&self, code: &dyn Rsa) -> Result<Vec<Row>> {
        self.run_reporting(code, |_, _| {})
    }

    /// Like [`run`](Self::run). Before each case, `report` gets the function, and the part of the
    /// work that is done, from 0 to 1.
    ///
    /// # Errors
    /// As for `run`.
    pub fn run_reporting(
        &self,
        code: &dyn Rsa,
        mut report: impl FnMut(Function, f64),
    ) -> Result<Vec<Row>> {
        let (function_name, case_name) = match self.case.as_deref() {
            Some(name) => {
                name.split_once(':').map_or((Some(name), None), |(a, b)| (Some(a), Some(b)))
            }
            None => (None, None),
        };
        let chosen = function_name
            .map(|name| find("function", name, Function::ALL, Function::to_string))
            .transpose()?;
        let is_chosen = |function| chosen.is_none_or(|&it| it == function);
        let keys = self.key.as_ref().map_or_else(Keys::all, |key| Ok(Keys::only(key)))?;
        let ordinary = Case::ordinary(&keys);

        let (mut rows, mut trials) = (Vec::new(), Vec::new());
        for (place, &function) in Function::ALL.iter().enumerate() {
            let mut report =
                |part: f64| report(function, (place as f64 + part) / Function::ALL.len() as f64);
            report(0.0);
            if function == Function::Keygen && is_chosen(function) {
                let size = case_name.map(|name| find("case", name, &keygen::SIZES, u32::to_string));
                rows.push(keygen::test(
                    code,
                    size.transpose()?.map_or(&keygen::SIZES, std::slice::from_ref),
                ));
            }
            // A function that reads outputs is compared with the one before it, which makes them.
            let reads = |function: Function| function.operation().reads_output();
            let is_partner =
                Function::ALL.get(place + 1).is_some_and(|&next| reads(next) && is_chosen(next));
            if function == Function::Keygen || !(is_chosen(function) || is_partner) {
                continue;
            }
            let mut trial = Trial::new(code, &self.seed, function);
            trial.find_scheme(&ordinary, self.hashes, trials.last().filter(|_| reads(function)))?;
            let fits = trial.scheme.room(keys.ordinary.key.public_key()).is_some();
            if is_chosen(function) && fits && trial.other_hash.is_none() {
                let mut cases = cases::all(function, trial.scheme, &keys);
                if let Some(name) = case_name {
                    cases = find("case", name, &cases, |case| case.name.clone())?.alone(&cases);
                }
                trial.run(&cases, &ordinary, report)?;
            }
            trials.push(trial);
        }
        let chosen_trials = trials.iter().filter(|trial| is_chosen(trial.function));
        rows.extend(chosen_trials.map(|trial| blame::row(trial, &trials, &keys.ordinary)));
        Ok(rows)
    }
}

/// The one of `choices` that has this name.
fn find<'a, T>(
    kind: &str,
    name: &str,
    choices: &'a [T],
    name_of: impl Fn(&T) -> String,
) -> Result<&'a T> {
    choices.iter().find(|choice| name_of(choice) == name).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(name_of)).join(", ");
        Error::InvalidOption(format!("{name:?} is not a {kind}; choose from {names}"))
    })
}
