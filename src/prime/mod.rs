//! Finding primes: a seeded stream of candidates, a sieve, and Miller-Rabin; and Baillie-PSW for
//! numbers from outside.

mod bpsw;
mod drbg;
mod primality;
mod search;
mod seed;
mod sha256;
mod sieve;
mod small;
mod stream;

pub(crate) use bpsw::{are_prime, is_prime};
pub(crate) use drbg::Drbg;
pub(crate) use search::Search;
pub use seed::Seed;
pub(crate) use small::{prime_factors, primes_below};
pub(crate) use stream::{Candidates, FEW_PRIMES_BITS};
