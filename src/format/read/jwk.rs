//! Reading JSON Web Keys and key sets (RFC 7517, and RFC 7518 §6.3).

use std::sync::LazyLock;

use num_bigint::BigUint;
use num_traits::One;
use serde_json::value::RawValue;

use super::der;
use super::entry::{Entry, MAX_ENTRIES, Place};
use crate::error::{Advice, Error};
use crate::format::json::{self, Members};
use crate::format::refusal::{Refusal, SYMMETRIC};
use crate::format::{Format, KeyFile, text};
use crate::inverse::gcd;
use crate::key::public_problems;
use crate::prime::primes_below;

/// Where a JSON object was found.
#[derive(Clone, Copy, PartialEq)]
enum Found {
    Alone,
    InSet,
}

/// In the order of `PrivateNumbers::all`.
pub(crate) const PRIVATE_MEMBERS: [&str; 6] = ["d", "p", "q", "dp", "dq", "qi"];
const MAX_NESTING: usize = 127;
const MAX_MEMBERS: usize = 256;

/// Whether a member is part of the key itself.
pub(crate) fn is_own(name: &str) -> bool {
    ["kty", "n", "e", "oth"].contains(&name) || PRIVATE_MEMBERS.contains(&name)
}

/// Every JWK, at any depth of any JSON in `text`, and every member of a set.
pub(crate) fn read(text: &str) -> Vec<Entry> {
    // Text around the JSON may have braces too, but not with a member's name inside.
    let opens_object = |inside: &str| {
        // In a list of a JWK's lines, the quote after the brace closes a string.
        inside.trim_start().strip_prefix('"').is_some_and(|name| !name.starts_with([',', '\n']))
    };
    let next_object = |text: &str| {
        text.match_indices('{').map(|(at, _)| at).find(|&at| opens_object(&text[at + 1..]))
    };
    let mut walk = Walk { text, entries: Vec::new() };
    let mut rest = text;
    while let Some(start) = next_object(rest) {
        rest = &rest[start..];
        let value = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>().next();
        let json =
            value.as_ref().and_then(|value| value.as_ref().ok()).map_or(rest, |value| value.get());
        // Random bytes have many brackets too, but they stop being JSON at once.
        let may_be_json = !matches!(&value, Some(Err(error)) if !error.is_eof());
        let refusal = match value {
            _ if may_be_json && is_too_deep(json) => Error::TooLarge(format!(
                "the JSON is nested too deeply; the limit is {MAX_NESTING} levels"
            ))
            .into(),
            Some(Ok(_)) => {
                walk.gather(json);
                rest = &rest[json.len()..];
                continue;
            }
            Some(Err(error))
                if rest.contains("\"kty\"") || (error.is_eof() && rest.contains("\"keys\"")) =>
            {
                let line = text[..text.len() - rest.len()].matches('\n').count() + error.line();
                Refusal::Damaged(format!("JWK, which stops being JSON in line {line},"))
            }
            _ => break,
        };
        walk.entries.push(Entry::from(refusal).spanning(text.len() - rest.len()..text.len()));
        break;
    }
    walk.entries
}

fn is_too_deep(json: &str) -> bool {
    let mut depth = 0usize;
    let mut quoted = false;
    let mut escaped = false;
    json.bytes().any(|byte| {
        match byte {
            b'"' if !escaped => quoted = !quoted,
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        escaped = !escaped && byte == b'\\';
        depth > MAX_NESTING
    })
}

struct Walk<'a> {
    text: &'a str,
    entries: Vec<Entry>,
}

