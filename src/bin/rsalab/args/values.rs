//! Parsers for the values of flags.

use std::ffi::OsStr;
use std::sync::Arc;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use rsalab::explain::{Style, escape};
use rsalab::inverse;
use rsalab::present::{answer, numbers, token};
use rsalab::textbook::Alphabet;
use rsalab::{BigInt, BigUint, Error, Exponent, Hash, Seed, Totient, Zeroizing, format::Format};

use crate::io::terminal;
use crate::plugin::Plugin;

/// Parses with the library, and offers `names` to help and completion. Unlike clap's own parsers
/// it never repeats a bad value, which may be a mistyped secret or thousands of digits.
#[derive(Clone)]
pub(crate) struct Value<T> {
    parse: fn(&str) -> Result<T, Error>,
    /// Empty for a number or free text.
    names: Vec<&'static str>,
    is_number: bool,
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Value<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        let text = value.to_string_lossy();
        let outcome = match arg.filter(|_| self.is_number) {
            Some(arg) => self.read_number(arg, &text),
            None => (self.parse)(&text),
        };
        outcome.map_err(|error| refuse(command, arg, value, error))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        (!self.names.is_empty()).then(|| Box::new(self.names.iter().map(PossibleValue::new)) as _)
    }
}

impl<T> Value<T> {
    fn read_number(&self, arg: &clap::Arg, text: &str) -> Result<T, Error> {
        let short = arg.get_short().map(String::from);
        let labels = Vec::from_iter(short.as_deref().into_iter().chain([arg.get_id().as_str()]));
        let labels = if labels == ["answer"] { answer::LABELS } else { &labels };
        let (value, note) = numbers::read(text, labels, self.parse)?;
        let flag = arg.to_string();
        let name = flag.split(' ').next().unwrap_or_default();
        if let Some(note) = note {
            terminal::note_later(format!("{name}: {note}"));
        }
        Ok(value)
    }
}

fn refuse(
    command: &clap::Command,
    arg: Option<&clap::Arg>,
    value: &OsStr,
    error: Error,
) -> clap::Error {
    // Where a number may start with a minus, a mistyped flag lands here.
    let error = match value.to_str().filter(|text| text.starts_with("--")) {
        Some(_) => {
            Error::InvalidNumber("an unknown flag stands in its place; --help lists the flags")
        }
        None => error,
    };
    let flag = arg.map(ToString::to_string).unwrap_or_default();
    let message = format!("{flag}: {}\n", escape(&error.to_string()));
    clap::Error::raw(ErrorKind::ValueValidation, message).with_cmd(command)
}

fn named<T>(
    parse: fn(&str) -> Result<T, Error>,
    names: impl IntoIterator<Item = &'static str>,
) -> Value<T> {
    Value { parse, names: names.into_iter().collect(), is_number: false }
}

fn numeric<T>(parse: fn(&str) -> Result<T, Error>) -> Value<T> {
    Value { is_number: true, ..named(parse, []) }
}

pub(crate) fn number() -> Value<BigUint> {
    numeric(rsalab::parse_number)
}

pub(crate) fn signed() -> Value<BigInt> {
    numeric(rsalab::parse_signed)
}

/// An e that is judged later, with the numbers that go with it.
pub(crate) fn any_exponent() -> Value<Exponent> {
    numeric(|text| text.parse().or_else(|_| rsalab::parse_number(text).map(Exponent::Fixed)))
}

pub(super) fn style() -> Value<Style> {
    named(str::parse, ["text", "markdown", "latex"])
}

pub(super) fn alphabet() -> Value<Alphabet> {
    named(str::parse, ["bytes", "a0", "a1", "ascii"])
}

pub(crate) fn exponent() -> Value<Exponent> {
    numeric(|text| {
        text.parse().map_err(|error| match error {
            Error::InvalidOption(fault) => {
                Error::InvalidOption(fault + "; -e smallest finds one that works")
            }
            error => error,
        })
    })
}

pub(crate) fn bits() -> Value<u32> {
    numeric(|text| {
        rsalab::parse_number(text)?
            .try_into()
            .map_err(|_| Error::InvalidNumber("keys have 8 to 16384 bits"))
    })
}

/// A count of at least 1.
pub(crate) fn count<T: TryFrom<BigUint>>() -> Value<T> {
    numeric(|text| match rsalab::parse_number(text)? {
        number if number == BigUint::ZERO => Err(Error::InvalidNumber("it must be 1 or more")),
        number => number.try_into().map_err(|_| Error::InvalidNumber("it is too large")),
    })
}

pub(crate) fn small() -> Value<u32> {
    numeric(|text| {
        rsalab::parse_number(text)?
            .try_into()
            .map_err(|_| Error::InvalidNumber("it must be below 2^32"))
    })
}

pub(super) fn steps() -> Value<u64> {
    numeric(|text| Ok(rsalab::parse_number(text)?.try_into().unwrap_or(u64::MAX)))
}

/// A seed, with its digits, so that a command can repeat it.
#[derive(Clone)]
pub(super) struct HexSeed {
    pub(super) seed: Seed,
    pub(super) digits: Zeroizing<String>,
}

pub(super) fn hex_seed() -> Value<HexSeed> {
    let parse = |text: &str| {
        let digits =
            Zeroizing::new(text.trim().trim_start_matches("0x").replace([' ', ':', '_'], ""));
        let bytes = hex::decode(&*digits).map_err(|_| {
            Error::InvalidOption("a raw seed is pairs of hex digits; for text, use --seed".into())
        })?;
        Ok(HexSeed { seed: Seed::from_bytes(&Zeroizing::new(bytes))?, digits })
    };
    named(parse, [])
}

pub(super) fn plugin() -> Value<Arc<Plugin>> {
    named(|text| Plugin::parse(text).map(Arc::new), [])
}

/// A name that is looked up later, when the plug-ins' names are known too.
pub(super) fn backend_name() -> Value<String> {
    named(|name| Ok(name.to_owned()), inverse::backends().iter().map(|backend| backend.name()))
}

pub(crate) fn totient() -> Value<Totient> {
    named(str::parse, ["lambda", "phi"])
}

pub(crate) fn hash() -> Value<Hash> {
    named(str::parse, ["sha1", "sha256", "sha384", "sha512"])
}

pub(super) fn format() -> Value<Format> {
    named(str::parse, Format::names().map(|(name, _)| name))
}

pub(crate) fn token_algorithm() -> Value<&'static str> {
    named(token::algorithm, token::algorithms())
}
