//! The built-in backends.

use num_bigint::BigUint;

use super::method::Builtin;
use super::methods::*;
use super::{Backend, InverseError, Inverter};
use crate::error::{Result, choose};

/// The built-in backends: the paper's methods in its order, then the later ones.
pub fn backends() -> &'static [&'static dyn Backend] {
    // As a constant, it would have every backend compiled again in each crate that calls this.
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

/// The paper's own method.
pub(crate) static PAPERS: &dyn Backend = &Builtin(fraction::Fraction);

/// The backend that derives d unless another is chosen.
pub(crate) static DEFAULT: &dyn Backend = PAPERS;

/// The backend whose working is a textbook's.
pub(crate) static TEXTBOOK: &dyn Backend = &Builtin(euclid::Euclid);

/// The backend for keys that are only a means to their primes.
pub(crate) static GENERAL: &dyn Backend = &Builtin(lehmer::Lehmer);

/// For the inverses that are not d, whose operands are both full-size.
pub(crate) fn general(e: &BigUint, n: &BigUint) -> Result<BigUint, InverseError> {
    Ok(Inverter::new(GENERAL).invert(e, n)?.d)
}
