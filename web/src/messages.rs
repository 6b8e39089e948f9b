//! The Messages view.

use rsalab::explain::{Working, escape};
use rsalab::present::answer::{Exercise, Grade};
use rsalab::present::message::{self, Lettering};
use rsalab::present::numbers;
use rsalab::textbook::{Alphabet, AnyKey, Coding, Half, Message, parse_list};
use rsalab::{BigUint, Error, Padding, parse_number};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count, missing};
use crate::numbers::TABLE_ROWS;
use crate::task::{Action, Done, PaddingChoice, Task};
use crate::{advice, keys, show};

/// What the message is. To decrypt, that is what it should come out as.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    Numbers,
    Digest,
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
    let working = &mut Working::new(TABLE_ROWS);
    let input = fields.text("message").unwrap_or_default();
    let half = if matches!(action, Decrypt | Sign) { Half::Private } else { Half::Public };
    let task = Task { fields, action, key: keys::for_operation(fields, half, working)?, input };
    let form = fields.choice(
        "form",
        &[
            ("", None),
            ("text", Some(Form::Text)),
            ("int", Some(Form::Numbers)),
            ("digest", Some(Form::Digest)),
        ],
    )?;
    let has_room = task
        .key
        .shape()
        .and_then(|key| Padding::default().max_message_len(&key))
        .is_ok_and(|room| room > 0);
    let scheme = task.scheme(form, has_room)?;
    if form == Some(Form::Digest)
        && (scheme == PaddingChoice::Textbook || matches!(action, Encrypt | Decrypt))
    {
        return Err(at("form")(Error::InvalidOption(
            "a digest is only signed or verified, and with a padding".into(),
        )));
    }
    let (mut done, form) = match (scheme, action) {
        (PaddingChoice::Textbook, _) => task.textbook(form, working)?,
        (_, Encrypt | Decrypt) => (task.cipher(scheme, working)?, Form::Text),
        _ => (
            task.signature(scheme, form == Some(Form::Digest), working)?,
            form.unwrap_or(Form::Text),
        ),
    };
    if task.key.has_wrong_d() {
        done.advice.extend(advice::clear_e_or_d());
        done.advice.push(advice::button("Break the key", &[("break", "yes")]));
    }
    if scheme == PaddingChoice::Textbook {
        let on = if form == Form::Text { "text" } else { "numbers" };
        let why = if has_room || form != Form::Text {
            "with no padding"
        } else {
            "since this key is too small for a padding"
        };
        done.how = format!("textbook RSA on {on}, {why}");
    }
    Ok(reply(done, form, scheme != PaddingChoice::Textbook, working))
}

fn reply(done: Done, form: Form, padded: bool, working: &Working) -> Value {
    let shown = |text: &str| show::rich(text.lines().map(escape).collect::<Vec<_>>().join("\n"));
    let other = match &done.other {
        Some((caption, text)) => json!({ "caption": caption, "shown": shown(text) }),
        None => Value::Null,
    };
    json!({
        "output": done.output,
        "shown": shown(&done.output),
        "caption": done.caption,
        "other": other,
        "scheme": done.how,
        "form": match form { Form::Text => "text", Form::Numbers => "int", Form::Digest => "digest" },
        "padded": padded,
        "command": done.command,
        "advice": done.advice,
        "valid": done.valid,
        "facts": done.facts_as_json(),
        "marking": done.marking,
        "working": show::working(working),
    })
}

