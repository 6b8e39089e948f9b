//! Reading JSON Web Tokens, in the compact form of RFC 7515. Only the signature is checked, and
//! never the claims. A key or an address inside a token is never used.

pub(crate) mod header;
mod writer;

pub use writer::JwtWriter;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Map, Value};

use super::{KeyFile, KeyReader, may_hold_key, text};
use crate::error::{Error, MAX_LISTED, Result};
use crate::explain::Working;
use crate::prose::listed;
use crate::scheme::{Hash, SignaturePadding};
use crate::textbook::AnyKey;

/// Servers refuse far shorter ones, and this keeps the parsed header small.
const MAX_HEADER_LEN: usize = 64 << 10;

/// The RSA signature algorithms of RFC 7518.
pub(crate) const ALGORITHMS: [(&str, SignaturePadding, Hash); 6] = [
    ("RS256", SignaturePadding::Pkcs1, Hash::Sha256),
    ("RS384", SignaturePadding::Pkcs1, Hash::Sha384),
    ("RS512", SignaturePadding::Pkcs1, Hash::Sha512),
    ("PS256", SignaturePadding::Pss, Hash::Sha256),
    ("PS384", SignaturePadding::Pss, Hash::Sha384),
    ("PS512", SignaturePadding::Pss, Hash::Sha512),
];

pub(crate) fn scheme(alg: &str) -> Option<(SignaturePadding, Hash)> {
    ALGORITHMS.into_iter().find(|(name, ..)| *name == alg).map(|(_, padding, hash)| (padding, hash))
}

/// Warns of what would make other software refuse a token that `key` signs with `alg`.
pub(crate) fn warn_about_key(key: &KeyFile, alg: &str, notices: &mut Working) {
    if let Some(own) = key.member("alg").filter(|own| own != alg) {
        notices.warn(format_args!(
            "the token's \"alg\" is {alg}, but the key's own is \"{own:.20}\", so a verifier that \
             has this JWK will refuse the token"
        ));
    }
    if is_for_encryption(key) {
        notices.warn(
            "the key is marked for encryption, so other software will not use it for a token",
        );
    }
}

/// Warns of what other software may refuse in a token that `key` signs over `claims`.
pub(crate) fn warn_about_signing(key: &KeyFile, claims: &str, notices: &mut Working) {
    if operations(key).is_some_and(|list| !list.iter().any(|operation| operation == "sign"))
        && !is_for_encryption(key)
    {
        notices
            .warn("the key's \"key_ops\" lacks \"sign\", so other software will not sign with it");
    }
    if let Some(name) = super::json::repeated_name(claims) {
        notices.warn(format_args!(
            "the claims have \"{name:.40}\" twice, so a verifier may refuse the token, \
             or use either value"
        ));
    }
}

fn operations(key: &KeyFile) -> Option<Vec<String>> {
    serde_json::from_str(key.members.json("key_ops")?).ok()
}

/// RFC 7518 §3.3 sets this limit.
pub(crate) fn warn_about_size(bits: u64, notices: &mut Working) {
    if bits < 2048 {
        notices.warn(format_args!(
            "the key has {bits} bits, and a JWT needs 2048 or more, so most libraries will refuse it"
        ));
    }
}

/// Whether a JWK's `use` or `key_ops` rules out signatures.
fn is_for_encryption(key: &KeyFile) -> bool {
    let signs = |operation: &String| ["sign", "verify"].contains(&operation.as_str());
    key.member("use").is_some_and(|key_use| key_use == "enc")
        || operations(key).is_some_and(|list| !list.is_empty() && !list.iter().any(signs))
}

/// A token whose header asks for nothing but an RSA signature.
pub struct Token {
    /// The header and the claims, as they were signed.
    pub signed: String,
    /// The signature's bytes.
    pub signature: Vec<u8>,
    /// The padding and hash that the header names.
    pub scheme: (SignaturePadding, Hash),
    /// That name, such as `RS256`.
    pub alg: String,
    kid: Option<String>,
    /// Where it was, if it was taken out of other text.
    place: Option<String>,
}

