//! The flags of textbook RSA: numbers, and the coding of text.

use rsalab::explain::Working;
use rsalab::present::message::{self, Lettering};
use rsalab::present::numbers;
use rsalab::textbook::{Alphabet, AnyKey, Message};
use rsalab::{BigUint, parse_number};

use super::{Explain, values};
use crate::failure::{Failure, Result};

// Flags require the group: clap lets a required argument go missing if it conflicts with one given.
#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("textbook").arg("int").conflicts_with("input")))]
#[command(group(clap::ArgGroup::new("coding").args(["alphabet", "letters"]).requires("textbook")))]
#[command(mut_arg("explain", |arg| arg.requires("textbook")))]
pub(crate) struct BlockFlags {
    /// Textbook RSA on these numbers, with no padding
    #[arg(long, value_name = "NUMBER", num_args = 1.., allow_negative_numbers = true)]
    int: Vec<String>,
    /// How text is coded: `bytes` is UTF-8, `a0` has A = 00, `a1` has space = 00 and
    /// A = 01, and `ascii` has three digits to a character
    #[arg(long, value_parser = values::alphabet())]
    alphabet: Option<Alphabet>,
    /// Code text with these letters, in this order
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    letters: Option<String>,
    /// The code of the first of those letters [default: 0]
    #[arg(
        long,
        value_name = "N",
        value_parser = values::small(),
        requires = "letters",
        conflicts_with = "alphabet"
    )]
    first: Option<u32>,
    /// The base in which their codes are joined [default: the least of 100, 1000, … that fits]
    #[arg(
        long,
        value_name = "N",
        value_parser = values::small(),
        requires = "letters",
        conflicts_with = "alphabet"
    )]
    radix: Option<u32>,
    /// Letters or bytes in a block [default: the most that always fit]
    #[arg(long, value_name = "K", value_parser = values::count::<usize>(), requires = "textbook")]
    block: Option<usize>,
    #[command(flatten)]
    pub(crate) explain: Explain,
}

impl BlockFlags {
    /// The numbers given with `--int`, if it was used.
    pub(crate) fn numbers(
        &self,
        key: &AnyKey,
        working: &mut Working,
    ) -> Result<Option<Vec<BigUint>>> {
        (!self.int.is_empty()).then(|| read_list("--int", &self.int, key, working)).transpose()
    }

    pub(crate) fn lettering(&self) -> Lettering<'_> {
        let Self { alphabet, first, radix, block, .. } = *self;
        Lettering { alphabet, letters: self.letters.as_deref(), first, radix, block }
    }
}

pub(crate) fn read_list(
    flag: &str,
    arguments: &[String],
    key: &AnyKey,
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    let read =
        |text: &String| numbers::read_list(text, message::LABELS, key.n(), parse_number, working);
    let lists: rsalab::Result<Vec<_>> = arguments.iter().map(read).collect();
    Ok(lists.map_err(|error| Failure::from(error).about(flag))?.concat())
}

/// For the commands that start from a message. It must be flattened in after [`BlockFlags`].
#[derive(clap::Args)]
#[command(mut_arg("alphabet", |arg| arg.conflicts_with("int")))]
#[command(mut_arg("letters", |arg| arg.conflicts_with("int")))]
#[command(mut_arg("block", |arg| arg.conflicts_with("int")))]
pub(crate) struct Text {
    /// Textbook RSA on this text, with a number for each block
    #[arg(long, group = "textbook", allow_hyphen_values = true)]
    text: Option<String>,
}

impl Text {
    /// Hands `work` the text or the numbers, if the call is for textbook RSA.
    pub(crate) fn with_message<T>(
        &self,
        blocks: &BlockFlags,
        key: &AnyKey,
        working: &mut Working,
        work: impl FnOnce(Message<'_>, &mut Working) -> Result<T>,
    ) -> Result<Option<T>> {
        match (&self.text, blocks.numbers(key, working)?) {
            (Some(text), _) => {
                work(Message::Text(text, blocks.lettering().coding()?), working).map(Some)
            }
            (None, numbers) => {
                numbers.map(|numbers| work(Message::Numbers(&numbers), working)).transpose()
            }
        }
    }
}
