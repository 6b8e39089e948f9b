//! The usual cases of reading and writing a key, in one call each.

use std::str::FromStr;

use zeroize::Zeroizing;

use super::{JwtWriter, KeyFile, KeyWriter};
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PublicKey};

const ALWAYS_WRITTEN: &str = "every valid key has a PEM form, which is ASCII";

impl PrivateKey {
    /// The key as PKCS #8 in PEM. [`KeyWriter`] writes the other formats.
    ///
    /// ```
    /// let pem = rsalab::demo::key().to_pem();
    /// assert!(pem.starts_with("-----BEGIN PRIVATE KEY-----"));
    /// assert_eq!(&pem.parse::<rsalab::PrivateKey>()?, rsalab::demo::key());
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    pub fn to_pem(&self) -> Zeroizing<String> {
        let bytes = KeyWriter::default().private_key(self).expect(ALWAYS_WRITTEN);
        Zeroizing::new(str::from_utf8(&bytes).expect(ALWAYS_WRITTEN).to_owned())
    }

    /// A JSON Web Token with these claims, signed with RS256. [`JwtWriter`] has the options.
    ///
    /// # Errors
    /// As for [`JwtWriter::sign`](JwtWriter::sign).
    pub fn sign_jwt(&self, claims: &str) -> Result<String> {
        JwtWriter::new().sign(self, claims)
    }
}

impl PublicKey {
    /// The key as SubjectPublicKeyInfo in PEM. [`KeyWriter`] writes the other formats.
    pub fn to_pem(&self) -> String {
        let bytes = KeyWriter::default().public_key(self).expect(ALWAYS_WRITTEN);
        String::from_utf8(bytes).expect(ALWAYS_WRITTEN)
    }
}

/// Reads any text that [`KeyFile::read`] takes, and validates the key.
impl FromStr for PrivateKey {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        KeyFile::read(text.as_bytes())?.private_key()
    }
}

/// Reads any text that [`KeyFile::read`] takes. A private key gives its public half.
impl FromStr for PublicKey {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        KeyFile::read(text.as_bytes())?.public_key()
    }
}
