//! The JSON lines of `interop`: the request for each call, and reading the answer to it.

use std::collections::BTreeMap;

use rsalab::format::{Format, KeyWriter};
use rsalab::interop::{Arguments, Call, NewKey, Opaque, Raised, Reply};
use rsalab::present::quote;
use rsalab::{BigInt, PrivateKey};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::own_key;

pub(super) fn request(call: &Call<'_>) -> String {
    let (function, arguments) = call.parts();
    let string = |text: &str| Value::from(text).to_string();
    let fields = match arguments {
        Arguments::None => Vec::new(),
        Arguments::Bits(bits) => vec![("bits", bits.to_string())],
        Arguments::Text { key, text } => vec![("key", json_of(key)), ("input", string(text))],
        Arguments::Ciphertext { key, ciphertext } => {
            vec![("key", json_of(key)), ("input", json_of(ciphertext))]
        }
        Arguments::Number(key, number) => {
            vec![("key", key_fields(key)), ("input", string(&number.to_string()))]
        }
        Arguments::Bytes(key, bytes) => {
            vec![("key", key_fields(key)), ("input", string(&hex::encode(bytes)))]
        }
        Arguments::Signed(key, signed) => vec![
            ("key", key_fields(key)),
            ("input", string(&hex::encode(&signed.message))),
            ("signature", string(&hex::encode(&signed.signature))),
        ],
    };
    // The line is joined by hand, so that a program gets its own values back exactly as it wrote them.
    let mut line = format!("{{\"function\":\"{function}\"");
    for (name, json) in fields {
        line += &format!(",\"{name}\":{json}");
    }
    in_ascii(&(line + "}"))
}

/// The same JSON with `\u` codes for all other characters, so that no program can misread its encoding.
fn in_ascii(json: &str) -> String {
    let mut ascii = String::new();
    for unit in json.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => ascii.push(byte.into()),
            _ => ascii += &format!("\\u{unit:04x}"),
        }
    }
    ascii
}

fn opaque(json: &RawValue) -> Opaque {
    Opaque { value: Box::new(json.get().to_owned()), shown: format!("{:.1000}", json.get()) }
}

fn json_of(value: &Opaque) -> String {
    value.value.downcast_ref().cloned().unwrap_or_else(|| "null".into())
}

fn key_fields(key: &PrivateKey) -> String {
    let public = key.public_key();
    let numbers = key.numbers();
    let pkcs1 = KeyWriter::new(Format::Pkcs1);
    let text = |pem: &[u8]| String::from_utf8_lossy(pem).into_owned();
    let fields = json!({
        "n": public.n().to_string(),
        "e": public.e().to_string(),
        "d": numbers.d().to_string(),
        "p": numbers.p().to_string(),
        "q": numbers.q().to_string(),
        "dp": numbers.dp().to_string(),
        "dq": numbers.dq().to_string(),
        "qinv": numbers.qinv().to_string(),
        "bits": public.bits(),
        "pem": *key.to_pem(),
        "public_pem": public.to_pem(),
        "pkcs1_pem": pkcs1.private_key(key).ok().map(|pem| text(&pem)),
        "public_pkcs1_pem": pkcs1.public_key(public).ok().map(|pem| text(&pem)),
    });
    fields.to_string()
}

/// The error in an answer, if it has one. A runner also sends the exception's type and its place.
pub(crate) fn raised(answer: &Value) -> Option<Raised> {
    let message = match &answer["error"] {
        Value::Null => return None,
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    Some(Raised {
        kind: answer["error_type"].as_str().unwrap_or_default().into(),
        message: format!("{message:.600}"),
        place: answer["error_place"].as_str().map(Into::into),
    })
}

/// The reply in one line. It is an error if the line is no answer at all.
pub(super) fn read(call: &Call<'_>, line: &str) -> Result<Reply, String> {
    let Ok(fields) = serde_json::from_str::<BTreeMap<String, &RawValue>>(line) else {
        return Err(format!(
            "it said {}, which is not a JSON object; write each answer on one line, and anything \
             else to standard error",
            quote(line)
        ));
    };
    // `Value` cannot hold a very long number, so such a field is left out of `answer`.
    let parsed = |(name, json): (&String, &&RawValue)| {
        Some((name.clone(), serde_json::from_str::<Value>(json.get()).ok()?))
    };
    let answer = Value::Object(fields.iter().filter_map(parsed).collect());
    if let Some(error) = raised(&answer) {
        return Ok(Reply::Refused(error));
    }
    if let Some(complaint) = answer["wrong_type"].as_str() {
        let kind = if answer["float"] == true { Reply::Float } else { Reply::WrongType };
        return Ok(kind(complaint.into()));
    }
    if answer["skip"] == true {
        return Ok(Reply::LeftOut);
    }

    let output = answer["output"].as_str();
    let (reply, form) = match call.parts().1 {
        Arguments::None => (
            fields.get("key").map(|key| Reply::Key(opaque(key), own_key::read(key))),
            r#"{"key": …}, with any value"#,
        ),
        Arguments::Bits(_) => {
            let Some(key) = fields.get("key") else {
                return Ok(wrong_form(line, r#"{"key": "PEM"}, or a key of decimal strings"#));
            };
            // Any string is meant as a PEM here, so the report can say what is wrong with it.
            let pem = answer["key"].as_str().map(|pem| NewKey::Pem(pem.into()));
            return Ok(Reply::Key(opaque(key), pem.or_else(|| own_key::read(key))));
        }
        Arguments::Text { .. } => (
            fields.get("output").map(|output| Reply::Ciphertext(opaque(output))),
            r#"{"output": …}, with any value"#,
        ),
        Arguments::Ciphertext { .. } => {
            (output.map(|text| Reply::Text(text.into())), r#"{"output": "TEXT"}"#)
        }
        Arguments::Number(..) => {
            (number(&answer["output"]).map(Reply::Number), r#"{"output": "DECIMAL"}"#)
        }
        Arguments::Bytes(..) => (
            output.and_then(|digits| hex::decode(digits).ok()).map(Reply::Bytes),
            r#"{"output": "HEX"}, with two digits for each byte"#,
        ),
        Arguments::Signed(..) => {
            (answer["valid"].as_bool().map(Reply::Valid), r#"{"valid": true} or {"valid": false}"#)
        }
    };
    Ok(reply.unwrap_or_else(|| wrong_form(line, form)))
}

fn wrong_form(line: &str, form: &str) -> Reply {
    Reply::WrongType(format!("it said {}, and must say {form}", quote(line)))
}

/// A decimal string, or a JSON number that is whole and short enough to be exact.
fn number(value: &Value) -> Option<BigInt> {
    value.as_i64().map(BigInt::from).or_else(|| value.as_str()?.parse().ok())
}
