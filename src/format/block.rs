//! The files that go with keys: ciphertexts, signatures and passphrases.

use zeroize::Zeroizing;

use super::text;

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
    if saved.len() == len {
        return saved.to_vec();
    }
    let text = text::unquote(&text::decode(saved));
    let readings = [text::hex(&text), text::base64(&text)];
    let readings = || readings.iter().flatten().filter(|bytes| !bytes.is_empty());
    readings()
        .find(|bytes| bytes.len() == len)
        .or(readings().next())
        .map_or(saved, |bytes| bytes)
        .to_vec()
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
