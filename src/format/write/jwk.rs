//! Writing JSON Web Keys, key sets and thumbprints (RFC 7638).

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use crate::arith::Nat;
use crate::error::{Error, Result};
use crate::format::Secret;
use crate::format::json::{self, Members};
use crate::format::read::jwk::{PRIVATE_MEMBERS, is_own};
use crate::key::{PrivateNumbers, PublicKey};

/// As a JSON string.
fn encode(number: &Nat) -> String {
    ["\"", &Zeroizing::new(URL_SAFE_NO_PAD.encode(number.to_be_bytes())), "\""].concat()
}

pub(crate) fn thumbprint(key: &PublicKey) -> String {
    let [e, n] = [key.e(), key.n()].map(|number| encode(&number.into()));
    URL_SAFE_NO_PAD.encode(Sha256::digest(format!(r#"{{"e":{e},"kty":"RSA","n":{n}}}"#)))
}

/// One key with these other members, alone or as a set of one.
pub(crate) fn write(
    key: &PublicKey,
    private: Option<&PrivateNumbers>,
    others: &Members,
    in_set: bool,
) -> Secret {
    let mut members: Members = [("kty", "\"RSA\"")]
        .into_iter()
        .chain(others.iter().filter(|(name, _)| !is_own(name)))
        .collect();
    members.set_json("n", encode(&key.n().into()));
    members.set_json("e", encode(&key.e().into()));
    for (name, number) in
        PRIVATE_MEMBERS.into_iter().zip(private.into_iter().flat_map(PrivateNumbers::all))
    {
        members.set_json(name, encode(number));
    }
    if in_set { set(&[members]) } else { json::print(|out| members.write("", out)) }
}

/// One JWK set of these keys, each of which is as [`Format::Jwk`](crate::format::Format::Jwk) writes it.
///
/// # Errors
/// [`Error::Unwritable`] if one of the keys is not a JSON object.
pub fn jwk_set(keys: &[impl AsRef<[u8]>]) -> Result<Zeroizing<Vec<u8>>> {
    let parse =
        |key: &_| json::object(str::from_utf8(AsRef::as_ref(key)).ok()?).map(Members::from_iter);
    let keys = keys.iter().map(parse).collect::<Option<Vec<_>>>();
    Ok(set(&keys
        .ok_or_else(|| Error::Unwritable("a member of the set is not a JSON object".into()))?))
}

fn set(keys: &[Members]) -> Secret {
    json::print(|out| {
        out("{\n  \"keys\": [");
        for (key, i) in keys.iter().zip(0..) {
            out(if i == 0 { "\n    " } else { ",\n    " });
            key.write("    ", out);
        }
        out(if keys.is_empty() { "]\n}" } else { "\n  ]\n}" });
    })
}
