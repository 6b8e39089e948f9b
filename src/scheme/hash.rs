//! The hash functions, and the mask generator built on them.

use std::fmt;
use std::str::FromStr;

use pkcs8::{AssociatedOid, ObjectIdentifier};
use sha1::Sha1;
use sha2::digest::DynDigest;
use sha2::{Sha256, Sha384, Sha512};
use zeroize::Zeroizing;

use super::Secret;
use crate::error::{Error, Result, choose};

/// A hash function for OAEP, MGF1 or a signature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hash {
    /// SHA-1, which is OpenSSL's default for OAEP. Unsafe for signatures.
    Sha1,
    /// SHA-256.
    #[default]
    Sha256,
    /// SHA-384.
    Sha384,
    /// SHA-512.
    Sha512,
}

impl Hash {
    pub(crate) const ALL: [Self; 4] = [Self::Sha1, Self::Sha256, Self::Sha384, Self::Sha512];

    /// The name that it is parsed from, and that OpenSSL knows it by, such as `sha256`.
    pub fn name(self) -> &'static str {
        ["sha1", "sha256", "sha384", "sha512"][self as usize]
    }

    pub(super) fn start(self) -> Box<dyn DynDigest> {
        match self {
            Self::Sha1 => Box::new(Sha1::default()),
            Self::Sha256 => Box::new(Sha256::default()),
            Self::Sha384 => Box::new(Sha384::default()),
            Self::Sha512 => Box::new(Sha512::default()),
        }
    }

    pub(super) fn oid(self) -> ObjectIdentifier {
        match self {
            Self::Sha1 => Sha1::OID,
            Self::Sha256 => Sha256::OID,
            Self::Sha384 => Sha384::OID,
            Self::Sha512 => Sha512::OID,
        }
    }

    pub(crate) fn len(self) -> usize {
        self.start().output_size()
    }

    /// The hash of the concatenation of `parts`.
    pub(crate) fn digest(self, parts: &[&[u8]]) -> Secret {
        let mut hasher = self.start();
        for part in parts.iter() {
            hasher.update(part);
        }
        Zeroizing::new(hasher.finalize_reset().into_vec())
    }

    /// XORs MGF1(seed) into `target` (RFC 8017, B.2.1).
    pub(super) fn mask(self, target: &mut [u8], seed: &[u8]) {
        for (counter, chunk) in (0u32..).zip(target.chunks_mut(self.len())) {
            let mask = self.digest(&[seed, &counter.to_be_bytes()]);
            for (byte, mask) in chunk.iter_mut().zip(mask.iter()) {
                *byte ^= mask;
            }
        }
    }
}

impl fmt::Display for Hash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sha1 => "SHA-1",
            Self::Sha256 => "SHA-256",
            Self::Sha384 => "SHA-384",
            Self::Sha512 => "SHA-512",
        })
    }
}

impl FromStr for Hash {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("hash", name, Self::ALL.map(|hash| (hash.name(), hash)))
    }
}
