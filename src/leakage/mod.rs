//! Testing whether a backend's time depends on the secret totient, which would be a *timing leak*.
//!
//! It times one fixed totient against random ones, as the tool dudect does.
//!
//! It can show that a backend leaks. It cannot show that one does not.
//!
//! ```
//! use rsalab::inverse::backend;
//! use rsalab::leakage::Leakage;
//!
//! let rows = Leakage::new().bits(256).backends(&[backend("safegcd")?]).run()?;
//! assert_eq!(rows[0].timing.as_ref().and_then(|timing| timing.distinct_steps), Some(1));
//! # Ok::<(), rsalab::Error>(())
//! ```

mod measure;
mod statistics;

pub use measure::{Leakage, Row, Timing};
