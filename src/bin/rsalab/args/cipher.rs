//! The flags that `encrypt` and `decrypt` share.

use rsalab::explain::Working;
use rsalab::present::alg::OwnAlg;
use rsalab::present::message;
use rsalab::textbook::AnyKey;
use rsalab::{Hash, Padding};

use super::{Answers, BlockFlags, KeyFlags, ResultOutput, values};
use crate::advice;
use crate::failure::{Failure, Result};
use crate::io::input::Input;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum PaddingName {
    Oaep,
    Pkcs1,
    None,
}

#[derive(clap::Args)]
pub(crate) struct Cipher {
    #[command(flatten)]
    pub(crate) key: KeyFlags,
    /// `none` is textbook RSA, on blocks as long as the modulus [default: oaep]
    #[arg(long, ignore_case = true)]
    padding: Option<PaddingName>,
    /// OAEP's hash [default: sha256]
    #[arg(long, value_parser = values::hash())]
    hash: Option<Hash>,
    /// The hash for OAEP's mask [default: the same as --hash]
    #[arg(long, value_name = "HASH", value_parser = values::hash())]
    mgf1_hash: Option<Hash>,
    /// OAEP's label
    #[arg(long, value_name = "TEXT", conflicts_with = "textbook")]
    label: Option<String>,
    /// Read FILE instead of standard input
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    input: Option<Input>,
    #[command(flatten)]
    pub(crate) blocks: BlockFlags,
    #[command(flatten)]
    pub(crate) answers: Answers,
    #[command(flatten)]
    pub(crate) output: ResultOutput,
}

impl Cipher {
    /// Refuses a padding, where the call is for textbook RSA.
    pub(crate) fn forbid_padding(&self) -> Result {
        if self.padding.is_some_and(|padding| padding != PaddingName::None) {
            return Err(Failure::usage("--int and --text are textbook RSA, which has no padding")
                .hint("leave out --padding"));
        }
        Ok(())
    }

    pub(crate) fn input(&self) -> Input {
        self.input.clone().unwrap_or_else(Input::stdin)
    }

    /// The padding, and the longest message that it allows with this key.
    pub(crate) fn padding(
        &self,
        (key, alg): (&AnyKey, &OwnAlg),
        for_text: &str,
        notices: &mut Working,
    ) -> Result<(Padding, usize)> {
        let base = match self.padding {
            None | Some(PaddingName::Oaep) => Padding::default(),
            Some(PaddingName::Pkcs1) => Padding::Pkcs1,
            Some(PaddingName::None) => Padding::None,
        };
        let padding =
            message::padding(base, self.hash, self.mgf1_hash, self.label.as_deref(), notices)?;
        alg.warn_unless_it_is(&padding, advice::scheme, notices);
        let limit = padding.max_message_len(&key.shape()?).map_err(|error| {
            Failure::from(error).hint(format_args!(
                "use a larger key, or textbook RSA: {for_text}, --int NUMBER, or --padding none"
            ))
        })?;
        Ok((padding, limit))
    }
}
