//! Arithmetic beneath RSA: in-place integers that wipe themselves, and modular exponentiation.

pub(crate) mod divisor;
mod fixed;
mod int;
mod kernel;
pub(crate) mod limbs;
mod nat;
pub(crate) mod words;

pub(crate) use divisor::WordModulus;
pub(crate) use fixed::{OddModulus, Words};
pub(crate) use int::Int;
pub(crate) use kernel::{Filter, Kernel, Ladder, Moduli, Power, mask};
pub(crate) use nat::Nat;
pub(crate) use words::{inverse_mod_word_size, wide};
