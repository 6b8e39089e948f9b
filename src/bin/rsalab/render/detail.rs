//! Shortening long numbers and long tables in the middle.

use std::fmt::Display;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    Short,
    Full,
}

/// Numbers of up to this many digits are always shown whole. It covers 96 bits.
const LONGEST_NUMBER: usize = 30;
const DIGITS_KEPT: usize = 6;

impl Detail {
    pub(crate) fn new(full: bool) -> Self {
        if full { Self::Full } else { Self::Short }
    }

    pub(crate) fn max_rows(self) -> usize {
        match self {
            Self::Short => 50,
            Self::Full => usize::MAX,
        }
    }

    /// The text with each long run of digits shortened, as in `123456…(617 digits)…654321`.
    pub(crate) fn text(self, text: impl Display) -> String {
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