impl Walk<'_> {
    fn gather(&mut self, json: &str) {
        let may_hold_key =
            ["\"kty\"", "\"keys\"", "\"n\"", "\\u"].iter().any(|sign| json.contains(sign));
        if !may_hold_key || self.entries.len() > MAX_ENTRIES {
            return;
        }
        for item in json::array(json).into_iter().flatten() {
            self.gather(item.get());
        }
        let Some(object) = json::object(json) else { return };
        if is_key(&object, Found::Alone) {
            return self.add(json, object, Found::Alone);
        }
        for (name, value) in object {
            let is_member = |item: &&RawValue| {
                json::object(item.get()).is_some_and(|object| is_key(&object, Found::InSet))
            };
            match (name == "keys")
                .then(|| json::array(value))
                .flatten()
                .filter(|items| items.iter().any(is_member))
            {
                Some(items) => {
                    for item in items.iter().take(MAX_ENTRIES + 1) {
                        self.add_member(item.get());
                    }
                }
                None => self.gather(value),
            }
        }
    }

    /// Whatever it is, it has a number in the set.
    fn add_member(&mut self, json: &str) {
        if let Some(object) = json::object(json).filter(|object| is_key(object, Found::InSet)) {
            return self.add(json, object, Found::InSet);
        }
        let before = self.entries.len();
        self.gather(json);
        if self.entries.len() == before {
            let entry = Entry::from(Refusal::unreadable(
                "a member of the set is not a JWK: it has no \"kty\"",
            ));
            let start = self.offset(json);
            self.entries
                .push(entry.in_place(Place::Set(Members::default())).spanning(start..start));
        }
    }

    fn add(&mut self, json: &str, object: Vec<(String, &str)>, found: Found) {
        let (reading, members) = if object.len() > MAX_MEMBERS {
            (
                Err(Error::TooLarge(format!("the JWK has more than {MAX_MEMBERS} members")).into()),
                Members::default(),
            )
        } else {
            let members = Members::from_iter(object);
            match read_key(&members) {
                Ok(file) => (Ok(KeyFile { members, ..file }), Members::default()),
                refused => (refused, members),
            }
        };
        let entry = Entry::from(reading).in_place(if found == Found::InSet {
            Place::Set(members)
        } else {
            Place::Alone
        });
        let start = self.offset(json);
        self.entries.push(entry.spanning(start..start + json.len()));
    }

    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }
}

/// Without a `kty`, n and e are enough to tell. Outside a set they must look like base64url, since
/// other JSON has decimal numbers under those names.
fn is_key(object: &[(String, &str)], found: Found) -> bool {
    let text = |wanted| {
        object.iter().find(|(name, _)| name == wanted).and_then(|(_, json)| json::string(json))
    };
    let is_base64url = |digits: &str| {
        digits.contains(|c: char| c.is_ascii_uppercase()) && text::base64(digits).is_some()
    };
    let has_number =
        |name| text(name).is_some_and(|digits| found == Found::InSet || is_base64url(&digits));
    text("kty").is_some() || (has_number("n") && has_number("e"))
}

fn read_key(key: &Members) -> Result<KeyFile, Refusal> {
    let kind = key.text("kty");
    let curve = key.text("crv");
    let oddity = match (kind.as_deref().map(String::as_str), curve.as_deref().map(String::as_str)) {
        (Some("RSA"), _) => None,
        (None, _) => Some("the JWK has no \"kty\", and is read as RSA".to_owned()),
        (Some(kind), _) if kind.eq_ignore_ascii_case("RSA") => {
            Some(format!("the JWK's \"kty\" is \"{kind}\", and should be \"RSA\""))
        }
        (Some("EC"), _) => return Err(Refusal::algorithm("EC (elliptic curve)")),
        (Some("OKP"), Some(curve @ ("Ed25519" | "Ed448" | "X25519" | "X448"))) => {
            return Err(Refusal::algorithm(curve));
        }
        (Some("oct"), _) => return Err(Refusal::algorithm(SYMMETRIC)),
        (Some(kind), _) => {
            return Err(Refusal::unreadable(format!(
                "the JWK's \"kty\" is \"{kind:.20}\", where \"RSA\" is needed"
            )));
        }
    };
    let reading = read_numbers(key);
    let mut file = check_notation(&key.text("n").unwrap_or_default(), reading)?;
    file.comment = key.text("kid").map(|kid| kid.to_string());
    file.warnings.extend(oddity.into_iter().chain(check_chain(key, &file)).collect::<Vec<_>>());
    Ok(file)
}

