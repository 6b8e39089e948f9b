//! Two quick questions about typed text, which the page asks before it puts that text anywhere.

use rsalab::explain::Working;
use rsalab::format::{KeyFile, KeyReader, Token, may_hold_key};
use rsalab::present::{answer, message, numbers};
use rsalab::{BigUint, Exponent, parse_number, parse_signed};
use wasm_bindgen::prelude::wasm_bindgen;

const NUMBERS: [&str; 15] = [
    "p", "q", "n", "phi", "e", "d", "dp", "dq", "b", "x", "bits", "keys", "block", "first", "radix",
];

/// Whether this is a key file, or part of one. A token may carry a public key, but is still a token.
#[wasm_bindgen(js_name = isKeyFile)]
pub fn is_key_file(bytes: &[u8]) -> bool {
    let is_number = || str::from_utf8(bytes).is_ok_and(|text| parse_signed(text).is_ok());
    let is_private =
        || KeyReader::new().read_all(bytes).is_ok_and(|keys| keys.iter().any(KeyFile::is_private));
    may_hold_key(bytes) && !is_number() && (Token::read(bytes).is_err() || is_private())
}

/// Whether `text` is valid for the input of this name in this view, and so may be in the address.
#[wasm_bindgen(js_name = isValid)]
pub fn is_valid(view: &str, name: &str, text: &str) -> bool {
    let is_number = |labels| numbers::read(text, labels, parse_signed).is_ok();
    match (view, name.trim_start_matches("key.")) {
        _ if text.trim().is_empty() => true,
        ("compare", "e") => text.split(',').all(|e| e.parse::<Exponent>().is_ok()),
        (_, "e") if text.parse::<Exponent>().is_ok() => true,
        (_, "int") => {
            let quiet = &mut Working::notices_only();
            numbers::read_list(text, message::LABELS, &BigUint::ZERO, parse_number, quiet).is_ok()
        }
        // In Messages, an answer may be text.
        (_, "answer") if view != "messages" => is_number(answer::LABELS),
        (_, name) if NUMBERS.contains(&name) => is_number(&[name]),
        _ => !is_key_file(text.as_bytes()),
    }
}
