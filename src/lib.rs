//! RSA key generation in which you choose how the private exponent d is computed.
//!
//! [`KeyGen::generate`] makes a key in four steps:
//!
//! 1. It generates two primes, p and q.
//! 2. It picks a small public exponent e.
//! 3. It derives d, the inverse of e modulo the totient. A method that computes an inverse is called a
//!    *backend*. There are [twelve](inverse::methods), starting with the paper's
//!    [Fraction-Integer method](inverse::methods::fraction), and you can [add your own](inverse::Backend).
//! 4. It checks the key by a *round trip*: it encrypts a message, and decrypts it again.
//!
//! To read the source, start with these five files:
//!
//! | file in `src/` | what it has |
//! |---|---|
//! | `keygen/pipeline.rs` | the four steps, in one function |
//! | `inverse/backend.rs` | what a backend must do |
//! | `inverse/inverter.rs` | the call to the backend, and the check of its answer |
//! | `inverse/methods/fraction.rs` | the paper's method |
//! | `roundtrip/trial.rs` | testing a backend's d by encrypting and decrypting |
//!
//! **It is not for guarding real secrets.** It is unaudited, and much of it runs in variable time.
//!
//! The library has three main uses.
//!
//! **1. Demo key pairs.** The same seed gives the same key, whichever backend computes d.
//!
//! ```
//! use rsalab::{KeyGen, Padding, Seed, inverse};
//!
//! let keygen = KeyGen::new().exponent(65537).backend(inverse::backend("euclid")?);
//! let key = keygen.seed(Seed::from_text("demo")).generate()?.key;
//! assert!(key.to_pem().starts_with("-----BEGIN PRIVATE KEY-----"));
//!
//! let ciphertext = key.public_key().encrypt(&Padding::default(), b"hello")?;
//! assert_eq!(*key.decrypt(&Padding::default(), &ciphertext)?, b"hello");
//! # Ok::<(), rsalab::Error>(())
//! ```
//!
//! **2. Round-trip tests.** [`roundtrip`] encrypts with e, and decrypts with the d that a backend
//! computed, on about a thousand keys. [`check`] then looks for the rarer bugs. [`interop`] tests
//! RSA code of your own against rsalab's, and names the cause of each fault.
//!
//! ```
//! let stein = rsalab::inverse::backend("stein")?;
//! rsalab::roundtrip::RoundTrip::new().backends(&[stein]).validate()?;
//! # Ok::<(), rsalab::Error>(())
//! ```
//!
//! **3. Comparing backends.** [`compare`] counts their steps and times them, on the same keys.
//!
//! | to | start at |
//! |---|---|
//! | take a ready key for a test | [`demo`] |
//! | generate keys, or build one from primes | [`KeyGen`] |
//! | encrypt, decrypt, sign and verify | [`PublicKey`], [`PrivateKey`] |
//! | complete a key from some of its numbers, or break a weak one | [`solve`] |
//! | do textbook RSA on numbers or letters | [`textbook`] |
//! | show the working | [`explain`] |
//! | read and write key files | [`mod@format`] |
//! | compute an inverse, see its working, or add a backend | [`inverse`] |
//! | see whether a backend's time depends on the totient | [`leakage`] |
//!
//! The library never prints, exits or touches files. Turn off the default `cli` feature to build
//! it without the command line's dependencies.

// Some items are used only by `present`. With that feature on, as it is by default, these lints apply.
#![cfg_attr(not(feature = "present"), allow(dead_code, unreachable_pub, unused_imports))]

// The pipeline: find two primes, pick e, derive d through a backend, and use the key.
pub mod inverse;
mod key;
mod keygen;
mod prime;
mod scheme;

// Testing and timing: backends, and then RSA code of your own. `testing` has what they all share.
pub mod check;
pub mod compare;
pub mod interop;
pub mod leakage;
pub mod roundtrip;
mod testing;

// The rest: key files, homework and its working.
mod answer;
pub mod demo;
pub mod explain;
pub mod format;
mod power;
#[cfg(feature = "present")]
#[doc(hidden)]
pub mod present;
pub mod solve;
pub mod textbook;

// The parts that all of those are built from.
mod arith;
#[cfg(feature = "bench-internals")]
#[doc(hidden)]
pub mod bench_internals;
mod entropy;
mod error;
mod number;
mod parallel;
mod prose;

pub use num_bigint::{BigInt, BigUint};
pub use zeroize::Zeroizing;

pub use error::{Advice, Error, KeyChoice, Quantity, Result};
pub use key::{PrivateKey, PrivateNumbers, PublicKey, Totient};
pub use keygen::{Exponent, Generated, KeyGen};
pub use number::{parse_number, parse_signed};
pub use prime::Seed;
pub use scheme::{Hash, Oaep, Padding, SignaturePadding, Verdict};
pub use solve::{Report, factor_modulus};

/// The name of the arithmetic kernel in use: `ifma`, `avx2`, `simd128` or `portable`.
///
/// It is the fastest that the processor supports, unless the environment variable `RSALAB_KERNEL`
/// names another.
///
/// # Errors
/// [`Error::InvalidOption`] or [`Error::UnknownName`] if `RSALAB_KERNEL` does not name a kernel that
/// this processor has.
pub fn kernel() -> Result<&'static str> {
    arith::Kernel::active().map(arith::Kernel::name)
}

/// Runs the README's Rust as a doc test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
