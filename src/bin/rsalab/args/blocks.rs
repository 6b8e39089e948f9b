//! The flags of textbook RSA: numbers, and the coding of text.

use rsalab::explain::Working;
use rsalab::textbook::{self, Alphabet, Coding};
use rsalab::{BigUint, PublicKey};

use super::{Explain, values};
use crate::failure::{Failure, Result};

// Flags require the group: clap lets a required argument go missing if it conflicts with one given.
#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("textbook").arg("int").conflicts_with("input")))]
#[command(mut_arg("explain", |arg| arg.requires("textbook")))]
pub(crate) struct Blocks {
    /// Textbook RSA on these numbers, with no padding
    #[arg(long, value_name = "NUMBER", num_args = 1.., allow_negative_numbers = true)]
    int: Vec<String>,
    #[command(flatten)]
    pub(crate) explain: Explain,
}

impl Blocks {
    /// The numbers given with `--int`, if it was used.
    pub(crate) fn numbers(
        &self,
        key: &PublicKey,
        working: &mut Working,
    ) -> Result<Option<Vec<BigUint>>> {
        (!self.int.is_empty()).then(|| read_list("--int", &self.int, key, working)).transpose()
    }
}

pub(crate) fn read_list(
    flag: &str,
    arguments: &[String],
    key: &PublicKey,
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    let mut numbers = Vec::new();
    for text in arguments {
        let list = textbook::parse_list(text, key.n(), working);
        numbers.extend(list.map_err(|error| Failure::from(error).about(flag))?);
    }
    Ok(numbers)
}

#[derive(clap::Args)]
pub(crate) struct Letters {
    /// How text is coded: `bytes` is UTF-8, `a0` has A = 00, and `a1` has space = 00 and A = 01
    #[arg(long, value_parser = values::alphabet())]
    pub(crate) alphabet: Option<Alphabet>,
    /// Letters or bytes in a block [default: the most that always fit]
    #[arg(long, value_name = "K", value_parser = values::count::<usize>())]
    block: Option<usize>,
}

impl Letters {
    pub(crate) fn coding(&self) -> Coding {
        Coding::new(self.alphabet.unwrap_or_default()).block(self.block)
    }
}
