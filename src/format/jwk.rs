//! JSON Web Keys and key sets (RFC 7517, and RFC 7518 §6.3).

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use num_bigint::BigUint;
use serde_json::Value;
use zeroize::{Zeroize, Zeroizing};

use super::refusal::Refusal;
use super::{Format, KeyFile, Secret, text};
use crate::arith::Nat;
use crate::error::{Error, Result};
use crate::key::{PrivateNumbers, PublicKey, check_size};
use crate::solve::recover_primes;

const PRIVATE_MEMBERS: [&str; 6] = ["d", "p", "q", "dp", "dq", "qi"];

/// Parsed JSON whose strings are wiped on drop.
struct Document(Value);

impl Drop for Document {
    fn drop(&mut self) {
        fn wipe(value: &mut Value) {
            match value {
                Value::String(text) => text.zeroize(),
                Value::Array(items) => items.iter_mut().for_each(wipe),
                Value::Object(members) => members.values_mut().for_each(wipe),
                _ => {}
            }
        }
        wipe(&mut self.0);
    }
}

/// Reads a key or a key set. `None` means that the text is not meant as either.
pub(super) fn read(text: &str) -> Option<Result<KeyFile>> {
    // Text above the key may have braces too, but not with a member's name inside.
    let opens_object = |&at: &usize| text[at + 1..].trim_start().starts_with('"');
    let object = text.match_indices('{').map(|(at, _)| at).find(opens_object);
    let start = object.or(text.trim_start().starts_with('[').then_some(0))?;
    let mut documents = Vec::new();
    let mut rest = &text[start..];
    // One key after another is as much a set as a list of them is.
    loop {
        let mut values = serde_json::Deserializer::from_str(rest).into_iter();
        match values.next()? {
            Ok(value) => documents.push(Document(value)),
            Err(error) if error.to_string().contains("recursion limit") => {
                return Some(Err(Error::TooLarge(
                    "the JSON is nested too deeply; the limit is 127 levels".into(),
                )));
            }
            Err(error) => {
                let place = format!(
                    "JWK, which stops being JSON at line {}, column {},",
                    error.line(),
                    error.column()
                );
                return text.contains("kty").then(|| Err(Refusal::Damaged(&place).into()));
            }
        }
        rest = rest[values.byte_offset()..]
            .trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        if !rest.starts_with('{') {
            break;
        }
    }

    let keys: Vec<&Value> = documents
        .iter()
        .flat_map(|document| members(&document.0))
        .filter(|key| key["kty"].is_string())
        .collect();
    let rsa: Vec<&Value> = keys.iter().copied().filter(|key| key["kty"] == "RSA").collect();
    // A private key stands for its own public half too.
    let Some(&chosen) = rsa.iter().find(|key| key.get("d").is_some()).or(rsa.first()) else {
        return keys.first().map(|key| Err(Refusal::Algorithm(other_algorithm(key)).into()));
    };
    if rsa.iter().any(|key| key["n"] != chosen["n"] || key["e"] != chosen["e"]) {
        return Some(Err(Refusal::SeveralKeys.into()));
    }
    Some(read_key(chosen))
}

fn members(value: &Value) -> &[Value] {
    value["keys"].as_array().or(value.as_array()).map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn other_algorithm(key: &Value) -> &'static str {
    match (key["kty"].as_str(), key["crv"].as_str()) {
        (Some("EC"), _) => "EC (elliptic curve)",
        (Some("OKP"), Some("Ed25519")) => "Ed25519",
        (Some("oct"), _) => "symmetric",
        _ => "of another type",
    }
}

fn read_key(key: &Value) -> Result<KeyFile> {
    if key.get("oth").is_some() {
        return Err(Refusal::MultiPrime.into());
    }
    let member = |name: &str| -> Result<Option<Secret>> {
        if key[name].is_null() {
            return Ok(None);
        }
        let bytes = key[name].as_str().and_then(text::base64);
        bytes.map(Some).ok_or_else(|| {
            Error::UnreadableKey(format!("the JWK's \"{name}\" is not a base64url string"))
        })
    };
    let required = |name| {
        member(name)?.ok_or_else(|| {
            Error::UnreadableKey(format!("the JWK has no \"{name}\", which it needs"))
        })
    };
    let number = |name| {
        let number = BigUint::from_bytes_be(&required(name)?);
        check_size(name, &number).map(|()| number)
    };

    let mut file = KeyFile::new(Format::Jwk, &required("n")?, &required("e")?, None)?;
    file.comment = key["kid"].as_str().map(str::to_owned);
    if PRIVATE_MEMBERS.iter().any(|&name| !key[name].is_null()) {
        let d = number("d")?;
        let has_primes = !key["p"].is_null() || !key["q"].is_null();
        let [p, q] = if has_primes {
            [number("p")?, number("q")?]
        } else {
            recover_primes(&file.n, &file.e, &d)?
        };
        let mut numbers = PrivateNumbers::complete(&d, &p, &q);
        // Those that the file gives are kept, so that a wrong one is noticed.
        for (name, value) in
            [("dp", &mut numbers.dp), ("dq", &mut numbers.dq), ("qi", &mut numbers.qinv)]
        {
            if has_primes && !key[name].is_null() {
                *value = Nat::from(&number(name)?);
            }
        }
        file.private = Some(numbers);
    }
    Ok(file)
}

pub(super) fn write(
    key: &PublicKey,
    private: Option<&PrivateNumbers>,
    kid: &str,
) -> Result<Secret> {
    let mut document = Document(serde_json::json!({ "kty": "RSA" }));
    if !kid.is_empty() {
        document.0["kid"] = kid.into();
    }
    let public = [("n", &Nat::from(key.n())), ("e", &Nat::from(key.e()))];
    for (name, number) in public
        .into_iter()
        .chain(PRIVATE_MEMBERS.into_iter().zip(private.into_iter().flat_map(PrivateNumbers::all)))
    {
        document.0[name] = URL_SAFE_NO_PAD.encode(number.to_be_bytes()).into();
    }
    // With room for it all, growth leaves no copy behind.
    let room = || Vec::with_capacity(256 + 12 * key.block_len() + 6 * kid.len());
    let (mut json, mut ascii) = (Zeroizing::new(room()), Zeroizing::new(room()));
    serde_json::to_writer_pretty(&mut *json, &document.0)
        .map_err(|error| Error::Unwritable(error.to_string()))?;
    // Only the `kid` can be other than ASCII. Escaped, it cannot act on a terminal.
    for unit in String::from_utf8_lossy(&json).encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ ..0x7f) => ascii.push(byte),
            _ => ascii.extend(format!("\\u{unit:04x}").bytes()),
        }
    }
    ascii.push(b'\n');
    Ok(ascii)
}
