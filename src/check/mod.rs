//! Testing a backend on about 38,000 pairs (e, n), to find its rare bugs.
//!
//! Unlike a [round trip](crate::roundtrip), this tests the inverse alone, so it can also give pairs that
//! have no inverse. For a backend that fails, it looks for the smallest pair that shows the bug.
//!
//! ```
//! use rsalab::check::Check;
//! use rsalab::roundtrip::Status;
//!
//! let results = Check::new().backends(&[rsalab::inverse::backend("euclid")?]).run()?;
//! assert_eq!(results[0].status, Status::Passed);
//! # Ok::<(), rsalab::Error>(())
//! ```

mod cases;
mod entrant;
mod result;
mod runs;
mod suite;

pub use result::{Conformance, Counterexample};
pub use suite::Check;
