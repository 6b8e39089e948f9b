//! Modular exponentiation, on the fastest kernel that the processor supports.
//!
//! A kernel is a Montgomery multiplier. The vector kernels work on several unrelated moduli at
//! once, one per lane or a few spread over all of them, so callers hand over all the powers they
//! need in one call.

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod barrier;
mod choice;
mod columns;
#[cfg(target_arch = "x86_64")]
mod floats;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod ladder;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128", test))]
mod lanes;
#[cfg(test)]
mod model;
mod moduli;
mod montgomery;
mod portable;
mod products;
mod ring;
mod rows;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128", test))]
mod simd;
#[cfg(target_feature = "simd128")]
mod simd128;
#[cfg(any(target_arch = "x86_64", test))]
mod spread;
#[cfg(test)]
mod tests;
#[cfg(any(target_arch = "x86_64", test))]
mod trial;
mod unroll;

pub(crate) use barrier::mask;
pub(crate) use choice::{Filter, Kernel};
pub(crate) use ladder::Ladder;
pub(crate) use moduli::{Moduli, Power};
