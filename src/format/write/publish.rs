//! Choosing the members of a JWK that are safe to publish. A member is left out unless it is known
//! to be safe: it is registered as public and has the right form, or it cannot hold a number.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use serde_json::Value;

use crate::arith::Nat;
use crate::format::json::{self, Members};
use crate::format::read::{der, jwk};
use crate::format::text::{self, Text};
use crate::format::{KeyFile, Secret};
use crate::key::PrivateNumbers;

/// The members of a JWK that are fit to publish, and the names of the others.
pub(crate) struct Published {
    pub(crate) members: Members,
    pub(crate) left_out: Vec<String>,
}

impl KeyFile {
    pub(in crate::format) fn published(&self) -> Published {
        // Primes are recovered only if some member is long enough to spell one.
        let is_long = |(name, json): (&str, &str)| {
            !jwk::is_own(name) && 24 * json.len() as u64 > self.n.bits()
        };
        let needs_primes = self.members.iter().any(is_long);
        let private = if needs_primes { self.private_numbers() } else { self.private.as_ref() };
        publish(&self.members, private, &[])
    }

    /// The members of a JWK that its public half leaves out, besides its private numbers.
    pub(crate) fn unpublished(&self) -> Vec<String> {
        self.published().left_out
    }

    /// A JWK's `kid`, unless that spells a private number.
    pub(crate) fn public_kid(&self) -> Option<String> {
        self.published().members.text("kid").map(|kid| kid.to_string())
    }
}

/// `numbers` are the members that hold this kind of key's public numbers, if they are to be copied.
pub(crate) fn publish(
    all: &Members,
    private: Option<&PrivateNumbers>,
    numbers: &[&str],
) -> Published {
    let secrets = Secrets::new(all, private);
    let mut published = Published { members: Members::default(), left_out: Vec::new() };
    for (name, json) in all.iter().filter(|(name, _)| !jwk::is_own(name)) {
        let is_number = numbers.contains(&name) && decoded_len(json).is_some_and(|len| len <= 66);
        let is_fit = is_number || has_public_shape(name, json);
        if is_fit && !secrets.show_in(name) && !secrets.show_in_json(json) {
            published.members.set_json(
                name,
                if name == "key_ops" { public_operations(json) } else { json.into() },
            );
        } else {
            let can_be_named = name.len() <= 24 && !secrets.show_in(name);
            published.left_out.push(if can_be_named {
                format!("{name:?}")
            } else {
                "one whose name may be a number".into()
            });
        }
    }
    published
}

fn has_public_shape(name: &str, json: &str) -> bool {
    let text = |test: fn(&str) -> bool| json::string(json).is_some_and(|text| test(&text));
    let each = |most: usize, test: fn(&str) -> bool| {
        let fits = |item: &&serde_json::value::RawValue| {
            json::string(item.get()).is_some_and(|text| test(&text))
        };
        json::array(json).is_some_and(|items| items.len() <= most && items.iter().all(fits))
    };
    match name {
        "use" => text(is_name),
        "key_ops" => each(8, is_name),
        "alg" | "crv" => text(|alg| alg.len() <= 20 && alg.is_ascii()),
        "kid" => text(|_| true),
        "x5u" => text(is_url),
        "x5c" => each(16, |der| {
            text::base64(der).is_some_and(|der| der::read_certificate(&der).is_some())
        }),
        "x5t" => decoded_len(json) == Some(20),
        "x5t#S256" => decoded_len(json) == Some(32),
        "ext" => matches!(json, "true" | "false"),
        _ => is_name(name) && (matches!(json, "true" | "false" | "null") || text(is_plain_url)),
    }
}

fn decoded_len(json: &str) -> Option<usize> {
    Some(text::base64(&json::string(json)?)?.len())
}

/// Words in snake or camel case, with no digits.
fn is_name(text: &str) -> bool {
    text.len() <= 24
        && text.matches(|c: char| c.is_ascii_uppercase()).count() <= 3
        && text.chars().all(|c| c.is_ascii_alphabetic() || "_-.".contains(c))
}

fn is_url(text: &str) -> bool {
    ["https://", "http://"].iter().any(|scheme| text.starts_with(scheme))
        && !text.contains(char::is_whitespace)
}

