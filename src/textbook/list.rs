//! Lists of numbers, as people write them.

use num_bigint::BigUint;

use crate::error::{Error, MAX_SHOWN_BITS, Result};
use crate::explain::Working;
use crate::number::{OPERATORS, parse_number, parse_signed, signed, unwrap_lines};

/// Reads numbers that are separated by spaces, line breaks or commas, for a key with modulus `n`.
///
/// The text is one number if that is below n and it looks like one: hex, thousands (`1,234` or
/// `1 234 567`), or digits wrapped in equal runs of five or more. Where it could be read either
/// way, `working` gets a note.
///
/// ```
/// # let working = &mut rsalab::explain::Working::notices_only();
/// let mut read = |text| rsalab::textbook::parse_list(text, &3233u32.into(), working);
/// assert_eq!(read("7 5")?, [7u32, 5].map(Into::into));
/// assert_eq!(read("1,234")?, [1234u32.into()]);
/// # Ok::<(), rsalab::Error>(())
/// ```
pub fn parse_list(text: &str, n: &BigUint, working: &mut Working) -> Result<Vec<BigUint>> {
    let text = unwrap_lines(text);
    let text =
        text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '\u{feff}'));
    let pieces = pieces(text);
    let list: Result<Vec<_>> = pieces.iter().map(|piece| parse_number(piece)).collect();
    if pieces.is_empty() {
        return Err(Error::InvalidNumber("the list is empty"));
    }
    for piece in &pieces {
        note_hyphens(piece, working);
        if piece.len() > 1 && piece.starts_with('0') && is_decimal(piece) {
            working.typed_width = working.typed_width.max(piece.len()).min(n.to_string().len());
        }
    }
    let whole = (pieces.len() > 1 && looks_like_one(text, &pieces)).then(|| parse_number(text));
    match (whole, list) {
        (Some(Ok(whole)), Ok(list)) if whole < *n => {
            working.note(format_args!(
                "the digits were read as one number; for a list of {}, put a comma and a space \
                 between them",
                list.len()
            ));
            Ok(vec![whole])
        }
        (Some(Ok(_)), Ok(list)) => {
            working.note(format_args!(
                "the digits were read as a list of {} numbers, since as one they would not be \
                 below n",
                list.len()
            ));
            Ok(list)
        }
        (Some(Ok(whole)), Err(_)) => Ok(vec![whole]),
        (_, list) => list,
    }
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Some books write a list as 2081-1182.
fn note_hyphens(piece: &str, working: &mut Working) {
    let parts: Vec<_> = piece.split(['-', '−']).collect();
    if let (true, Ok(value)) =
        (parts.len() > 1 && parts.iter().all(|part| is_decimal(part)), parse_signed(piece))
    {
        let value = if value.bits() <= MAX_SHOWN_BITS {
            format!(", giving {}", signed(&value))
        } else {
            String::new()
        };
        let count = parts.len();
        working.note(format_args!(
            "the hyphens were read as subtraction{value}; for a list of {count}, put commas or \
             spaces in their place"
        ));
    }
}

/// Cuts at commas and white space, but not inside an expression such as `2^10 + 1`.
fn pieces(text: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for word in text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty())
    {
        // In `5 -3` the minus is a sign.
        let continues = word.starts_with(OPERATORS)
            && (word.chars().count() == 1 || !word.starts_with(['-', '−']));
        match pieces.last_mut() {
            Some(last) if !word.starts_with("b64:") && (continues || last.ends_with(OPERATORS)) => {
                *last += word
            }
            _ => pieces.push(word.to_owned()),
        }
    }
    pieces
}

fn looks_like_one(text: &str, pieces: &[String]) -> bool {
    let (first, rest) = (&pieces[0], &pieces[1..]);
    let decimal = pieces.iter().all(|piece| is_decimal(piece));
    if !decimal {
        // Hex or base64 that has been wrapped. With a second prefix, the whole will not parse.
        return (first.to_lowercase().starts_with("0x") || first.contains(':'))
            && !text.contains(',');
    }
    let lengths_are = |len: usize, pieces: &[String]| pieces.iter().all(|piece| piece.len() == len);
    let one_separator = [",", " ", "\u{a0}", "\u{2009}", "\u{202f}"]
        .iter()
        .any(|&separator| pieces.join(separator) == text);
    let thousands =
        first.len() <= 3 && !first.starts_with('0') && lengths_are(3, rest) && one_separator;
    let (middle, last) = rest.split_at(rest.len() - 1);
    let wrapped = first.len() >= 5
        && lengths_are(first.len(), middle)
        && last[0].len() <= first.len()
        && !text.contains(',');
    thousands || wrapped
}
