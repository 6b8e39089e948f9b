//! Encrypting and decrypting bytes.

use std::fmt;

use num_bigint::BigUint;
use zeroize::Zeroizing;

use super::{Oaep, Secret, pkcs1, raw};
use crate::entropy;
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PublicKey};

/// How a message is made into a number. The default is OAEP with SHA-256.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Padding {
    /// RSAES-OAEP, the one to choose.
    Oaep(Oaep),
    /// RSAES-PKCS1-v1_5, for old software. Whoever learns which ciphertexts fail can decrypt.
    Pkcs1,
    /// Textbook RSA, on blocks exactly as long as the modulus.
    None,
}

impl Default for Padding {
    fn default() -> Self {
        Self::Oaep(Oaep::default())
    }
}

/// `OAEP`, `PKCS #1 v1.5` or `no padding`.
impl fmt::Display for Padding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Oaep(_) => "OAEP",
            Self::Pkcs1 => "PKCS #1 v1.5",
            Self::None => "no padding",
        })
    }
}

impl Padding {
    /// The longest message, in bytes, that `key` can encrypt with this padding.
    ///
    /// # Errors
    /// [`Error::KeyTooSmall`] if the padding alone does not fit the key.
    pub fn max_message_len(&self, key: &PublicKey) -> Result<usize> {
        match self {
            Self::Oaep(oaep) => oaep.room(key),
            Self::Pkcs1 => pkcs1::room(key),
            Self::None => Ok(key.block_len()),
        }
    }
}

impl PublicKey {
    /// Encrypts `message` to a block as long as the modulus.
    ///
    /// # Errors
    /// [`Error::MessageTooLong`] or [`Error::KeyTooSmall`] if the message and its padding do not fit
    /// the key. With no padding, [`Error::WrongLength`] or [`Error::OutOfRange`] unless the message is
    /// a whole block below n.
    pub fn encrypt(&self, padding: &Padding, message: &[u8]) -> Result<Vec<u8>> {
        self.encrypt_with(padding, message, entropy::fill)
    }

    pub(super) fn encrypt_with(
        &self,
        padding: &Padding,
        message: &[u8],
        random: impl FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<Vec<u8>> {
        Ok(raw::to_block(self, &self.encrypt_int(&self.pad(padding, message, random)?)?).to_vec())
    }

    /// The padded message, as a number below n.
    pub(crate) fn pad(
        &self,
        padding: &Padding,
        message: &[u8],
        random: impl FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<BigUint> {
        let limit = padding.max_message_len(self)?;
        if message.len() > limit {
            return Err(Error::MessageTooLong { limit });
        }
        let block = match padding {
            Padding::Oaep(oaep) => oaep.encode(message, self.block_len(), random)?,
            Padding::Pkcs1 => pkcs1::encode(message, self.block_len(), random)?,
            Padding::None => Zeroizing::new(message.to_vec()),
        };
        Some(raw::from_block(self, "unpadded message", &block)?)
            .filter(|m| m < self.n())
            .ok_or(Error::OutOfRange)
    }
}

impl Padding {
    /// Decrypts a block for a modulus like `key`'s, where `power` raises a number to d.
    pub(crate) fn decrypt(
        &self,
        key: &PublicKey,
        ciphertext: &[u8],
        power: impl FnOnce(&BigUint) -> Result<BigUint>,
    ) -> Result<Secret> {
        self.max_message_len(key)?;
        let c = raw::from_block(key, "ciphertext", ciphertext)?;
        if c >= *key.n() && *self != Self::None {
            return Err(Error::Decryption);
        }
        let mut block = raw::to_block(key, &power(&c)?);
        let start = match self {
            Self::Oaep(oaep) => oaep.decode(&mut block),
            Self::Pkcs1 => pkcs1::decode(&block),
            Self::None => Some(0),
        };
        block.drain(..start.ok_or(Error::Decryption)?);
        Ok(block)
    }
}

impl PrivateKey {
    /// Decrypts a block as long as the modulus. Every padding failure gives the same error.
    ///
    /// # Errors
    /// [`Error::Decryption`] if the key, the padding or the ciphertext is wrong. [`Error::WrongLength`]
    /// unless the ciphertext is as long as n. [`Error::KeyTooSmall`] if the padding does not fit the
    /// key.
    pub fn decrypt(&self, padding: &Padding, ciphertext: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
        padding.decrypt(self.public_key(), ciphertext, |c| self.decrypt_int(c))
    }
}