/// A warning, if `x5c` has only certificates for other keys.
fn check_chain(key: &Members, file: &KeyFile) -> Option<String> {
    let read = |item: &RawValue| der::read_certificate(&text::base64(&json::string(item.get())?)?);
    let chain: Vec<_> =
        json::array(key.json("x5c")?)?.into_iter().map(read).collect::<Option<_>>()?;
    let matches = |own: &KeyFile| (&own.n, &own.e) == (&file.n, &file.e);
    (!chain.is_empty() && !chain.iter().filter_map(Entry::key).any(matches)).then(|| {
        "each certificate in the JWK's \"x5c\" is for another key, so strict software \
         will refuse it"
            .into()
    })
}

fn read_numbers(key: &Members) -> Result<KeyFile, Refusal> {
    let many_primes = key
        .json("oth")
        .is_some_and(|json| !["null", "[]"].contains(&text::without_spaces(json).as_str()));
    let member = |name: &str| {
        let decode = |json| {
            let refusal =
                || Refusal::unreadable(format!("the JWK's \"{name}\" is not a base64url string"));
            json::string(json).and_then(|digits| text::base64(&digits)).ok_or_else(refusal)
        };
        key.json(name).filter(|json| *json != "null").map(decode).transpose()
    };
    let required = |name| {
        let kind = if many_primes { ", a key of more than two primes," } else { "" };
        member(name)?.ok_or_else(|| {
            Refusal::unreadable(format!("the JWK{kind} has no \"{name}\", which it needs"))
        })
    };
    let n = required("n")?;
    let e = required("e")?;
    let file = if many_primes {
        KeyFile::new(Format::Jwk, &n, &e, None)?.of_many_primes()
    } else {
        let [d, p, q, dp, dq, qi] = PRIVATE_MEMBERS.map(member);
        KeyFile::from_parts(Format::Jwk, &n, &e, [d?, p?, q?, dp?, dq?, qi?])?
    };
    let is_padded = n.starts_with(&[0]) && n.len() > 1;
    Ok(if is_padded {
        file.warn("n has a spare zero byte in front, which a JWK should not have".into())
    } else {
        file
    })
}

/// Hex and decimal are also valid base64, of another number. By chance, 32 digits of base64 are
/// all hex digits less than once in 10¹⁴, but a key can be made so. It is refused only if it is
/// not valid as written, or has a small factor where the other reading has none.
fn check_notation(n: &str, reading: Result<KeyFile, Refusal>) -> Result<KeyFile, Refusal> {
    let digits = n.strip_prefix("0x").unwrap_or(n);
    let (notation, radix) = match digits.len() {
        32..=8192 if digits.bytes().all(|byte| byte.is_ascii_digit()) => ("decimal", 10),
        32..=8192 if digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => ("hex", 16),
        _ => return reading,
    };
    static SMALL_PRIMES: LazyLock<BigUint> =
        LazyLock::new(|| primes_below(1 << 14).into_iter().product());
    let is_plausible = |n: &BigUint| n.bits() > 1 && gcd(&(&*SMALL_PRIMES % n), n).is_one();
    let other_is_plausible =
        || BigUint::parse_bytes(digits.as_bytes(), radix).is_some_and(|n| is_plausible(&n));
    match reading {
        Ok(file) if file.private.as_ref().is_some_and(|x| x.p() * x.q() == file.n) => Ok(file),
        Ok(file)
            if public_problems(&file.n, &file.e).is_empty()
                && (is_plausible(&file.n) || !other_is_plausible()) =>
        {
            Ok(file.warn(format!(
                "the JWK's \"n\" looks like {notation}, but is valid as base64url, and was read so"
            )))
        }
        _ => {
            let cause = format!("the JWK's \"n\" looks like {notation}, but must be base64url");
            Err(Refusal::Other(Error::UnreadableKey(cause).advising([Advice::GiveNumbers(radix)])))
        }
    }
}
