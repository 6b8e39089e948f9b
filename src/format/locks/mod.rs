//! Encryption of a key under a passphrase.

pub(super) mod pbe;
pub(super) mod pkcs12_kdf;
