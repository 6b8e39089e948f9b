//! Undoing what editors, shells and configuration files do to text. Every reader starts here.

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet};
use zeroize::Zeroizing;

/// Bytes that are wiped on drop.
pub(super) type Secret = Zeroizing<Vec<u8>>;

pub(super) type Text = Zeroizing<String>;

/// Collects characters into room for `capacity` bytes, so that no growth leaves a copy behind.
fn collect(capacity: usize, chars: impl Iterator<Item = char>) -> Text {
    let mut text = Zeroizing::new(String::with_capacity(capacity));
    text.extend(chars);
    text
}

/// Decodes UTF-8 or UTF-16, and drops byte-order marks and other invisible characters.
pub(super) fn decode(bytes: &[u8]) -> Text {
    let text = decode_utf16(bytes)
        .unwrap_or_else(|| Zeroizing::new(String::from_utf8_lossy(bytes).into_owned()));
    let tidy = |c| match c {
        '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0' => None,
        '\u{a0}' => Some(' '),
        '\r' => Some('\n'),
        c => Some(c),
    };
    collect(text.len(), text.chars().filter_map(tidy))
}

/// Decodes UTF-16, if it has a byte-order mark or starts with ASCII.
pub(super) fn decode_utf16(bytes: &[u8]) -> Option<Text> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let chars = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
    Some(collect(2 * bytes.len(), chars.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))))
}

/// Undoes the quoting of a string literal or an environment variable: outer quotes, and escapes
/// such as `\n`, however many backslashes they have gathered.
pub(super) fn unquote(text: &str) -> Text {
    let mut chars = text.trim().trim_matches(['"', '\'', '`', '“', '”', '‘', '’']).chars();
    let next = || match chars.next()? {
        '\\' => {
            chars.find(|&c| c != '\\').map(|c| if matches!(c, 'n' | 'r' | 't') { '\n' } else { c })
        }
        c => Some(c),
    };
    collect(text.len(), std::iter::from_fn(next))
}

/// Decodes base64 in either alphabet, padded or not, with white space anywhere.
pub(super) fn base64(text: &str) -> Option<Secret> {
    const LENIENT: GeneralPurpose = GeneralPurpose::new(
        &alphabet::STANDARD,
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
    );
    let standard = |c| match c {
        '-' => '+',
        '_' => '/',
        c => c,
    };
    let compact = collect(text.len(), text.chars().filter(|c| !c.is_whitespace()).map(standard));
    let mut bytes = Zeroizing::new(Vec::new());
    LENIENT.decode_vec(compact.as_bytes(), &mut bytes).ok().map(|()| bytes)
}

/// Decodes hex, with or without `0x`, and with white space or colons anywhere.
pub(super) fn hex(text: &str) -> Option<Secret> {
    let text = text.trim();
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
    let compact = collect(text.len(), digits.chars().filter(|&c| !c.is_whitespace() && c != ':'));
    let mut bytes = Zeroizing::new(vec![0; compact.len() / 2]);
    hex::decode_to_slice(compact.as_bytes(), &mut bytes).ok().map(|()| bytes)
}
