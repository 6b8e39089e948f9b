//! The built-in methods. Each page gives one method's idea, its cost and an example.
//!
//! Start with [`fraction`], which is the paper's own method, and with [`euclid`], which it is
//! compared with. To use a method, give its name to [`backend`](super::backend):
//!
//! ```
//! use rsalab::inverse::{Inverter, backend};
//!
//! for name in ["fraction", "euclid", "arazi"] {
//!     let answer = Inverter::new(backend(name)?).invert(&7u32.into(), &60u32.into())?;
//!     assert_eq!(answer.d, 43u32.into());
//! }
//! # Ok::<(), rsalab::Error>(())
//! ```
//!
//! | name | its steps grow with |
//! |---|---|
//! | [`naive`] | n |
//! | [`baghdad`], [`fraction`], [`fraction-float`](fraction_float) | e |
//! | [`stein`], [`gordon`] | the length of n |
//! | [`euclid`], [`arazi`], [`lehmer`], [`safegcd`], [`joye-paillier`](joye_paillier) | the length of e |
//! | [`num-bigint`](mod@reference) | not counted |

pub mod arazi;
pub mod baghdad;
pub mod euclid;
pub mod fraction;
pub mod fraction_float;
pub mod gordon;
pub mod joye_paillier;
pub mod lehmer;
pub mod naive;
pub mod reference;
pub mod safegcd;
pub mod stein;
