//! JSON Web Keys and key sets (RFC 7517, RFC 7518 §6.3, and RFC 7638).

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use zeroize::{Zeroize, Zeroizing};

use super::entry::Entry;
use super::refusal::Refusal;
use super::{Format, KeyFile, Secret, text};
use crate::arith::Nat;
use crate::error::{Advice, Error, Result};
use crate::key::{PrivateNumbers, PublicKey};

pub(super) type Members = serde_json::Map<String, Value>;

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

/// Every object with a `kty`, at any depth of any JSON in `text`.
pub(super) fn read(text: &str) -> Vec<Entry> {
    // Text around the JSON may have braces too, but not with a member's name inside.
    let next_object = |text: &str| {
        text.match_indices('{')
            .map(|(at, _)| at)
            .find(|&at| text[at + 1..].trim_start().starts_with('"'))
    };
    let (mut entries, mut rest) = (Vec::new(), text);
    while let Some(start) = next_object(rest) {
        rest = &rest[start..];
        let mut values = serde_json::Deserializer::from_str(rest).into_iter();
        let refusal = match values.next() {
            Some(Ok(value)) => {
                gather(&Document(value).0, &mut entries);
                rest = &rest[values.byte_offset()..];
                continue;
            }
            Some(Err(error)) if error.to_string().contains("recursion limit") => {
                Error::TooLarge("the JSON is nested too deeply; the limit is 127 levels".into())
                    .into()
            }
            Some(Err(error))
                if rest.contains("\"kty\"") || (error.is_eof() && rest.contains("\"keys\"")) =>
            {
                let line = text[..text.len() - rest.len()].matches('\n').count() + error.line();
                Refusal::Damaged(format!("JWK, which stops being JSON in line {line},"))
            }
            _ => break,
        };
        entries.push(refusal.into());
        break;
    }
    entries
}

fn gather(value: &Value, entries: &mut Vec<Entry>) {
    match (value, value["kty"].as_str()) {
        (Value::Object(members), Some(kind)) => entries.push(read_key(members, kind).into()),
        (Value::Object(members), None) => {
            members.values().for_each(|member| gather(member, entries))
        }
        (Value::Array(items), _) => items.iter().for_each(|item| gather(item, entries)),
        _ => {}
    }
}

fn read_key(key: &Members, kind: &str) -> Result<KeyFile, Refusal> {
    let string = |name| key.get(name).and_then(Value::as_str);
    match (kind, string("crv")) {
        _ if kind.eq_ignore_ascii_case("RSA") => {}
        ("EC", _) => return Err(Refusal::algorithm("EC (elliptic curve)")),
        ("OKP", Some(curve @ ("Ed25519" | "Ed448" | "X25519" | "X448"))) => {
            return Err(Refusal::algorithm(curve));
        }
        ("oct", _) => return Err(Refusal::algorithm("symmetric")),
        _ => {
            return Err(Refusal::unreadable(format!(
                "the JWK's \"kty\" is \"{kind:.20}\", where \"RSA\" is needed"
            )));
        }
    }
    let many_primes = key.contains_key("oth");
    let member = |name: &str| {
        let decode = |value: &Value| {
            let refusal =
                || Refusal::unreadable(format!("the JWK's \"{name}\" is not a base64url string"));
            value.as_str().and_then(text::base64).ok_or_else(refusal)
        };
        key.get(name).filter(|value| !value.is_null()).map(decode).transpose()
    };
    let required = |name| {
        let kind = if many_primes { ", a key of more than two primes," } else { "" };
        member(name)?.ok_or_else(|| {
            Refusal::unreadable(format!("the JWK{kind} has no \"{name}\", which it needs"))
        })
    };
    check_notation(string("n").unwrap_or_default())?;
    let (n, e) = (required("n")?, required("e")?);
    let mut file = if many_primes {
        KeyFile::new(Format::Jwk, &n, &e, None)?.of_many_primes()
    } else {
        let [d, p, q, dp, dq, qi] = PRIVATE_MEMBERS.map(member);
        KeyFile::from_parts(Format::Jwk, &n, &e, [d?, p?, q?, dp?, dq?, qi?])?
    };
    file.comment = string("kid").map(str::to_owned);
    let owned =
        |name: &str| ["kty", "n", "e", "oth"].contains(&name) || PRIVATE_MEMBERS.contains(&name);
    file.members = key
        .iter()
        .filter(|(name, _)| !owned(name))
        .map(|(name, value)| (name.clone(), value.clone()))
        .collect();
    if kind != "RSA" {
        file = file.warn(format!("the JWK's \"kty\" is \"{kind}\", and should be \"RSA\""));
    }
    if n.starts_with(&[0]) && n.len() > 1 {
        file = file.warn("n has a spare zero byte in front, which a JWK should not have".into());
    }
    Ok(file)
}

