//! What the benchmarks need beyond the public interface. No release promises to keep it.

use num_bigint::BigUint;

use crate::arith::{Kernel, Nat};
use crate::error::Result;
use crate::prime::Search;

/// The first two primes among `candidates`, found on one thread as key generation would find them.
pub fn first_two_primes(candidates: &[BigUint], key_bits: u32) -> Result<Option<[BigUint; 2]>> {
    Search::new(candidates.iter().map(Nat::from), key_bits, None, Kernel::active()?, 1).next_pair()
}
