//! Signs that a file holds a key, even one that cannot be read. Such a file is not overwritten by
//! accident. So no sign may occur in ordinary text, or often in a ciphertext.

use crate::format::text::is_base64;

/// Signs of the kinds of key that are never read.
fn of_a_foreign_key(text: &str) -> bool {
    const OPENINGS: [&str; 11] = [
        "PRIVATE KEY BLOCK--",
        "PUBLIC KEY BLOCK--",
        "SSH PRIVATE KEY FILE FORMAT",
        "AGE-SECRET-KEY-1",
        "Private-key-format:",
        "privateExponent:",
        "private-key (",
        "private-key(",
        // This project's own private numbers: from `inspect`, as JSON, and in the working.
        "\nqInv         ",
        "\"qinv\": \"",
        "qInv = q⁻¹",
    ];
    OPENINGS.iter().any(|opening| text.contains(opening))
}

pub(crate) fn in_text(text: &str) -> bool {
    // These are words too, so they count only beside something as long as a key's number.
    const NAMES: [&str; 8] = [
        "kty",
        "qinv",
        "InverseQ",
        "PrivateKey",
        "private_key",
        "privateKey",
        "secret key",
        "--END",
    ];
    let is_number = |run: &str| run.len() >= 40 && run.contains(|c: char| c.is_ascii_digit());
    let in_a_key =
        |name: &&str| text.contains(name) && (*name != "--END" || text.contains("KEY--"));
    of_a_foreign_key(text)
        || text.contains("PRIVATE KEY--")
        || (NAMES.iter().any(in_a_key) && text.split(|c| !is_base64(c)).any(is_number))
}

pub(crate) fn in_binary(bytes: &[u8]) -> bool {
    match bytes {
        // OpenPGP's secret key packet: its tag and length, version 4, a date, and the algorithm.
        [0x95 | 0xc5, _, _, 4, _, _, _, _, 1 | 17..=19 | 22, ..]
        | [0x94 | 0xc5, _, 4, _, _, _, _, 18 | 19 | 22, ..] => true,
        // Any other ASN.1 structure that fills the file, and BER's open-ended form of one.
        [0x30, 0x82, high, low, rest @ ..] => {
            usize::from(u16::from_be_bytes([*high, *low])) == rest.len()
        }
        [0x30, 0x80, 0x02, 0x01, ..] => true,
        _ => false,
    }
}
