//! Two quick questions about typed text, which the page asks without a worker.

use rsalab::format::Token;
use rsalab::present::{answer, numbers};
use rsalab::{Exponent, parse_signed};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::compare;

const NUMBERS: [&str; 15] = [
    "p", "q", "n", "phi", "e", "d", "dp", "dq", "b", "x", "bits", "keys", "block", "first", "radix",
];

/// Whether the text is one whole JSON Web Token that is signed with RSA.
#[wasm_bindgen(js_name = isToken)]
pub fn is_token(text: &str) -> bool {
    Token::read(text.as_bytes()).is_ok()
}

/// Whether `text` is a valid number for the input of this name in this view. `None` if that input
/// is not a number.
#[wasm_bindgen(js_name = isValidNumber)]
pub fn is_valid_number(view: &str, name: &str, text: &str) -> Option<bool> {
    let is_number = |labels| numbers::read(text, labels, parse_signed).is_ok();
    match (view, name.trim_start_matches("key.")) {
        ("compare", "e") => Some(compare::exponents(text).is_ok()),
        (_, "e") if text.parse::<Exponent>().is_ok() => Some(true),
        // In Messages, an answer may be text.
        (_, "answer") if view != "messages" => Some(is_number(answer::LABELS)),
        (_, name) if NUMBERS.contains(&name) => Some(is_number(&[name])),
        _ => None,
    }
}
