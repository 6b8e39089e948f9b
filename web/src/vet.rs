//! Two quick questions about typed text, which the page asks before it puts that text anywhere.

use rsalab::explain::Working;
use rsalab::format::{KeyFile, KeyReader, Token, may_hold_key};
use rsalab::present::{answer, message, numbers};
use rsalab::{BigUint, Error, Exponent, parse_number, parse_signed};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::compare;

const NUMBERS: [&str; 15] = [
    "p", "q", "n", "phi", "e", "d", "dp", "dq", "b", "x", "bits", "keys", "block", "first", "radix",
];
/// Only a key file has one of these, even if it is cut off or is not RSA.
const MARKS: [&str; 5] =
    ["-----BEGIN ", "---- BEGIN ", "PuTTY-User-Key-File-", "\"kty\"", "<RSAKeyValue"];

/// Whether this plainly is a key file: it can be read as one, or has the marks of one. A token may
/// carry a public key, but is still a token.
#[wasm_bindgen(js_name = isKeyFile)]
pub fn is_key_file(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    match KeyReader::new().read_all(bytes) {
        _ if parse_signed(&text).is_ok() => false,
        Ok(keys) => Token::read(bytes).is_err() || keys.iter().any(KeyFile::is_private),
        Err(Error::PassphraseRequired) => true,
        Err(Error::NotAKey(_)) => false,
        Err(_) => MARKS.iter().any(|mark| text.contains(mark)),
    }
}

/// Whether `text` is valid for the input of this name in this view, and so may be in a link.
#[wasm_bindgen(js_name = isValid)]
pub fn is_valid(view: &str, name: &str, text: &str) -> bool {
    let is_number = |labels| numbers::read(text, labels, parse_signed).is_ok();
    match (view, name.trim_start_matches("key.")) {
        _ if text.trim().is_empty() => true,
        ("compare", "e") => compare::exponents(text).is_ok(),
        (_, "e") if text.parse::<Exponent>().is_ok() => true,
        (_, "int") => {
            let quiet = &mut Working::notices_only();
            numbers::read_list(text, message::LABELS, &BigUint::ZERO, parse_number, quiet).is_ok()
        }
        // In Messages, an answer may be text.
        (_, "answer") if view != "messages" => is_number(answer::LABELS),
        (_, name) if NUMBERS.contains(&name) => is_number(&[name]),
        (_, "message" | "text" | "digest" | "signature") => !is_key_file(text.as_bytes()),
        _ => parse_signed(text).is_ok() || !may_hold_key(text.as_bytes()),
    }
}
