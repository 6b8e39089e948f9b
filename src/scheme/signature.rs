//! Signing and verifying messages of any length.

use std::fmt;
use std::io::Read;

use num_bigint::BigUint;

use super::digests::{Digests, Subject};
use super::{Hash, pkcs1, pss, raw};
use crate::entropy;
use crate::error::{Advice, Advised, Error, Result};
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

/// `PSS` or `PKCS #1 v1.5`.
impl fmt::Display for SignaturePadding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Pss { "PSS" } else { "PKCS #1 v1.5" })
    }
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
    ///
    /// # Errors
    /// [`Error::KeyTooSmall`] if the hash and its padding do not fit the key. [`Error::Io`] if the
    /// message cannot be read.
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
        mut message: impl Read,
        random: impl FnOnce(&mut [u8]) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let public = self.public_key();
        let m = public.block_to_sign(padding, hash, Subject::Message(&mut message), random)?;
        Ok(raw::to_block(public, &self.decrypt_int(&m)?).to_vec())
    }
}

impl PublicKey {
    pub(crate) fn block_to_sign(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        subject: Subject<'_>,
        random: impl FnOnce(&mut [u8]) -> Result<()>,
    ) -> Result<BigUint, Advised> {
        let mut salt = vec![0; hash.len()];
        let fits_pkcs1 = || pkcs1::check_signing_key(self, hash);
        let digest = || Ok::<_, Error>(Digests::read(hash, [], subject)?.exact(hash));
        let block = match padding {
            SignaturePadding::Pss => {
                pss::check_key(self, hash, salt.len()).map_err(|error| {
                    let advice = fits_pkcs1()
                        .ok()
                        .map(|()| Advice::SignWithPkcs1)
                        .into_iter()
                        .chain(error.advice());
                    error.advising(advice)
                })?;
                random(&mut salt)?;
                pss::encode(self, [hash; 2], &digest()?, &salt)
            }
            SignaturePadding::Pkcs1 => {
                fits_pkcs1()?;
                pkcs1::signature_block(hash, &digest()?, self.block_len())
            }
        };
        Ok(BigUint::from_bytes_be(&block))
    }

    /// Checks `signature` against everything that `message` yields.
    ///
    /// # Errors
    /// [`Error::Verification`] if the signature does not match; [`diagnose`](Self::diagnose) says why.
    /// [`Error::WrongLength`] unless it is as long as n. Otherwise as for [`PrivateKey::sign`].
    pub fn verify(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        mut message: impl Read,
        signature: &[u8],
    ) -> Result<()> {
        self.check_key(padding, hash)?;
        let digest = Digests::read(hash, [], Subject::Message(&mut message))?.exact(hash);
        self.check_digest(padding, hash, &digest, signature)
    }

    pub(super) fn check_key(&self, padding: SignaturePadding, hash: Hash) -> Result<()> {
        match padding {
            SignaturePadding::Pss => pss::check_key(self, hash, 0),
            SignaturePadding::Pkcs1 => pkcs1::check_signing_key(self, hash),
        }
    }

    /// For a key that has passed [`check_key`](Self::check_key).
    pub(super) fn check_digest(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        digest: &[u8],
        signature: &[u8],
    ) -> Result<()> {
        let s = raw::from_block(self, "signature", signature)?;
        if s >= *self.n() {
            return Err(Error::Verification);
        }
        let block = raw::to_block(self, &self.encrypt_int(&s)?);
        let matches = match padding {
            SignaturePadding::Pss => {
                pss::open(self, hash, hash, &block).is_some_and(|opened| opened.signs(hash, digest))
            }
            SignaturePadding::Pkcs1 => block == pkcs1::signature_block(hash, digest, block.len()),
        };
        if matches { Ok(()) } else { Err(Error::Verification) }
    }
}
