//! What was typed, and which field to blame.

use std::collections::HashMap;

use rsalab::Error;

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

pub(crate) struct Refusal {
    pub(crate) error: Error,
    pub(crate) field: Option<&'static str>,
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let field = match error {
            Error::Backend { .. } => Some("backend"),
            Error::PassphraseRequired | Error::WrongPassphrase => Some("passphrase"),
            _ => None,
        };
        Self { error, field }
    }
}

/// Blames `field`, unless the error itself points at another.
pub(crate) fn at(field: &'static str) -> impl Fn(Error) -> Refusal {
    move |error| {
        let refusal = Refusal::from(error);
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
