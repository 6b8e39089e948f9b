//! A padding with its hashes: making blocks for the code, and examining the blocks that it makes.

use std::fmt;

use num_bigint::BigUint;

use super::code::Function::{self, *};
use super::report::show_bytes;
use super::seen::Flaw;
use crate::error::Result;
use crate::explain::Detail;
use crate::key::{PrivateKey, PublicKey};
use crate::prime::Drbg;
use crate::scheme::content::{Content, contents};
use crate::scheme::{Hash, Oaep, Padding, SignaturePadding, Verdict, pkcs1, pss, raw};

/// As the length of a salt, it means the longest that fits the key.
const LONGEST: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scheme {
    Textbook,
    Pkcs1Encryption,
    /// With the hash, and then the hash of MGF1.
    Oaep([Hash; 2]),
    Pkcs1Signature(Hash),
    /// With those two, and the length of the salt.
    Pss([Hash; 2], usize),
}

impl Scheme {
    /// Every scheme that the function may be using, the likeliest first.
    pub(super) fn candidates(function: Function) -> Vec<Self> {
        let hashes = [Hash::Sha256, Hash::Sha1, Hash::Sha384, Hash::Sha512];
        let mut pairs = hashes.map(|hash| hashes.map(|mask| [hash, mask])).concat();
        pairs.sort_by_key(|[hash, mask]| hash != mask);
        let pairs = pairs.into_iter();
        let salted = |salt| pairs.clone().map(move |pair| Self::Pss(pair, salt));
        let usual_pss = pairs.clone().map(|pair| Self::Pss(pair, pair[0].len()));
        match function {
            Keygen | EncryptInt | DecryptInt => vec![Self::Textbook],
            EncryptPkcs1 | DecryptPkcs1 => vec![Self::Pkcs1Encryption],
            EncryptOaep | DecryptOaep => pairs.map(Self::Oaep).collect(),
            SignPkcs1 | VerifyPkcs1 => hashes.map(Self::Pkcs1Signature).into(),
            // A signature shows the length of its salt.
            SignPss => usual_pss.collect(),
            VerifyPss => {
                let common = [LONGEST, 20, 32, 0].into_iter().flat_map(salted);
                let rare = (1..=64).flat_map(|salt| salted(salt).take(1));
                usual_pss.chain(common).chain(rare).collect()
            }
        }
    }

    /// The hash, and the hash of MGF1, as far as the scheme has them.
    pub(super) fn hashes(self) -> [Option<Hash>; 2] {
        match self {
            Self::Textbook | Self::Pkcs1Encryption => [None; 2],
            Self::Pkcs1Signature(hash) => [Some(hash), None],
            Self::Oaep(pair) | Self::Pss(pair, _) => pair.map(Some),
        }
    }

    pub(super) fn salt_len(self, key: &PublicKey) -> Option<usize> {
        let Self::Pss([hash, _], salt_len) = self else { return None };
        Some(salt_len.min(pss::max_salt_len(key, hash)?))
    }

    pub(super) fn oaep(self) -> Option<Oaep> {
        let Self::Oaep([hash, mask]) = self else { return None };
        Some(Oaep::new(hash).mgf1_hash(mask))
    }

    fn padding(self) -> Padding {
        self.oaep().map_or(Padding::Pkcs1, Padding::Oaep)
    }

    /// The length of the longest message. `None` if the key is too small for the scheme.
    pub(super) fn room(self, key: &PublicKey) -> Option<usize> {
        match self {
            Self::Textbook => Some(usize::MAX),
            Self::Pkcs1Encryption | Self::Oaep(_) => self.padding().max_message_len(key).ok(),
            Self::Pkcs1Signature(hash) => {
                pkcs1::check_signing_key(key, hash).ok().and(Some(usize::MAX))
            }
            Self::Pss(..) => self.salt_len(key).and(Some(usize::MAX)),
        }
    }

    /// A right block for this message, with as many bytes as n. In textbook RSA it is any number.
    pub(super) fn block(
        self,
        key: &PublicKey,
        message: &[u8],
        chance: &mut Drbg,
    ) -> Result<Vec<u8>> {
        let mut random = |len| {
            let mut bytes = vec![0; len];
            chance.generate(&mut bytes);
            bytes
        };
        let block = match self {
            Self::Textbook => {
                let number = BigUint::from_bytes_be(&random(key.block_len() + 1));
                raw::to_block(key, &(number % (key.n() - 3u8) + 2u8))
            }
            Self::Pkcs1Encryption | Self::Oaep(_) => {
                let fill = |bytes: &mut [u8]| {
                    bytes.copy_from_slice(&random(bytes.len()));
                    Ok(())
                };
                raw::to_block(key, &key.pad(&self.padding(), message, fill)?)
            }
            Self::Pkcs1Signature(hash) => {
                pkcs1::signature_block(hash, &hash.digest(&[message]), key.block_len())
            }
            Self::Pss(pair, _) => {
                let salt = random(self.salt_len(key).unwrap_or(0));
                pss::encode(key, pair, &pair[0].digest(&[message]), &salt)
            }
        };
        Ok(block.to_vec())
    }

