//! What the paddings share.

use ctutils::{Choice, CtSelect};
use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::key::PublicKey;

/// Bytes that are wiped on drop.
pub(crate) type Secret = Zeroizing<Vec<u8>>;

/// Refuses a key of fewer than `needed` bits.
pub(super) fn require_bits(
    key: &PublicKey,
    needed: usize,
    scheme: impl FnOnce() -> String,
) -> Result<()> {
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
pub(super) fn room(
    key: &PublicKey,
    overhead: usize,
    scheme: impl FnOnce() -> String,
) -> Result<usize> {
    require_bits(key, 8 * overhead - 7, scheme).map(|()| key.block_len() - overhead)
}

/// The first byte that `ends` accepts, as (whether there is one, its index, its value). Reads
/// every byte and never branches on one, so the time taken does not say where the padding ended.
pub(super) fn find_end(bytes: &[u8], ends: impl Fn(u8) -> Choice) -> (Choice, u32, u8) {
    let mut found = Choice::FALSE;
    let mut index = 0u32;
    let mut value = 0u8;
    for (i, &byte) in (0u32..).zip(bytes) {
        let here = ends(byte) & !found;
        index = index.ct_select(&i, here);
        value = value.ct_select(&byte, here);
        found |= here;
    }
    (found, index, value)
}
