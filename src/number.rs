//! Numbers as people write them. The text may be a private number, so no error repeats it.

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Pow, Signed, ToPrimitive};

use crate::error::{Error, MAX_OPERAND_BITS, Result};
use crate::prose::MAX_SHOWN_BITS;

const TOO_LARGE: Error = Error::InvalidNumber("it has more than 65536 bits, which is the limit");
const MALFORMED: Error = Error::InvalidNumber(
    "write a whole number in decimal, in hex after 0x, or as an expression such as 2^127-1",
);
/// Bounds both the work and the depth of an expression.
const MAX_OPERATORS: usize = 200;
pub(crate) const OPERATORS: [char; 4] = ['+', '-', '*', '^'];

/// Reads a whole number of up to 65536 bits.
///
/// It may be decimal, `0x` hex, colon-separated hex bytes as OpenSSL prints them, or big-endian
/// base64 after `b64:`. Spaces, line breaks (with or without a backslash) and `_` may stand
/// anywhere, and commas between groups of three decimal digits. Numbers may be combined with `+`,
/// `-`, `*`, `^` or `**`, and brackets. A power may also be a superscript, as in `2¹⁶`.
///
/// ```
/// for text in ["65537", "65,537", "65 537", "0x1_0001", "01:00:01", "2^16+1", "b64:AQAB"] {
///     assert_eq!(rsalab::parse_number(text)?, 65537u32.into());
/// }
/// assert!(rsalab::parse_number("6,5").is_err());
/// # Ok::<(), rsalab::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidNumber`], with the reason, if the text is not a number, is negative, or has more
/// than 65536 bits.
pub fn parse_number(text: &str) -> Result<BigUint> {
    parse_signed(text)?.to_biguint().ok_or(Error::InvalidNumber("it must not be negative"))
}

/// Like [`parse_number`], for a number that may be negative.
///
/// # Errors
/// [`Error::InvalidNumber`], with the reason, if the text is not a number or has more than 65536 bits.
pub fn parse_signed(text: &str) -> Result<BigInt> {
    let compact = in_ascii(text).replace(char::is_whitespace, "");
    let number = match compact.split_at_checked(4) {
        Some((prefix, digits)) if prefix.eq_ignore_ascii_case("b64:") => {
            base64(digits).ok_or(Error::InvalidNumber("what follows b64: is not base64"))?.into()
        }
        _ => evaluate(&compact)
            .map_err(|error| if error == MALFORMED { diagnose(&compact) } else { error })?,
    };
    if number.bits() > MAX_OPERAND_BITS { Err(TOO_LARGE) } else { Ok(number) }
}

/// The text with its lines joined, and with ASCII in the place of what word processors, PDF files and
/// East Asian keyboards give.
pub(crate) fn in_ascii(text: &str) -> String {
    let mut ascii = String::new();
    let mut was_raised = false;
    for c in unwrap_lines(text).chars().filter(|&c| c != '\u{feff}') {
        let raised = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find(|(high, _)| *high == c);
        if raised.is_some() && !was_raised {
            ascii.push('^');
        }
        was_raised = raised.is_some();
        ascii.push(match (c, raised) {
            (_, Some((_, digit))) => digit,
            ('\u{2010}'..='\u{2014}' | '−', _) => '-',
            ('·' | '×' | '⋅', _) => '*',
            ('、', _) => ',',
            // The full-width forms are a copy of ASCII.
            ('\u{ff01}'..='\u{ff5e}', _) => char::from((u32::from(c) - 0xfee0) as u8),
            _ => c,
        });
    }
    ascii
}

pub(crate) fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// How a short number was read, if something stands between its digits that could mean another thing.
pub(crate) fn how_read(text: &str) -> Option<String> {
    let value = parse_signed(text).ok().filter(|value| value.bits() <= MAX_SHOWN_BITS)?;
    let text = in_ascii(text);
    let value = signed(&value);
    let text = text.trim().trim_start_matches('-');
    let only_joins_digits = |mark| text.contains(mark) && text.split(mark).all(is_decimal);
    let words: Vec<_> = text
        .split(|c: char| c == ',' || c.is_whitespace())
        .filter(|word| !word.is_empty())
        .collect();
    let is_digit = |c: char| c.is_ascii_digit();
    if only_joins_digits('-') {
        Some(format!("the hyphens were read as subtraction, giving {value}"))
    } else if only_joins_digits(':') {
        Some(format!("the colons were read as separating hex bytes, giving {value}"))
    } else if words.windows(2).any(|two| two[0].ends_with(is_digit) && two[1].starts_with(is_digit))
    {
        Some(format!("the digits were read as one number, {value}"))
    } else {
        None
    }
}

/// Joins lines that end in a backslash, as `bc` and shells wrap them.
fn unwrap_lines(text: &str) -> String {
    let mut pieces = text.split('\\');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |joined, piece| match piece.trim_start() {
        // A shell that did not quote the text has made the line break a space.
        rest if rest.len() < piece.len() || rest.is_empty() => joined + rest,
        _ => joined + "\\" + piece,
    })
}

/// x mod n, in 0..n, for a nonzero n.
pub(crate) fn reduce(x: &BigInt, n: &BigUint) -> BigUint {
    x.mod_floor(&n.clone().into()).into_parts().1
}

/// A number for the working, with a true minus sign.
pub(crate) fn signed(x: &BigInt) -> String {
    x.to_string().replace('-', "−")
}

