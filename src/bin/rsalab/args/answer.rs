//! The flag that checks a student's answer.

use rsalab::BigInt;
use rsalab::explain::Working;
use rsalab::present::answer::{Exercise, Marking};
use rsalab::textbook::{AnyKey, Half, Message};

use super::{GivenVerdict, Product, values};
use crate::failure::{Failure, Result};
use crate::io::output::Access;

/// For a command whose result is one number.
#[derive(clap::Args)]
pub(crate) struct OneAnswer {
    /// Check your own answer, and exit 1 if it is wrong
    #[arg(long, value_name = "NUMBER", value_parser = values::signed(), allow_hyphen_values = true)]
    answer: Option<BigInt>,
}

impl OneAnswer {
    pub(crate) fn get(&self) -> Option<&BigInt> {
        self.answer.as_ref()
    }

    pub(crate) fn mark(&self, mark: impl FnOnce(&BigInt) -> Marking) -> GivenVerdict {
        GivenVerdict::give(self.answer.as_ref().map(mark))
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
    /// The key to work with. An answer is compared with the true result, even if the given d is wrong.
    pub(crate) fn key(&self, given: &AnyKey) -> AnyKey {
        if self.are_given() { given.clone().corrected() } else { given.clone() }
    }

    /// Encrypts with the public half or signs with the private one, and marks any answer.
    pub(crate) fn raise(
        &self,
        (key, half): (&AnyKey, Half),
        message: Message<'_>,
        working: &mut Working,
    ) -> Result<Product> {
        let key = &self.key(key);
        let results = match half {
            Half::Public => key.encrypt(message, working)?,
            Half::Private => key.sign(message, working)?,
        };
        let bases = &if self.are_given() { key.numbers_of(message)? } else { Vec::new() };
        let verdict =
            self.mark(&Exercise { key, half, bases, results: &results, text: None }, working);
        Ok(Product::Marked(Product::Numbers(results, Access::Anyone).into(), verdict))
    }

    /// An answer that cannot be read fails the command only after the result has been written.
    pub(crate) fn mark(&self, exercise: &Exercise<'_>, notices: &mut Working) -> GivenVerdict {
        if !self.are_given() {
            return GivenVerdict::default();
        }
        match exercise.mark(&self.answer, notices) {
            Ok(marking) => GivenVerdict::give(Some(marking)),
            Err(error) => GivenVerdict::failing(Failure::from(error).about("--answer")),
        }
    }

    pub(crate) fn are_given(&self) -> bool {
        !self.answer.is_empty()
    }
}
