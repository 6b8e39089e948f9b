//! Completing a key from some of its numbers, and finding the private key of a weak public key.
//!
//! ```
//! use rsalab::explain::Working;
//! use rsalab::solve::{Given, Solver};
//!
//! let mut given = Given::default();
//! (given.n, given.phi) = (Some(14647u32.into()), Some(14400u32.into()));
//! let key = Solver::new().solve(&given, &mut Working::notices_only())?.key;
//! assert_eq!([key.numbers().p(), key.numbers().q()], [151u32, 97].map(Into::into));
//! # Ok::<(), rsalab::Error>(())
//! ```

mod agree;
mod exponents;
mod factor;
mod given;
mod plan;
mod primes;
mod repair;
mod report;
mod solver;

pub use factor::factor_modulus;
pub use given::Given;
pub(crate) use primes::recover_primes;
pub(crate) use repair::repair;
pub use report::Report;
pub use solver::{Origin, Solved, Solver};

pub use crate::error::Advised as Unsolved;
