//! OAEP (RFC 8017, §7.1). A block is 00 ‖ seed ‖ data, where data is
//! Hash(label) ‖ 00…00 ‖ 01 ‖ message, and the seed and the data each mask the other.

use ctutils::{Choice, CtEq};
use zeroize::Zeroizing;

use super::padding::{self, find_end};
use super::{Hash, Secret};
use crate::error::Result;
use crate::key::PublicKey;

/// OAEP's parameters. Both sides must use the same.
///
/// ```
/// use rsalab::{Hash, Oaep, Padding};
///
/// // What Java means by "OAEPWithSHA-256AndMGF1Padding".
/// let java = Padding::Oaep(Oaep::new(Hash::Sha256).mgf1_hash(Hash::Sha1));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Oaep {
    hash: Hash,
    mgf1_hash: Hash,
    label: Vec<u8>,
}

impl Oaep {
    /// Uses `hash` for both the label and MGF1, with an empty label.
    pub fn new(hash: Hash) -> Self {
        Self { hash, mgf1_hash: hash, label: Vec::new() }
    }

    /// Gives MGF1 a hash of its own.
    #[must_use]
    pub fn mgf1_hash(mut self, hash: Hash) -> Self {
        self.mgf1_hash = hash;
        self
    }

    /// Binds the ciphertext to a label, which is not encrypted or sent.
    #[must_use]
    pub fn label(mut self, label: impl Into<Vec<u8>>) -> Self {
        self.label = label.into();
        self
    }

    pub(super) fn room(&self, key: &PublicKey) -> Result<usize> {
        padding::room(key, 2 * self.hash.len() + 2, || format!("OAEP with {}", self.hash))
    }

    pub(super) fn encode(
        &self,
        message: &[u8],
        len: usize,
        mut random: impl FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<Secret> {
        let mut block = Zeroizing::new(vec![0; len]);
        let (seed, data) = block[1..].split_at_mut(self.hash.len());
        random(seed)?;
        let start = data.len() - message.len();
        data[..seed.len()].copy_from_slice(&self.hash.digest(&[&self.label]));
        data[start - 1] = 1;
        data[start..].copy_from_slice(message);
        self.mask(&mut block);
        Ok(block)
    }

    /// Masks the data with the seed, and then the seed with the data.
    pub(crate) fn mask(&self, block: &mut [u8]) {
        let (seed, data) = block[1..].split_at_mut(self.hash.len());
        self.mgf1_hash.mask(data, seed);
        self.mgf1_hash.mask(seed, data);
    }

    /// Unmasks `block` and returns where its message starts.
    pub(crate) fn decode(&self, block: &mut [u8]) -> Option<usize> {
        let leading_zero = Choice::from_u8_eq(block[0], 0);
        let (seed, data) = block[1..].split_at_mut(self.hash.len());
        self.mgf1_hash.mask(seed, data);
        self.mgf1_hash.mask(data, seed);
        let (label_hash, rest) = data.split_at(seed.len());
        let (_, zeros, separator) = find_end(rest, Choice::from_u8_nz);
        // One verdict for all three: telling them apart is Manger's attack.
        let valid = leading_zero
            & label_hash.ct_eq(&self.hash.digest(&[&self.label])[..])
            & Choice::from_u8_eq(separator, 1);
        if bool::from(valid) { Some(2 + 2 * seed.len() + zeros as usize) } else { None }
    }
}
