//! The flag that checks a student's answer.

use rsalab::explain::Working;
use rsalab::present::answer::{self, Marking};
use rsalab::present::numbers;
use rsalab::textbook::{AnyKey, Half};
use rsalab::{BigInt, BigUint, parse_signed};

use super::values;
use crate::failure::{Failure, Result};
use crate::io::terminal;

/// For a command whose result is one number.
#[derive(clap::Args)]
pub(crate) struct OneAnswer {
    /// Check your own answer, and exit 1 if it is wrong
    #[arg(long, value_name = "NUMBER", value_parser = values::signed(), allow_hyphen_values = true)]
    answer: Option<BigInt>,
}

impl OneAnswer {
    pub(crate) fn mark(&self, mark: impl FnOnce(&BigInt) -> Marking) -> Verdict {
        Verdict::give(self.answer.as_ref().map(mark))
    }
}

/// For textbook RSA, whose result is a list.
#[derive(clap::Args)]
pub(crate) struct Answers {
    /// Check your own answer, and exit 1 if it is wrong. It is a list of numbers, or decrypted text
    #[arg(
        long,
        value_name = "NUMBER",
        num_args = 1..,
        allow_negative_numbers = true,
        requires = "textbook"
    )]
    answer: Vec<String>,
}

impl Answers {
    /// `results` are what `half` of the key made of `bases`, and `text` is their text, if they
    /// have any.
    pub(crate) fn mark(
        &self,
        (key, half): (&AnyKey, Half),
        bases: &[BigUint],
        (results, text): (&[BigUint], Option<&str>),
        notices: &mut Working,
    ) -> Result<Verdict> {
        if self.answer.is_empty() {
            return Ok(Verdict::default());
        }
        let read = |text: &String| {
            numbers::read_list(text, answer::LABELS, key.n(), parse_signed, notices)
        };
        let lists: rsalab::Result<Vec<_>> = self.answer.iter().map(read).collect();
        let marking = answer::numbers_or_text(
            lists.map(|lists| lists.concat()),
            (text, &self.answer.join(" ")),
            |answers| answer::blocks(key, half, bases, results, answers),
        );
        Ok(Verdict::give(Some(marking.map_err(|error| Failure::from(error).about("--answer"))?)))
    }
}

/// A verdict that has been given. It decides the exit code, once the right result has been written.
#[derive(Default)]
#[must_use]
pub(crate) struct Verdict {
    is_wrong: bool,
}

impl Verdict {
    fn give(marking: Option<Marking>) -> Self {
        marking.iter().flat_map(|marking| &marking.lines).for_each(terminal::prose);
        Self { is_wrong: marking.is_some_and(|marking| !marking.is_right) }
    }

    pub(crate) fn exit(self) -> Result {
        if self.is_wrong { Err(Failure::reported()) } else { Ok(()) }
    }
}
