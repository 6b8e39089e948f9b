//! The alphabets that turn characters into numbers.

use std::str::FromStr;

use crate::error::{Error, Result, choose};

/// A `Coding` is `Copy`, so its letters are held in place.
const MAX_LETTERS: usize = 256;

/// A named way for characters to become numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// UTF-8, read big-endian. The last block is left short.
    #[default]
    Bytes,
    /// A = 00 … Z = 25, in either case. The last block is filled with X.
    A0,
    /// Space = 00, A = 01 … Z = 26, in either case. The last block is filled with spaces.
    A1,
    /// ASCII, with three decimal digits to a character. The last block is left short.
    Ascii,
}

impl FromStr for Alphabet {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names =
            [("bytes", Self::Bytes), ("a0", Self::A0), ("a1", Self::A1), ("ascii", Self::Ascii)];
        choose("known alphabet", name, names)
    }
}

/// Symbols with consecutive codes, which are digits in some radix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Letters {
    symbols: [char; MAX_LETTERS],
    count: usize,
    first: u32,
    pub(super) radix: u32,
    /// What fills a short block. With none, no code is 0, so a short block can be told.
    pub(super) fill: Option<char>,
    /// The name that it was chosen by. Bytes are held as the characters of the same number.
    pub(super) preset: Option<Alphabet>,
}

impl From<Alphabet> for Letters {
    fn from(alphabet: Alphabet) -> Self {
        let (symbols, first, radix, fill): (Vec<_>, _, _, _) = match alphabet {
            Alphabet::Bytes => (('\x01'..='\u{ff}').collect(), 1, 256, None),
            Alphabet::Ascii => (('\x01'..='\x7f').collect(), 1, 1000, None),
            Alphabet::A0 => (('A'..='Z').collect(), 0, 100, Some('X')),
            Alphabet::A1 => ([' '].into_iter().chain('A'..='Z').collect(), 0, 100, Some(' ')),
        };
        Self { preset: Some(alphabet), ..Self::of(&symbols, first, radix, fill) }
    }
}

impl Letters {
    fn of(given: &[char], first: u32, radix: u32, fill: Option<char>) -> Self {
        let symbols = std::array::from_fn(|i| given.get(i).copied().unwrap_or_default());
        Self { symbols, count: given.len(), first, radix, fill, preset: None }
    }

    pub(super) fn new(letters: &str, first: u32, radix: Option<u32>) -> Result<Self> {
        let (symbols, invalid): (Vec<char>, _) =
            (letters.chars().collect(), |reason| Err(Error::InvalidOption(reason)));
        if !(2..=MAX_LETTERS).contains(&symbols.len()) {
            return invalid(format!(
                "an alphabet has 2 to {MAX_LETTERS} letters, and this has {}",
                symbols.len()
            ));
        }
        if let Some((_, twice)) =
            symbols.iter().enumerate().find(|(i, c)| symbols[..*i].contains(c))
        {
            return invalid(format!(
                "the letter {twice:?} is repeated, so it would have two codes; give each once"
            ));
        }
        let top = u64::from(first) + symbols.len() as u64 - 1;
        match radix.or_else(|| {
            (2..10).map(|digits| 10u32.pow(digits)).find(|&radix| u64::from(radix) > top)
        }) {
            Some(radix) if u64::from(radix) > top => {
                Ok(Self::of(&symbols, first, radix, symbols.last().copied()))
            }
            Some(radix) => invalid(format!(
                "the codes run up to {top}, which does not fit the radix {radix}; it must be {} or \
                 more",
                top + 1
            )),
            None => invalid(format!(
                "the codes run up to {top}, and must be below 10^9; start them lower"
            )),
        }
    }

    pub(super) fn is_bytes(&self) -> bool {
        self.preset == Some(Alphabet::Bytes)
    }

    pub(super) fn top(&self) -> u32 {
        self.first + self.count as u32 - 1
    }

    /// The decimal digits of one code, if codes simply stand side by side.
    pub(super) fn digits(&self) -> Option<usize> {
        Some(self.radix.ilog10())
            .filter(|&digits| 10u32.pow(digits) == self.radix)
            .map(|digits| digits as usize)
    }

    pub(super) fn symbol(&self, code: u32) -> Option<char> {
        self.symbols[..self.count].get(code.checked_sub(self.first)? as usize).copied()
    }

    /// The code of `c`, or else of the same letter in the other case.
    pub(super) fn code(&self, c: char) -> Option<u32> {
        let place = |c| self.symbols[..self.count].iter().position(|&symbol| symbol == c);
        let single = |text: String| text.parse().ok().filter(|_| self.fill.is_some());
        let others = [single(c.to_uppercase().collect()), single(c.to_lowercase().collect())];
        [Some(c)].into_iter().chain(others).flatten().find_map(place).map(|i| self.first + i as u32)
    }

    pub(super) fn codes(&self, text: &str) -> Result<Vec<u32>> {
        let mut codes = Vec::new();
        for (c, place) in text.chars().zip(1..) {
            let advice = match (self.code(c), self.preset) {
                _ if c == '\0' && self.fill.is_none() => {
                    "a zero byte would be lost at the front of a block"
                }
                _ if self.is_bytes() => {
                    codes.extend(c.encode_utf8(&mut [0; 4]).bytes().map(u32::from));
                    continue;
                }
                (Some(code), _) => {
                    codes.push(code);
                    continue;
                }
                (None, None) => "leave it out, or add it to the letters",
                (None, _) if c == ' ' => "leave spaces out, or use the alphabet a1",
                (None, _) => "leave it out, or use the alphabet bytes",
            };
            return Err(Error::Textbook(format!(
                "character {place}, {c:?}, is outside the alphabet; {advice}"
            )));
        }
        Ok(codes)
    }

    /// As UTF-8, or as part of it.
    pub(super) fn spell(&self, codes: &[u32]) -> Option<Vec<u8>> {
        if self.is_bytes() {
            return Some(codes.iter().map(|&code| code as u8).collect());
        }
        codes.iter().map(|&code| self.symbol(code)).collect::<Option<String>>().map(Into::into)
    }

    pub(super) fn legend(&self) -> String {
        let width = self.digits().unwrap_or(0);
        let entry = |code| match self.symbol(code).unwrap_or_default() {
            ' ' => format!("space = {code:0width$}"),
            // A dollar sign would open a formula.
            '$' => format!("the dollar sign = {code:0width$}"),
            letter => format!("{letter} = {code:0width$}"),
        };
        let joined = self
            .digits()
            .map_or(format!("read as digits in base {}", self.radix), |_| "side by side".into());
        match self.preset {
            Some(Alphabet::Bytes) => format!("UTF-8 bytes, {joined}"),
            Some(Alphabet::Ascii) => format!("ASCII codes of three digits, {joined}"),
            _ => format!(
                "{}, {}, …, {}, {joined}",
                entry(self.first),
                entry(self.first + 1),
                entry(self.top())
            ),
        }
    }
}
