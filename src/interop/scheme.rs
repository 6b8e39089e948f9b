//! A *scheme* is a padding with its hashes and its salt. This file makes right blocks for each.

use std::fmt;

use num_bigint::BigUint;

use super::function::Function::{self, *};
use super::function::Pair;
use crate::error::Result;
use crate::key::{PrivateKey, PublicKey};
use crate::prime::Drbg;
use crate::scheme::{Hash, Oaep, Padding, pkcs1, pss, raw};

/// The hashes that rsalab has, the most usual first.
const HASHES: [Hash; 4] = [Hash::Sha256, Hash::Sha1, Hash::Sha384, Hash::Sha512];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    Textbook,
    Pkcs1Encryption,
    Oaep(Hashes),
    Pkcs1Signature(Hash),
    Pss(Hashes, Salt),
    /// The padding of this pair, with a hash that rsalab lacks. rsalab can make no block for it.
    Unidentified(Pair),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Hashes {
    pub(super) hash: Hash,
    /// The hash of MGF1, which makes the mask.
    pub(super) mask_hash: Hash,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Salt {
    Bytes(usize),
    /// The longest that fits the key.
    Longest,
}

impl Hashes {
    pub(super) fn oaep(self) -> Oaep {
        Oaep::new(self.hash).mgf1_hash(self.mask_hash)
    }

    /// Every pair. Those with the same hash twice come first.
    pub(super) fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for hash in HASHES {
            for mask_hash in HASHES {
                all.push(Self { hash, mask_hash });
            }
        }
        all.sort_by_key(|hashes| hashes.hash != hashes.mask_hash);
        all
    }
}

impl Scheme {
    /// Every scheme that the function may be using, the likeliest first.
    pub(super) fn candidates(function: Function) -> Vec<Self> {
        let pairs = Hashes::all();
        let with_usual_salt = |hashes: &Hashes| Self::Pss(*hashes, Salt::Bytes(hashes.hash.len()));
        match function {
            Keygen | EncryptInt | DecryptInt | EncryptText | DecryptText => vec![Self::Textbook],
            EncryptPkcs1 | DecryptPkcs1 => vec![Self::Pkcs1Encryption],
            EncryptOaep | DecryptOaep => pairs.into_iter().map(Self::Oaep).collect(),
            SignPkcs1 | VerifyPkcs1 => HASHES.map(Self::Pkcs1Signature).into(),
            // A signature shows the length of its salt, so one length is enough.
            SignPss => pairs.iter().map(with_usual_salt).collect(),
            VerifyPss => {
                let mut schemes = Vec::from_iter(pairs.iter().map(with_usual_salt));
                for salt in [Salt::Longest, Salt::Bytes(20), Salt::Bytes(32), Salt::Bytes(0)] {
                    schemes.extend(pairs.iter().map(|&hashes| Self::Pss(hashes, salt)));
                }
                for &hashes in &pairs[..HASHES.len()] {
                    schemes.extend((1..=64).map(|len| Self::Pss(hashes, Salt::Bytes(len))));
                }
                schemes
            }
        }
    }

    pub(super) fn is_signature(self) -> bool {
        match self {
            Self::Pkcs1Signature(_) | Self::Pss(..) => true,
            Self::Unidentified(pair) => pair.maker.operation().is_signature(),
            Self::Textbook | Self::Pkcs1Encryption | Self::Oaep(_) => false,
        }
    }

    pub(super) fn hash(self) -> Option<Hash> {
        match self {
            Self::Textbook | Self::Pkcs1Encryption | Self::Unidentified(_) => None,
            Self::Pkcs1Signature(hash) => Some(hash),
            Self::Oaep(hashes) | Self::Pss(hashes, _) => Some(hashes.hash),
        }
    }

    pub(super) fn mask_hash(self) -> Option<Hash> {
        match self {
            Self::Oaep(hashes) | Self::Pss(hashes, _) => Some(hashes.mask_hash),
            _ => None,
        }
    }

    /// `None` if the scheme has no salt, or if the key has no room for it.
    pub(super) fn salt_len(self, key: &PublicKey) -> Option<usize> {
        let Self::Pss(hashes, salt) = self else { return None };
        let longest = pss::max_salt_len(key, hashes.hash)?;
        match salt {
            Salt::Bytes(len) if len <= longest => Some(len),
            Salt::Bytes(_) => None,
            Salt::Longest => Some(longest),
        }
    }

    pub(super) fn oaep(self) -> Option<Oaep> {
        let Self::Oaep(hashes) = self else { return None };
        Some(hashes.oaep())
    }

    fn padding(self) -> Padding {
        self.oaep().map_or(Padding::Pkcs1, Padding::Oaep)
    }

    /// The length of the longest message. `None` if the key is too small for the scheme. For a hash
    /// that is not known, this allows for the longest usual one, of 64 bytes.
    pub(super) fn room(self, key: &PublicKey) -> Option<usize> {
        let takes_any_length = match self {
            Self::Pkcs1Encryption | Self::Oaep(_) => {
                return self.padding().max_message_len(key).ok();
            }
            Self::Unidentified(_) if !self.is_signature() => {
                return key.block_len().checked_sub(130);
            }
            Self::Unidentified(_) => key.block_len() >= 128,
            Self::Textbook => true,
            Self::Pkcs1Signature(hash) => pkcs1::check_signing_key(key, hash).is_ok(),
            Self::Pss(..) => self.salt_len(key).is_some(),
        };
        if takes_any_length { Some(usize::MAX) } else { None }
    }

    /// Whether `output` is several right ciphertexts, one after another, that together hold `message`.
    pub(super) fn is_split(self, key: &PrivateKey, message: &[u8], output: &[u8]) -> bool {
        let mut joined = Vec::new();
        for ciphertext in output.chunks(key.public_key().block_len()) {
            match key.decrypt(&self.padding(), ciphertext) {
                Ok(part) => joined.extend_from_slice(&part),
                Err(_) => return false,
            }
        }
        joined == message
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
            Self::Textbook | Self::Unidentified(_) => {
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
            Self::Pss(Hashes { hash, mask_hash }, _) => {
                let salt = random(self.salt_len(key).unwrap_or(0));
                pss::encode(key, [hash, mask_hash], &hash.digest(&[message]), &salt)
            }
        };
        Ok(block.to_vec())
    }
}

impl fmt::Display for Hashes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { hash, mask_hash } = self;
        if hash == mask_hash {
            write!(f, "{hash}")
        } else {
            write!(f, "{hash}, with {mask_hash} in MGF1")
        }
    }
}

/// Its hashes and its salt, in words.
impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Textbook | Self::Pkcs1Encryption => f.write_str("no hash"),
            Self::Unidentified(_) => f.write_str("a hash that rsalab lacks"),
            Self::Oaep(hashes) => write!(f, "{hashes}"),
            Self::Pkcs1Signature(hash) => write!(f, "{hash}"),
            Self::Pss(hashes, Salt::Longest) => write!(f, "{hashes} and the longest salt"),
            Self::Pss(hashes, Salt::Bytes(len)) => write!(f, "{hashes} and a salt of {len} bytes"),
        }
    }
}
