//! Undoing what editors, shells and configuration files do to text. Every reader starts here.

use std::ops::Range;

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet};
use zeroize::Zeroizing;

/// Bytes that are wiped on drop.
pub(super) type Secret = Zeroizing<Vec<u8>>;

pub(super) type Text = Zeroizing<String>;

/// The marks that open and close a comment of several lines.
pub(super) const BLOCK_COMMENTS: [(&str, &str); 2] = [("/*", "*/"), ("<!--", "-->")];

/// Collects characters into room for `capacity` bytes, so that no growth leaves a copy behind.
fn collect(capacity: usize, chars: impl Iterator<Item = char>) -> Text {
    let mut text = Zeroizing::new(String::with_capacity(capacity));
    text.extend(chars);
    text
}

/// Decodes UTF-8 or UTF-16, and drops byte-order marks and other invisible characters.
pub(super) fn decode(bytes: &[u8]) -> Text {
    tidy(&decode_exactly(bytes))
}

pub(super) fn decode_exactly(bytes: &[u8]) -> Text {
    decode_utf16(bytes)
        .unwrap_or_else(|| Zeroizing::new(String::from_utf8_lossy(bytes).into_owned()))
}

/// Drops invisible characters, and gives spaces and line ends their usual form.
pub(super) fn tidy(text: &str) -> Text {
    let tidy = |c| match c {
        '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0' => None,
        '\u{a0}' => Some(' '),
        '\r' => Some('\n'),
        c => Some(c),
    };
    collect(text.len(), Zeroizing::new(text.replace("\r\n", "\n")).chars().filter_map(tidy))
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

/// Whether bytes that came out of a wrapping are worth reading as text.
pub(super) fn starts_as_text(bytes: &[u8]) -> bool {
    let start = decode(&bytes[..bytes.len().min(24)]);
    start
        .chars()
        .take(6)
        .all(|c| c.is_whitespace() || !(c.is_control() || c == char::REPLACEMENT_CHARACTER))
}

/// The stretches of `text` round `spans`, which are in the order of their starts.
pub(super) fn outside(text: &str, spans: impl Iterator<Item = Range<usize>>) -> Vec<&str> {
    let mut stretches = Vec::new();
    let mut from = 0;
    for span in spans {
        stretches.extend(text.get(from..span.start));
        from = from.max(span.end);
    }
    stretches.push(&text[from..]);
    stretches
}

/// Undoes the escapes of a string literal, once.
pub(super) fn unescape(text: &str) -> Text {
    let mut chars = text.chars();
    let next = || loop {
        let code = match chars.next()? {
            '\\' => chars.next()?,
            c => return Some(c),
        };
        let digits = match code {
            '\n' => continue,
            'n' | 'r' => return Some('\n'),
            't' => return Some('\t'),
            'u' => 4,
            'x' => 2,
            c => return Some(c),
        };
        let value = chars.as_str().get(..digits).and_then(|hex| u32::from_str_radix(hex, 16).ok());
        return Some(
            value.and_then(char::from_u32).inspect(|_| _ = chars.nth(digits - 1)).unwrap_or(code),
        );
    };
    collect(text.len(), std::iter::from_fn(next))
}

/// Undoes quoting that has lost its shape: outer quotes of any kind, and escapes such as `\n`,
/// however many backslashes they have gathered.
pub(super) fn unquote(text: &str) -> Text {
    let text = text.trim().trim_matches(['"', '\'', '`', '“', '”', '‘', '’']);
    let mut previous = ' ';
    unescape(&collect(
        text.len(),
        text.chars().filter(|&c| (std::mem::replace(&mut previous, c), c) != ('\\', '\\')),
    ))
}

/// Whether this is a digit of base64, in either alphabet.
pub(super) fn is_base64(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '-' | '_')
}

/// Decodes as many whole bytes as these digits give, wherever they stop.
pub(super) fn base64_prefix(digits: &str) -> Option<Secret> {
    let mut bytes = base64(&collect(
        digits.len() + 3,
        digits.chars().chain("AAA".chars().take(digits.len().wrapping_neg() % 4)),
    ))?;
    bytes.truncate(digits.len() * 3 / 4);
    Some(bytes)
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

/// Decodes a list of decimal or `0x` bytes, signed as Java prints them or not, in any brackets.
pub(super) fn byte_values(text: &str) -> Option<Secret> {
    let list = text.trim_matches(|c: char| c.is_whitespace() || "[]{}();".contains(c));
    let byte = |item: &str| match item.strip_prefix("0x") {
        Some(hex) => u8::from_str_radix(hex, 16).ok(),
        None => item.parse().ok().or_else(|| Some(item.parse::<i8>().ok()?.cast_unsigned())),
    };
    let items = list.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty());
    items.map(byte).collect::<Option<Vec<_>>>().map(Into::into)
}

pub(super) fn without_spaces(text: &str) -> Text {
    collect(text.len(), text.chars().filter(|c| !c.is_whitespace()))
}
