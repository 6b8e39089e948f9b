//! Encrypting and decrypting bytes.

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

impl Padding {
    /// The longest message, in bytes, that `key` can encrypt with this padding.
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
    pub fn encrypt(&self, padding: &Padding, message: &[u8]) -> Result<Vec<u8>> {
        self.encrypt_with(padding, message, entropy::fill)
    }

    pub(super) fn encrypt_with(
        &self,
        padding: &Padding,
        message: &[u8],
        random: impl FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let block = self.pad(padding, message, random)?;
        let c = self.encrypt_int(&raw::from_block(self, "unpadded message", &block)?)?;
        Ok(raw::to_block(self, &c).to_vec())
    }

    pub(crate) fn pad(
        &self,
        padding: &Padding,
        message: &[u8],
        random: impl FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<Secret> {
        let limit = padding.max_message_len(self)?;
        if message.len() > limit {
            return Err(Error::MessageTooLong { limit });
        }
        match padding {
            Padding::Oaep(oaep) => oaep.encode(message, self.block_len(), random),
            Padding::Pkcs1 => pkcs1::encode(message, self.block_len(), random),
            Padding::None => Ok(Zeroizing::new(message.to_vec())),
        }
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
    /// Decrypts a block as long as the modulus. Every padding failure is [`Error::Decryption`].
    pub fn decrypt(&self, padding: &Padding, ciphertext: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
        padding.decrypt(self.public_key(), ciphertext, |c| self.decrypt_int(c))
    }
}
