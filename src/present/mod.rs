//! What the command line, the page and the examples all show: summaries, tables and charts.
//! No release promises to keep it.

#![allow(missing_docs)]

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

pub use crate::check::ladder::{Rung, ladder};
pub use crate::error::Advised;
pub use crate::prose::{listed, plural};

pub const MAX_LISTED: usize = crate::error::MAX_LISTED;

pub fn markdown(text: &str) -> String {
    crate::explain::markdown(text)
}

pub fn wrap(text: &str, width: usize) -> String {
    crate::explain::wrap(text, width)
}
