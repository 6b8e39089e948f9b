//! A JWK set as the key in use. It stays whole, so that each token can choose its own key from it.

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};
use rsalab::explain::{Working, escape};
use rsalab::format::{Format, KeyFile, KeyReader, KeyWriter, jwk_set};
use rsalab::present::{MAX_LISTED, keys, writing};
use rsalab::{BigUint, Error, Zeroizing};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::fields::{Fields, Result, at};
use crate::{advice, show};

pub(crate) struct KeySet<'a> {
    text: &'a str,
    pub(crate) keys: Vec<KeyFile>,
}

impl<'a> KeySet<'a> {
    /// `None` unless the text has several JWKs. They may be one key under several names.
    pub(crate) fn read(text: &'a str) -> Option<Self> {
        let keys = KeyReader::new().read_all(text.as_bytes()).ok()?;
        let is_set = keys.len() > 1 && keys.iter().all(|key| key.format() == Format::Jwk);
        if is_set { Some(Self { text, keys }) } else { None }
    }

    /// Whether its members are more than names for one key.
    pub(crate) fn has_several_moduli(&self) -> bool {
        self.keys.iter().any(|key| key.n() != self.keys[0].n())
    }

    pub(crate) fn in_use(fields: &'a Fields) -> Option<Self> {
        Self::read(fields.text("key")?)
    }

    /// What `load` gives for it. Its buttons choose one key.
    pub(crate) fn describe(&self) -> Value {
        let mut facts = Vec::new();
        let mut buttons = Vec::new();
        for key in self.keys.iter().take(MAX_LISTED).map(KeyFile::choice) {
            let kid = match &key.name {
                Some(kid) => format!("kid {:.60}", escape(kid)),
                None => "no kid".into(),
            };
            let value = show::rich(format!("{}, {} bits, {kid}", key.kind, key.bits));
            facts.push(json!({ "label": format!("key {}", key.number), "value": value }));
            buttons.push(advice::take_key(key.number));
        }
        let hash = BASE64_STANDARD_NO_PAD.encode(Sha256::digest(self.text));
        let mut notices = vec![json!({
            "warning": false,
            "text": "this is a set of keys, and each JWT chooses its own from it. Anything else \
             needs one key",
            "advice": buttons,
        })];
        for warning in self.keys.iter().flat_map(KeyFile::warnings) {
            notices.push(json!({ "warning": true, "text": escape(warning), "advice": [] }));
        }
        let shared = |number: &BigUint| {
            if self.has_several_moduli() { String::new() } else { number.to_string() }
        };
        json!({
            "facts": facts,
            "notices": notices,
            "key": {
                "text": self.text,
                "name": format!("set of {} keys", self.keys.len()),
                "fingerprint": format!("SHA256:{hash}"),
                "isSet": true,
                "n": shared(self.keys[0].n()),
                "e": shared(self.keys[0].e()),
                "d": "",
            },
        })
    }

    /// Its RSA keys as a file, in the one format that can hold several.
    pub(crate) fn write(
        &self,
        format: Format,
        public: bool,
        notices: &mut Working,
    ) -> Result<Zeroizing<Vec<u8>>> {
        if format != Format::Jwks {
            return Err(at("format")(Error::Unwritable(
                "only the jwks format holds several keys; choose that, or take one key".into(),
            )));
        }
        let write = |file: &KeyFile| -> Result<Vec<u8>> {
            let writer = KeyWriter::new(Format::Jwk).keeping(file);
            if file.is_private() && !public {
                return Ok(writer.private_key(&file.private_key()?)?.to_vec());
            }
            writing::note_unpublished(file, format, notices);
            Ok(writer.public_key(&keys::public_half(file, notices)?)?)
        };
        Ok(jwk_set(&self.keys.iter().map(write).collect::<Result<Vec<_>>>()?)?)
    }
}
