//! The bytes inside a block or a hash that are zero only by chance, each about once in 256 calls.
//!
//! Code that keeps such a part as a number, or that strips zeros from it, loses the byte.

use super::oddity::Oddity;
use super::report::Cause;
use super::scheme::{Hashes, Scheme};
use crate::key::PublicKey;
use crate::scheme::{Hash, pss};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spot {
    // In the hash of a signed message.
    HashStart,
    HashEnd,
    // In OAEP.
    SecondByte,
    MaskedDataStart,
    BlockEnd,
    SeedStart,
    SeedMaskStart,
    DataMaskStart,
    // In PSS.
    BlockStart,
    SaltStart,
    SaltEnd,
    SaltedHashStart,
}

impl Spot {
    /// The spots that a block of this scheme has.
    pub(super) fn all(scheme: Scheme, key: &PublicKey) -> Vec<Self> {
        use Spot::*;
        match scheme {
            Scheme::Textbook | Scheme::Pkcs1Encryption | Scheme::Unidentified(_) => Vec::new(),
            Scheme::Oaep(_) => {
                vec![SecondByte, MaskedDataStart, BlockEnd, SeedStart, SeedMaskStart, DataMaskStart]
            }
            Scheme::Pkcs1Signature(_) => vec![HashStart, HashEnd],
            Scheme::Pss(..) => {
                let mut spots = vec![HashStart, HashEnd, SaltedHashStart];
                if key.bits().is_multiple_of(8) {
                    spots.push(BlockStart);
                }
                if scheme.salt_len(key) >= Some(2) {
                    spots.extend([SaltStart, SaltEnd]);
                }
                spots
            }
        }
    }

    /// Whether the message alone decides it. The others depend on random bytes.
    pub(super) fn is_in_message_hash(self) -> bool {
        matches!(self, Self::HashStart | Self::HashEnd)
    }

    /// The name of its case, and what is odd about that case.
    pub(super) fn case(self) -> (&'static str, Oddity) {
        let (name, what) = match self {
            Self::HashStart => ("hash-starts-zero", "the hash of the message starts with 00"),
            Self::HashEnd => ("hash-ends-zero", "the hash of the message ends with 00"),
            Self::SecondByte => {
                ("second-byte-zero", "the block's second byte, which starts the masked seed, is 00")
            }
            Self::MaskedDataStart => ("masked-data-zero", "the block's masked data starts with 00"),
            Self::BlockEnd => ("last-byte-zero", "the block's last byte is 00"),
            Self::SeedStart => ("seed-zero", "the block's seed starts with 00"),
            Self::SeedMaskStart => {
                ("seed-mask-zero", "the mask of the block's seed starts with 00")
            }
            Self::DataMaskStart => {
                ("data-mask-zero", "the mask of the block's data starts with 00")
            }
            Self::BlockStart => ("block-starts-zero", "the block starts with 00"),
            Self::SaltStart => ("salt-starts-zero", "the salt starts with 00"),
            Self::SaltEnd => ("salt-ends-zero", "the salt ends with 00"),
            Self::SaltedHashStart => ("salted-hash-zero", "the salted hash H starts with 00"),
        };
        let advice = "Keep each part of the block as bytes of a fixed length. Do not strip zeros \
                      from it. If you turn it into a number, turn it back into the same length.";
        (name, Oddity::new(Cause::BlockZero, what, advice))
    }

    /// The spots that are zero in this block. The block must be a right one for `message`.
    pub(super) fn zeros(
        scheme: Scheme,
        key: &PublicKey,
        message: &[u8],
        block: &[u8],
    ) -> Vec<Self> {
        let bytes = match scheme {
            Scheme::Textbook | Scheme::Pkcs1Encryption | Scheme::Unidentified(_) => Vec::new(),
            Scheme::Oaep(hashes) => oaep_bytes(hashes, block),
            Scheme::Pkcs1Signature(hash) => hash_bytes(hash, message),
            Scheme::Pss(hashes, _) => {
                [hash_bytes(hashes.hash, message), pss_bytes(hashes, key, block)].concat()
            }
        };
        bytes.into_iter().filter(|&(_, byte)| byte == 0).map(|(spot, _)| spot).collect()
    }
}

fn hash_bytes(hash: Hash, message: &[u8]) -> Vec<(Spot, u8)> {
    let digest = hash.digest(&[message]);
    vec![(Spot::HashStart, digest[0]), (Spot::HashEnd, digest[digest.len() - 1])]
}

fn oaep_bytes(hashes: Hashes, block: &[u8]) -> Vec<(Spot, u8)> {
    let mut unmasked = block.to_vec();
    hashes.oaep().decode(&mut unmasked);
    let seed = 1;
    let data = 1 + hashes.hash.len();
    vec![
        (Spot::SecondByte, block[seed]),
        (Spot::MaskedDataStart, block[data]),
        (Spot::BlockEnd, block[block.len() - 1]),
        (Spot::SeedStart, unmasked[seed]),
        (Spot::SeedMaskStart, block[seed] ^ unmasked[seed]),
        (Spot::DataMaskStart, block[data] ^ unmasked[data]),
    ]
}

fn pss_bytes(Hashes { hash, mask_hash }: Hashes, key: &PublicKey, block: &[u8]) -> Vec<(Spot, u8)> {
    let mut bytes = vec![(Spot::SaltedHashStart, block[block.len() - 1 - hash.len()])];
    // Under other sizes, the first byte has few bits or none, so a zero there is not rare.
    if key.bits().is_multiple_of(8) {
        bytes.push((Spot::BlockStart, block[0]));
    }
    if let Some(parts) = pss::open(key, hash, mask_hash, block)
        && let [first, .., last] = parts.salt[..]
    {
        bytes.extend([(Spot::SaltStart, first), (Spot::SaltEnd, last)]);
    }
    bytes
}
