//! Groups of flags that several commands share, and what each group does.

mod cipher;
mod key_input;
mod key_output;
mod recipe;
mod result_output;
mod signing;
mod values;

pub(crate) use cipher::Cipher;
pub(crate) use key_input::{KeyFlags, KeySource, Unlock};
pub(crate) use key_output::KeyOutput;
pub(crate) use recipe::{Budget, Explain, Recipe, SeedFlags};
pub(crate) use result_output::ResultOutput;
pub(crate) use signing::Signing;
pub(crate) use values::{BackendRef, backend, bits, count, exponent, number, totient};
