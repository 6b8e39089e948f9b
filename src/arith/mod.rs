//! The arithmetic that RSA needs: integers that change in place and are wiped when dropped, and
//! modular exponentiation.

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

/// Whether this crate is compiled with `opt-level = 0`, as it is in a dependent's `cargo test`.
///
/// There, every iterator adapter and intrinsic is a function call. So the loops that key generation
/// spends its time in are written with `while` and an index, or in assembly.
pub(crate) const UNOPTIMISED: bool = cfg!(unoptimised);