/// Without white space, quotes or a `Bearer` in front.
fn compact(saved: &[u8]) -> String {
    let text = text::unquote(&text::decode(saved));
    let words = text.split_whitespace();
    words.skip_while(|word| ["authorization:", "bearer"].contains(&&*word.to_lowercase())).collect()
}

fn header(token: &str) -> Option<Map<String, Value>> {
    let (header, _) = token.split_once('.').filter(|(header, _)| header.len() <= MAX_HEADER_LEN)?;
    serde_json::from_slice(&text::base64(header)?).ok()
}

fn has_header(token: &str) -> bool {
    header(token).is_some_and(|header| header.contains_key("alg"))
}

/// The tokens inside other text, such as a JSON response or a URL, each with the word before it.
fn embedded(saved: &[u8]) -> Vec<(String, String)> {
    let text = text::decode(saved);
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c));
    let (mut found, mut name): (Vec<(String, String)>, _) = (Vec::new(), "");
    for word in words.filter(|word| !word.is_empty()) {
        if has_header(word) && found.len() < MAX_LISTED && found.iter().all(|(_, own)| own != word)
        {
            found.push((format!("\"{name:.24}\""), word.into()));
        }
        name = word;
    }
    found
}

pub(super) fn is_token(saved: &[u8]) -> bool {
    has_header(&compact(saved)) || !embedded(saved).is_empty()
}

/// Whether the text has a token, and nothing outside its tokens could be a key.
pub(super) fn has_keys_only_in_tokens(saved: &[u8]) -> bool {
    let tokens = embedded(saved);
    if tokens.is_empty() {
        return false;
    }
    let mut rest = text::decode(saved).to_string();
    for (_, token) in tokens {
        rest = rest.replace(&token, " ");
    }
    !may_hold_key(rest.as_bytes())
}

fn refuse<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error::Token(reason.into()))
}

impl Token {
    /// Says where the token was found, and whether it carries `key` itself. Warns of what other
    /// software refuses: a short key, or a salt that PSS allows and tokens do not.
    ///
    /// # Errors
    /// [`Error::InvalidKey`] if n and e are not a valid public key.
    pub fn remark(&self, key: &AnyKey, notices: &mut Working) -> Result<()> {
        if let Some(place) = &self.place {
            notices.note(format_args!("the token was taken from {place}"));
        }
        let carried = KeyReader::new().read_all(self.signed.as_bytes()).unwrap_or_default();
        if carried.iter().any(|own| own.n() == key.n()) {
            notices.note(
                "the token carries a copy of this key. The check shows who made the token only if \
                 you got the key from somewhere else",
            );
        }
        warn_about_size(key.n().bits(), notices);
        let hash = self.scheme.1;
        let alg = &self.alg;
        if let Some(len) =
            key.public_key()?.salt_len(hash, &self.signature).filter(|&len| len != hash.len())
        {
            notices.warn(format_args!(
                "the salt has {len} bytes, and {alg} requires {}, so a strict verifier will refuse \
                 this token",
                hash.len()
            ));
        }
        Ok(())
    }