/// Hex and decimal are also valid base64, of another number. By chance, 32 digits of base64 are
/// all hex digits less than once in 10¹⁴.
fn check_notation(n: &str) -> Result<(), Refusal> {
    let digits = n.strip_prefix("0x").unwrap_or(n);
    let (notation, radix) = match digits.len() >= 32 {
        true if digits.bytes().all(|byte| byte.is_ascii_digit()) => ("decimal", 10),
        true if digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => ("hex", 16),
        _ => return Ok(()),
    };
    let cause = format!("the JWK's \"n\" looks like {notation}, but must be base64url");
    Err(Refusal::Other(Error::UnreadableKey(cause).advising([Advice::GiveNumbers(radix)])))
}

fn encode(number: &Nat) -> Value {
    URL_SAFE_NO_PAD.encode(number.to_be_bytes()).into()
}

pub(super) fn thumbprint(key: &PublicKey) -> String {
    let required =
        json!({ "e": encode(&key.e().into()), "kty": "RSA", "n": encode(&key.n().into()) });
    URL_SAFE_NO_PAD.encode(Sha256::digest(required.to_string()))
}

/// One key with these other members, alone or as a set of one.
pub(super) fn write(
    key: &PublicKey,
    private: Option<&PrivateNumbers>,
    mut members: Members,
    in_set: bool,
) -> Result<Secret> {
    if let (None, Some(Value::Array(operations))) = (private, members.get_mut("key_ops")) {
        *operations = public_operations(operations);
    }
    let mut document = Document(json!({ "kty": "RSA" }));
    members.into_iter().for_each(|(name, value)| document.0[name] = value);
    (document.0["n"], document.0["e"]) = (encode(&key.n().into()), encode(&key.e().into()));
    for (name, number) in
        PRIVATE_MEMBERS.into_iter().zip(private.into_iter().flat_map(PrivateNumbers::all))
    {
        document.0[name] = encode(number);
    }
    print(&if in_set { set(vec![document.0.take()]) } else { document })
}

/// Web Crypto refuses a public key that claims to sign or decrypt.
fn public_operations(operations: &[Value]) -> Vec<Value> {
    let mut public = Vec::new();
    for operation in operations {
        let counterpart = match operation.as_str() {
            Some("sign") => "verify".into(),
            Some("decrypt") => "encrypt".into(),
            Some("unwrapKey") => "wrapKey".into(),
            _ => operation.clone(),
        };
        if !public.iter().take(8).any(|earlier| *earlier == counterpart) {
            public.push(counterpart);
        }
    }
    public
}

/// One JWK set of these keys, each of which is as [`Format::Jwk`] writes it.
pub fn jwk_set(keys: &[impl AsRef<[u8]>]) -> Result<Zeroizing<Vec<u8>>> {
    let parse = |key: &_| serde_json::from_slice(AsRef::as_ref(key));
    let keys = keys.iter().map(parse).collect::<Result<_, _>>();
    print(&set(keys
        .map_err(|error| Error::Unwritable(format!("a member of the set is not JSON: {error}")))?))
}

fn set(keys: Vec<Value>) -> Document {
    Document(Value::from_iter([("keys", keys)]))
}

fn print(document: &Document) -> Result<Secret> {
    /// Measures the text first, since a buffer that grew would leave copies behind.
    struct Count(usize);
    impl std::io::Write for Count {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0 += bytes.len();
            Ok(bytes.len())
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let unwritable = |error: serde_json::Error| Error::Unwritable(error.to_string());
    let mut count = Count(1);
    serde_json::to_writer_pretty(&mut count, &document.0).map_err(unwritable)?;
    let [mut json, mut ascii] =
        [1, 6].map(|times| Zeroizing::new(Vec::with_capacity(times * count.0)));
    serde_json::to_writer_pretty(&mut *json, &document.0).map_err(unwritable)?;
    // Escaped, text from outside cannot act on a terminal.
    for unit in String::from_utf8_lossy(&json).encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ ..0x7f) => ascii.push(byte),
            _ => ascii.extend(format!("\\u{unit:04x}").bytes()),
        }
    }
    ascii.push(b'\n');
    Ok(ascii)
}
