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

mod ask;
mod blame;
mod call;
mod cases;
mod code;
mod description;
mod exam;
mod forgery;
mod function;
mod identify;
mod keygen;
mod keys;
mod oddity;
mod opened;
mod power;
mod question;
mod raised;
mod report;
mod run;
mod sample;
mod scheme;
mod seen;
mod spot;
mod symptom;
mod text;

pub use code::{Answer, NewKey, Rsa};
pub(crate) use description::describe_faults;
pub use function::Function;
pub(crate) use function::Operation;
pub use report::{Cause, Example, Fault, Row};
#[doc(hidden)]
pub use {
    call::{Arguments, Call, Opaque, Reply, Signed},
    description::NONE_PASSED,
    raised::Raised,
};

use crate::error::{Error, Result};
use crate::explain::Detail;
use crate::key::PrivateKey;
use crate::prime::Seed;
use crate::scheme::Hash;
use crate::testing::Status;
use identify::Demand;

/// Options for testing RSA code. By default every function is tried under the
/// [awkward keys](crate::demo::awkward_keys), and may use any hash that rsalab has.
#[derive(Clone, Debug)]
pub struct Interop {
    demand: Demand,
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
        Self { demand: Demand::default(), key: None, seed: Seed::from_text("interop"), case: None }
    }

    /// Demands this hash in OAEP and in signatures.
    #[must_use]
    pub fn hash(mut self, hash: impl Into<Option<Hash>>) -> Self {
        self.demand.hash = hash.into();
        self
    }

    /// Demands this hash in MGF1, the mask of OAEP and PSS.
    #[must_use]
    pub fn mgf1_hash(mut self, hash: impl Into<Option<Hash>>) -> Self {
        self.demand.mask_hash = hash.into();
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
        let mut lines = Vec::new();
        for fault in describe_faults(&rows, Detail::Short) {
            lines.extend(fault.lines);
            lines.push(format!("  To run it again: Interop::new().case({:?})", fault.case));
        }
        if !lines.is_empty() {
            Err(Error::Validation(lines.join("\n")))
        } else if rows.iter().all(|row| row.status != Status::Passed) {
            Err(Error::Validation(NONE_PASSED.into()))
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
        run::run(self, code, &mut report)
    }
}
