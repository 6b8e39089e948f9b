//! Writing keys.

use std::fmt;

use zeroize::Zeroizing;

use super::{Format, Secret, der, jwk, openssh, pbes2, pem};
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PublicKey};

/// Options for writing a key. The default is PKCS #8 in PEM. No number is ever changed.
#[derive(Clone, Default)]
pub struct KeyWriter {
    format: Format,
    der: bool,
    passphrase: Option<Secret>,
    comment: String,
}

impl KeyWriter {
    /// Writes this format, as text, with no passphrase.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Writes binary DER instead of PEM. For PKCS #8 and PKCS #1.
    #[must_use]
    pub fn der(mut self, der: bool) -> Self {
        self.der = der;
        self
    }

    /// Encrypts private keys. For PKCS #8 and OpenSSH.
    #[must_use]
    pub fn passphrase(mut self, passphrase: &[u8]) -> Self {
        self.passphrase = Some(Zeroizing::new(passphrase.to_vec()));
        self
    }

    /// The OpenSSH comment or the JWK `kid`. The other formats have no place for it.
    #[must_use]
    pub fn comment(mut self, comment: &str) -> Self {
        comment.clone_into(&mut self.comment);
        self
    }

    /// Whether a key of this size can be written, for asking before it is generated.
    pub fn check(&self, bits: u32) -> Result<()> {
        let invalid = |message: &str| Err(Error::InvalidOption(message.to_owned()));
        match (self.format, self.passphrase.as_deref()) {
            (Format::Jwk | Format::OpenSsh, _) if self.der => {
                invalid("only the pkcs8 and pkcs1 formats have a DER form")
            }
            (Format::Pkcs1 | Format::Jwk, Some(_)) => {
                invalid("only the pkcs8 and openssh formats can be encrypted")
            }
            (_, Some(passphrase)) if passphrase.is_empty() => {
                invalid("the new passphrase is empty")
            }
            (Format::OpenSsh, _) if bits < openssh::MIN_BITS => Err(Error::Unwritable(format!(
                "OpenSSH refuses keys below {} bits, and this one has {bits}; use pkcs8, \
                 pkcs1 or jwk",
                openssh::MIN_BITS
            ))),
            _ => Ok(()),
        }
    }

    /// The contents of a private key file.
    pub fn private_key(&self, key: &PrivateKey) -> Result<Zeroizing<Vec<u8>>> {
        self.check(key.public_key().bits())?;
        let passphrase = self.passphrase.as_deref().map(Vec::as_slice);
        let bytes = match (self.format, passphrase) {
            (Format::Pkcs8, None) => der::write_pkcs8(key)?,
            (Format::Pkcs8, Some(passphrase)) => {
                pbes2::encrypt(&der::write_pkcs8(key)?, passphrase)?
            }
            (Format::Pkcs1, _) => der::write_pkcs1_private(key)?,
            (Format::OpenSsh, _) => openssh::write_private(key, &self.comment, passphrase)?,
            (Format::Jwk, _) => {
                return jwk::write(key.public_key(), Some(key.numbers()), &self.comment);
            }
        };
        Ok(self.armour(bytes, true))
    }

    /// The contents of a public key file.
    pub fn public_key(&self, key: &PublicKey) -> Result<Vec<u8>> {
        self.check(key.bits())?;
        let bytes = match self.format {
            Format::Pkcs8 => self.armour(der::write_spki(key)?, false),
            Format::Pkcs1 => self.armour(der::write_pkcs1_public(key)?, false),
            Format::OpenSsh => openssh::write_public(key, &self.comment)?,
            Format::Jwk => jwk::write(key, None, &self.comment)?,
        };
        Ok(bytes.to_vec())
    }

    fn armour(&self, bytes: Secret, private: bool) -> Secret {
        let columns = if self.format == Format::OpenSsh { 70 } else { 64 };
        if self.der {
            bytes
        } else {
            pem::encode(
                pem::label(self.format, private, self.passphrase.is_some()),
                &bytes,
                columns,
            )
        }
    }
}

impl fmt::Debug for KeyWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyWriter")
            .field("format", &self.format)
            .field("der", &self.der)
            .finish_non_exhaustive()
    }
}
