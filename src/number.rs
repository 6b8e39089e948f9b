//! Numbers as people write them.

use num_bigint::BigUint;

use crate::error::{Error, MAX_OPERAND_BITS, Result};

/// Reads a whole number of up to 65536 bits.
///
/// It may be decimal, `0x` hex, or colon-separated hex bytes as OpenSSL prints them. Spaces,
/// line breaks and `_` may stand anywhere, and commas between groups of three decimal digits.
///
/// ```
/// for text in ["65537", "65,537", "65 537", "0x1_0001", "01:00:01"] {
///     assert_eq!(rsalab::parse_number(text)?, 65537u32.into());
/// }
/// assert!(rsalab::parse_number("6,5").is_err());
/// # Ok::<(), rsalab::Error>(())
/// ```
pub fn parse_number(text: &str) -> Result<BigUint> {
    // The text may be a private number, so no error repeats it.
    let invalid = |reason| Error::InvalidNumber(reason);
    let compact: String =
        text.chars().filter(|&c| !c.is_whitespace() && c != '_' && c != '\u{feff}').collect();
    let (digits, radix) = if compact.starts_with(['-', '−']) {
        return Err(invalid("it must not be negative"));
    } else if let Some(hex) = compact.strip_prefix("0x").or(compact.strip_prefix("0X")) {
        (hex.to_owned(), 16)
    } else if compact.contains(':') {
        if compact.split_terminator(':').any(|byte| byte.len() != 2) {
            return Err(invalid("colons must separate pairs of hex digits, as in 01:00:01"));
        }
        (compact.replace(':', ""), 16)
    } else {
        if let Some((first, rest)) = compact.split_once(',')
            && (!(1..=3).contains(&first.len()) || rest.split(',').any(|group| group.len() != 3))
        {
            return Err(invalid("commas must separate thousands, as in 65,537"));
        }
        (compact.replace(',', ""), 10)
    };

    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(invalid("write a whole number in decimal, or in hex after 0x"));
    }
    // Each digit is worth more than three bits. Counting first spares a quadratic conversion.
    let plausible = digits.trim_start_matches('0').len() as u64 <= MAX_OPERAND_BITS / 3;
    let significant = format!("0{}", digits.trim_start_matches('0'));
    plausible
        .then(|| BigUint::parse_bytes(significant.as_bytes(), radix))
        .flatten()
        .filter(|number| number.bits() <= MAX_OPERAND_BITS)
        .ok_or(invalid("it has more than 65536 bits, which is the limit"))
}
