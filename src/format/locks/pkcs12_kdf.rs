//! How PKCS #12 turns a passphrase into keys (RFC 7292, appendix B).

use sha2::digest::Digest;
use sha2::digest::block_api::BlockSizeUser;
use zeroize::Zeroizing;

use crate::format::Secret;

/// What the derived bytes are for. The number is part of what is hashed.
#[derive(Clone, Copy)]
pub(crate) enum KeyPurpose {
    Key = 1,
    Iv = 2,
    Mac = 3,
}

/// `passphrase` is one of [`in_utf16`].
pub(crate) fn derive<D: Digest + BlockSizeUser>(
    passphrase: &[u8],
    salt: &[u8],
    iterations: u32,
    purpose: KeyPurpose,
    len: usize,
) -> Secret {
    let block = D::block_size();
    let filled = |bytes: &[u8]| {
        Secret::new(
            bytes.iter().cycle().take(bytes.len().next_multiple_of(block)).copied().collect(),
        )
    };
    let mut input = Secret::new([&filled(salt)[..], &filled(passphrase)].concat());
    let mut output = Secret::new(Vec::with_capacity(len + block));
    while output.len() < len {
        let first =
            D::new().chain_update(vec![purpose as u8; block]).chain_update(&*input).finalize();
        let hash = (1..iterations).fold(first, |hash, _| D::digest(hash));
        output.extend(&hash);
        // Each block of the input, as a big-endian number, grows by the repeated hash and by 1.
        let addend = filled(&hash);
        for chunk in input.chunks_mut(block) {
            let mut carry = 1;
            for (byte, &more) in chunk.iter_mut().zip(&addend[..block]).rev() {
                [carry, *byte] =
                    (u16::from(*byte) + u16::from(more) + u16::from(carry)).to_be_bytes();
            }
        }
    }
    output.truncate(len);
    output
}

/// The passphrase as text. Bytes that are not UTF-8 are taken as Latin-1.
fn as_text(passphrase: &[u8]) -> Zeroizing<String> {
    let latin1 = |_| passphrase.iter().copied().map(char::from).collect();
    Zeroizing::new(str::from_utf8(passphrase).map_or_else(latin1, str::to_owned))
}

/// The ways in which programs give a passphrase to [`derive`]: big-endian UTF-16 with a zero at the
/// end. Old ones widen each byte of its UTF-8, and some take the empty passphrase as no bytes at all.
pub(crate) fn in_utf16(passphrase: &[u8]) -> Vec<Secret> {
    let text = as_text(passphrase);
    let ended = |units: &mut dyn Iterator<Item = u16>| {
        Secret::new(units.chain([0]).flat_map(u16::to_be_bytes).collect())
    };
    let mut forms = vec![ended(&mut text.encode_utf16()), ended(&mut text.bytes().map(u16::from))];
    if passphrase.is_empty() {
        forms.push(Secret::default());
    }
    forms.dedup();
    forms
}

/// The ways in which programs give a passphrase to PBES2: as it is, or in the other one of UTF-8 and
/// Latin-1.
pub(crate) fn in_bytes(passphrase: &[u8]) -> Vec<Secret> {
    let text = as_text(passphrase);
    let latin1: Option<Vec<u8>> = text.chars().map(|c| u8::try_from(c).ok()).collect();
    let others = [Some(text.as_bytes().to_vec()), latin1].into_iter().flatten().map(Secret::new);
    let own = Secret::new(passphrase.to_vec());
    [own].into_iter().chain(others.filter(|other| **other != passphrase)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values are from `openssl kdf … PKCS12KDF`.
    #[test]
    fn the_keys_are_those_of_openssl() {
        let (passphrase, salt) = (&in_utf16(b"open sesame")[0], b"saltsalt");
        let key = derive::<sha1::Sha1>(passphrase, salt, 3, KeyPurpose::Key, 45);
        assert_eq!(
            hex::encode(&*key),
            "6f4e16f80f85bab13b8ec40a8c804d259c9d2ea68d7b28c798f13aa2f107173232a6737d46a309b7a40eec0328"
        );
        let mac = derive::<sha2::Sha384>(passphrase, salt, 1, KeyPurpose::Mac, 50);
        assert_eq!(
            hex::encode(&*mac),
            "60d01bb8f7bba4609e4883af67ccfda957039c79537f5d31a58656c4e4a6db7989973726bfd6a53b4cbcdb63f1a4a3da18ed"
        );
    }
}
