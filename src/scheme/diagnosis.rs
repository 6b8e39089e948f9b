//! Why a signature fails. It is public, so anyone may open it and say what is inside.

use std::io::Read;

use num_bigint::BigUint;
use pkcs8::AlgorithmIdentifierRef;
use pkcs8::der::Decode;
use pkcs8::der::asn1::AnyRef;

use super::digests::Digests;
use super::{Hash, SignaturePadding, pkcs1, pss, raw};
use crate::error::{Error, Result};
use crate::explain::listed;
use crate::key::PublicKey;

/// What came of checking a signature.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// It is valid.
    Valid,
    /// It is not, and this is what was found in it.
    Invalid(String),
}

impl PublicKey {
    /// Accepts exactly what [`verify`](Self::verify) does, and says what is wrong with the rest.
    pub fn diagnose(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        message: impl Read,
        signature: &[u8],
    ) -> Result<Verdict> {
        let mut readings = Vec::new();
        for (bytes, mending) in forms(signature, self.block_len()) {
            let number = BigUint::from_bytes_be(&bytes);
            if number < *self.n() {
                let block = raw::to_block(self, &self.encrypt_int(&number)?);
                readings.extend(
                    contents(self, &block).into_iter().map(|content| (content, mending.clone())),
                );
            }
        }
        let hashes = readings.iter().filter_map(|(content, _)| content.hash());
        let digests = Digests::read(hashes.chain([hash]), message)?;

        let strict = self
            .check_key(padding, hash)
            .and_then(|()| self.check_digest(padding, hash, &digests.exact(hash), signature));
        let Err(error) = strict else { return Ok(Verdict::Valid) };
        let signs = |(content, mending): &(Content, Vec<String>)| {
            let (_, change) = digests
                .variants(content.hash()?)
                .into_iter()
                .find(|(digest, _)| content.signs(digest))?;
            let differences = mending
                .iter()
                .cloned()
                .chain(content.flags(padding, hash))
                .chain(change.map(Into::into));
            Some(describe(content, Some(differences.collect())))
        };
        let unmistakable = readings.iter().find(|(content, _)| content.is_unmistakable());
        let finding = readings
            .iter()
            .find_map(signs)
            .or(unmistakable.map(|(content, _)| describe(content, None)));
        Ok(Verdict::Invalid(match (finding, error) {
            (Some(finding), _) => finding,
            (None, Error::Verification) if readings.is_empty() => {
                "under this key it opens to no padding at all, so it was made with another key, or has been altered".into()
            }
            (None, Error::Verification) => "under this key it opens to no padding that fits this message: it was \
                 made with another key, or has been altered, or is PSS with a very long salt over another message"
                .into(),
            (None, error) => return Err(error),
        }))
    }
}

/// The ways to read the bytes as a number, each with what it takes to make them a signature.
fn forms(signature: &[u8], len: usize) -> Vec<(Vec<u8>, Vec<String>)> {
    let resized = |actual: usize| match len.checked_sub(actual) {
        Some(0) => None,
        Some(1) => Some("with a zero byte in front".to_owned()),
        Some(missing) => Some(format!("with {missing} zero bytes in front")),
        None => Some("without the spare zero in front".to_owned()),
    };
    let reversed = ["once its bytes are reversed, as Microsoft's CryptoAPI needs".to_owned()];
    let mut forms = vec![
        (signature.to_vec(), resized(signature.len()).into_iter().collect()),
        (
            signature.iter().rev().copied().collect(),
            reversed.into_iter().chain(resized(signature.len())).collect(),
        ),
    ];
    if let Some((block, b"\n" | b"\r\n")) = signature.split_at_checked(len) {
        forms.push((block.to_vec(), vec!["without the line break at its end".to_owned()]));
    }
    forms
}

/// What an opened signature holds.
enum Content {
    Pkcs1 {
        hash: Hash,
        digest: Vec<u8>,
        has_null: bool,
    },
    /// A DigestInfo for a hash that is not offered, by name.
    OtherHash(String),
    /// Bytes with no DigestInfo, and whether they had PKCS #1 padding.
    Bare(Vec<u8>, bool),
    Pss {
        hash: Hash,
        mask: Hash,
        opened: pss::Opened,
    },
}

fn contents(key: &PublicKey, block: &[u8]) -> Vec<Content> {
    if let Some(payload) = pkcs1::signed_payload(block) {
        return vec![digest_info(payload).unwrap_or_else(|| Content::Bare(payload.to_vec(), true))];
    }
    let pairs = Hash::ALL.into_iter().flat_map(|hash| Hash::ALL.map(|mask| (hash, mask)));
    let pss = pairs.filter_map(|(hash, mask)| {
        Some(Content::Pss { hash, mask, opened: pss::open(key, hash, mask, block)? })
    });
    // Eight zeros in front are no accident.
    let unpadded = Hash::ALL.into_iter().filter_map(|hash| {
        let (zeros, digest) =
            block.split_at(block.len().checked_sub(hash.len()).filter(|&len| len >= 8)?);
        zeros.iter().all(|&byte| byte == 0).then(|| Content::Bare(digest.to_vec(), false))
    });
    unpadded.chain(pss).collect()
}

