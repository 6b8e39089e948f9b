//! The built-in backends.

use num_bigint::BigUint;

use super::method::Builtin;
use super::methods::*;
use super::{Backend, InverseError, Inverter};
use crate::error::{Result, choose};

/// The built-in backends: the paper's methods in its order, then the later ones.
pub fn backends() -> &'static [&'static dyn Backend] {
    // This is a static, because with a constant each calling crate would compile every backend again.
    static BACKENDS: &[&dyn Backend] = &[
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
        &Builtin(safegcd::Safegcd),
        &Builtin(joye_paillier::JoyePaillier),
    ];
    BACKENDS
}

/// The built-in backend of this name, in any letter case.
///
/// # Errors
/// [`Error::UnknownName`](crate::Error::UnknownName), with the names that exist.
pub fn backend(name: &str) -> Result<&'static dyn Backend> {
    choose("backend", name, backends().iter().map(|&backend| (backend.name(), backend)))
}

/// The paper's own method, Fraction-Integer.
pub static PAPERS: &dyn Backend = &Builtin(fraction::Fraction);

/// The backend that derives d unless another is chosen.
pub static DEFAULT: &dyn Backend = PAPERS;

/// The backend whose steps are those that a textbook shows.
pub static TEXTBOOK: &dyn Backend = &Builtin(euclid::Euclid);

/// A backend that is quick for any e. It is used where the choice of backend does not matter.
pub static GENERAL: &dyn Backend = &Builtin(lehmer::Lehmer);

/// An inverse that rsalab needs for itself, such as qInv. Both numbers may be long.
pub(crate) fn general(e: &BigUint, n: &BigUint) -> Result<BigUint, InverseError> {
    Ok(Inverter::new(GENERAL).invert(e, n)?.d)
}
