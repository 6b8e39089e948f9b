//! Modular inverses: the [`Backend`] trait, the built-in methods and their step traces.
//!
//! Throughout, d is the inverse of e modulo n.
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
mod gcd;
mod inverter;
mod judge;
mod method;
mod methods {
    pub(super) mod arazi;
    pub(super) mod baghdad;
    pub(super) mod euclid;
    pub(super) mod fraction;
    pub(super) mod fraction_float;
    pub(super) mod gordon;
    pub(super) mod joye_paillier;
    pub(super) mod lehmer;
    pub(super) mod naive;
    pub(super) mod reference;
    pub(super) mod safegcd;
    pub(super) mod stein;
}
mod multiple;
mod registry;
mod remainders;
mod residue;
mod suspects;
mod trace;
mod working;

pub use crate::error::InverseError;
pub use backend::{Backend, Clock, Inverse, Problem};
pub(crate) use gcd::gcd;
pub use inverter::Inverter;
pub(crate) use inverter::test_budget;
pub(crate) use judge::{Judgement, Outcome, is_inverse, judge};
pub(crate) use registry::{DEFAULT, GENERAL, PAPERS, TEXTBOOK, general};
pub use registry::{backend, backends};
pub(crate) use suspects::FLOATING_POINT;
pub use trace::Trace;
pub(crate) use working::Sought;
