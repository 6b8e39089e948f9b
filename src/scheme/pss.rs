//! PSS (RFC 8017, §9.1). The encoding is data ‖ H ‖ BC, one bit shorter than n, where H hashes
//! the digest with a salt, and data is 00…00 ‖ 01 ‖ salt, masked by H.

use zeroize::Zeroizing;

use super::padding::require_bits;
use super::{Hash, Secret};
use crate::error::Result;
use crate::key::PublicKey;

const TRAILER: u8 = 0xbc;

/// Refuses a key too small for a salt of this length.
pub(super) fn check_key(key: &PublicKey, hash: Hash, salt_len: usize) -> Result<()> {
    require_bits(key, 8 * (hash.len() + salt_len) + 10, || format!("a PSS signature with {hash}"))
}

/// The longest salt that fits, if the key has room for this hash at all.
pub(crate) fn max_salt_len(key: &PublicKey, hash: Hash) -> Option<usize> {
    shape(key).0.checked_sub(hash.len() + 2)
}

pub(crate) fn encode(
    key: &PublicKey,
    [hash, mask]: [Hash; 2],
    digest: &[u8],
    salt: &[u8],
) -> Secret {
    let h = salted(hash, digest, salt);
    let (len, top_mask) = shape(key);
    let mut data = [&vec![0; len - h.len() - salt.len() - 2][..], &[1], salt].concat();
    mask.mask(&mut data, &h);
    data[0] &= top_mask;
    Zeroizing::new([&vec![0; key.block_len() - len][..], &data, &h, &[TRAILER]].concat())
}

/// An encoding with its mask taken off.
pub(crate) struct OpenedPss {
    /// How many zero bytes came before the salt.
    pub(crate) zeros: usize,
    pub(crate) salt: Vec<u8>,
    h: Vec<u8>,
}

impl OpenedPss {
    pub(crate) fn signs(&self, hash: Hash, digest: &[u8]) -> bool {
        *salted(hash, digest, &self.salt) == self.h
    }
}

/// The parts of `block`, if it has the form of an encoding, with a salt of any length.
pub(crate) fn open(key: &PublicKey, hash: Hash, mask: Hash, block: &[u8]) -> Option<OpenedPss> {
    let (len, top_mask) = shape(key);
    let (masked, h) = inside(key, block)?.split_at(len.checked_sub(1 + hash.len())?);
    let mut data = masked.to_vec();
    mask.mask(&mut data, h);
    *data.first_mut()? &= top_mask;
    let zeros = data.iter().take_while(|&&byte| byte == 0).count();
    Some(OpenedPss { zeros, salt: data[zeros..].strip_prefix(&[1])?.to_vec(), h: h.to_vec() })
}

/// data ‖ H, if `block` starts and ends as an encoding does, whatever its hash.
pub(crate) fn inside<'a>(key: &PublicKey, block: &'a [u8]) -> Option<&'a [u8]> {
    let (len, top_mask) = shape(key);
    let (spare, encoding) = block.split_at(key.block_len() - len);
    let starts_clear = spare.iter().all(|&byte| byte == 0) && encoding[0] & !top_mask == 0;
    encoding.strip_suffix(&[TRAILER]).filter(|_| starts_clear)
}

/// The encoding's length in bytes, and the bits of its first byte that it may use.
fn shape(key: &PublicKey) -> (usize, u8) {
    let bits = key.bits() as usize - 1;
    let len = bits.div_ceil(8);
    (len, 0xff >> (8 * len - bits))
}

fn salted(hash: Hash, digest: &[u8], salt: &[u8]) -> Secret {
    hash.digest(&[&[0; 8], digest, salt])
}
