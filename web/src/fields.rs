//! What was typed, and which field to blame.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use rsalab::explain::Working;
use rsalab::present::{Advised, answer, numbers};
use rsalab::{BigInt, Error};
use serde_json::{Value, json};

use crate::advice;

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

pub(crate) struct Refusal {
    pub(crate) cause: Box<Advised>,
    pub(crate) field: Option<&'static str>,
    /// What was noted before the failure, which may be its reason.
    pub(crate) notices: Box<Value>,
    /// The steps up to the failure, if they show why it came.
    pub(crate) working: Value,
}

impl Refusal {
    pub(crate) fn after(self, working: &Working) -> Self {
        Self { notices: advice::notices(working).into(), ..self }
    }
}

impl From<Advised> for Refusal {
    fn from(cause: Advised) -> Self {
        let field = match cause.error {
            Error::Backend { .. } => Some("backend"),
            Error::PassphraseRequired | Error::WrongPassphrase => Some("passphrase"),
            Error::PrivateKeyRequired => Some("d"),
            Error::KeyTooSmall { .. } => Some("padding"),
            _ => cause.quantities.first().copied().and_then(advice::field),
        };
        Self { cause: cause.into(), field, notices: json!([]).into(), working: Value::Null }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Advised::from(error).into()
    }
}

/// Blames `field`, unless the error itself points at another.
pub(crate) fn at<E: Into<Refusal>>(field: &'static str) -> impl Fn(E) -> Refusal {
    move |error| {
        let refusal = error.into();
        Refusal { field: refusal.field.or(Some(field)), ..refusal }
    }
}

pub(crate) struct Fields {
    typed: HashMap<String, String>,
    /// The note on each field that has one, such as which of two readings was taken.
    readings: RefCell<HashMap<&'static str, String>>,
    /// The fields whose text has been looked at. The page never hides one of these.
    used: RefCell<BTreeSet<String>>,
}

impl Fields {
    pub(crate) fn new(json: &str) -> Self {
        Self {
            typed: serde_json::from_str(json).unwrap_or_default(),
            readings: RefCell::default(),
            used: RefCell::default(),
        }
    }

    pub(crate) fn readings(&self) -> Value {
        json!(*self.readings.borrow())
    }

    pub(crate) fn used(&self) -> Value {
        json!(*self.used.borrow())
    }

    /// A number as people paste it, which may have the field's name in front.
    pub(crate) fn number<T>(
        &self,
        name: &'static str,
        parse: fn(&str) -> rsalab::Result<T>,
    ) -> Result<Option<T>> {
        let labels = if name == "answer" { answer::LABELS } else { &[name] };
        let read = self.optional(name, |text| numbers::read(text, labels, parse))?;
        let Some((number, reading)) = read else { return Ok(None) };
        if let Some(reading) = reading {
            self.note(name, reading);
        }
        Ok(Some(number))
    }

    pub(crate) fn required_number<T>(
        &self,
        name: &'static str,
        parse: fn(&str) -> rsalab::Result<T>,
    ) -> Result<T> {
        self.number(name, parse)?.ok_or_else(|| missing(name))
    }

    /// An answer that cannot be read gets a note, and counts as no answer.
    pub(crate) fn answer(&self) -> Option<BigInt> {
        self.number("answer", rsalab::parse_signed).unwrap_or_else(|refusal| {
            self.note_unread_answer(&refusal.cause.error);
            None
        })
    }

    pub(crate) fn note_unread_answer(&self, error: &Error) {
        self.note("answer", format!("this answer is not checked: {error}"));
    }

    /// Puts a note beside a field.
    pub(crate) fn note(&self, name: &'static str, text: String) {
        self.readings.borrow_mut().insert(name, text);
    }

    /// Exactly as it was typed, unless it is empty.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        let text = self.typed.get(name).filter(|text| !text.is_empty())?;
        self.used.borrow_mut().insert(name.into());
        Some(text)
    }

    pub(crate) fn optional<T>(
        &self,
        name: &'static str,
        parse: impl Fn(&str) -> rsalab::Result<T>,
    ) -> Result<Option<T>> {
        self.text(name)
            .filter(|text| !text.trim().is_empty())
            .map(parse)
            .transpose()
            .map_err(at(name))
    }

    /// The value that goes with the name in a field, where an empty field has the name "".
    pub(crate) fn choice<T: Copy>(&self, name: &'static str, choices: &[(&str, T)]) -> Result<T> {
        let given = self.text(name).unwrap_or_default();
        choices.iter().find(|(choice, _)| *choice == given).map(|(_, value)| *value).ok_or_else(
            || {
                let names: Vec<_> = choices
                    .iter()
                    .map(|(choice, _)| *choice)
                    .filter(|choice| !choice.is_empty())
                    .collect();
                at(name)(Error::InvalidOption(format!(
                    "{given:?} is not a known {name}; choose from {}",
                    names.join(", ")
                )))
            },
        )
    }

    pub(crate) fn required<T>(
        &self,
        name: &'static str,
        parse: impl Fn(&str) -> rsalab::Result<T>,
    ) -> Result<T> {
        self.optional(name, parse)?.ok_or_else(|| missing(name))
    }
}

pub(crate) fn missing(name: &'static str) -> Refusal {
    at(name)(Error::InvalidOption("this needs a value".into()))
}

/// A number that must fit a machine word.
pub(crate) fn count<T: TryFrom<rsalab::BigUint>>(text: &str) -> rsalab::Result<T> {
    rsalab::parse_number(text)?.try_into().map_err(|_| Error::InvalidNumber("it is too large"))
}
