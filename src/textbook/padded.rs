//! The working of RSA with a padding: the padding, and then the textbook's power.

use num_bigint::BigUint;
use zeroize::Zeroizing;

use super::blocks::Message;
use super::key::{AnyKey, Half};
use crate::entropy;
use crate::error::{Advised, Result};
use crate::explain::Working;
use crate::prose::plural;
use crate::scheme::{Hash, Mismatch, Padding, Setting, SignaturePadding, Subject, raw};

impl AnyKey {
    /// Like [`PublicKey::encrypt`](crate::PublicKey::encrypt).
    ///
    /// # Errors
    /// The same as there.
    pub fn encrypt_padded(
        &self,
        padding: &Padding,
        message: &[u8],
        working: &mut Working,
    ) -> Result<Vec<u8>> {
        let key = self.public_key()?;
        let m = key.pad(padding, message, entropy::fill)?;
        if *padding != Padding::None {
            working.section(format_args!("Pad with {padding}"));
            let message = plural(message.len() as u64, "byte");
            let len = key.block_len();
            working.line(format_args!(
                "The message, of {message}, and random bytes make a block of {len}, so it encrypts \
                 differently each time."
            ));
            working.line(format_args!("As a number, that block is $m = {m}$."));
        }
        Ok(raw::to_block(&key, &self.encrypt(Message::Numbers(&[m]), working)?[0]).to_vec())
    }

    /// Like [`PrivateKey::decrypt`](crate::PrivateKey::decrypt).
    ///
    /// # Errors
    /// The same as there. Also [`Error::PrivateKeyRequired`](crate::Error::PrivateKeyRequired) if the
    /// key has no d.
    pub fn decrypt_padded(
        &self,
        padding: &Padding,
        ciphertext: &[u8],
        working: &mut Working,
    ) -> Result<Zeroizing<Vec<u8>>> {
        // First, so that a bad padding shows nothing.
        let message =
            padding.decrypt(&self.shape()?, ciphertext, |c| self.raise(Half::Private, c))?;
        if working.is_shown() {
            self.decrypt(&[BigUint::from_bytes_be(ciphertext)], None, working)?;
        }
        if *padding != Padding::None {
            working.section(format_args!("Remove {padding}"));
            working.line(format_args!(
                "m passes its check, and holds a message of {}.",
                plural(message.len() as u64, "byte")
            ));
        }
        Ok(message)
    }

    /// Like [`PrivateKey::sign`](crate::PrivateKey::sign).
    ///
    /// # Errors
    /// The same as there. Also [`Error::PrivateKeyRequired`](crate::Error::PrivateKeyRequired) if the
    /// key has no d.
    pub fn sign_padded(
        &self,
        padding: SignaturePadding,
        hash: Hash,
        subject: Subject<'_>,
        working: &mut Working,
    ) -> Result<Vec<u8>, Advised> {
        let key = self.shape()?;
        let m = key.block_to_sign(padding, hash, subject, entropy::fill)?;
        working.section(format_args!("Pad with {padding}"));
        working.line(format_args!(
            "The message's {hash} is set in a block of {} bytes.",
            key.block_len()
        ));
        working.line(format_args!("As a number, that block is $m = {m}$."));
        Ok(raw::to_block(&key, &self.sign(Message::Numbers(&[m]), working)?[0]).to_vec())
    }

    /// What is wrong with the signature, if anything is. `word` names the settings that would help.
    ///
    /// # Errors
    /// [`Error::Io`](crate::Error::Io) if the message cannot be read.
    /// [`Error::InvalidKey`](crate::Error::InvalidKey) if n and e are not a valid public key.
    pub fn verify_padded(
        &self,
        (padding, hash): (SignaturePadding, Hash),
        subject: Subject<'_>,
        signature: &[u8],
        word: fn(&[Setting]) -> String,
        working: &mut Working,
    ) -> Result<Option<Mismatch>> {
        let mismatch = self.public_key()?.examine(padding, hash, subject, signature, word)?;
        let s = BigUint::from_bytes_be(signature);
        if working.is_shown() && s < *self.n() {
            self.introduce(Half::Public, working)?;
            working.section("Open the signature: $m = s^e mod n$");
            working.line(format_args!("$s = {s}$"));
            self.show_power(Half::Public, &s, ['s', 'm'], |_, x| x.clone(), working)?;
            let verdict = if mismatch.is_none() { "is valid" } else { "does not match" };
            working.line(format_args!(
                "m must be a block of {padding} round the message's {hash}. The signature \
                 {verdict}."
            ));
        }
        Ok(mismatch)
    }
}
