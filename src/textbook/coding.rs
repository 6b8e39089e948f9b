//! Turning text into blocks and back.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::alphabet::{Alphabet, Letters};
use crate::error::{Advice, Error, Result};
use crate::explain::{Notice, Working};
use crate::prose::{brief, plural};

/// More than any key can hold.
const MAX_BLOCK: usize = 1 << 14;

/// An alphabet and a block size.
#[derive(Clone, Copy, Debug)]
pub struct Coding {
    letters: Letters,
    block: Option<usize>,
}

/// Some of a text, as a number and as its letters or bytes.
pub(super) struct Block {
    pub(super) number: BigUint,
    text: Vec<u8>,
}

impl Default for Coding {
    fn default() -> Self {
        Self::new(Alphabet::default())
    }
}

impl Coding {
    /// Uses the longest blocks that are always below n.
    pub fn new(alphabet: Alphabet) -> Self {
        Self { letters: alphabet.into(), block: None }
    }

    /// Up to 256 `letters`, whose codes count up from `first`, and are joined as digits in `radix`.
    /// The default radix is the least of 100, 1000, … above every code. A short last block is
    /// filled with the last letter.
    ///
    /// ```
    /// use rsalab::textbook::{self, Coding, Message};
    /// # let working = &mut rsalab::explain::Working::notices_only();
    ///
    /// let key = rsalab::PublicKey::new(17947u32.into(), 3u32.into())?;
    /// let base_26 = Coding::letters("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 0, 26)?;
    /// assert_eq!(textbook::encrypt(&key, Message::Text("DOG", base_26), working)?, [16971u32.into()]);
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if there are too few or too many letters, if one is repeated, or if a
    /// code is not below the radix.
    pub fn letters(letters: &str, first: u32, radix: impl Into<Option<u32>>) -> Result<Self> {
        Ok(Self { letters: Letters::new(letters, first, radix.into())?, block: None })
    }

    /// Uses blocks of this many letters, or bytes.
    #[must_use]
    pub fn block(mut self, block: impl Into<Option<usize>>) -> Self {
        self.block = block.into();
        self
    }

    /// The longest block whose largest value is below n, which may be none at all.
    pub(super) fn longest_block(&self, n: &BigUint) -> usize {
        let top = self.letters.top();
        let next = |largest: &BigUint| Some(largest * self.letters.radix + top);
        std::iter::successors(Some(top.into()), next).take_while(|largest| largest < n).count()
    }

    /// The text in the alphabet's own letter case, without the white space that the alphabet lacks.
    /// With it come the letters that would fill its last block.
    pub(crate) fn as_coded(&self, text: &str, n: &BigUint) -> (String, String) {
        let Some(fill) = self.letters.fill else { return (text.into(), String::new()) };
        let own = |c: char| match self.letters.code(c) {
            Some(code) => self.letters.symbol(code),
            None => {
                if !c.is_whitespace() {
                    Some(c)
                } else {
                    None
                }
            }
        };
        let text: String = text.trim_end().chars().filter_map(own).collect();
        let count = text.chars().count();
        let len = self.block_len(n).max(1);
        (text, fill.to_string().repeat(count.next_multiple_of(len) - count))
    }

    /// Even if some letters do not fit below n, those of one text may. So the default is at least 1.
    fn block_len(&self, n: &BigUint) -> usize {
        self.block.unwrap_or_else(|| self.longest_block(n).max(1))
    }

    /// The length of a block, which is recorded with the legend.
    pub(super) fn introduce(&self, n: &BigUint, working: &mut Working) -> Result<usize> {
        let len = self.block_len(n);
        if !(1..=MAX_BLOCK).contains(&len) {
            return Err(Error::InvalidOption(format!("a block has 1 to {MAX_BLOCK} characters")));
        }
        let unit = if self.letters.is_bytes() { "byte" } else { "letter" };
        working.line(format_args!(
            "Blocks of {}: {}.",
            plural(len as u64, unit),
            self.letters.legend()
        ));
        Ok(len)
    }

    /// The digits that the number of a block is padded to a multiple of, if codes stand side by side.
    pub(super) fn digits(&self, len: usize) -> Option<usize> {
        Some(self.letters.digits()? * if self.letters.fill.is_some() { len } else { 1 })
    }

    pub(super) fn encode(
        &self,
        text: &str,
        len: usize,
        working: &mut Working,
    ) -> Result<Vec<Block>> {
        let mut codes = self.letters.codes(text)?;
        let missing = codes.len().next_multiple_of(len) - codes.len();
        if let Some(fill) = self.letters.fill.filter(|_| missing > 0) {
            codes.extend(self.letters.code(fill).into_iter().cycle().take(missing));
            let fill = if fill == ' ' {
                plural(missing as u64, "space")
            } else {
                fill.to_string().repeat(missing)
            };
            working.note(format_args!("the last block was short, and was filled with {fill:.40}"));
        }
        let block = |codes: &[u32]| Block {
            number: codes
                .iter()
                .fold(BigUint::ZERO, |number, &code| number * self.letters.radix + code),
            text: self.letters.spell(codes).unwrap_or_default(),
        };
        Ok(codes.chunks(len).map(block).collect())
    }

    pub(super) fn decode(
        &self,
        numbers: &[BigUint],
        len: usize,
        working: &mut Working,
    ) -> Result<(Vec<Block>, String)> {
        let may_be_single = self.block.is_none() && len > 1 && self.letters.fill.is_some();
        if let Some((_, text)) = may_be_single.then(|| self.read(numbers, 1).ok()).flatten() {
            let note =
                Notice::Note(format!("each block was read as {len} letters, but could be one"));
            working.remark(note, Some(Advice::ReadSingleLetters(text)));
        }
        self.read(numbers, len)
    }

    fn read(&self, numbers: &[BigUint], len: usize) -> Result<(Vec<Block>, String)> {
        let not_text = |what: String| {
            Error::Textbook(format!(
                "{what}; check the key, the alphabet and the block size, or leave out the alphabet \
                 to see the numbers"
            ))
        };
        let block = |(number, place): (&BigUint, usize)| {
            let mut codes = Vec::new();
            let mut rest = number.clone();
            // With nothing to fill a block, its length is that of its number.
            let least = if self.letters.fill.is_some() { len } else { 1 };
            while !rest.is_zero() || codes.len() < least {
                let code;
                (rest, code) = rest.div_rem(&self.letters.radix.into());
                codes.push(code.to_u32().unwrap_or_default());
            }
            codes.reverse();
            let fits =
                if self.letters.fill.is_some() { codes.len() == len } else { !number.is_zero() };
            let text = self.letters.spell(&codes).filter(|_| fits).ok_or_else(|| {
                not_text(format!(
                    "block {place} decrypts to {}, which is not text in this alphabet",
                    brief(number)
                ))
            })?;
            Ok(Block { number: number.clone(), text })
        };
        let blocks: Vec<Block> = numbers.iter().zip(1..).map(block).collect::<Result<_>>()?;
        let bytes = blocks.iter().flat_map(|block| block.text.clone()).collect();
        let mut text = String::from_utf8(bytes)
            .map_err(|_| not_text("the blocks do not decrypt to UTF-8".into()))?;
        if self.letters.fill == Some(' ') {
            // An X may belong to the message, but the spaces that fill a block say nothing.
            text.truncate(
                text.trim_end_matches(' ').len().max((text.len() + 1).saturating_sub(len)),
            );
        }
        Ok((blocks, text))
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
