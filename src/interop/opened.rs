//! Opening a ciphertext or a signature that the code made, and saying what is wrong with it.

use num_bigint::BigUint;

use super::cases::Rarity;
use super::description::show_bytes;
use super::function::Function;
use super::keys::has_wide_gap;
use super::scheme::{Hashes, Salt, Scheme};
use super::seen::Flaw;
use super::spot::Spot;
use super::symptom::WrongOutput;
use crate::error::Result;
use crate::explain::Detail;
use crate::key::{PrivateKey, PublicKey};
use crate::scheme::content::{BlockContent, contents};
use crate::scheme::{Hash, SignaturePadding, Verdict, pkcs1, pss, raw};

/// What was found in an output of the code.
#[derive(Default)]
pub(super) struct Opened {
    /// Bytes that should be new in each output: the start of the filler or the seed, or the salt.
    pub(super) filler: Vec<u8>,
    /// What is rare about it.
    pub(super) rarities: Vec<Rarity>,
    /// The scheme with the length of the salt that was found.
    pub(super) scheme: Option<Scheme>,
    /// The block in words, if it helps to show a flaw.
    pub(super) shown_block: Option<String>,
    /// A hash that rsalab lacks, if the signature names one.
    pub(super) other_hash: Option<String>,
}

impl Scheme {
    /// What the output holds, and its flaws.
    pub(super) fn examine(
        self,
        key: &PrivateKey,
        message: &[u8],
        output: &[u8],
    ) -> Result<(Opened, Vec<Flaw>)> {
        let public = key.public_key();
        let number = BigUint::from_bytes_be(output);
        let len = output.len();
        let right_len = public.block_len();
        let wrong_length = Flaw::Wrong(WrongOutput::Length { got: len, right: right_len });
        let mut opened = Opened::default();
        if len > right_len {
            return Ok((opened, vec![wrong_length]));
        }
        if number >= *public.n() {
            return Ok((opened, vec![Flaw::Wrong(WrongOutput::NotBelowN)]));
        }

        let opened_number = if self.is_signature() {
            public.encrypt_int(&number)?
        } else {
            key.decrypt_int(&number)?
        };
        let block = raw::to_block(public, &opened_number);
        let signature = OpenedSignature { key: public, message, output, block: &block };
        let flaw = match self {
            Self::Textbook | Self::Pkcs1Encryption => opened.pkcs1_ciphertext(message, &block),
            Self::Oaep(hashes) => opened.oaep_ciphertext(hashes, message, &block),
            Self::Pkcs1Signature(hash) => opened.pkcs1_signature(hash, &signature),
            Self::Unidentified(pair) => opened.with_other_hash(pair.maker, public, message, &block),
            Self::Pss(hashes, _) => opened.pss_signature(hashes, &signature),
        };
        let mut flaws = Vec::from_iter(flaw);
        if !flaws.is_empty() && self.oaep().is_none() {
            opened.shown_block = Some(show_bytes(&block, Detail::Short));
        }
        if len < right_len && flaws.iter().all(Flaw::explains_itself) {
            flaws.push(Flaw::ShortOutput);
        } else if len + 2 < right_len {
            flaws = vec![wrong_length];
        }

        if len < right_len || output[0] == 0 {
            opened.rarities.push(Rarity::ZeroFirst);
        }
        if has_wide_gap(key, &number) {
            opened.rarities.push(Rarity::WideGap);
        }
        if flaws.is_empty() {
            let zeros = Spot::zeros(self, public, message, &block);
            opened.rarities.extend(zeros.into_iter().map(Rarity::Zero));
        }
        Ok((opened, flaws))
    }
}

/// A signature that the code made, with the block that it opens to.
struct OpenedSignature<'a> {
    key: &'a PublicKey,
    message: &'a [u8],
    output: &'a [u8],
    block: &'a [u8],
}

impl OpenedSignature<'_> {
    /// Says why it is not valid.
    fn flaw(&self, padding: SignaturePadding, hash: Hash, scheme: impl std::fmt::Display) -> Flaw {
        let whole = raw::to_block(self.key, &BigUint::from_bytes_be(self.output));
        let reason = match self.key.diagnose(padding, hash, self.message, &whole) {
            Ok(Verdict::Invalid(reason)) => reason,
            Ok(Verdict::Valid) => format!("it does not use {scheme}"),
            Err(error) => error.to_string(),
        };
        Flaw::Wrong(WrongOutput::Signature(reason))
    }
}

