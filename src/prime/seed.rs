//! The seed: the secret bytes from which a key is generated.

use std::fmt;

use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use crate::entropy;
use crate::error::{Error, Result};

/// What the candidate stream starts from. Wiped on drop, and hidden from `Debug`.
///
/// One seed and one set of options give one key: on any processor, with any number of threads,
/// with any backend, in every release. Whoever can guess the seed has the key.
#[derive(Clone)]
pub struct Seed(Zeroizing<Vec<u8>>);

impl Seed {
    /// The SHA-256 of `text`.
    pub fn from_text(text: &str) -> Self {
        Self::hash(&[text.as_bytes()])
    }

    /// Sixteen or more bytes, used as they are.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if there are fewer than 16 bytes.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        if bytes.len() < 16 {
            let message = format!(
                "a raw seed needs at least 16 bytes (32 hex digits), and this has {}",
                bytes.len()
            );
            return Err(Error::InvalidOption(message));
        }
        Ok(Self(Zeroizing::new(bytes.to_vec())))
    }

    pub(crate) fn random() -> Result<Self> {
        let mut bytes = Zeroizing::new(vec![0; 32]);
        entropy::fill(&mut bytes)?;
        Ok(Self(bytes))
    }

    /// Eight random hex digits, to use as a seed that a person can type again.
    pub(crate) fn random_text() -> Result<String> {
        Ok(hex::encode(&Self::random()?.bytes()[..4]))
    }

    /// The seed of key `number` in a batch.
    pub(crate) fn for_key(&self, number: u64) -> Self {
        Self::hash(&[b"rsalab batch", &number.to_be_bytes(), &self.0])
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }

    fn hash(parts: &[&[u8]]) -> Self {
        let hasher = parts.iter().fold(Sha256::new(), Digest::chain_update);
        Self(Zeroizing::new(hasher.finalize().to_vec()))
    }
}

impl fmt::Debug for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Seed").finish_non_exhaustive()
    }
}
