//! The input or the output of an operation: a list of numbers below n, which are called blocks.

use num_bigint::BigUint;

use super::coding::{Block, Coding};
use crate::error::{Error, Result};
use crate::explain::{Align, Table, Working};
use crate::prose::{MAX_SHOWN_BITS, brief};

/// What is encrypted or signed.
#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "it is `Copy`, and only ever an argument")]
pub enum Message<'a> {
    /// Numbers, each below n.
    Numbers(&'a [BigUint]),
    /// Text, and how to make numbers of it.
    Text(&'a str, Coding),
}

pub(super) struct Blocks<'a> {
    /// The letter that stands for each.
    pub(super) name: char,
    pub(super) numbers: Vec<BigUint>,
    n: &'a BigUint,
    /// Leading zeros make up at least `width` digits, and then a multiple of `step`.
    width: usize,
    step: usize,
    /// The letters in each block, and the blocks themselves, if the numbers stand for text.
    len: usize,
    text: Vec<Block>,
}

impl<'a> Blocks<'a> {
    /// A message that has no blocks yet.
    pub(super) fn for_message(
        coding: Option<&Coding>,
        n: &'a BigUint,
        working: &mut Working,
    ) -> Result<Self> {
        let len = coding.map_or(Ok(0), |coding| coding.introduce(n, working))?;
        let digits = coding.and_then(|coding| coding.digits(len));
        let (width, step) = digits.map_or((working.typed_width, 1), |digits| (digits, digits));
        Ok(Self { name: 'm', numbers: Vec::new(), n, width, step, len, text: Vec::new() })
    }

    pub(super) fn of_message(
        message: Message<'_>,
        n: &'a BigUint,
        working: &mut Working,
    ) -> Result<Self> {
        let (text, coding) = match &message {
            Message::Numbers(numbers) => {
                return Self::for_message(None, n, working)?.with(numbers, "block");
            }
            Message::Text(text, coding) => (text, coding),
        };
        let mut blocks = Self::for_message(Some(coding), n, working)?;
        blocks.text = coding.encode(text, blocks.len, working)?;
        blocks.numbers = blocks.text.iter().map(|block| block.number.clone()).collect();
        let name = |i: usize| format!("block {} (\"{}\")", i + 1, blocks.text[i].letters());
        let advice = match coding.longest_block(n) {
            0 => ", so this alphabet needs a larger key".into(),
            fit => format!(", and blocks of {fit} always fit"),
        };
        blocks.check(name, &advice).map(|()| blocks)
    }

    /// Empty, and written as these are.
    pub(super) fn like(&self, name: char) -> Self {
        Self { name, numbers: Vec::new(), text: Vec::new(), ..*self }
    }

    /// Empty, for what a message turns into. If it keeps its zeros, they are as long as n allows.
    pub(super) fn results(&self, name: char) -> Self {
        let width = if self.step > 1 { (self.n - 1u8).to_string().len() } else { self.width };
        Self { width, step: 1, ..self.like(name) }
    }

    /// With these numbers, each of which an error calls a `noun`.
    pub(super) fn with(mut self, numbers: &[BigUint], noun: &str) -> Result<Self> {
        self.numbers = numbers.to_vec();
        self.check(|i| format!("{noun} {}", i + 1), "").map(|()| self)
    }

    fn check(&self, name: impl Fn(usize) -> String, advice: &str) -> Result<()> {
        let Some(i) = self.numbers.iter().position(|number| number >= self.n) else {
            return if self.numbers.is_empty() {
                Err(Error::Textbook("the message is empty".into()))
            } else {
                Ok(())
            };
        };
        let top = match self.n.bits() {
            ..=MAX_SHOWN_BITS => (self.n - 1u8).to_string(),
            bits => format!("n − 1, of {bits} bits"),
        };
        let name = name(i);
        let number = brief(&self.numbers[i]);
        Err(Error::Textbook(format!(
            "{name} is {number}, but must be smaller than the modulus n: this key takes 0 to \
             {top}{advice}"
        )))
    }

    pub(super) fn decode(&mut self, coding: &Coding, working: &mut Working) -> Result<String> {
        let text;
        (self.text, text) = coding.decode(&self.numbers, self.len, working)?;
        Ok(text)
    }

    pub(super) fn write(&self, number: &BigUint) -> String {
        let digits = number.to_string();
        let width = digits.len().max(self.width).next_multiple_of(self.step);
        "0".repeat(width - digits.len()) + &digits
    }

    /// Records the message beside what it turns into. One bare number needs no table.
    pub(super) fn show_beside(&self, other: &Self, working: &mut Working) {
        let count = self.numbers.len() as u64;
        let name = other.name.to_string();
        let pair = |i: usize| [self, other].map(|column| column.write(&column.numbers[i]));
        if !self.text.is_empty() {
            let table =
                Table::new([("text", Align::Left), ("m", Align::Right), (&*name, Align::Right)]);
            let legend = format_args!(
                "Each row is one block: its text, that text's number m, and the {name} that goes \
                 with it."
            );
            working.table(legend, table, count, |i| {
                [self.text[i as usize].letters()].into_iter().chain(pair(i as usize)).collect()
            });
        } else if count > 1 {
            let legend = format_args!("Each row is one block m, and the {name} that goes with it.");
            working.rows(legend, &["m", &name], count, |i| pair(i as usize).into());
        }
    }
}
