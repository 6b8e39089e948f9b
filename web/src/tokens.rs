//! The Tokens view.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use rsalab::explain::{Working, escape};
use rsalab::format::Token;
use rsalab::present::token;
use rsalab::textbook::{AnyKey, Half};
use rsalab::{Error, PublicKey};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at};
use crate::key_set::KeySet;
use crate::task::judge;
use crate::{advice, keys};

pub(crate) fn verify(fields: &Fields) -> Result<Value> {
    let notices = &mut Working::notices_only();
    let token = fields.required("token", |text| Token::read(text.as_bytes()))?;
    let key = key_for(&token, fields, notices)?;
    check_length(&token, &key)?;
    let mut done = judge(token::verify(&token, &key, notices).map_err(at("token"))?);
    for (label, part) in ["Header", "Claims"].into_iter().zip(token.signed.split('.')) {
        if let Ok(bytes) = BASE64_URL_SAFE_NO_PAD.decode(part.trim_end_matches('=')) {
            done.facts.push((label.into(), String::from_utf8_lossy(&bytes).into()));
        }
    }
    let (padding, hash) = token.scheme;
    Ok(json!({
        "valid": done.valid,
        "finding": escape(&done.output),
        "scheme": format!("{}, as the JWT's header says: that is {padding} with {hash}", token.alg),
        "facts": done.facts_as_json(),
        "notices": advice::notices(notices),
    }))
}

/// The key in use. From a set of keys, the token's own `kid` chooses.
fn key_for(token: &Token, fields: &Fields, notices: &mut Working) -> Result<AnyKey> {
    if fields.text("key").is_none() {
        return keys::for_operation(fields, Half::Public, notices);
    }
    let files = match KeySet::in_use(fields) {
        Some(set) => set.keys,
        None => vec![keys::current(fields)?],
    };
    let file = token.choose(&files, notices)?;
    Ok(AnyKey::from(&PublicKey::new(file.n().clone(), file.e().clone())?))
}

fn check_length(token: &Token, key: &AnyKey) -> Result<()> {
    let needed = token.signature.len();
    let own = key.shape().map_or(0, |key| key.block_len());
    // A signature may have lost or gained a zero byte, which the check itself explains.
    if needed.abs_diff(own) <= 2 && own >= 32 {
        return Ok(());
    }
    Err(Error::Token(format!(
        "the key in use has {} bits, but the token's signature has {}; check that the token is whole, \
         and paste the key that signed it into its box",
        key.n().bits(),
        8 * needed
    ))
    .into())
}
