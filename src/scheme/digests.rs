//! Hashing a message of any length, once, in constant memory.

use std::io::{self, Read, Write};

use sha2::digest::DynDigest;

use super::Hash;
use crate::error::{Error, Result};

/// A message under several hashes, with its last two bytes held back so that its ending can vary.
pub(super) struct Digests {
    hashers: Vec<(Hash, Box<dyn DynDigest>)>,
    tail: Vec<u8>,
}

impl Digests {
    pub(super) fn read(
        hashes: impl IntoIterator<Item = Hash>,
        mut message: impl Read,
    ) -> Result<Self> {
        let wanted: Vec<_> = hashes.into_iter().collect();
        let hashers = Hash::ALL
            .into_iter()
            .filter(|hash| wanted.contains(hash))
            .map(|hash| (hash, hash.start()));
        let mut digests = Self { hashers: hashers.collect(), tail: Vec::new() };
        io::copy(&mut message, &mut digests)
            .map_err(|error| Error::Io(format!("cannot read the message: {error}")))?;
        Ok(digests)
    }

    /// The digest under one of the hashes that were asked for.
    pub(super) fn exact(&self, hash: Hash) -> Vec<u8> {
        self.ending_with(hash, &self.tail)
    }

    /// The digest as it is, and with a final newline added or taken away, each with that change.
    pub(super) fn variants(&self, hash: Hash) -> Vec<(Vec<u8>, Option<&'static str>)> {
        let mut variants = vec![(self.exact(hash), None)];
        let without = self.tail.strip_suffix(b"\r\n").or(self.tail.strip_suffix(b"\n"));
        let mut vary = |ending: &[u8], change| {
            variants.push((
                self.ending_with(hash, &[without.unwrap_or(&self.tail), ending].concat()),
                Some(change),
            ));
        };
        vary(b"", "over the message without its final newline");
        vary(b"\n", "over the message with a final newline (LF)");
        vary(b"\r\n", "over the message with a final newline (CR LF)");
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

impl Write for Digests {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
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
