//! Checking the JSON that a user puts into a token. Anyone who has the token can read that JSON.

use std::collections::HashSet;

use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::explain::Working;
use crate::format::json::{self, Members};
use crate::format::read::jwk::PRIVATE_MEMBERS;
use crate::format::write::publish::Secrets;
use crate::format::{KeyFile, KeyReader};
use crate::key::PrivateKey;

#[derive(Clone, Copy)]
enum Type {
    String,
    Strings,
    Object,
    Boolean,
}

/// The members that RFC 7515 defines, and last the one that RFC 7797 adds.
const MEMBERS: [(&str, Type); 12] = [
    ("alg", Type::String),
    ("jku", Type::String),
    ("jwk", Type::Object),
    ("kid", Type::String),
    ("x5u", Type::String),
    ("x5c", Type::Strings),
    ("x5t", Type::String),
    ("x5t#S256", Type::String),
    ("typ", Type::String),
    ("cty", Type::String),
    ("crit", Type::Strings),
    ("b64", Type::Boolean),
];

/// Refuses a whole header that gives a private key away, or that makes the token invalid.
pub(super) fn check(header: &str, key: &PrivateKey) -> Result<()> {
    let fault = match private_key_in(header, key) {
        Some(advice) => {
            format!("holds a private key, which anyone with the token could read; {advice}")
        }
        None => match broken_rule(&Members::from_iter(json::object(header).unwrap_or_default())) {
            Some(rule) => rule,
            None => return Ok(()),
        },
    };
    Err(Error::Token(format!("the header {fault}")))
}

fn broken_rule(header: &Members) -> Option<String> {
    let crit: Option<Vec<String>> =
        header.json("crit").and_then(|json| serde_json::from_str(json).ok());
    let is_critical = crit.iter().flatten().any(|name| name == "b64");
    match header.json("b64") {
        Some("false") => {
            return Some(
                "has \"b64\": false, but a JWT's claims are always encoded (RFC 7797, \
             section 7); leave \"b64\" out"
                    .into(),
            );
        }
        Some("true") if !is_critical => {
            return Some(
                "has \"b64\", so its \"crit\" must list that (RFC 7797, section 6); leave \
             \"b64\" out, since true is the default"
                    .into(),
            );
        }
        _ => {}
    }
    let crit = crit?;
    let mut seen = HashSet::new();
    let fault = |name: &String| {
        if !seen.insert(name.clone()) {
            Some(format!("lists \"{name:.40}\" twice"))
        } else if name != "b64" && MEMBERS.iter().any(|(own, _)| own == name) {
            Some(format!("lists \"{name}\", which is no extension"))
        } else if header.json(name).is_none() {
            Some(format!("lists \"{name:.40}\", which the header lacks"))
        } else {
            None
        }
    };
    let fault = if crit.is_empty() { "is empty".into() } else { crit.iter().find_map(fault)? };
    Some(format!(
        "has a \"crit\" that {fault}, and RFC 7515 forbids that; list each extension in \
         the header once, or leave \"crit\" out"
    ))
}

/// Warns of what is allowed but likely to be a mistake. People use such tokens to test parsers.
pub(crate) fn warn(header: Option<&str>, claims: &str, key: &PrivateKey, notices: &mut Working) {
    for (name, json) in header.and_then(json::object).unwrap_or_default() {
        let wanted = match MEMBERS.iter().find(|(own, _)| *own == name).map(|(_, wanted)| wanted) {
            Some(Type::String) if !json.starts_with('"') => "a string",
            Some(Type::Strings) if serde_json::from_str::<Vec<String>>(json).is_err() => {
                "a list of strings"
            }
            Some(Type::Object) if !json.starts_with('{') => "an object",
            Some(Type::Boolean) if !matches!(json, "true" | "false") => "true or false",
            _ => continue,
        };
        notices.warn(format_args!(
            "the header's \"{name}\" should be {wanted}, so a verifier may refuse the token"
        ));
    }
    if let Some(advice) = private_key_in(claims, key) {
        notices.warn(format_args!(
            "the claims hold a private key, which anyone with the token can read; {advice}"
        ));
    }
}

/// What to do about it, if this JSON holds any private key, or spells a private number of `own`.
fn private_key_in(json: &str, own: &PrivateKey) -> Option<String> {
    let value = serde_json::from_str(json).unwrap_or_default();
    let is_meant_as_jwk = false;
    if let Some(jwk) = private_jwk(&value, is_meant_as_jwk) {
        let public = ["kty", "crv", "n", "e", "x", "y"]
            .into_iter()
            .filter_map(|name| Some((name, jwk.get(name)?.clone())));
        let public = Value::from_iter(public).to_string();
        let is_safe = jwk.contains_key("d")
            && !Secrets::new(&Members::default(), Some(own.numbers())).show_in(&public);
        return Some(if is_safe {
            format!("put the public JWK in its place: {public}")
        } else {
            "leave it out".into()
        });
    }
    let in_a_file_format = KeyReader::new()
        .read_all(json.as_bytes())
        .is_ok_and(|keys| keys.iter().any(KeyFile::is_private));
    let secrets = Secrets::new(&Members::default(), Some(own.numbers()));
    let is_there = in_a_file_format
        || json.contains("PRIVATE KEY--")
        || secrets.show_in(json)
        || secrets.show_in(&value.to_string());
    is_there.then(|| "leave it out, or give the public JWK".into())
}

/// The first JWK with a private member, of any kind of key. `is_jwk` says that `value` is meant as one.
fn private_jwk(value: &Value, is_jwk: bool) -> Option<&Map<String, Value>> {
    let is_private = |name: &String| {
        PRIVATE_MEMBERS.contains(&&**name) || ["k", "oth", "priv"].contains(&&**name)
    };
    match value {
        Value::Object(object)
            if (is_jwk || object.contains_key("kty")) && object.keys().any(is_private) =>
        {
            Some(object)
        }
        Value::Object(object) => {
            object.iter().find_map(|(name, inner)| private_jwk(inner, name == "jwk"))
        }
        Value::Array(items) => items.iter().find_map(|inner| private_jwk(inner, is_jwk)),
        _ => None,
    }
}
