//! Preparing text for display: shortening long numbers, escaping control characters, and wrapping
//! lines.

use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

/// Whether long numbers are shortened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// More than 30 digits are shown as `123456…(617 digits)…654321`.
    Short,
    /// Every digit is shown.
    Full,
}

/// Numbers of up to this many digits are always shown whole. It covers 96 bits.
const LONGEST_NUMBER: usize = 30;
const DIGITS_KEPT: usize = 6;

impl Detail {
    /// The text, with each run of digits shown in this much detail.
    pub fn text(self, text: impl Display) -> String {
        let chars: Vec<char> = text.to_string().chars().collect();
        let shorten = |run: &[char]| {
            let part = |digits: &[char]| String::from_iter(digits);
            if self == Self::Full || run.len() <= LONGEST_NUMBER {
                return part(run);
            }
            format!(
                "{}…({} digits)…{}",
                part(&run[..DIGITS_KEPT]),
                run.len(),
                part(&run[run.len() - DIGITS_KEPT..])
            )
        };
        chars.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(shorten).collect()
    }
}

/// Text from outside, with each character spelled out that could move a cursor, start an escape
/// sequence or reorder a line.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders || matches!(c, '\u{fffe}' | '\u{ffff}') {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Breaks a line at spaces so that it fits `width` columns, and indents the lines after the first.
pub fn wrap(text: &str, width: usize) -> String {
    let mut wrapped = String::new();
    let mut column = 0;
    for (i, word) in text.split(' ').enumerate() {
        let len = word.replace('\0', " ").width();
        let (gap, start) = match i {
            0 => ("", 0),
            _ if column + 1 + len > width => ("\n  ", 2),
            _ => (" ", column + 1),
        };
        wrapped.extend([gap, word]);
        column = start + len;
    }
    wrapped
}
