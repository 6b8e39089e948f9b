//! The Messages view, with a padding.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::explain::Working;
use rsalab::present::message::{self, Mismatch, Setting, Subject};
use rsalab::{Hash, Padding, SignaturePadding};

use crate::fields::{Result, at, missing};
use crate::task::{Action, Done, PaddingChoice, Task, judge};
use crate::{advice, openssl};

const FOUND: &str = ", which was found by trying";

/// A padding for encryption, with the hashes that were chosen for OAEP and for its mask.
type Choice = (Padding, [Option<Hash>; 2]);

impl Task<'_> {
    pub(crate) fn cipher(&self, scheme: PaddingChoice, working: &mut Working) -> Result<Done> {
        let fields = self.fields;
        let key = &self.key;
        let decrypts = self.action == Action::Decrypt;
        let is_oaep = scheme != PaddingChoice::Pkcs1;
        let hash = |name| if is_oaep { fields.optional(name, str::parse) } else { Ok(None) };
        let hashes = [hash("hash")?, hash("mgf1-hash")?];
        let label = if is_oaep { fields.text("label") } else { None };
        let base = if scheme == PaddingChoice::Pkcs1 { Padding::Pkcs1 } else { Padding::default() };
        let padding =
            message::padding(base, hashes[0], hashes[1], label, working).map_err(at("label"))?;
        let mut choice = (padding, hashes);
        let mut remark = String::new();
        let output = if decrypts {
            let ciphertext =
                message::ciphertext(self.input.as_bytes(), key, working).map_err(at("message"))?;
            if scheme == PaddingChoice::Automatic && hashes == [None; 2] && label.is_none() {
                let found = self.find_padding(&ciphertext).filter(|found| found.0 != choice.0);
                if found.is_some() {
                    remark += FOUND;
                }
                choice = found.unwrap_or(choice);
            }
            let bytes =
                key.decrypt_padded(&choice.0, &ciphertext, working).map_err(at("message"))?;
            String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| {
                remark += ". The message is binary, so here it is in base64";
                BASE64_STANDARD.encode(&bytes)
            })
        } else {
            remark += ", in base64";
            let ciphertext = key.encrypt_padded(&choice.0, self.input.as_bytes(), working);
            BASE64_STANDARD.encode(ciphertext.map_err(at("message"))?)
        };
        let (padding, [hash, mask]) = choice;
        let how = match (&padding, mask) {
            (Padding::Pkcs1, _) => padding.to_string(),
            (_, None) => format!("{padding} with {}", hash.unwrap_or_default()),
            (_, Some(mask)) => {
                format!("{padding} with {} and a {mask} mask", hash.unwrap_or_default())
            }
        };
        let command = Some(openssl::cipher(decrypts, &padding, [hash, mask], label));
        Ok(Done { output, how: how + &remark, command, ..Done::default() })
    }

    /// The first of the usual paddings that fits. PKCS #1 v1.5 is last, since it can fit by chance.
    fn find_padding(&self, ciphertext: &[u8]) -> Option<Choice> {
        let quiet = || Working::notices_only();
        let hashes = [Hash::Sha256, Hash::Sha1, Hash::Sha384, Hash::Sha512].map(Some);
        let pairs =
            [None, Some(Hash::Sha1)].into_iter().flat_map(|mask| hashes.map(|hash| [hash, mask]));
        let oaep = pairs.filter_map(|[hash, mask]| {
            Some((
                message::padding(Padding::default(), hash, mask, None, &mut quiet()).ok()?,
                [hash, mask],
            ))
        });
        let fits = |(padding, _): &Choice| {
            self.key.decrypt_padded(padding, ciphertext, &mut quiet()).is_ok()
        };
        oaep.chain([(Padding::Pkcs1, [None; 2])]).find(fits)
    }

    pub(crate) fn signature(
        &self,
        scheme: PaddingChoice,
        prehashed: bool,
        working: &mut Working,
    ) -> Result<Done> {
        let key = &self.key;
        let chosen_hash = self.fields.optional("hash", str::parse)?;
        let mut padding = if scheme == PaddingChoice::Pkcs1 {
            SignaturePadding::Pkcs1
        } else {
            SignaturePadding::Pss
        };
        let mut hash: Hash = chosen_hash.unwrap_or_default();
        let input = self.input.as_bytes();
        let digest = if prehashed {
            Some(message::digest(input, hash, working).map_err(at("message"))?)
        } else {
            None
        };
        if self.action == Action::Sign {
            let mut bytes = input;
            let subject = digest.as_deref().map_or(Subject::Message(&mut bytes), Subject::Digest);
            let signature =
                key.sign_padded(padding, hash, subject, working).map_err(at("message"))?;
            return Ok(Done {
                output: BASE64_STANDARD.encode(signature),
                how: format!("{padding} with {hash}, in base64"),
                command: Some(openssl::signature(self.action, padding, hash, prehashed)),
                ..Done::default()
            });
        }
        let saved = self.fields.text("signature").ok_or_else(|| missing("signature"))?;
        let signature =
            message::signature(saved.as_bytes(), key, working).map_err(at("signature"))?;
        let verify = |scheme, working: &mut Working| {
            let mut bytes = input;
            let subject = digest.as_deref().map_or(Subject::Message(&mut bytes), Subject::Digest);
            key.verify_padded(scheme, subject, &signature, Setting::describe, working)
        };
        // A first try says what the signature holds. What was left automatic is then set to that.
        let usual = (padding, hash);
        let first = verify((padding, hash), &mut Working::notices_only());
        let found = match first {
            Ok(Some(Mismatch { digests: Some((hash, _)), .. })) => {
                vec![Setting::Padding(SignaturePadding::Pkcs1), Setting::Hash(hash)]
            }
            Ok(Some(mismatch)) => mismatch.settings,
            _ => Vec::new(),
        };
        for setting in found {
            match setting {
                Setting::Padding(own) if scheme == PaddingChoice::Automatic => padding = own,
                Setting::Hash(own) if chosen_hash.is_none() && !prehashed => hash = own,
                _ => {}
            }
        }
        let mismatch = verify((padding, hash), working).map_err(at("signature"))?;
        let remark = if (padding, hash) == usual { "" } else { FOUND };
        Ok(Done {
            how: format!("{padding} with {hash}{remark}"),
            command: Some(openssl::signature(self.action, padding, hash, prehashed)),
            advice: Vec::from_iter(
                mismatch.as_ref().and_then(|mismatch| advice::for_settings(&mismatch.settings)),
            ),
            ..judge(mismatch)
        })
    }
}
