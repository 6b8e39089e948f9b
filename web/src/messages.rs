//! The Messages view.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::explain::{Working, escape};
use rsalab::present::message::{self, Lettering, Setting, Subject};
use rsalab::textbook::{Alphabet, AnyKey, Half, Message, parse_list};
use rsalab::{BigUint, Error, Hash, Padding, SignaturePadding};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count};
use crate::numbers::TABLE_ROWS;
use crate::{advice, keys, openssl, show};

const VALID: &str = "the signature is valid";

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Encrypt,
    Decrypt,
    Sign,
    Verify,
}

#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    /// OAEP or PSS.
    Modern,
    Pkcs1,
    Textbook,
}

/// What the message is. To decrypt, that is what it should come out as.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    Numbers,
    Digest,
}

struct Task<'a> {
    fields: &'a Fields,
    action: Action,
    key: AnyKey,
    input: &'a str,
}

#[derive(Default)]
struct Done {
    output: String,
    how: String,
    command: Option<String>,
    advice: Option<Value>,
}

pub(crate) fn run(fields: &Fields) -> Result<Value> {
    use Action::*;
    let action = fields.choice(
        "action",
        &[
            ("", Encrypt),
            ("encrypt", Encrypt),
            ("decrypt", Decrypt),
            ("sign", Sign),
            ("verify", Verify),
        ],
    )?;
    let modern = if matches!(action, Encrypt | Decrypt) { "oaep" } else { "pss" };
    let scheme = fields.choice(
        "padding",
        &[
            ("", None),
            (modern, Some(Scheme::Modern)),
            ("pkcs1", Some(Scheme::Pkcs1)),
            ("none", Some(Scheme::Textbook)),
        ],
    )?;
    let form = fields.choice(
        "form",
        &[
            ("", None),
            ("text", Some(Form::Text)),
            ("int", Some(Form::Numbers)),
            ("digest", Some(Form::Digest)),
        ],
    )?;
    let lettering = Lettering {
        alphabet: fields.optional("alphabet", str::parse)?,
        letters: fields.text("letters"),
        first: fields.optional("first", count)?,
        radix: fields.optional("radix", count)?,
        block: fields.optional("block", count)?,
    };
    let working = &mut Working::new(TABLE_ROWS);
    let key = keys::for_operation(
        fields,
        if matches!(action, Decrypt | Sign) { Half::Private } else { Half::Public },
        working,
    )?;
    let task = Task { fields, action, key, input: fields.text("message").unwrap_or_default() };

    let has_room = task
        .key
        .shape()
        .and_then(|key| Padding::default().max_message_len(&key))
        .is_ok_and(|room| room > 0);
    let scheme = match form {
        Some(Form::Numbers) => Scheme::Textbook,
        _ => scheme.unwrap_or(if has_room || form == Some(Form::Digest) {
            Scheme::Modern
        } else {
            Scheme::Textbook
        }),
    };
    let form = form.unwrap_or(if scheme == Scheme::Textbook && task.means_numbers(&lettering) {
        Form::Numbers
    } else {
        Form::Text
    });
    if form == Form::Digest && (scheme == Scheme::Textbook || matches!(action, Encrypt | Decrypt)) {
        return Err(at("form")(Error::InvalidOption(
            "a digest is only signed or verified, and with a padding".into(),
        )));
    }
    let mut done = match (scheme, action) {
        (Scheme::Textbook, _) => task.textbook(form, &lettering, working)?,
        (_, Encrypt | Decrypt) => task.cipher(scheme, working)?,
        (_, Sign | Verify) => task.signature(scheme, form == Form::Digest, working)?,
    };
    if scheme == Scheme::Textbook {
        let on = if form == Form::Text { "text" } else { "numbers" };
        let why = if has_room || form != Form::Text {
            "with no padding"
        } else {
            "since this key is too small for a padding"
        };
        done.how = format!("textbook RSA on {on}, {why}");
    }
    Ok(json!({
        "output": done.output,
        "shown": show::rich(done.output.lines().map(escape).collect::<Vec<_>>().join("\n")),
        "scheme": done.how,
        "form": match form { Form::Text => "text", Form::Numbers => "int", Form::Digest => "digest" },
        "padded": scheme != Scheme::Textbook,
        "command": done.command,
        "advice": Vec::from_iter(done.advice),
        "working": show::working(working),
    }))
}

