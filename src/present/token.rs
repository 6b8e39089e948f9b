//! Signing and verifying a JSON Web Token, with the warnings that go with it.

use crate::error::{Result, choose};
use crate::explain::Working;
use crate::format::{self, JwtWriter, KeyFile, KeyReader, Token, jwt};
use crate::key::PrivateKey;
use crate::scheme::{Mismatch, Setting, Subject};
use crate::textbook::AnyKey;

pub fn algorithms() -> [&'static str; 6] {
    jwt::ALGORITHMS.map(|(name, ..)| name)
}

/// The algorithm of this name, in any letter case.
pub fn algorithm(name: &str) -> Result<&'static str> {
    choose("token algorithm for RSA", name, algorithms().map(|name| (name, name)))
}

/// What is wrong with the token's signature, if anything is.
pub fn verify(token: &Token, key: &AnyKey, notices: &mut Working) -> Result<Option<Mismatch>> {
    // The header fixes the scheme, so no setting could change it.
    let word = |settings: &[Setting]| {
        format!("only {}, which is not what its header says", Setting::describe(settings))
    };
    token.remark(key, notices)?;
    let signed = Subject::Message(&mut token.signed.as_bytes());
    key.verify_padded(token.scheme, signed, &token.signature, word, notices)
}

/// Whether `bytes` hold a private JWK with this `kid`.
pub fn has_signing_key(bytes: &[u8], kid: &str) -> bool {
    let is_it = |key: &KeyFile| key.is_private() && key.member("kid").is_some_and(|own| own == kid);
    KeyReader::new().read_all(bytes).is_ok_and(|keys| keys.iter().any(is_it))
}

/// `key` is the private half of `file`. `header` and `claims` are as they were saved.
pub fn sign(
    writer: JwtWriter,
    (file, key): (&KeyFile, &PrivateKey),
    (header, claims): (Option<&[u8]>, &[u8]),
    notices: &mut Working,
) -> Result<String> {
    let header = header.map(|saved| format::decode_json("the header", saved)).transpose()?;
    let mut writer = writer.keeping(file);
    if let Some(json) = &header {
        writer = writer.header(json);
    }
    let claims = format::decode_json("the claims", claims)?;
    let token = writer.sign(key, &claims)?;
    jwt::header::warn(header.as_deref(), &claims, key, notices);
    jwt::warn_about_key(file, writer.algorithm_name(), notices);
    jwt::warn_about_signing(file, &claims, notices);
    jwt::warn_about_size(file.n().bits(), notices);
    Ok(token)
}
