//! From some of a key's numbers to the rest.

mod recover;
mod report;

pub use recover::factor_modulus;
pub(crate) use recover::recover_primes;
pub use report::Report;
