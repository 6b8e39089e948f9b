//! What was typed, and which field to blame.

use std::collections::HashMap;

use rsalab::Error;
use rsalab::explain::Working;
use rsalab::present::Advised;
use rsalab::solve::Unsolved;
use serde_json::{Value, json};

use crate::advice;

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

pub(crate) struct Refusal {
    pub(crate) cause: Box<Advised>,
    pub(crate) field: Option<&'static str>,
    /// What was noted before the failure, which may be its reason.
    pub(crate) notices: Value,
}

impl Refusal {
    pub(crate) fn after(self, working: &Working) -> Self {
        Self { notices: advice::notices(working), ..self }
    }
}

impl From<Advised> for Refusal {
    fn from(cause: Advised) -> Self {
        let field = match cause.error {
            Error::Backend { .. } => Some("backend"),
            Error::PassphraseRequired | Error::WrongPassphrase => Some("passphrase"),
            Error::PrivateKeyRequired => Some("d"),
            Error::KeyTooSmall { .. } => Some("padding"),
            _ => None,
        };
        Self { cause: cause.into(), field, notices: json!([]) }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Advised::from(error).into()
    }
}

impl From<Unsolved> for Refusal {
    fn from(unsolved: Unsolved) -> Self {
        let blamed = unsolved.quantities.first().copied().and_then(advice::field);
        let refusal = Self::from(Advised::from(unsolved));
        Self { field: refusal.field.or(blamed), ..refusal }
    }
}

/// Blames `field`, unless the error itself points at another.
pub(crate) fn at<E: Into<Refusal>>(field: &'static str) -> impl Fn(E) -> Refusal {
    move |error| {
        let refusal = error.into();
        Refusal { field: refusal.field.or(Some(field)), ..refusal }
    }
}

pub(crate) struct Fields(HashMap<String, String>);

impl Fields {
    pub(crate) fn new(json: &str) -> Self {
        Self(serde_json::from_str(json).unwrap_or_default())
    }

    /// Exactly as it was typed, unless it is empty.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str).filter(|text| !text.is_empty())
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
        self.optional(name, parse)?
            .ok_or_else(|| at(name)(Error::InvalidOption("this needs a value".into())))
    }
}

/// A number that must fit a machine word.
pub(crate) fn count<T: TryFrom<rsalab::BigUint>>(text: &str) -> rsalab::Result<T> {
    rsalab::parse_number(text)?.try_into().map_err(|_| Error::InvalidNumber("it is too large"))
}
