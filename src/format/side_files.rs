//! The files that go with keys: ciphertexts and passphrases, in the forms that people save them in.

use percent_encoding::percent_decode_str;
use zeroize::Zeroizing;

use super::text;
use crate::error::{Error, Result};
use crate::prose::plural;

/// A ciphertext or signature that should be `len` bytes long, given raw, in base64 or in hex.
///
/// The reading of the right length wins. If none has it, the likeliest is returned, so that the
/// error can give its true length.
///
/// ```
/// for saved in [&b"\x0a\xe6"[..], b"CuY=\r\n", b"0A:E6", b"\"0ae6\""] {
///     assert_eq!(rsalab::format::decode_block(saved, 2), [0x0a, 0xe6]);
/// }
/// ```
pub fn decode_block(saved: &[u8], len: usize) -> Vec<u8> {
    decode(saved, len).0
}

/// Like [`decode_block`], for a ciphertext, with a warning if it had to be mended. What is mended
/// depends on its length and its transport alone, and never on what it decrypts to.
///
/// # Errors
/// [`Error::TooLarge`] if the ciphertext is as long as several blocks. Any other wrong length shows
/// when you decrypt.
pub fn decode_ciphertext(saved: &[u8], len: usize) -> Result<(Vec<u8>, Option<String>)> {
    let (bytes, damage) = decode(saved, len);
    match len.checked_sub(bytes.len()) {
        // A program that treats it as a number drops one zero in 256, and two in 65,536.
        Some(missing @ 1..=2) if len >= 16 => {
            let warning = format!(
                "the ciphertext is {} short, so it was read as if a leading zero was missing",
                plural(missing as u64, "byte")
            );
            Ok(([vec![0; missing], bytes].concat(), Some(warning)))
        }
        None if len >= 16 && bytes.len().is_multiple_of(len) => Err(Error::TooLarge(format!(
            "the ciphertext is {} bytes long, which is {} blocks of {len} for this key; decrypt \
             each block alone, or check that it was not made for a larger key",
            bytes.len(),
            if bytes.len() == 2 * len { "two".to_owned() } else { (bytes.len() / len).to_string() }
        ))),
        _ => Ok((bytes, damage.map(Into::into))),
    }
}

/// The bytes, and any damage in transport that was undone to get them.
pub(super) fn decode(saved: &[u8], len: usize) -> (Vec<u8>, Option<&'static str>) {
    if saved.len() == len {
        return (saved.to_vec(), None);
    }
    let text = text::unquote(&text::decode(saved));
    // A + at either end, once it is a space, looks like a margin.
    let spaced = String::from_utf8_lossy(saved).trim_matches(['\r', '\n']).replace(' ', "+");
    const SPACES: Option<&str> = Some("the base64 has spaces, which were read as standing for +");
    let readings = [
        (text::hex(&text), None),
        (text::byte_values(&text), Some("it was saved as a list of byte values")),
        (
            text::base64(&text).and_then(|inner| text::hex(str::from_utf8(&inner).ok()?)),
            Some("it was saved as base64 of hex, and both were undone"),
        ),
        (text::base64(&text), None),
        (text::base64(&text.replace(' ', "+")), SPACES),
        (text::base64(&spaced), SPACES),
        (
            text::base64(&percent_decode_str(&text).decode_utf8_lossy()),
            Some("the base64 was percent-encoded"),
        ),
    ];
    let readings =
        readings.iter().filter_map(|(bytes, damage)| Some((bytes.as_ref()?.to_vec(), *damage)));
    // How far a reading is from the right length, where whole blocks are nearer than a lost zero.
    let distance = |(bytes, _): &(Vec<u8>, _)| match bytes.len() {
        actual if actual == len => 0,
        actual if actual.is_multiple_of(len) => 1,
        actual => 1 + actual.abs_diff(len).min(3),
    };
    readings
        .filter(|(bytes, _)| !bytes.is_empty())
        .min_by_key(distance)
        .unwrap_or((saved.to_vec(), None))
}

/// The passphrase in a file: its first line, without any byte-order mark. UTF-16 becomes UTF-8,
/// and all else is kept exactly, spaces included.
pub fn decode_passphrase(saved: &[u8]) -> Zeroizing<Vec<u8>> {
    let converted = text::decode_utf16(saved);
    let bytes = converted.as_ref().map_or(saved, |text| text.as_bytes());
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    Zeroizing::new(
        bytes.split(|byte| matches!(byte, b'\r' | b'\n')).next().unwrap_or_default().to_vec(),
    )
}