/// Like [`signed`], for a factor or a base.
pub(crate) fn bracketed(x: &BigInt) -> String {
    if x.is_negative() { format!("({})", signed(x)) } else { signed(x) }
}

fn base64(digits: &str) -> Option<BigUint> {
    let standard = digits.trim_end_matches('=').replace('-', "+").replace('_', "/");
    let bytes = BASE64_STANDARD_NO_PAD.decode(standard).ok().filter(|bytes| !bytes.is_empty())?;
    Some(BigUint::from_bytes_be(&bytes))
}

/// What text that is no number may have been meant as.
fn diagnose(text: &str) -> Error {
    Error::InvalidNumber(match text.split_once(['e', 'E']) {
        Some((left, right)) if is_decimal(left) && is_decimal(right) && right.len() <= 4 => {
            "for a power of ten, write it as in 5*10^3; for hex, put 0x in front"
        }
        _ if text.contains('.') => {
            "a whole number has no decimal point; if the point separates thousands, leave it out"
        }
        _ if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            "it looks like hex; if so, put 0x in front"
        }
        _ if text.contains(char::is_uppercase) && base64(text).is_some() => {
            "it looks like base64; if so, put b64: in front"
        }
        _ => return MALFORMED,
    })
}

fn evaluate(text: &str) -> Result<BigInt> {
    let text = text.replace('_', "").replace("**", "^");
    if text.matches(|c| c == '(' || OPERATORS.contains(&c)).count() > MAX_OPERATORS {
        return Err(Error::InvalidNumber("an expression may have at most 200 operators"));
    }
    let mut rest = Expression(&text);
    let value = rest.sum()?;
    if rest.0.is_empty() { Ok(value) } else { Err(MALFORMED) }
}

/// The part of an expression that is still to be read.
struct Expression<'a>(&'a str);

impl Expression<'_> {
    fn take(&mut self, symbol: char) -> bool {
        self.0.strip_prefix(symbol).map(|rest| self.0 = rest).is_some()
    }

    fn sum(&mut self) -> Result<BigInt> {
        let mut sum = if self.take('-') { -self.product()? } else { self.product()? };
        loop {
            if self.take('+') {
                sum += self.product()?;
            } else if self.take('-') {
                sum -= self.product()?;
            } else {
                return Ok(sum);
            }
            sum = within_limit(sum)?;
        }
    }

    fn product(&mut self) -> Result<BigInt> {
        let mut product = self.power()?;
        while self.take('*') {
            let factor = self.power()?;
            allow(log2(&product) + log2(&factor))?;
            product = within_limit(product * factor)?;
        }
        Ok(product)
    }

    fn power(&mut self) -> Result<BigInt> {
        let base = self.operand()?;
        if !self.take('^') {
            return Ok(base);
        }
        let exponent = self.power()?.to_biguint().ok_or(MALFORMED)?;
        if base.bits() > 1 {
            allow(log2(&base) * exponent.to_f64().unwrap_or(f64::INFINITY))?;
        }
        within_limit(base.pow(exponent))
    }

    fn operand(&mut self) -> Result<BigInt> {
        if self.take('(') {
            let value = self.sum()?;
            return if self.take(')') { Ok(value) } else { Err(MALFORMED) };
        }
        let end = self.0.find(|c| c == ')' || OPERATORS.contains(&c)).unwrap_or(self.0.len());
        let text;
        (text, self.0) = self.0.split_at(end);
        within_limit(literal(text)?.into())
    }
}

fn log2(x: &BigInt) -> f64 {
    let dropped = x.bits().saturating_sub(64);
    (x.abs() >> dropped).to_f64().unwrap_or(1.0).max(1.0).log2() + dropped as f64
}

/// Every part of an expression is held to the limit, but for 2^65536, so that 1 can be taken from it.
fn within_limit(x: BigInt) -> Result<BigInt> {
    let is_edge = x.bits() == MAX_OPERAND_BITS + 1 && x.trailing_zeros() == Some(MAX_OPERAND_BITS);
    if x.bits() <= MAX_OPERAND_BITS || is_edge { Ok(x) } else { Err(TOO_LARGE) }
}

/// Refuses a result that is plainly too large, before it is computed.
fn allow(log2: f64) -> Result<()> {
    if log2 > MAX_OPERAND_BITS as f64 + 0.5 { Err(TOO_LARGE) } else { Ok(()) }
}

fn literal(text: &str) -> Result<BigUint> {
    let (digits, radix) = if let Some(hex) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        (hex.to_owned(), 16)
    } else if text.contains(':') {
        if text.split_terminator(':').any(|byte| byte.len() != 2) {
            return Err(Error::InvalidNumber(
                "colons must separate pairs of hex digits, as in 01:00:01",
            ));
        }
        (text.replace(':', ""), 16)
    } else {
        if let Some((first, rest)) = text.split_once(',')
            && (!(1..=3).contains(&first.len()) || rest.split(',').any(|group| group.len() != 3))
        {
            return Err(Error::InvalidNumber("commas must separate thousands, as in 65,537"));
        }
        (text.replace(',', ""), 10)
    };
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(MALFORMED);
    }
    // Each digit is worth more than three bits. Counting first spares a quadratic conversion.
    let significant = digits.trim_start_matches('0');
    allow(3.0 * significant.len() as f64)?;
    BigUint::parse_bytes(format!("0{significant}").as_bytes(), radix).ok_or(MALFORMED)
}
