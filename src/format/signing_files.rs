//! The files that the front ends take for signing and verifying: signatures, digests and claims.

use super::side_files::decode;
use super::text;
use crate::error::{Advice, Advised, Error, Result};
use crate::scheme::Hash;

/// Like [`decode_block`](super::decode_block), for a signature, with a note if it was saved in an unusual way.
pub(crate) fn decode_signature(
    saved: &[u8],
    len: usize,
) -> Result<(Vec<u8>, Option<&'static str>), Advised> {
    if saved.len() != len && super::jwt::is_token(saved) {
        let cause = "this is a whole JWT, with its header and claims, and not a bare signature";
        return Err(Error::Token(cause.into()).advising([Advice::VerifyAsToken]));
    }
    Ok(decode(saved, len))
}

/// A digest by `hash`: raw, or in hex, alone or as `sha256sum` and `openssl dgst` print it. With a
/// note if both readings are possible.
pub(crate) fn decode_digest(saved: &[u8], hash: Hash) -> Result<(Vec<u8>, Option<&'static str>)> {
    let text = text::decode(saved);
    let len = hash.len();
    let words = [text.split_whitespace().next(), text.rsplit_once("= ").map(|(_, last)| last)];
    let in_hex = [Some(&text[..])]
        .into_iter()
        .chain(words)
        .flatten()
        .filter_map(text::hex)
        .find(|bytes| bytes.len() >= 16);
    let Some(bytes) = in_hex else { return Ok((saved.to_vec(), None)) };
    if let Some(name) = named_hash(&text).filter(|name| !is_name_of(hash, name)) {
        return Err(Error::WrongDigest(format!(
            "the input says that it is a {name} digest, but the hash in use is {hash}; \
             hash the message with {hash}, or choose the hash that made this digest"
        )));
    }
    let is_ambiguous = saved.len() == len;
    Ok((
        bytes.to_vec(),
        if is_ambiguous { Some("the digest is all hex digits, and was read as hex") } else { None },
    ))
}

/// The name in a line such as `SHA2-256(file)= …` or `SHA256 (file) = …`.
fn named_hash(line: &str) -> Option<&str> {
    let name = line.split_once('(')?.0.trim();
    let is_name = (1..=24).contains(&name.len()) && !name.contains(char::is_whitespace);
    if is_name && line.contains("= ") { Some(name) } else { None }
}

fn is_name_of(hash: Hash, name: &str) -> bool {
    let name = name.to_lowercase().replace("rsa-", "").replace("sha2-", "sha");
    name.replace('-', "") == hash.name()
}

/// The text of a token's claims or header. A byte-order mark is dropped and UTF-16 becomes UTF-8, since JSON in
/// a token may have neither. Everything else is kept.
pub(crate) fn decode_json(what: &str, saved: &[u8]) -> Result<String> {
    let converted = text::decode_utf16(saved);
    let text = converted.as_ref().map_or(str::from_utf8(saved), |text| Ok(text));
    let text = text.map_err(|_| Error::Token(format!("{what} must be UTF-8 text")))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}
