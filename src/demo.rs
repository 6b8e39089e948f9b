//! Ready keys for tests: two ordinary ones of 2048 bits with e = 65537, and a set with rare shapes.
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

// A `LazyLock` would name the key reader in a static. The unit tests would then have to compile
// every format, though they use none.
use std::sync::OnceLock;

use crate::key::PrivateKey;

/// The key in `keys/demo-2048-e65537.pem`.
pub fn key() -> &'static PrivateKey {
    static KEY: OnceLock<PrivateKey> = OnceLock::new();
    KEY.get_or_init(|| read(include_str!("../keys/demo-2048-e65537.pem")))
}

/// The key in `keys/demo-2048-e65537-other.pem`, for tests that need a second or a wrong key.
pub fn other_key() -> &'static PrivateKey {
    static KEY: OnceLock<PrivateKey> = OnceLock::new();
    KEY.get_or_init(|| read(include_str!("../keys/demo-2048-e65537-other.pem")))
}

/// The keys in `keys/awkward/`, each with its file's name, less `.pem`. All are valid and have about
/// 2048 bits, but each has a rare shape that some RSA code gets wrong. `keys/README.md` explains them.
///
/// ```
/// use rsalab::{Padding, demo};
///
/// for (name, key) in demo::awkward_keys() {
///     let ciphertext = key.public_key().encrypt(&Padding::default(), b"hello")?;
///     assert_eq!(*key.decrypt(&Padding::default(), &ciphertext)?, b"hello", "{name}");
/// }
/// # Ok::<(), rsalab::Error>(())
/// ```
pub fn awkward_keys() -> &'static [(&'static str, PrivateKey)] {
    macro_rules! named {
        ($($name:literal)+) => {
            vec![$(($name, read(include_str!(concat!("../keys/awkward/", $name, ".pem"))))),+]
        };
    }
    static KEYS: OnceLock<Vec<(&str, PrivateKey)>> = OnceLock::new();
    KEYS.get_or_init(|| {
        named! {
            "short-d" "short-dp" "short-dq" "short-qinv" "p-below-q" "p-above-q" "unequal-primes"
            "n-starts-with-ff" "n-just-above-power-of-two" "2047-bits" "2049-bits"
            "e-3" "e-over-32-bits" "d-above-lambda"
        }
    })
}

fn read(pem: &str) -> PrivateKey {
    pem.parse().expect("the demo keys are valid")
}
