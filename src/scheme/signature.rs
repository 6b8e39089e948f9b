//! Signing and verifying messages of any length.

use std::io::Read;

use num_bigint::BigUint;

use super::{Hash, pkcs1, pss, raw};
use crate::entropy;
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PublicKey};

/// How a digest is made into a number to sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SignaturePadding {
    /// RSASSA-PSS. Signs with a salt as long as the hash, and verifies any salt length.
    #[default]
    Pss,
    /// RSASSA-PKCS1-v1_5, which is deterministic.
    Pkcs1,
}

impl PrivateKey {
    /// Signs everything that `message` yields. A byte slice will do.
    ///
    /// ```
    /// use rsalab::{Hash, KeyGen, SignaturePadding::Pss};
    ///
    /// let key = KeyGen::new().generate()?.key;
    /// let signature = key.sign(Pss, Hash::Sha256, &b"hello"[..])?;
    /// key.public_key().verify(Pss, Hash::Sha256, &b"hello"[..], &signature)?;
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    pub fn sign(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        message: impl Read,
    ) -> Result<Vec<u8>> {
        self.sign_with(padding, hash, message, entropy::fill)
    }

    pub(super) fn sign_with(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        message: impl Read,
        random: impl FnOnce(&mut [u8]) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let public = self.public_key();
        let block = match padding {
            SignaturePadding::Pss => {
                let mut salt = vec![0; hash.len()];
                pss::check_key(public, hash, salt.len())?;
                random(&mut salt)?;
                pss::encode(public, hash, &hash.digest_stream(message)?, &salt)
            }
            SignaturePadding::Pkcs1 => {
                pkcs1::check_signing_key(public, hash)?;
                pkcs1::signature_block(hash, &hash.digest_stream(message)?, public.block_len())
            }
        };
        Ok(raw::to_block(public, &self.decrypt_int(&BigUint::from_bytes_be(&block))?).to_vec())
    }
}

impl PublicKey {
    /// Checks `signature` against everything that `message` yields.
    pub fn verify(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        message: impl Read,
        signature: &[u8],
    ) -> Result<()> {
        match padding {
            SignaturePadding::Pss => pss::check_key(self, hash, 0)?,
            SignaturePadding::Pkcs1 => pkcs1::check_signing_key(self, hash)?,
        }
        let s = raw::from_block(self, "signature", signature)?;
        if s >= *self.n() {
            return Err(Error::Verification);
        }
        let mut block = raw::to_block(self, &self.encrypt_int(&s)?);
        let digest = hash.digest_stream(message)?;
        let matches = match padding {
            SignaturePadding::Pss => pss::matches(self, hash, &digest, &mut block),
            SignaturePadding::Pkcs1 => block == pkcs1::signature_block(hash, &digest, block.len()),
        };
        if matches { Ok(()) } else { Err(Error::Verification) }
    }
}
