//! What the command line, the page and the examples all show: summaries, tables and charts.
//! No release promises to keep it.

#![allow(missing_docs, clippy::missing_errors_doc)]

pub mod alg;
pub mod answer;
pub mod chart;
pub mod check;
pub mod compare;
pub mod conclusion;
pub mod export;
pub mod interop;
pub mod keys;
pub mod leakage;
pub mod message;
pub mod numbers;
pub mod plot;
pub mod power;
pub mod roundtrip;
pub mod setup;
pub mod summary;
pub mod svg;
pub mod token;
pub mod verdicts;
pub mod writing;

pub use crate::error::{Advised, MAX_LISTED};
pub use crate::explain::text::wrap;
pub use crate::inverse::gcd::gcd;
pub use crate::inverse::judge::failure;
pub use crate::inverse::registry::{DEFAULT, GENERAL, PAPERS, TEXTBOOK};
pub use crate::prose::{listed, plural, quote};
