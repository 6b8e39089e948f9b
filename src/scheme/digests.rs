//! Hashing a message of any length, once, in constant memory.

use std::io::{self, Read, Write};

use sha2::digest::DynDigest;

use super::Hash;
use crate::error::{Error, Result};

/// As much of a message as the longest key could have signed unhashed.
const MAX_HEAD: usize = 2048;

/// What is signed.
pub enum Subject<'a> {
    /// Bytes of any length.
    Message(&'a mut dyn Read),
    /// The hash of the message, which someone else has taken.
    Digest(&'a [u8]),
}

/// How the bytes that a signature holds differ from those that it was checked against.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    Same,
    /// With words for how.
    Ending(&'static str),
    /// The digest was hashed again, or its hex was.
    Twice {
        in_hex: bool,
    },
    /// The signer took the input as a digest, or else as a message.
    Prehashed {
        is_digest: bool,
    },
}

/// A message under several hashes, with its last two bytes held back so that its ending can vary.
pub(super) struct Digests {
    hashers: Vec<(Hash, Box<dyn DynDigest>)>,
    /// Its start, with one byte more if it is longer than [`MAX_HEAD`].
    head: Vec<u8>,
    tail: Vec<u8>,
    is_digest: bool,
}

impl Digests {
    /// A digest must be as long as `hash`'s.
    pub(super) fn read(
        hash: Hash,
        others: impl IntoIterator<Item = Hash>,
        subject: Subject<'_>,
    ) -> Result<Self> {
        let wanted: Vec<_> = others.into_iter().chain([hash]).collect();
        let hashers = Hash::ALL
            .into_iter()
            .filter(|hash| wanted.contains(hash))
            .map(|hash| (hash, hash.start()));
        let is_digest = matches!(subject, Subject::Digest(_));
        let mut digests =
            Self { hashers: hashers.collect(), head: Vec::new(), tail: Vec::new(), is_digest };
        let copied = match subject {
            Subject::Digest(digest) if digest.len() != hash.len() => {
                return Err(wrong_length(hash, digest.len()));
            }
            Subject::Digest(digest) => digests.write_all(digest),
            Subject::Message(message) => io::copy(message, &mut digests).map(drop),
        };
        copied.map_err(|error| Error::Io(format!("cannot read the message: {error}")))?;
        Ok(digests)
    }

    /// The digest under one of the hashes that were asked for.
    pub(super) fn exact(&self, hash: Hash) -> Vec<u8> {
        if self.is_digest { self.head.clone() } else { self.ending_with(hash, &self.tail) }
    }

    /// The input itself, if it is short enough to have been signed as it is.
    pub(super) fn unhashed(&self) -> Option<&[u8]> {
        Some(&self.head[..]).filter(|head| (1..=MAX_HEAD).contains(&head.len()) && !self.is_digest)
    }

    /// The digest, and those that the usual slips would have put in its place.
    pub(super) fn variants(&self, hash: Hash) -> Vec<(Vec<u8>, Variant)> {
        let exact = self.exact(hash);
        let again = |bytes: &[u8]| hash.digest(&[bytes]).to_vec();
        if self.is_digest {
            return vec![
                (again(&exact), Variant::Prehashed { is_digest: false }),
                (exact, Variant::Same),
            ];
        }
        let without = self.tail.strip_suffix(b"\r\n").or(self.tail.strip_suffix(b"\n"));
        let ending = |ending: &[u8]| {
            self.ending_with(hash, &[without.unwrap_or(&self.tail), ending].concat())
        };
        let mut variants = vec![
            (exact.clone(), Variant::Same),
            (ending(b""), Variant::Ending("over the message without its final newline")),
            (ending(b"\n"), Variant::Ending("over the message with a final newline (LF)")),
            (ending(b"\r\n"), Variant::Ending("over the message with a final newline (CR LF)")),
            (again(&exact), Variant::Twice { in_hex: false }),
            (again(hex::encode(&exact).as_bytes()), Variant::Twice { in_hex: true }),
        ];
        let as_digest = self.unhashed().map(|head| {
            hex::decode(head.trim_ascii())
                .ok()
                .filter(|bytes| bytes.len() == hash.len())
                .unwrap_or(head.to_vec())
        });
        variants.extend(
            as_digest
                .filter(|digest| digest.len() == hash.len())
                .map(|digest| (digest, Variant::Prehashed { is_digest: true })),
        );
        variants
    }

    fn ending_with(&self, hash: Hash, tail: &[u8]) -> Vec<u8> {
        let finish = |(_, hasher): &(_, Box<dyn DynDigest>)| {
            let mut hasher = hasher.box_clone();
            hasher.update(tail);
            hasher.finalize_reset().into_vec()
        };
        self.hashers.iter().find(|(own, _)| *own == hash).map(finish).unwrap_or_default()
    }
}

fn wrong_length(hash: Hash, len: usize) -> Error {
    let fits =
        Hash::ALL.into_iter().find(|other| other.len() == len).map(|other| other.to_string());
    let fits = fits.or([(16, "MD5"), (28, "SHA-224")]
        .into_iter()
        .find(|other| other.0 == len)
        .map(|other| format!("{}, which rsalab lacks", other.1)));
    let fits = fits.unwrap_or("no hash that rsalab has; give the digest, raw or in hex".into());
    Error::WrongDigest(format!(
        "the digest has {len} bytes, and {hash}'s has {}; that length fits {fits}",
        hash.len()
    ))
}

impl Write for Digests {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.head.extend(bytes.iter().take(MAX_HEAD + 1 - self.head.len()));
        let (body, end) = bytes.split_at(bytes.len().saturating_sub(2));
        let released = (self.tail.len() + end.len()).saturating_sub(2);
        for (_, hasher) in &mut self.hashers {
            hasher.update(&self.tail[..released]);
            hasher.update(body);
        }
        self.tail.drain(..released);
        self.tail.extend(end);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
