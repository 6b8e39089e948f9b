//! What the command line, the page and the examples all show: summaries, tables and charts.
//! No release promises to keep it.

#![allow(missing_docs, clippy::missing_errors_doc)]

pub mod alg;
pub mod answer;
pub mod chart;
pub mod conclusion;
pub mod interop;
pub mod keys;
pub mod message;
pub mod numbers;
pub mod plot;
pub mod power;
pub mod summary;
pub mod svg;
pub mod tables;
pub mod token;
pub mod verdicts;
pub mod writing;

use num_bigint::BigUint;

pub use crate::error::Advised;
use crate::inverse::{Backend, Inverse, InverseError};
pub use crate::prose::{listed, plural, quote};

pub const MAX_LISTED: usize = crate::error::MAX_LISTED;

pub fn markdown(text: &str) -> String {
    crate::explain::markdown(text)
}

pub fn wrap(text: &str, width: usize) -> String {
    crate::explain::wrap(text, width)
}

pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    crate::inverse::gcd(a, b)
}

/// Why this outcome of `backend` is a failure, if it is one.
pub fn failure(
    backend: &dyn Backend,
    e: &BigUint,
    n: &BigUint,
    outcome: Result<Inverse, InverseError>,
) -> Option<String> {
    crate::inverse::judge(backend, e, n, outcome).failure()
}