/// Each of these notes what it finds in a block of one padding, and returns the block's flaw.
impl Opened {
    fn pkcs1_ciphertext(&mut self, message: &[u8], block: &[u8]) -> Option<Flaw> {
        let Some([0, block_type, filler @ .., 0]) = block.strip_suffix(message) else {
            if block.starts_with(&[0, 2]) && block[2..].contains(&0) {
                return Some(Flaw::Wrong(WrongOutput::EncryptedMessage));
            }
            return Some(Flaw::Wrong(WrongOutput::NotPkcs1));
        };
        // Types 0 and 1 have a fixed filler, so that is part of the same mistake.
        if *block_type == 2 || filler.iter().any(|byte| ![0, 0xff].contains(byte)) {
            self.filler = filler.iter().take(8).copied().collect();
        }
        if *block_type != 2 {
            Some(Flaw::BlockType)
        } else if filler.contains(&0) {
            Some(Flaw::ZeroInFiller)
        } else {
            None
        }
    }

    fn oaep_ciphertext(&mut self, hashes: Hashes, message: &[u8], block: &[u8]) -> Option<Flaw> {
        let mut unmasked = block.to_vec();
        let oaep = hashes.oaep();
        let Some(start) = oaep.decode(&mut unmasked) else {
            return Some(Flaw::Wrong(WrongOutput::NotOaep(hashes)));
        };
        if unmasked[start..] != *message {
            return Some(Flaw::Wrong(WrongOutput::EncryptedMessage));
        }
        self.filler = unmasked[1..9].into();
        None
    }

    fn pkcs1_signature(&mut self, hash: Hash, signature: &OpenedSignature<'_>) -> Option<Flaw> {
        let OpenedSignature { message, block, .. } = *signature;
        let right = pkcs1::signature_block(hash, &hash.digest(&[message]), block.len());
        if block == &right[..] {
            return None;
        }
        if block[0] == 0 && block[2..] == right[2..] {
            return Some(Flaw::BlockType);
        }
        Some(signature.flaw(SignaturePadding::Pkcs1, hash, hash))
    }

    /// Only the block's form can be checked. It must also show no trace of a hash that rsalab has,
    /// because then it is a wrong block for that hash.
    fn with_other_hash(
        &mut self,
        maker: Function,
        key: &PublicKey,
        message: &[u8],
        block: &[u8],
    ) -> Option<Flaw> {
        let has_right_form = match maker {
            Function::EncryptOaep => {
                self.filler = block[1..9].into();
                let shows_message = message.len() > 4 && block.ends_with(message);
                block[0] == 0
                    && !shows_message
                    && !Hashes::all().iter().any(|hashes| is_partly_oaep(*hashes, block))
            }
            Function::SignPss => {
                let opens =
                    |hash| pss::open(key, hash, hash, block).is_some_and(|parts| parts.zeros >= 4);
                pss::inside(key, block).is_some() && !Hash::ALL.into_iter().any(opens)
            }
            _ => {
                if let [BlockContent::OtherHash(name)] = &contents(key, block)[..] {
                    self.other_hash = Some(name.clone());
                }
                let has_known_digest = |hash: Hash| block.ends_with(&hash.digest(&[message]));
                self.other_hash.is_some() && !Hash::ALL.into_iter().any(has_known_digest)
            }
        };
        if has_right_form { None } else { Some(Flaw::Wrong(WrongOutput::NoBlock)) }
    }

    fn pss_signature(&mut self, hashes: Hashes, signature: &OpenedSignature<'_>) -> Option<Flaw> {
        let OpenedSignature { key, message, block, .. } = *signature;
        let Hashes { hash, mask_hash } = hashes;
        match pss::open(key, hash, mask_hash, block) {
            Some(parts) if parts.signs(hash, &hash.digest(&[message])) => {
                let is_longest = Some(parts.salt.len()) == pss::max_salt_len(key, hash);
                let salt = if is_longest { Salt::Longest } else { Salt::Bytes(parts.salt.len()) };
                self.scheme = Some(Scheme::Pss(hashes, salt));
                self.filler = parts.salt;
                None
            }
            _ => Some(signature.flaw(SignaturePadding::Pss, hash, hashes)),
        }
    }
}

/// Whether taking off these masks shows the hash of an empty label, or a run of zeros after it.
fn is_partly_oaep(hashes: Hashes, block: &[u8]) -> bool {
    let len = hashes.hash.len();
    if block.len() < 2 * len + 9 {
        return false;
    }
    let mut unmasked = block.to_vec();
    hashes.oaep().decode(&mut unmasked);
    let (label_hash, rest) = unmasked[1 + len..].split_at(len);
    // Java pairs other hashes with SHA-1 in MGF1, so zeros alone do not show which hash is meant.
    let has_zeros = hashes.hash == hashes.mask_hash && rest.starts_with(&[0; 8]);
    *label_hash == **hashes.hash.digest(&[]) || has_zeros
}