fn digest_info(payload: &[u8]) -> Option<Content> {
    let [algorithm, digest] = Vec::<AnyRef<'_>>::from_der(payload).ok()?[..] else { return None };
    let AlgorithmIdentifierRef { oid, parameters } = algorithm.decode_as().ok()?;
    Some(match (Hash::ALL.into_iter().find(|hash| hash.oid() == oid), &*oid.to_string()) {
        (Some(hash), _) => {
            let has_null = parameters.is_some();
            // Any other departure from the one true encoding leaves it bare bytes.
            (!has_null || payload == pkcs1::digest_info(hash, digest.value())).then_some(())?;
            Content::Pkcs1 { hash, digest: digest.value().to_vec(), has_null }
        }
        (None, "1.2.840.113549.2.5") => Content::OtherHash("MD5".into()),
        (None, "2.16.840.1.101.3.4.2.4") => Content::OtherHash("SHA-224".into()),
        (None, other) => Content::OtherHash(format!("the hash {other}")),
    })
}

impl Content {
    fn hash(&self) -> Option<Hash> {
        match self {
            Self::Pkcs1 { hash, .. } | Self::Pss { hash, .. } => Some(*hash),
            Self::Bare(bytes, _) => Hash::ALL.into_iter().find(|hash| hash.len() == bytes.len()),
            Self::OtherHash(_) => None,
        }
    }

    fn signs(&self, candidate: &[u8]) -> bool {
        match self {
            Self::Pkcs1 { digest, .. } | Self::Bare(digest, _) => digest == candidate,
            Self::Pss { hash, opened, .. } => opened.signs(*hash, candidate),
            Self::OtherHash(_) => false,
        }
    }

    /// Whether no other key could have led to it by chance.
    fn is_unmistakable(&self) -> bool {
        !matches!(self, Self::Pss { opened, .. } if opened.zeros < 4)
    }

    /// The flags that it needs, where they are not those that were used.
    fn flags(&self, used_padding: SignaturePadding, used_hash: Hash) -> Option<String> {
        let (padding, name, hash) = match self {
            Self::Pkcs1 { hash, .. } => (SignaturePadding::Pkcs1, "pkcs1", *hash),
            Self::Pss { hash, .. } => (SignaturePadding::Pss, "pss", *hash),
            _ => return None,
        };
        let padding = (padding != used_padding).then(|| format!(" --padding {name}"));
        let hash = (hash != used_hash)
            .then(|| format!(" --hash {}", hash.to_string().replace("SHA-", "sha")));
        Some(padding.into_iter().chain(hash).collect())
            .filter(|flags: &String| !flags.is_empty())
            .map(|flags| format!("with{flags}"))
    }
}

/// `differences` are those under which the content signs the message, if it does at all.
fn describe(content: &Content, differences: Option<Vec<String>>) -> String {
    let hash = content.hash().map(|hash| hash.to_string()).unwrap_or_default();
    let flaw = match content {
        Content::Pkcs1 { has_null: false, .. } => {
            Some("its DigestInfo lacks the NULL that PKCS #1 v1.5 requires".to_owned())
        }
        Content::Pss { hash, mask, .. } if hash != mask => {
            Some(format!("its PSS mask uses {mask} and not {hash}, which is not supported"))
        }
        Content::Bare(_, padded) if differences.is_some() => Some(format!(
            "it holds a bare {hash} digest, with no {}",
            if *padded { "DigestInfo" } else { "padding" }
        )),
        _ => None,
    };
    match (content, differences, flaw) {
        (_, Some(differences), None) => format!("it holds {}", listed(&differences, "and")),
        (_, Some(differences), Some(flaw)) if differences.is_empty() => {
            format!("the key and the message are right, but {flaw}")
        }
        (_, Some(differences), Some(flaw)) => {
            format!("the key and the message are right {}, but {flaw}", listed(&differences, "and"))
        }
        (Content::OtherHash(name), ..) => {
            format!("the key is right, but it was signed with {name}, which is not supported")
        }
        (Content::Bare(bytes, _), ..) => format!(
            "the key is right, but it holds {} bare bytes, which are neither a DigestInfo nor a digest of this message",
            bytes.len()
        ),
        _ => format!(
            "the key is right, but it was made over another message ({} with {hash}); a final newline is not the difference",
            if matches!(content, Content::Pss { .. }) { "PSS" } else { "PKCS #1 v1.5" }
        ),
    }
}
