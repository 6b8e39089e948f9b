//! Finding primes: a seeded stream of candidates, a sieve, and Miller-Rabin.

mod drbg;
mod primality;
mod search;
mod seed;
mod sieve;
mod stream;

pub(crate) use primality::is_prime;
pub(crate) use search::Search;
pub use seed::Seed;
pub(crate) use stream::{Candidates, TOY_BITS};