    /// Opens a ciphertext or a signature that the code made, and says what is wrong with it.
    pub(super) fn examine(self, key: &PrivateKey, message: &[u8], output: &[u8]) -> Result<Opened> {
        let (public, number) = (key.public_key(), BigUint::from_bytes_be(output));
        let (len, right_len) = (output.len(), public.block_len());
        let wrong_length = || {
            Flaw::Wrong(format!(
                "Its output does not have as many bytes as n: {len}, and not {right_len}."
            ))
        };
        if number >= *public.n() {
            let too_large = Flaw::Wrong("As a number, its output is not below n.".into());
            return Ok(Opened::flawed(if len > right_len { wrong_length() } else { too_large }));
        }
        let mut opened = match self {
            Self::Pkcs1Signature(_) | Self::Pss(..) => self.signature(public, message, &number)?,
            _ => self.ciphertext(message, &mut raw::to_block(public, &key.decrypt_int(&number)?)),
        };
        if len < right_len && opened.flaws.iter().all(Flaw::explains_itself) {
            opened.flaws.push(Flaw::ShortOutput);
        } else if len > right_len || len + 2 < right_len {
            opened.flaws = vec![wrong_length()];
        }
        Ok(opened)
    }

    fn ciphertext(self, message: &[u8], block: &mut [u8]) -> Opened {
        let mut opened = Opened::default();
        let mut wrong = |text: &str| opened.flaws.push(Flaw::Wrong(text.into()));
        let other_message = "Its ciphertext holds some other message.";
        if let Some(oaep) = self.oaep() {
            match oaep.decode(block) {
                Some(start) if block[start..] == *message => opened.filler = block[1..9].into(),
                Some(_) => wrong(other_message),
                None => wrong(&format!(
                    "Its ciphertext does not open as OAEP with an empty label and {self}."
                )),
            }
        } else if let Some([0, kind, filler @ .., 0]) = block.strip_suffix(message) {
            if *kind != 2 {
                opened.flaws.push(Flaw::BlockType);
            } else if filler.contains(&0) {
                opened.flaws.push(Flaw::ZeroInFiller);
            }
            // Types 0 and 1 have a fixed filler, so that is part of the same mistake.
            if *kind == 2 || filler.iter().any(|byte| ![0, 0xff].contains(byte)) {
                opened.filler = filler.iter().take(8).copied().collect();
            }
        } else if block.starts_with(&[0, 2]) && block[2..].contains(&0) {
            wrong(other_message);
        } else {
            wrong("Its ciphertext does not open to 00 02, a filler, 00 and the message.");
        }
        if !opened.flaws.is_empty() && self.oaep().is_none() {
            opened.block = Some(show_bytes(block, Detail::Short));
        }
        opened
    }

    fn signature(self, key: &PublicKey, message: &[u8], signature: &BigUint) -> Result<Opened> {
        let block = raw::to_block(key, &key.encrypt_int(signature)?);
        let (padding, hash) = match self {
            Self::Pss(pair @ [hash, mask], _) => {
                let signs = |it: &pss::Opened| it.signs(hash, &hash.digest(&[message]));
                if let Some(it) = pss::open(key, hash, mask, &block).filter(signs) {
                    let is_longest = Some(it.salt.len()) == pss::max_salt_len(key, hash);
                    let scheme = Self::Pss(pair, if is_longest { LONGEST } else { it.salt.len() });
                    return Ok(Opened {
                        filler: it.salt,
                        scheme: Some(scheme),
                        ..Opened::default()
                    });
                }
                (SignaturePadding::Pss, hash)
            }
            _ => {
                let hash = self.hashes()[0].unwrap_or_default();
                let right = pkcs1::signature_block(hash, &hash.digest(&[message]), block.len());
                if block == right {
                    return Ok(Opened::default());
                } else if block[0] == 0 && block[2..] == right[2..] {
                    return Ok(Opened::flawed(Flaw::BlockType));
                }
                (SignaturePadding::Pkcs1, hash)
            }
        };
        let reason = match key.diagnose(padding, hash, message, &raw::to_block(key, signature)) {
            Ok(Verdict::Invalid(reason)) => reason,
            Ok(Verdict::Valid) => format!("it does not use {self}"),
            Err(error) => error.to_string(),
        };
        let mut opened =
            Opened::flawed(Flaw::Wrong(format!("Its signature is not valid: {reason}.")));
        if let [Content::OtherHash(name)] = &contents(key, &block)[..] {
            opened.other_hash = Some(name.clone()).filter(|name| !name.contains('.'));
        }
        opened.block = Some(show_bytes(&block, Detail::Short));
        Ok(opened)
    }
}

/// Its hashes and its salt, in words.
impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.hashes() {
            [Some(hash), Some(mask)] if hash != mask => write!(f, "{hash}, with {mask} in MGF1"),
            [Some(hash), _] => write!(f, "{hash}"),
            _ => f.write_str("no hash"),
        }?;
        match self {
            Self::Pss(_, LONGEST) => f.write_str(" and the longest salt"),
            Self::Pss(_, salt_len) => write!(f, " and a salt of {salt_len} bytes"),
            _ => Ok(()),
        }
    }
}

/// What was found in an output of the code.
#[derive(Default)]
pub(super) struct Opened {
    pub(super) flaws: Vec<Flaw>,
    /// Bytes that should be new in each output: the start of the filler or the seed, or the salt.
    pub(super) filler: Vec<u8>,
    /// The scheme with the length of the salt that was found.
    pub(super) scheme: Option<Scheme>,
    /// The block in words, if it helps to show a flaw.
    pub(super) block: Option<String>,
    /// A well-known hash that rsalab lacks, if the signature names one.
    pub(super) other_hash: Option<String>,
}

impl Opened {
    fn flawed(flaw: Flaw) -> Self {
        Self { flaws: vec![flaw], ..Self::default() }
    }
}
