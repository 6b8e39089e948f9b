//! Arithmetic beneath RSA: in-place integers that wipe themselves, and modular exponentiation.

mod divisor;
mod int;
mod kernel;
mod nat;
pub(crate) mod words;

pub(crate) use divisor::WordModulus;
pub(crate) use int::Int;
pub(crate) use kernel::{Kernel, Power};
pub(crate) use nat::Nat;
pub(crate) use words::{inverse_mod_word_size, wide};