impl Task<'_> {
    fn is_list(&self, text: &str) -> bool {
        text.contains(|c: char| c.is_ascii_digit())
            && parse_list(text, self.key.n(), &mut Working::notices_only()).is_ok()
    }

    fn scheme(&self, form: Option<Form>, has_room: bool) -> Result<PaddingChoice> {
        if form == Some(Form::Numbers) {
            return Ok(PaddingChoice::Textbook);
        }
        let modern = Some(PaddingChoice::Modern);
        let named = [
            ("", None),
            ("oaep", modern),
            ("pss", modern),
            ("pkcs1", Some(PaddingChoice::Pkcs1)),
            ("none", Some(PaddingChoice::Textbook)),
        ];
        let block = match self.action {
            Action::Verify => self.fields.text("signature"),
            Action::Decrypt => Some(self.input),
            _ => None,
        };
        // A key with no room for the usual padding may still have a block with a shorter one.
        let is_in_bytes = block.is_some_and(|text| !self.is_list(text) && text.trim().len() >= 40);
        let is_padded = has_room || is_in_bytes || form == Some(Form::Digest);
        Ok(self.fields.choice("padding", &named)?.unwrap_or(if is_padded {
            PaddingChoice::Automatic
        } else {
            PaddingChoice::Textbook
        }))
    }

    /// How the text is coded. `None` if the message, or the decrypted result, is numbers.
    fn coding(&self, form: Option<Form>) -> Result<Option<Coding>> {
        let fields = self.fields;
        let plain = [("", None), ("text", Some(Form::Text)), ("int", Some(Form::Numbers))];
        // A ciphertext is always numbers, so an alphabet can only be meant for what comes out.
        let form = match (self.action, form) {
            (Action::Decrypt, None | Some(Form::Numbers)) => fields.choice("plain", &plain)?,
            _ => form,
        };
        if form == Some(Form::Numbers) {
            return Ok(None);
        }
        let letters = fields.text("letters");
        let of_letters = |name| letters.map_or(Ok(None), |_| fields.optional(name, count));
        let lettering = Lettering {
            alphabet: fields.optional("alphabet", str::parse)?,
            letters,
            first: of_letters("first")?,
            radix: of_letters("radix")?,
            block: fields.optional("block", count)?,
        };
        if form.is_none() && self.means_numbers(&lettering) {
            return Ok(None);
        }
        Ok(Some(lettering.coding().map_err(at("letters"))?))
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

    /// With what the message was taken to be.
    fn textbook(&self, form: Option<Form>, working: &mut Working) -> Result<(Done, Form)> {
        let key = &self.key;
        let coding = self.coding(form)?;
        let is_decrypt = self.action == Action::Decrypt;
        let read = |name, text, working: &mut Working| {
            numbers::read_list(text, message::LABELS, key.n(), parse_number, working)
                .map_err(at(name))
        };
        let numbers = if coding.is_none() || is_decrypt {
            read("message", self.input, working)?
        } else {
            Vec::new()
        };
        let message = match coding.filter(|_| !is_decrypt) {
            Some(coding) => Message::Text(self.input, coding),
            None => Message::Numbers(&numbers),
        };
        let form = |is_text| if is_text { Form::Text } else { Form::Numbers };
        if self.action == Action::Verify {
            let text = self.fields.text("signature").ok_or_else(|| missing("signature"))?;
            let mismatch = key.mismatch(message, &read("signature", text, working)?, working);
            let mismatch = mismatch.map_err(|error| at("message")(error).after(working))?;
            return Ok((Done::checked(mismatch), form(coding.is_some())));
        }
        let raise = |key: &AnyKey, working: &mut Working| {
            let outcome = match self.action {
                Action::Encrypt => key.encrypt(message, working).map(|results| (results, None)),
                Action::Decrypt => {
                    // Numbers that are no text in this alphabet are still the result.
                    let as_text = |coding: &&Coding| {
                        key.decrypt(&numbers, Some(coding), &mut Working::notices_only()).is_ok()
                    };
                    key.decrypt(&numbers, coding.as_ref().filter(as_text), working)
                }
                _ => key.sign(message, working).map(|results| (results, None)),
            };
            outcome.map_err(|error| at("message")(error).after(working))
        };
        let written = |(results, text): &(Vec<BigUint>, Option<String>)| {
            text.clone().unwrap_or_else(|| {
                Vec::from_iter(results.iter().map(BigUint::to_string)).join(", ")
            })
        };
        let half = if self.action == Action::Encrypt { Half::Public } else { Half::Private };
        let given = raise(key, working)?;
        let corrected = key.clone().corrected();
        let mut done = Done { output: written(&given), ..Done::default() };
        let is_text = if is_decrypt { given.1.is_some() } else { coding.is_some() };
        if coding.is_some() && !is_text {
            done.caption = Some("As numbers, because they are not text in this alphabet:".into());
        }
        let (results, text) = match key.both_ds().filter(|_| half == Half::Private) {
            Some([wrong, right]) => {
                let true_result = raise(&corrected, &mut Working::notices_only())?;
                done.caption = Some(format!("With the given d = {wrong}, which does not undo e:"));
                done.other =
                    Some((format!("With d = {right}, which does:"), written(&true_result)));
                true_result
            }
            None => given,
        };
        if let Some(own) = self.fields.text("answer").filter(|own| !own.trim().is_empty()) {
            let bases = &key.numbers_of(message)?;
            let text = text.as_deref().zip(coding.as_ref());
            let marking = Exercise { key: &corrected, half, bases, results: &results, text }
                .grade(&[own.into()], working);
            match marking {
                Ok((grade, marking)) => {
                    let mut verdict = show::graded(grade, &marking.lines);
                    if grade == Grade::CannotBeJudged && key.disagreeing_d().is_some() {
                        verdict["advice"] = advice::clear_e_or_d().into();
                    }
                    done.marking = Some(verdict);
                }
                Err(error) => self.fields.note_unread_answer(&error),
            }
        }
        Ok((done, form(is_text)))
    }
}
