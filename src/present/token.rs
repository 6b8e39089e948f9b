//! Signing a JSON Web Token, with the warnings that go with it.

use crate::error::{Result, choose};
use crate::explain::Working;
use crate::format::{self, JwtWriter, KeyFile, jwt};
use crate::key::PrivateKey;

pub fn algorithms() -> [&'static str; 6] {
    jwt::ALGORITHMS.map(|(name, ..)| name)
}

/// The algorithm of this name, in any letter case.
pub fn algorithm(name: &str) -> Result<&'static str> {
    choose("token algorithm for RSA", name, algorithms().map(|name| (name, name)))
}

/// `key` is the private half of `file`, and `claims` are as they were saved.
pub fn sign(
    writer: JwtWriter,
    (file, key): (&KeyFile, &PrivateKey),
    claims: &[u8],
    notices: &mut Working,
) -> Result<String> {
    let writer = writer.keeping(file);
    let token = writer.sign(key, &format::decode_claims(claims)?)?;
    jwt::warn_about_key(file, writer.algorithm_name(), notices);
    jwt::warn_about_size(file.n().bits(), notices);
    Ok(token)
}
