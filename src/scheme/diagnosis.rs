//! Explaining why a signature is not valid. An explanation says only what the signature's contents
//! prove.

use std::fmt;
use std::io::Read;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::content::{BlockContent, contents};
use super::digests::{Digests, Subject, Variant};
use super::{Hash, SignaturePadding, pss, raw};
use crate::error::{Error, Result};
use crate::key::PublicKey;
use crate::prose::listed;

/// What came of checking a signature.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// It is valid.
    Valid,
    /// It is not, and this is what was found in it.
    Invalid(String),
}

/// An option of verifying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The padding.
    Padding(SignaturePadding),
    /// The hash.
    Hash(Hash),
    /// Whether the input is a digest.
    Prehashed(bool),
}

impl Setting {
    /// Words that follow "it holds", and name no flag.
    pub fn describe(settings: &[Self]) -> String {
        let word = |setting: &Self| match setting {
            Self::Padding(padding) => format!("{padding} padding"),
            Self::Hash(hash) => hash.to_string(),
            Self::Prehashed(true) => "the input as the digest".into(),
            Self::Prehashed(false) => "the input as the message".into(),
        };
        format!("with {}", listed(&Vec::from_iter(settings.iter().map(word)), "and"))
    }
}

/// What was found in a signature that is not valid.
pub struct Mismatch {
    /// In words.
    pub finding: String,
    /// The settings that make it valid, if nothing else is needed.
    pub settings: Vec<Setting>,
    /// The message's digest, and the other one that the signature holds. PSS holds none.
    pub digests: Option<(Hash, [Vec<u8>; 2])>,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the signature does not match: {}", self.finding)
    }
}

impl From<String> for Mismatch {
    fn from(finding: String) -> Self {
        Self { finding, settings: Vec::new(), digests: None }
    }
}

impl PublicKey {
    /// Accepts exactly what [`verify`](Self::verify) does, and says what is wrong with the rest.
    ///
    /// # Errors
    /// [`Error::Io`] if the message cannot be read. A signature that is not valid gives
    /// [`Verdict::Invalid`], and not an error.
    pub fn diagnose(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        mut message: impl Read,
        signature: &[u8],
    ) -> Result<Verdict> {
        let mismatch = self.examine(
            padding,
            hash,
            Subject::Message(&mut message),
            signature,
            Setting::describe,
        )?;
        Ok(mismatch.map_or(Verdict::Valid, |mismatch| Verdict::Invalid(mismatch.finding)))
    }

    /// [`diagnose`](Self::diagnose), with the caller's own words for settings.
    pub(crate) fn examine(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        subject: Subject<'_>,
        signature: &[u8],
        word: fn(&[Setting]) -> String,
    ) -> Result<Option<Mismatch>> {
        let mut readings = Vec::new();
        for (bytes, mending) in forms(signature, self.block_len()) {
            let inside =
                self.open(&BigUint::from_bytes_be(&bytes))?.map(|block| contents(self, &block));
            readings.extend(inside.into_iter().flatten().map(|content| (content, mending.clone())));
        }
        let digests = Digests::read(
            hash,
            readings.iter().filter_map(|(content, _)| content.hash()),
            subject,
        )?;
        let strict = (self.check_key(padding, hash))
            .and_then(|()| self.check_digest(padding, hash, &digests.exact(hash), signature));
        let Err(error) = strict else { return Ok(None) };

        let used = [Setting::Padding(padding), Setting::Hash(hash)];
        let matched = readings
            .iter()
            .find_map(|(content, mending)| signs(content, mending, &digests, used, word));
        let unmistakable = readings.iter().find(|(content, _)| content.is_unmistakable());
        let s = BigUint::from_bytes_be(signature);
        let differing = readings.iter().find_map(|(content, _)| match content {
            BlockContent::Pkcs1 { hash, digest, .. } if digests.exact(*hash) != *digest => {
                Some((*hash, [digests.exact(*hash), digest.clone()]))
            }
            _ => None,
        });
        let finding = match (matched, unmistakable, error) {
            (Some(mismatch), ..) => return Ok(Some(Mismatch { digests: differing, ..mismatch })),
            (_, Some((content, mending)), _) => signs_something_else(content, mending),
            _ if signature.is_empty() => "it is empty; check the command that wrote it".into(),
            _ if s.is_zero() => {
                "it is all zero bytes, which no key makes of a padded message".into()
            }
            (.., Error::Verification) => self.lacks_structure(&s)?.into(),
            (.., error) => return Err(error),
        };
        Ok(Some(Mismatch { digests: differing, ..finding.into() }))
    }

    /// The length of the salt, if this is a PSS signature.
    pub(crate) fn salt_len(&self, hash: Hash, signature: &[u8]) -> Option<usize> {
        let block = self.open(&BigUint::from_bytes_be(signature)).ok()??;
        Some(pss::open(self, hash, hash, &block)?.salt.len())
    }

