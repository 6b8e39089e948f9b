//! Writing .NET's `RSAKeyValue`.

use base64::prelude::{BASE64_STANDARD, Engine};
use zeroize::Zeroizing;

use crate::arith::Nat;
use crate::error::{Error, Result};
use crate::format::Secret;
use crate::format::read::xml::{PRIVATE_ELEMENTS, ROOT};
use crate::key::{PrivateNumbers, PublicKey};

/// .NET wants D as long as the modulus, and the other private numbers half as long.
pub(crate) fn write(key: &PublicKey, private: Option<&PrivateNumbers>) -> Result<Secret> {
    let n = Nat::from(key.n());
    let e = Nat::from(key.e());
    let half = key.block_len().div_ceil(2);
    let mut elements =
        vec![("Modulus", &n, key.block_len()), ("Exponent", &e, e.bits().div_ceil(8))];
    if let Some(numbers) = private {
        let named = PRIVATE_ELEMENTS.into_iter().zip(numbers.all());
        elements.extend(named.skip(1).map(|(name, number)| (name, number, half)));
        elements.push(("D", &numbers.d, key.block_len()));
    }
    // With room for it all, growth leaves no copy behind.
    let mut xml = Zeroizing::new(String::with_capacity(256 + 12 * key.block_len()));
    xml.extend(["<", ROOT, ">"]);
    for (name, number, len) in elements {
        let bytes = number.to_be_bytes();
        let zeros = len.checked_sub(bytes.len()).ok_or_else(|| {
            Error::Unwritable(format!(
                ".NET needs primes of equal length, and {name} is longer than half of n; use \
                 pkcs8, pkcs1 or jwk"
            ))
        })?;
        xml.extend(["<", name, ">"]);
        BASE64_STANDARD
            .encode_string(Zeroizing::new([&vec![0; zeros][..], &bytes].concat()), &mut xml);
        xml.extend(["</", name, ">"]);
    }
    xml.extend(["</", ROOT, ">\n"]);
    Ok(xml.as_bytes().to_vec().into())
}
