//! Two ready 2048-bit keys with e = 65537, for tests. They need no search for primes.
//!
//! **Everyone has these keys,** so they protect nothing. They are also files, in `keys/`.
//!
//! ```
//! use rsalab::{Padding, demo};
//!
//! let ciphertext = demo::key().public_key().encrypt(&Padding::default(), b"hello")?;
//! assert_eq!(*demo::key().decrypt(&Padding::default(), &ciphertext)?, b"hello");
//! assert!(demo::other_key().decrypt(&Padding::default(), &ciphertext).is_err());
//! # Ok::<(), rsalab::Error>(())
//! ```

use std::sync::LazyLock;

use crate::key::PrivateKey;

/// The key in `keys/demo-2048-e65537.pem`.
pub fn key() -> &'static PrivateKey {
    static KEY: LazyLock<PrivateKey> =
        LazyLock::new(|| read(include_str!("../keys/demo-2048-e65537.pem")));
    &KEY
}

/// The key in `keys/demo-2048-e65537-other.pem`, for tests that need a second or a wrong key.
pub fn other_key() -> &'static PrivateKey {
    static KEY: LazyLock<PrivateKey> =
        LazyLock::new(|| read(include_str!("../keys/demo-2048-e65537-other.pem")));
    &KEY
}

fn read(pem: &str) -> PrivateKey {
    pem.parse().expect("the demo keys are valid")
}