impl Task<'_> {
    /// With nothing said, digits are numbers, unless the alphabet that was chosen could be meant.
    fn means_numbers(&self, lettering: &Lettering<'_>) -> bool {
        let alphabet = lettering.alphabet.unwrap_or_default();
        let is_list = self.input.contains(|c: char| c.is_ascii_digit())
            && parse_list(self.input, self.key.n(), &mut Working::notices_only()).is_ok();
        lettering.letters.is_none()
            && if self.action == Action::Decrypt {
                alphabet == Alphabet::Bytes
            } else {
                is_list && alphabet != Alphabet::Ascii
            }
    }

    fn textbook(
        &self,
        form: Form,
        lettering: &Lettering<'_>,
        working: &mut Working,
    ) -> Result<Done> {
        let (key, coding) = (
            &self.key,
            (form == Form::Text).then(|| lettering.coding()).transpose().map_err(at("letters"))?,
        );
        let numbers = match coding.is_none() || self.action == Action::Decrypt {
            true => parse_list(self.input, key.n(), working).map_err(at("message"))?,
            false => Vec::new(),
        };
        let message =
            coding.map_or(Message::Numbers(&numbers), |coding| Message::Text(self.input, coding));
        let list = |numbers: Vec<BigUint>| {
            Vec::from_iter(numbers.iter().map(BigUint::to_string)).join(", ")
        };
        let output = match self.action {
            Action::Encrypt => key.encrypt(message, working).map(list),
            Action::Decrypt => key
                .decrypt(&numbers, coding.as_ref(), working)
                .map(|(numbers, text)| text.unwrap_or_else(|| list(numbers))),
            Action::Sign => key.sign(message, working).map(list),
            Action::Verify => {
                let text = self.fields.required("signature", |text| Ok(text.to_owned()))?;
                let signatures = parse_list(&text, key.n(), working).map_err(at("signature"))?;
                key.mismatch(message, &signatures, working)
                    .map(|mismatch| mismatch.unwrap_or(VALID.into()))
            }
        };
        Ok(Done {
            output: output.map_err(|error| at("message")(error).after(working))?,
            ..Done::default()
        })
    }

    fn cipher(&self, scheme: Scheme, working: &mut Working) -> Result<Done> {
        let (fields, key, decrypts) = (self.fields, &self.key, self.action == Action::Decrypt);
        let (hash, mask, label) = (
            fields.optional("hash", str::parse)?,
            fields.optional("mgf1-hash", str::parse)?,
            fields.text("label"),
        );
        let base = if scheme == Scheme::Pkcs1 { Padding::Pkcs1 } else { Padding::default() };
        let padding = message::padding(base, hash, mask, label, working).map_err(at("label"))?;
        let mut how = if scheme == Scheme::Pkcs1 {
            padding.to_string()
        } else {
            format!("{padding} with {}", hash.unwrap_or_default())
        };
        let output = if decrypts {
            let ciphertext =
                message::ciphertext(self.input.as_bytes(), key, working).map_err(at("message"))?;
            let bytes =
                key.decrypt_padded(&padding, &ciphertext, working).map_err(at("message"))?;
            String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| {
                how += ". The message is binary, so here it is in base64";
                BASE64_STANDARD.encode(&bytes)
            })
        } else {
            how += ", in base64";
            BASE64_STANDARD.encode(
                key.encrypt_padded(&padding, self.input.as_bytes(), working)
                    .map_err(at("message"))?,
            )
        };
        Ok(Done {
            output,
            how,
            command: Some(openssl::cipher(decrypts, &padding, [hash, mask], label)),
            advice: None,
        })
    }

    fn signature(&self, scheme: Scheme, prehashed: bool, working: &mut Working) -> Result<Done> {
        let (key, verifies) = (&self.key, self.action == Action::Verify);
        let padding =
            if scheme == Scheme::Pkcs1 { SignaturePadding::Pkcs1 } else { SignaturePadding::Pss };
        let hash: Hash = self.fields.optional("hash", str::parse)?.unwrap_or_default();
        let (mut bytes, digest) = (
            self.input.as_bytes(),
            prehashed.then(|| message::digest(self.input.as_bytes(), hash, working)).transpose()?,
        );
        let subject = digest.as_deref().map_or(Subject::Message(&mut bytes), Subject::Digest);
        let (how, command) = (
            format!("{padding} with {hash}"),
            Some(openssl::signature(verifies, padding, hash, prehashed)),
        );
        if !verifies {
            let output = BASE64_STANDARD
                .encode(key.sign_padded(padding, hash, subject, working).map_err(at("message"))?);
            return Ok(Done { output, how: how + ", in base64", command, advice: None });
        }
        let saved = self.fields.required("signature", |text| Ok(text.to_owned()))?;
        let signature =
            message::signature(saved.as_bytes(), key, working).map_err(at("signature"))?;
        let mismatch = key
            .verify_padded((padding, hash), subject, &signature, Setting::describe, working)
            .map_err(at("signature"))?;
        let advice =
            mismatch.as_ref().and_then(|mismatch| advice::for_settings(&mismatch.settings));
        Ok(Done {
            output: mismatch.map_or(VALID.into(), |mismatch| mismatch.to_string()),
            how,
            command,
            advice,
        })
    }
}
