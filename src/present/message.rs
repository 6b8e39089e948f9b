//! The options of an operation on a message, and reading its ciphertext, signature or digest.

use crate::error::{Advised, Error, Result};
use crate::explain::Working;
use crate::format::{self, decode_ciphertext};
use crate::textbook::{Alphabet, AnyKey, Coding};
use crate::{Hash, Oaep, Padding};

pub use crate::scheme::{Mismatch, Setting, Subject};

/// What may stand before an equals sign, in front of a message, a ciphertext or a signature.
pub const LABELS: &[&str] = &["m", "c", "s", "int"];

/// How text is to be coded. Letters outrank an alphabet.
#[derive(Default)]
pub struct Lettering<'a> {
    pub alphabet: Option<Alphabet>,
    pub letters: Option<&'a str>,
    pub first: Option<u32>,
    pub radix: Option<u32>,
    pub block: Option<usize>,
}

impl Lettering<'_> {
    /// `None` if neither an alphabet nor letters are named.
    pub fn named(&self) -> Result<Option<Coding>> {
        (self.alphabet.is_some() || self.letters.is_some()).then(|| self.coding()).transpose()
    }

    pub fn coding(&self) -> Result<Coding> {
        let coding = match self.letters {
            Some(letters) => Coding::letters(letters, self.first.unwrap_or(0), self.radix)?,
            None => Coding::new(self.alphabet.unwrap_or_default()),
        };
        Ok(coding.block(self.block))
    }
}

/// `base` with the options that only OAEP has.
pub fn padding(
    base: Padding,
    hash: Option<Hash>,
    mask: Option<Hash>,
    label: Option<&str>,
    notices: &mut Working,
) -> Result<Padding> {
    if let Padding::Oaep(_) = base {
        let hash = hash.unwrap_or_default();
        return Ok(Padding::Oaep(
            Oaep::new(hash).mgf1_hash(mask.unwrap_or(hash)).label(label.unwrap_or_default()),
        ));
    } else if label.is_some() {
        return Err(Error::InvalidOption(
            "only OAEP has a label; leave out the label or the padding".into(),
        ));
    } else if hash.or(mask).is_some() {
        notices.note("only OAEP uses a hash, so this one is ignored");
    }
    Ok(base)
}

pub fn ciphertext(saved: &[u8], key: &AnyKey, notices: &mut Working) -> Result<Vec<u8>> {
    let (bytes, mending) = decode_ciphertext(saved, key.shape()?.block_len())?;
    if let Some(warning) = mending {
        notices.warn(warning);
    }
    Ok(bytes)
}

pub fn signature(saved: &[u8], key: &AnyKey, notices: &mut Working) -> Result<Vec<u8>, Advised> {
    let (bytes, encoding) = format::decode_signature(saved, key.shape()?.block_len())?;
    if let Some(note) = encoding {
        notices.note(note);
    }
    Ok(bytes)
}

pub fn digest(saved: &[u8], hash: Hash, notices: &mut Working) -> Result<Vec<u8>> {
    let (bytes, reading) = format::decode_digest(saved, hash)?;
    if let Some(note) = reading {
        notices.note(note);
    }
    Ok(bytes)
}
