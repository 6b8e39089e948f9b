//! Modular inverses: the [`Backend`] trait, the built-in [`methods`] and their step traces.
//!
//! The *inverse* of e modulo n is the d between 1 and n with e·d mod n = 1. It exists when e and n share
//! no factor. An [`Inverter`] gives the problem to a backend, and checks the answer.
//!
//! ```
//! use rsalab::inverse::{self, Inverter};
//!
//! let euclid = inverse::backend("euclid")?;
//! let answer = Inverter::new(euclid).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(4)));
//! # Ok::<(), rsalab::Error>(())
//! ```

mod backend;
mod by_hand;
mod external;
mod floats;
pub(crate) mod gcd;
mod inverter;
pub(crate) mod judge;
mod method;
pub mod methods;
mod multiple;
pub(crate) mod registry;
mod remainders;
mod residue;
mod suspects;
mod trace;
mod working;

pub use crate::error::InverseError;
pub use backend::{Backend, Clock, Inverse, Problem};
#[doc(hidden)]
pub use external::{Afresh, External, Language, LastCall};
pub(crate) use gcd::gcd;
pub use inverter::Inverter;
pub(crate) use inverter::test_budget;
pub(crate) use judge::{InverseResult, Judgement, is_inverse, judge};
pub(crate) use registry::{DEFAULT, GENERAL, PAPERS, TEXTBOOK, general};
pub use registry::{backend, backends};
pub use trace::Trace;
pub(crate) use working::Sought;