    /// Reads a token, however it was saved.
    ///
    /// # Errors
    /// [`Error::Token`] if the text is not exactly one token that is signed with RSA.
    pub fn read(saved: &[u8]) -> Result<Self> {
        let whole = compact(saved);
        let mut inside = if has_header(&whole) { Vec::new() } else { embedded(saved) };
        if inside.len() > 1 {
            let names = listed(&Vec::from_iter(inside.iter().map(|(name, _)| name)), "and");
            return refuse(format!(
                "this text holds several tokens, in {names}; give only one of them"
            ));
        }
        let (place, token) =
            inside.pop().map_or((None, whole), |(name, token)| (Some(name), token));
        let (signed, signature) = match (token.matches('.').count(), token.rsplit_once('.')) {
            (2, Some(parts)) => parts,
            _ if token.is_empty() => {
                return refuse("the token is empty; check the command that wrote it");
            }
            (4, _) => {
                return refuse(
                    "this has five parts, as an encrypted token (JWE) does, and so no signature to \
                     check",
                );
            }
            (dots, _) => {
                return refuse(format!(
                    "a JWT has three parts with dots between them, and this has {}",
                    dots + 1
                ));
            }
        };
        let Some(header) = header(&token) else {
            return refuse(
                "the token's header is not base64url of a JSON object of at most 48 KiB",
            );
        };
        let Some(alg) = header.get("alg").and_then(Value::as_str) else {
            return refuse("the token's header names no \"alg\"");
        };
        let scheme = match scheme(alg) {
            Some(scheme) => scheme,
            None if alg.eq_ignore_ascii_case("none") => {
                return refuse(
                    "the token's \"alg\" is \"none\": it is not signed, and anyone could have made \
                     it",
                );
            }
            None => {
                return refuse(format!(
                    "the token's \"alg\" is \"{alg:.20}\"; only RS256 to RS512 and PS256 to PS512 \
                     are checked"
                ));
            }
        };
        if let Some(extensions) = header.get("crit") {
            return refuse(format!(
                "the token's \"crit\" header demands {:.80}, and rsalab knows no extensions",
                extensions.to_string()
            ));
        }
        let Ok(signature) = URL_SAFE_NO_PAD.decode(signature.trim_end_matches('=')) else {
            return refuse("the token's signature is not base64url; copy the whole of it again");
        };
        let kid = match header.get("kid") {
            None => None,
            Some(Value::String(kid)) => Some(kid.clone()),
            Some(_) => return refuse("the token's \"kid\" is not a string"),
        };
        Ok(Self { signed: signed.into(), signature, scheme, alg: alg.into(), kid, place })
    }

    /// The key with the token's `kid`, or the only one, if its own `alg` allows the token's. A key that
    /// is marked for encryption is taken only if there is no other.
    ///
    /// # Errors
    /// [`Error::Token`] if no key fits the token, or if several do.
    pub fn choose<'a>(&self, keys: &'a [KeyFile], notices: &mut Working) -> Result<&'a KeyFile> {
        let allows = |key: &KeyFile| key.member("alg").is_none_or(|alg| alg == self.alg);
        let is_named = |key: &&KeyFile| self.kid.is_some() && key.comment == self.kid;
        let mut fitting: Vec<_> = keys.iter().filter(is_named).collect();
        if fitting.is_empty() {
            match (&self.kid, keys) {
                (Some(kid), [first, rest @ ..]) if rest.iter().any(|key| key.n != first.n) => {
                    return refuse(format!(
                        "no key has the token's kid, \"{kid:.60}\"; the keys may have been rotated"
                    ));
                }
                (Some(kid), _) if keys.iter().all(|key| key.member("kid").is_some()) => {
                    notices.warn(format_args!(
                        "the token names the key \"{kid:.60}\", and the only key given has another \
                         kid"
                    ));
                }
                _ => {}
            }
            fitting = keys.iter().collect();
        }
        let mut allowed: Vec<_> = fitting.iter().copied().filter(|key| allows(key)).collect();
        if !allowed.iter().all(|key| is_for_encryption(key)) {
            allowed.retain(|key| !is_for_encryption(key));
        }
        match allowed[..] {
            [first, ..] if allowed.iter().all(|key| (&key.n, &key.e) == (&first.n, &first.e)) => {
                warn_about_key(first, &self.alg, notices);
                Ok(first)
            }
            [_, ..] => Err(Error::SeveralKeys {
                choices: allowed.iter().map(|key| key.choice()).collect(),
            }),
            [] => {
                let own = fitting.first().and_then(|key| key.member("alg")).unwrap_or_default();
                refuse(format!(
                    "the token's \"alg\" is {}, but the key's own is \"{:.20}\"",
                    self.alg, own
                ))
            }
        }
    }
}