    /// The block that s opens to, unless that tells nothing of the key: s^e must pass n.
    fn open(&self, s: &BigUint) -> Result<Option<Vec<u8>>> {
        let e = self
            .e()
            .to_u32()
            .filter(|&e| s.bits().saturating_sub(1) * u64::from(e) < self.bits().into());
        if s >= self.n() || s.bits() < 2 || e.is_some_and(|e| s.pow(e) < *self.n()) {
            return Ok(None);
        }
        Ok(Some(raw::to_block(self, &self.encrypt_int(s)?).to_vec()))
    }

    fn lacks_structure(&self, s: &BigUint) -> Result<&'static str> {
        Ok(match self.open(s)? {
            None if s >= self.n() => {
                "as a number it is not below n, so it was made with another key, or has been \
                 altered"
            }
            None => {
                "as a number it is so small that it opens the same way under any key with this e"
            }
            Some(block) if pss::inside(self, &block).is_some() => {
                "it has the form of PSS under this key, perhaps with a hash that rsalab lacks, or \
                 with a very long salt over some other message; about one unrelated signature in \
                 400 has that form too"
            }
            Some(_) => {
                "under this key it opens to no padding that rsalab knows, as it would if it was \
                 made with another key, or has been altered"
            }
        })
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

/// What it would take for `content` to sign the message, if anything would do.
fn signs(
    content: &BlockContent,
    mending: &[String],
    digests: &Digests,
    used: [Setting; 2],
    word: fn(&[Setting]) -> String,
) -> Option<Mismatch> {
    let provided = provided(mending);
    let variant = content.hash().and_then(|hash| {
        digests
            .variants(hash)
            .into_iter()
            .find(|(digest, _)| content.signs(digest))
            .map(|(_, variant)| (hash, variant))
    });
    let is_bare = matches!(content, BlockContent::Bare { .. });
    if digests.unhashed().is_some_and(|message| content.signs(message))
        && (is_bare || variant.is_none())
    {
        return Some(
            format!(
                "the key and the message are right{provided}, but it holds the message itself, \
                 which was not hashed at all"
            )
            .into(),
        );
    }
    let (hash, variant) = variant?;
    let (padding, flaw) = match content {
        BlockContent::Pkcs1 { has_null, .. } => (
            Some(SignaturePadding::Pkcs1),
            (!has_null)
                .then(|| "its DigestInfo lacks the NULL that PKCS #1 v1.5 requires".to_owned()),
        ),
        BlockContent::Pss { mask, .. } => (
            Some(SignaturePadding::Pss),
            (hash != *mask).then(|| {
                format!("its PSS mask uses {mask} and not {hash}, which is not supported")
            }),
        ),
        BlockContent::Bare { is_padded: true, .. } => {
            (None, Some(format!("it holds a bare {hash} digest, with no DigestInfo")))
        }
        _ => (None, Some(format!("it holds a bare {hash} digest, with no padding"))),
    };
    let needed =
        padding.into_iter().flat_map(|padding| [Setting::Padding(padding), Setting::Hash(hash)]);
    let mut settings: Vec<_> = needed.filter(|setting| !used.contains(setting)).collect();
    let change = match variant {
        Variant::Same => None,
        Variant::Ending(how) => Some(how.to_owned()),
        Variant::Twice { in_hex } => {
            let form = if in_hex { " in hex" } else { "" };
            Some(format!("over the message's {hash}{form}, so the message was hashed twice"))
        }
        Variant::Prehashed { is_digest } => {
            settings.push(Setting::Prehashed(is_digest));
            is_digest.then(|| "over an input that the signer did not hash at all".to_owned())
        }
    };
    let is_enough = mending.is_empty()
        && flaw.is_none()
        && matches!(variant, Variant::Same | Variant::Prehashed { .. });
    let worded = (!settings.is_empty()).then(|| word(&settings));
    let differences =
        listed(&Vec::from_iter(mending.iter().cloned().chain(worded).chain(change)), "and");
    let finding = match flaw {
        None => format!("it holds {differences}"),
        Some(flaw) if differences.is_empty() => {
            format!("the key and the message are right, but {flaw}")
        }
        Some(flaw) => format!("the key and the message are right {differences}, but {flaw}"),
    };
    Some(Mismatch {
        finding,
        settings: if is_enough { settings } else { Vec::new() },
        digests: None,
    })
}

/// Words to follow "right", if the signature had to be mended.
fn provided(mending: &[String]) -> String {
    if mending.is_empty() { String::new() } else { format!(" {}", listed(mending, "and")) }
}

/// For content that only this key could have led to.
fn signs_something_else(content: &BlockContent, mending: &[String]) -> String {
    let other = |padding: SignaturePadding, hash| {
        format!(
            "it was made over another message ({padding} with {hash}); a final newline is not the \
             difference"
        )
    };
    let but = match content {
        BlockContent::OtherHash(name) => {
            format!("it was signed with {name}, which is not supported")
        }
        BlockContent::Bare { bytes, .. } => format!(
            "it holds {} bare bytes, which are neither a DigestInfo nor a digest of this message",
            bytes.len()
        ),
        BlockContent::Pkcs1 { hash, .. } => other(SignaturePadding::Pkcs1, hash),
        BlockContent::Pss { hash, .. } => other(SignaturePadding::Pss, hash),
    };
    let provided = provided(mending);
    format!("the key is right{provided}, but {but}")
}
