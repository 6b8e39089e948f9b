//! The conformance suite: does a backend get every kind of pair right?
//!
//! ```
//! use rsalab::check::Check;
//! use rsalab::roundtrip::Status;
//!
//! let results = Check::new().backends(&[rsalab::inverse::backend("euclid")?]).run()?;
//! assert_eq!(results[0].status, Status::Passed);
//! # Ok::<(), rsalab::Error>(())
//! ```

mod candidate;
mod cases;
mod result;
mod runs;
mod suite;

pub use result::{Conformance, Counterexample};
pub use suite::Check;
