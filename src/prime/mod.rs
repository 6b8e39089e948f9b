//! Finding primes: a seeded stream of candidates, a sieve, and Miller-Rabin; and Baillie-PSW for
//! numbers from outside.

mod bpsw;
mod drbg;
mod primality;
mod search;
mod seed;
mod sieve;
mod stream;

pub(crate) use bpsw::{are_prime, is_prime};
pub(crate) use drbg::Drbg;
pub(crate) use search::Search;
pub use seed::Seed;
pub(crate) use stream::{Candidates, TOY_BITS};
