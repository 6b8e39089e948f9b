//! Turning text into numbers and back.

use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::error::{Error, Result, brief, choose};
use crate::explain::{Working, plural};

/// More than any key can hold.
const MAX_BLOCK: usize = 4096;

/// How characters become numbers.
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
}

impl Alphabet {
    /// The letters in order of their codes, and the code that fills a block. Bytes have neither.
    fn letters(self) -> Option<(&'static str, u8)> {
        match self {
            Self::Bytes => None,
            Self::A0 => Some(("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 23)),
            Self::A1 => Some((" ABCDEFGHIJKLMNOPQRSTUVWXYZ", 0)),
        }
    }

    /// Each code is one digit in this base.
    fn base(self) -> u32 {
        if self == Self::Bytes { 256 } else { 100 }
    }

    fn legend(self) -> &'static str {
        match self {
            Self::Bytes => "UTF-8 bytes, read as digits in base 256",
            Self::A0 => "two digits a letter, from A = 00 to Z = 25",
            Self::A1 => "two digits a letter, with space = 00 and A = 01 to Z = 26",
        }
    }

    fn codes(self, text: &str) -> Result<Vec<u8>> {
        let mut codes = Vec::new();
        for (c, place) in text.chars().zip(1..) {
            let advice =
                match self.letters().map(|(letters, _)| letters.find(c.to_ascii_uppercase())) {
                    None if c == '\0' => "a zero byte would be lost at the front of a block",
                    None => {
                        codes.extend(c.encode_utf8(&mut [0; 4]).bytes());
                        continue;
                    }
                    Some(Some(code)) => {
                        codes.push(code as u8);
                        continue;
                    }
                    Some(None) if c == ' ' => "leave spaces out, or use the alphabet a1",
                    Some(None) => "leave it out, or use the alphabet bytes",
                };
            return Err(Error::Textbook(format!(
                "character {place}, {c:?}, is outside the alphabet; {advice}"
            )));
        }
        Ok(codes)
    }
}

impl FromStr for Alphabet {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("known alphabet", name, [("bytes", Self::Bytes), ("a0", Self::A0), ("a1", Self::A1)])
    }
}

/// An alphabet and a block size.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coding {
    alphabet: Alphabet,
    block: Option<usize>,
}

/// Some of a text, as a number and as its letters or bytes.
pub(super) struct Block {
    pub(super) number: BigUint,
    pub(super) text: Vec<u8>,
}

impl Coding {
    /// Uses the longest blocks that are always below n.
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, block: None }
    }

    /// Uses blocks of this many letters, or bytes.
    #[must_use]
    pub fn block(mut self, block: impl Into<Option<usize>>) -> Self {
        self.block = block.into();
        self
    }

    /// The longest block whose largest value is below n, which may be none at all.
    pub(super) fn longest_block(self, n: &BigUint) -> usize {
        let top = self.alphabet.letters().map_or(255, |(letters, _)| letters.len() - 1);
        let next = |largest: &BigUint| Some(largest * self.alphabet.base() + top);
        std::iter::successors(Some(top.into()), next).take_while(|largest| largest < n).count()
    }

    fn block_len(self, n: &BigUint, working: &mut Working) -> Result<usize> {
        // Where not every letter fits, those in this text still may.
        let len = self.block.unwrap_or_else(|| self.longest_block(n).max(1));
        if !(1..=MAX_BLOCK).contains(&len) {
            return Err(Error::InvalidOption(format!("a block has 1 to {MAX_BLOCK} characters")));
        }
        let unit = if self.alphabet == Alphabet::Bytes { "byte" } else { "letter" };
        working.line(format_args!(
            "Blocks of {}: {}.",
            plural(len as u64, unit),
            self.alphabet.legend()
        ));
        Ok(len)
    }

    pub(super) fn encode(
        self,
        text: &str,
        n: &BigUint,
        working: &mut Working,
    ) -> Result<Vec<Block>> {
        let (len, mut codes) = (self.block_len(n, working)?, self.alphabet.codes(text)?);
        if let Some((_, fill)) = self.alphabet.letters() {
            codes.resize(codes.len().next_multiple_of(len), fill);
        }
        let block = |codes: &[u8]| Block {
            number: BigUint::from_radix_be(codes, self.alphabet.base()).unwrap_or_default(),
            text: self.spell(codes).unwrap_or_default(),
        };
        Ok(codes.chunks(len).map(block).collect())
    }

    pub(super) fn decode(
        self,
        numbers: Vec<BigUint>,
        n: &BigUint,
        working: &mut Working,
    ) -> Result<(Vec<Block>, String)> {
        let len = self.block_len(n, working)?;
        let not_text = |what: String| {
            Error::Textbook(format!(
                "{what}; check the key, the alphabet and the block size, or leave out the alphabet to see the numbers"
            ))
        };
        let block = |(number, place): (BigUint, usize)| {
            let mut codes = number.to_radix_le(self.alphabet.base());
            // Bytes need no block size, since none is zero.
            let fits = if self.alphabet == Alphabet::Bytes {
                !number.is_zero()
            } else {
                codes.len() <= len
            };
            if self.alphabet != Alphabet::Bytes {
                codes.resize(len, 0);
            }
            codes.reverse();
            match self.spell(&codes).filter(|_| fits) {
                Some(text) => Ok(Block { number, text }),
                None => Err(not_text(format!(
                    "block {place} decrypts to {}, which is not text in this alphabet",
                    brief(&number)
                ))),
            }
        };
        let blocks: Vec<Block> = numbers.into_iter().zip(1..).map(block).collect::<Result<_>>()?;
        let bytes = blocks.iter().flat_map(|block| block.text.clone()).collect();
        let mut text = String::from_utf8(bytes)
            .map_err(|_| not_text("the blocks do not decrypt to UTF-8".into()))?;
        if self.alphabet == Alphabet::A1 {
            // An X may belong to the message, but the spaces that fill a block say nothing.
            text.truncate(text.trim_end().len().max((text.len() + 1).saturating_sub(len)));
        }
        Ok((blocks, text))
    }

    fn spell(self, codes: &[u8]) -> Option<Vec<u8>> {
        let Some((letters, _)) = self.alphabet.letters() else { return Some(codes.to_vec()) };
        codes.iter().map(|&code| letters.as_bytes().get(usize::from(code)).copied()).collect()
    }

    /// A block's number, with two digits for each letter.
    pub(super) fn digits(self, block: &Block) -> String {
        let width = if self.alphabet == Alphabet::Bytes { 0 } else { 2 * block.text.len() };
        format!("{:0width$}", block.number)
    }
}

impl Block {
    /// The text, with spaces made visible and any part of a character spelled out.
    pub(super) fn letters(&self) -> String {
        let piece = |chunk: std::str::Utf8Chunk<'_>| {
            format!("{}{}", chunk.valid().replace(' ', "␣"), chunk.invalid().escape_ascii())
        };
        self.text.utf8_chunks().map(piece).collect()
    }
}
