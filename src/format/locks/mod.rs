//! Encryption of a key under a passphrase.

pub(super) mod legacy_pem;
pub(super) mod pbe;
pub(super) mod pkcs12_kdf;
