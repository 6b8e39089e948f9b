//! The flags that `encrypt` and `decrypt` share.

use rsalab::{Hash, Oaep, Padding, PublicKey};

use super::{Blocks, KeyFlags, Letters, ResultOutput, values};
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::terminal;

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
    pub(crate) blocks: Blocks,
    #[command(flatten)]
    pub(crate) letters: Letters,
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
    pub(crate) fn padding(&self, key: &PublicKey, for_text: &str) -> Result<(Padding, usize)> {
        let name = self.padding.unwrap_or(PaddingName::Oaep);
        if name != PaddingName::Oaep && self.label.is_some() {
            return Err(
                Failure::usage("only OAEP has a label").hint("leave out --label or --padding")
            );
        }
        if name != PaddingName::Oaep && self.hash.or(self.mgf1_hash).is_some() {
            terminal::note("only OAEP uses a hash, so this one is ignored");
        }
        let hash = self.hash.unwrap_or_default();
        let padding = match name {
            PaddingName::Oaep => Padding::Oaep(
                Oaep::new(hash)
                    .mgf1_hash(self.mgf1_hash.unwrap_or(hash))
                    .label(self.label.as_deref().unwrap_or_default()),
            ),
            PaddingName::Pkcs1 => Padding::Pkcs1,
            PaddingName::None => Padding::None,
        };
        let limit = padding.max_message_len(key).map_err(|error| {
            Failure::from(error).hint(format_args!(
                "use a larger key, or textbook RSA: {for_text}, --int NUMBER, or --padding none"
            ))
        })?;
        Ok((padding, limit))
    }
}
