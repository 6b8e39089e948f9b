//! Using keys: textbook RSA, and the paddings of RFC 8017.

mod encryption;
mod hash;
mod oaep;
mod pkcs1;
mod pss;
pub(crate) mod raw;
mod signature;
#[cfg(test)]
mod vectors;

pub use encryption::Padding;
pub use hash::Hash;
pub use oaep::Oaep;
pub use signature::SignaturePadding;

use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::key::PublicKey;

/// Bytes that are wiped on drop.
type Secret = Zeroizing<Vec<u8>>;

/// Refuses a key of fewer than `needed` bits.
fn require_bits(key: &PublicKey, needed: usize, scheme: impl FnOnce() -> String) -> Result<()> {
    if (key.bits() as usize) < needed {
        return Err(Error::KeyTooSmall {
            scheme: scheme(),
            bits: key.bits(),
            needed: needed as u32,
        });
    }
    Ok(())
}

/// The bytes left in a block after `overhead` bytes of padding.
fn room(key: &PublicKey, overhead: usize, scheme: impl FnOnce() -> String) -> Result<usize> {
    require_bits(key, 8 * overhead - 7, scheme).map(|()| key.block_len() - overhead)
}