/// A URL of lower-case words, with room for a UUID and a version but no more, and with no query.
fn is_plain_url(text: &str) -> bool {
    let is_word = |run: &&str| {
        run.len() <= 24
            && run.chars().all(|c| c.is_ascii_lowercase())
            && !run.chars().all(|c| c.is_ascii_hexdigit())
    };
    let others: usize =
        text.split(|c: char| !c.is_alphanumeric()).filter(|run| !is_word(run)).map(str::len).sum();
    is_url(text) && text.len() <= 128 && others <= 40 && !text.contains(['?', '#', '%', '@', '='])
}

/// Web Crypto refuses a public key that claims to sign or decrypt.
fn public_operations(json: &str) -> String {
    let mut public: Vec<String> = Vec::new();
    for operation in serde_json::from_str::<Vec<String>>(json).unwrap_or_default() {
        let pairs = [("sign", "verify"), ("decrypt", "encrypt"), ("unwrapKey", "wrapKey")];
        let counterpart = pairs
            .iter()
            .find(|(private, _)| *private == operation)
            .map_or(operation, |(_, public)| (*public).into());
        if !public.contains(&counterpart) {
            public.push(counterpart);
        }
    }
    Value::from(public).to_string()
}

/// The private numbers that a file is known to hold. Even a `kid` must not spell one.
pub(crate) struct Secrets(Vec<Spellings>);

/// One number, with no zeros in front.
struct Spellings {
    bytes: [Secret; 2],
    digits: [Text; 3],
}

impl Secrets {
    /// Members with a private number's name, in any letter case, count too.
    pub(crate) fn new(members: &Members, private: Option<&PrivateNumbers>) -> Self {
        let is_private = |name: &str| {
            jwk::PRIVATE_MEMBERS
                .iter()
                .chain(&["qinv", "k"])
                .any(|own| own.eq_ignore_ascii_case(name))
        };
        let named = members
            .iter()
            .filter(|(name, _)| is_private(name))
            .filter_map(|(_, json)| text::base64(&json::string(json)?));
        let own = private.into_iter().flat_map(PrivateNumbers::all).map(Nat::to_be_bytes);
        let numbers: BTreeSet<_> = own
            .chain(named)
            .filter(|bytes| bytes.len() <= 2048)
            .map(|bytes| BigUint::from_bytes_be(&bytes))
            .collect();
        let spell = |number: &BigUint| Spellings {
            digits: [
                number.to_string(),
                number.to_str_radix(16),
                hex::encode(number.to_bytes_le()),
            ]
            .map(Text::new),
            bytes: [number.to_bytes_be(), number.to_bytes_le()].map(Secret::new),
        };
        Self(numbers.iter().filter(|number| number.bits() > 1).map(spell).collect())
    }

    fn show_in_json(&self, json: &str) -> bool {
        let items = json::array(json)
            .map_or(vec![json], |items| items.iter().map(|item| item.get()).collect());
        items.into_iter().filter_map(json::string).any(|text| self.show_in(&text))
    }

    /// Whether `text` has one in decimal, hex or base64, however that is spaced or aligned. A number
    /// of under four bytes would turn up by chance, so it counts only as the whole text.
    pub(crate) fn show_in(&self, text: &str) -> bool {
        let only = |wanted: fn(char) -> bool| Text::new(text.replace(|c| !wanted(c), ""));
        let decimal = only(|c| c.is_ascii_digit());
        let digits = only(text::is_base64);
        let hex = Text::new(only(|c| c.is_ascii_hexdigit()).to_lowercase());
        let decoded: Vec<_> =
            (0..4).filter_map(|skip| text::base64_prefix(digits.get(skip..)?)).collect();
        self.0.iter().any(|Spellings { bytes, digits }| match bytes[0].len() {
            ..4 => {
                digits.iter().any(|digits| **digits == text)
                    || text::base64(text).is_some_and(|whole| whole == bytes[0])
            }
            len => {
                decimal.contains(&*digits[0])
                    || digits[1..].iter().any(|digits| hex.contains(&**digits))
                    || decoded.iter().any(|all| {
                        all.windows(len).any(|window| bytes.iter().any(|bytes| **bytes == window))
                    })
            }
        })
    }
}
