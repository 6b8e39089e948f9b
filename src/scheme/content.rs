//! The contents of a signature, after it has been raised to the power e. Anyone can compute them,
//! so they are not secret.

use pkcs8::AlgorithmIdentifierRef;
use pkcs8::der::Decode;
use pkcs8::der::asn1::AnyRef;

use super::{Hash, pkcs1, pss};
use crate::key::PublicKey;

pub(crate) enum BlockContent {
    Pkcs1 {
        hash: Hash,
        digest: Vec<u8>,
        has_null: bool,
    },
    /// A DigestInfo for a hash that is not offered, by name.
    OtherHash(String),
    /// Bytes with no DigestInfo, and whether they had PKCS #1 padding.
    Bare {
        bytes: Vec<u8>,
        is_padded: bool,
    },
    Pss {
        hash: Hash,
        mask: Hash,
        opened: pss::OpenedPss,
    },
}

pub(crate) fn contents(key: &PublicKey, block: &[u8]) -> Vec<BlockContent> {
    if let Some(payload) = pkcs1::signed_payload(block) {
        return vec![
            digest_info(payload)
                .unwrap_or_else(|| BlockContent::Bare { bytes: payload.to_vec(), is_padded: true }),
        ];
    }
    let pairs = Hash::ALL.into_iter().flat_map(|hash| Hash::ALL.map(|mask| (hash, mask)));
    let pss = pairs.filter_map(|(hash, mask)| {
        Some(BlockContent::Pss { hash, mask, opened: pss::open(key, hash, mask, block)? })
    });
    // Eight zeros in front are no accident. A digest may start with a zero of its own.
    let zeros = block.iter().take_while(|&&byte| byte == 0).count();
    let lengths = Hash::ALL
        .map(Hash::len)
        .into_iter()
        .filter(|len| len + zeros >= block.len() && len + 8 <= block.len());
    let after_zeros = if zeros >= 8 { Some(block.len() - zeros) } else { None };
    after_zeros
        .into_iter()
        .chain(lengths)
        .map(|len| BlockContent::Bare {
            bytes: block[block.len() - len..].to_vec(),
            is_padded: false,
        })
        .chain(pss)
        .collect()
}

fn digest_info(payload: &[u8]) -> Option<BlockContent> {
    let [algorithm, digest] = Vec::<AnyRef<'_>>::from_der(payload).ok()?[..] else { return None };
    let AlgorithmIdentifierRef { oid, parameters } = algorithm.decode_as().ok()?;
    Some(match (Hash::ALL.into_iter().find(|hash| hash.oid() == oid), &*oid.to_string()) {
        (Some(hash), _) => {
            let has_null = parameters.is_some();
            // Any other departure from the one true encoding leaves it bare bytes.
            if has_null && payload != pkcs1::digest_info(hash, digest.value()) {
                return None;
            }
            BlockContent::Pkcs1 { hash, digest: digest.value().to_vec(), has_null }
        }
        (None, "1.2.840.113549.2.5") => BlockContent::OtherHash("MD5".into()),
        (None, "2.16.840.1.101.3.4.2.4") => BlockContent::OtherHash("SHA-224".into()),
        (None, other) => BlockContent::OtherHash(format!("the hash {other}")),
    })
}

impl BlockContent {
    pub(super) fn hash(&self) -> Option<Hash> {
        match self {
            Self::Pkcs1 { hash, .. } | Self::Pss { hash, .. } => Some(*hash),
            Self::Bare { bytes, .. } => {
                Hash::ALL.into_iter().find(|hash| hash.len() == bytes.len())
            }
            Self::OtherHash(_) => None,
        }
    }

    pub(super) fn signs(&self, candidate: &[u8]) -> bool {
        match self {
            Self::Pkcs1 { digest, .. } | Self::Bare { bytes: digest, .. } => digest == candidate,
            Self::Pss { hash, opened, .. } => opened.signs(*hash, candidate),
            Self::OtherHash(_) => false,
        }
    }

    /// Whether no other key could have led to it by chance.
    pub(super) fn is_unmistakable(&self) -> bool {
        !matches!(self, Self::Pss { opened, .. } if opened.zeros < 4)
    }
}
