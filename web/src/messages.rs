//! The Messages view.

use rsalab::explain::{Working, escape};
use rsalab::format::Token;
use rsalab::present::answer::Exercise;
use rsalab::present::message::{self, Lettering};
use rsalab::present::numbers;
use rsalab::textbook::{Alphabet, AnyKey, Half, Message, parse_list};
use rsalab::{BigUint, Error, Padding, parse_number};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count, missing};
use crate::numbers::TABLE_ROWS;
use crate::{advice, keys, show};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    Encrypt,
    Decrypt,
    Sign,
    Verify,
    VerifyToken,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scheme {
    /// Modern, but to decrypt or verify, whichever padding fits.
    Automatic,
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

pub(crate) struct Task<'a> {
    pub(crate) fields: &'a Fields,
    pub(crate) action: Action,
    pub(crate) key: AnyKey,
    pub(crate) input: &'a str,
}

#[derive(Default)]
pub(crate) struct Done {
    pub(crate) output: String,
    /// The scheme, in words that follow "By".
    pub(crate) how: String,
    pub(crate) command: Option<String>,
    pub(crate) advice: Vec<Value>,
    pub(crate) facts: Vec<(String, String)>,
    pub(crate) marking: Option<Value>,
    /// `None` unless a signature was checked.
    pub(crate) valid: Option<bool>,
}

impl Done {
    /// For a signature that was checked, with what is wrong with it.
    pub(crate) fn checked(fault: Option<String>) -> Self {
        let valid = Some(fault.is_none());
        Self { output: fault.unwrap_or("the signature is valid".into()), valid, ..Self::default() }
    }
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
            ("jwt", VerifyToken),
        ],
    )?;
    let scheme = fields.choice(
        "padding",
        &[
            ("", None),
            ("oaep", Some(Scheme::Modern)),
            ("pss", Some(Scheme::Modern)),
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
    let token = task.token()?;
    let signature = fields.text("signature").filter(|_| action == Verify);
    let is_in_bytes = signature.is_some_and(|text| !task.is_list(text) && text.trim().len() >= 40);
    let scheme = match form {
        _ if token.is_some() => Scheme::Automatic,
        Some(Form::Numbers) => Scheme::Textbook,
        _ if has_room || is_in_bytes || form == Some(Form::Digest) => {
            scheme.unwrap_or(Scheme::Automatic)
        }
        _ => scheme.unwrap_or(Scheme::Textbook),
    };
    // A ciphertext is always numbers, so an alphabet can only be meant for what comes out.
    let form = form.filter(|&form| (form, action) != (Form::Numbers, Decrypt));
    let plain = fields.choice("plain", &[("", None), ("text", Some(Form::Text))])?;
    let form = form.or(plain.filter(|_| action == Decrypt));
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
    let mut done = match (token, scheme, action) {
        (Some(token), ..) => task.verify_token(&token, working)?,
        (_, Scheme::Textbook, _) => task.textbook(form, &lettering, working)?,
        (.., Encrypt | Decrypt) => task.cipher(scheme, working)?,
        (.., Sign | Verify | VerifyToken) => {
            task.signature(scheme, form == Form::Digest, working)?
        }
    };
    if task.key.has_wrong_d() {
        done.advice.push(advice::button("Clear d", &[("d", "")]));
        done.advice.push(advice::button("Break the key", &[("break", "yes")]));
    }
    if action == Encrypt && Token::read(task.input.as_bytes()).is_ok() {
        done.advice.push(advice::button("Verify it as a JWT", &[("action", "jwt")]));
    }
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
        "advice": done.advice,
        "valid": done.valid,
        "facts": done.facts.iter().map(|(label, value)| json!({ "label": label, "value": [escape(value)] })).collect::<Value>(),
        "marking": done.marking,
        "working": show::working(working),
    }))
}

impl Task<'_> {
    fn is_list(&self, text: &str) -> bool {
        text.contains(|c: char| c.is_ascii_digit())
            && parse_list(text, self.key.n(), &mut Working::notices_only()).is_ok()
    }

    /// The whole token that is to be verified, whichever field it was pasted into.
    fn token(&self) -> Result<Option<Token>> {
        let (read, signature) =
            (|text: &str| Token::read(text.as_bytes()), self.fields.text("signature"));
        match (self.action, signature.and_then(|text| read(text).ok())) {
            (Action::VerifyToken, None) => read(self.input).map(Some).map_err(at("message")),
            (Action::VerifyToken, token) => Ok(read(self.input).ok().or(token)),
            (Action::Verify, None) if signature.is_none() => Ok(read(self.input).ok()),
            (Action::Verify, token) => Ok(token),
            _ => Ok(None),
        }
    }

    /// With nothing said, digits are numbers, unless the alphabet that was chosen could be meant.
    fn means_numbers(&self, lettering: &Lettering<'_>) -> bool {
        let alphabet = lettering.alphabet.unwrap_or_default();
        let is_list = self.is_list(self.input);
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
        let own = self.fields.text("answer").filter(|own| !own.trim().is_empty());
        let (key, coding) = (
            &if own.is_some() { self.key.clone().corrected() } else { self.key.clone() },
            (form == Form::Text).then(|| lettering.coding()).transpose().map_err(at("letters"))?,
        );
        let read = |name, text, working: &mut Working| {
            numbers::read_list(text, message::LABELS, key.n(), parse_number, working)
                .map_err(at(name))
        };
        let is_decrypt = self.action == Action::Decrypt;
        let numbers = if coding.is_none() || is_decrypt {
            read("message", self.input, working)?
        } else {
            Vec::new()
        };
        let message = match coding.filter(|_| !is_decrypt) {
            Some(coding) => Message::Text(self.input, coding),
            None => Message::Numbers(&numbers),
        };
        let outcome = match self.action {
            Action::Encrypt => key.encrypt(message, working).map(|results| (results, None)),
            Action::Decrypt => key.decrypt(&numbers, coding.as_ref(), working),
            Action::Sign => key.sign(message, working).map(|results| (results, None)),
            Action::Verify | Action::VerifyToken => {
                let text = self.fields.text("signature").ok_or_else(|| missing("signature"))?;
                let mismatch = key.mismatch(message, &read("signature", text, working)?, working);
                let mismatch = mismatch.map_err(|error| at("message")(error).after(working))?;
                return Ok(Done::checked(mismatch));
            }
        };
        let (results, text) = outcome.map_err(|error| at("message")(error).after(working))?;
        let half = if self.action == Action::Encrypt { Half::Public } else { Half::Private };
        let mark = |own: &str| {
            let (bases, text) = (&key.numbers_of(message)?, text.as_deref().zip(coding.as_ref()));
            Exercise { key, half, bases, results: &results, text }.mark(&[own.into()], working)
        };
        let marking = own.map(mark).transpose().map_err(at("answer"))?.map(show::marking);
        let list = || Vec::from_iter(results.iter().map(BigUint::to_string)).join(", ");
        Ok(Done { output: text.unwrap_or_else(list), marking, ..Done::default() })
    }
}
