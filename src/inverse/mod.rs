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

mod arazi;
mod backend;
mod baghdad;
mod error;
mod euclid;
mod fraction;
mod fraction_float;
mod gordon;
mod inverter;
mod lehmer;
mod method;
mod multiple;
mod naive;
mod reference;
mod remainders;
mod residue;
mod stein;
mod trace;

pub use backend::{Backend, Inverse, Problem};
pub use error::InverseError;
pub use inverter::Inverter;
pub(crate) use inverter::is_inverse;
pub use trace::Trace;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::error::{Result, choose};
use method::Builtin;

/// The built-in backends: the paper's methods in its order, then the later ones.
pub fn backends() -> &'static [&'static dyn Backend] {
    &[
        &Builtin(naive::Naive),
        &Builtin(euclid::Euclid),
        &Builtin(stein::Stein),
        &Builtin(gordon::Gordon),
        &Builtin(baghdad::Baghdad),
        &Builtin(fraction::Fraction),
        &Builtin(fraction_float::FractionFloat),
        &Builtin(arazi::Arazi),
        &Builtin(lehmer::Lehmer),
        &reference::NumBigint,
    ]
}

/// The built-in backend of this name, in any letter case.
pub fn backend(name: &str) -> Result<&'static dyn Backend> {
    choose("backend", name, backends().iter().map(|&backend| (backend.name(), backend)))
}

/// The backend that derives d unless another is chosen.
pub(crate) const DEFAULT: &dyn Backend = &Builtin(fraction::Fraction);

/// For the inverses that are not d, whose operands are both full-size.
pub(crate) fn general(e: &BigUint, n: &BigUint) -> Result<BigUint, InverseError> {
    Ok(Inverter::new(&Builtin(lehmer::Lehmer)).invert(e, n)?.d)
}

/// The greatest common divisor. Far quicker on long numbers than `num-integer`'s binary method.
pub(crate) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (small, large) = if a < b { (a, b) } else { (b, a) };
    if small.is_zero() { large.clone() } else { lehmer::gcd(&(large % small), small) }
}
